//! An `@path` import with no target.

use super::{Check, Rule, is_gone, went_to};
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::classify;
use crate::drift::subject::Subject;
use crate::drift::{Finding, Severity};
use crate::git::Fate;
use crate::snapshot::Presence;
use crate::snapshot::genre::{Genre, is_instruction_file};

pub static RULE: Rule = Rule::new(
    "broken-import",
    Severity::Error,
    Check::Document(check),
    "An instruction file imports a file that is not there",
    "The agent skips the import without a word, and works without those instructions. `@word` with no slash or \
     extension, a package such as `@scope/name`, an import from the home folder, and one of an ignored file are \
     not reported.\n\n\
     The fix is automatic when git shows a rename, or the target differs only in letter case.",
);

fn check(subject: &Subject) -> Vec<Finding> {
    let imports = is_instruction_file(&subject.file.path).then(|| subject.doc.imports());
    imports
        .into_iter()
        .flatten()
        .filter_map(|written| finding(subject, written))
        .collect()
}

fn finding(subject: &Subject, written: Span) -> Option<Finding> {
    let (path, tree) = (
        subject.doc.slice(&written).split('#').next()?,
        &subject.snapshot.tree,
    );
    let (written, target) = (
        written.start..written.start + path.len(),
        paths::join(subject.folder(), path),
    );
    let elsewhere = path.starts_with(['~', '/'])
        || paths::leaves_root(&target)
        || classify::is_placeholder(path)
        || path.contains(['*', '\\', '(']);
    if elsewhere || tree.presence(&target) != Presence::Absent || tree.is_ignored(&target) {
        return None;
    }
    let (successor, fate) = subject.trace(&target);
    let is_file_name =
        classify::has_known_extension(path) || path.starts_with('.') || fate != Fate::Unknown;
    let report = |what: &str| {
        subject
            .finding(&RULE, written.clone(), path, format!("{path} {what}"))
            .caused_by(fate.commit())
    };
    let repoint = |to: &str| {
        Some(vec![Edit::replace(
            written.clone(),
            paths::styled_like(path, &subject.way_to(to)),
        )])
        .filter(|_| !to.contains(' '))
    };
    let from_above = paths::ancestors(subject.folder())
        .skip(1)
        .map(|base| paths::join(base, path))
        .find(|found| tree.presence(found).exists());
    let finding = match (successor, from_above) {
        (Some(to), _) => report(&went_to(&target, &to, &subject.way_to(&to)))
            .fixed_by(format!("Import {}", subject.way_to(&to)), repoint(&to)),
        // Some agents read it from the project's root, and others only as a mention.
        (None, Some(to)) => report("is not beside this file, where imports start")
            .offer(format!("Import {}", subject.way_to(&to)), repoint(&to))
            .hint_if(true),
        (None, None) => report(is_gone(&fate)),
    };
    is_file_name.then(|| finding.hint_if(subject.genre == Genre::Template))
}
