//! An `@path` import with no target.

use super::{Check, Rule, is_gone, went_to};
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::classify;
use crate::drift::checked::CheckedFile;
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

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let imports = is_instruction_file(&checked.file.path).then(|| checked.doc.imports());
    imports
        .into_iter()
        .flatten()
        .filter_map(|written| finding(checked, written))
        .collect()
}

fn finding(checked: &CheckedFile, written: Span) -> Option<Finding> {
    let (path, tree) = (
        checked.doc.slice(&written).split('#').next()?,
        &checked.snapshot.tree,
    );
    let (written, target) = (
        written.start..written.start + path.len(),
        paths::join(checked.folder(), path),
    );
    let elsewhere = path.starts_with(['~', '/'])
        || paths::leaves_root(&target)
        || classify::is_placeholder(path)
        || path.contains(['*', '\\', '(']);
    if elsewhere || tree.presence(&target) != Presence::Absent || tree.is_ignored(&target) {
        return None;
    }
    let (successor, fate) = checked.trace(&target);
    let is_file_name =
        classify::has_known_extension(path) || path.starts_with('.') || fate != Fate::Unknown;
    let report = |what: &str| {
        checked
            .finding(&RULE, written.clone(), path, format!("{path} {what}"))
            .caused_by(fate.commit())
    };
    let repoint = |to: &str| {
        Some(vec![Edit::replace(
            written.clone(),
            paths::styled_like(path, &checked.way_to(to)),
        )])
        .filter(|_| !to.contains(' '))
    };
    let from_above = paths::ancestors(checked.folder())
        .skip(1)
        .map(|base| paths::join(base, path))
        .find(|found| tree.presence(found).exists());
    let finding = match (successor, from_above) {
        (Some(to), _) => report(&went_to(&target, &to, &checked.way_to(&to)))
            .fixed_by(format!("Import {}", checked.way_to(&to)), repoint(&to)),
        // Some agents read it from the project's root, and others only as a mention.
        (None, Some(to)) => report("is not beside this file, where imports start")
            .offer(format!("Import {}", checked.way_to(&to)), repoint(&to))
            .hint_if(true),
        (None, None) => report(is_gone(&fate)),
    };
    is_file_name.then(|| finding.hint_if(checked.genre == Genre::Template))
}
