//! An `@path` import with no target.

use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::classify::genres::is_instruction_file;
use crate::classify::{file_types, placeholders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::trace::{Trace, describe_absence, describe_move};
use crate::git::Fate;
use crate::snapshot::Presence;
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule {
    id: "broken-import",
    severity: Severity::Error,
    summary: "An instruction file imports a file that is not there",
    explanation: "The agent skips the import without a word, and works without those instructions. `@word` with no slash or \
        extension, a package such as `@scope/name`, an import from the home folder, and one of an ignored file are \
        not reported.\n\n\
        The fix is automatic when git shows a rename, or the target differs only in letter case.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !is_instruction_file(&checked.file.path) {
        return vec![];
    }
    let imports = checked.doc.imports();
    imports
        .filter_map(|import| check_import(checked, &import))
        .collect()
}

fn check_import(checked: &CheckedFile, import: &Span) -> Option<Finding> {
    let path = checked.doc.slice(import).split('#').next()?;
    let target = paths::join(checked.folder(), path);
    if !is_missing(checked, path, &target) {
        return None;
    }
    let Trace { successor, fate } = Trace::of(checked.snapshot, &target);
    let is_file_name =
        file_types::has_known_extension(path) || path.starts_with('.') || fate != Fate::Unknown;
    if !is_file_name {
        return None;
    }

    let span = import.start..import.start + path.len();
    let report = |what: &str| checked.finding(&RULE, span.clone(), path, format!("{path} {what}"));
    let finding = if let Some(to) = successor {
        let shown = checked.relative_path(&to);
        report(&describe_move(&target, &to, &shown))
            .fixed_by(format!("Import {shown}"), repoint(checked, &span, &to))
    } else if let Some(to) = find_from_above(checked, path) {
        // Only a hint, since some agents resolve imports from the project's root.
        let shown = checked.relative_path(&to);
        report("is not beside this file, where imports start")
            .offer(format!("Import {shown}"), repoint(checked, &span, &to))
            .into_hint()
    } else {
        report(describe_absence(&fate))
    };
    Some(
        finding
            .caused_by(fate.commit())
            .hint_if(checked.genre == Genre::Template),
    )
}

/// Whether the import names one file of the project, which is neither there nor ignored.
fn is_missing(checked: &CheckedFile, path: &str, target: &str) -> bool {
    let is_outside = path.starts_with(['~', '/']) || paths::leaves_root(target);
    let is_pattern = placeholders::is_placeholder(path) || path.contains(['*', '\\', '(']);
    if is_outside || is_pattern {
        return false;
    }
    let tree = &checked.snapshot.tree;
    tree.presence(target) == Presence::Absent && !tree.is_ignored(target)
}

/// Tries the path from each folder above the document's, and returns the first that exists.
fn find_from_above(checked: &CheckedFile, path: &str) -> Option<String> {
    paths::ancestors(checked.folder())
        .skip(1)
        .map(|base| paths::join(base, path))
        .find(|found| checked.snapshot.tree.exists(found))
}

fn repoint(checked: &CheckedFile, span: &Span, to: &str) -> Option<Vec<Edit>> {
    // An import ends at the first space.
    if to.contains(' ') {
        return None;
    }
    let path = paths::styled_like(checked.doc.slice(span), &checked.relative_path(to));
    Some(vec![Edit::replace(span.clone(), path)])
}
