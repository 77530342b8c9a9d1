//! A context file that could not be checked.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::{Span, line_around};
use crate::codebase::Codebase;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::markdown::Document;
use crate::snapshot::{MAX_EXPANSIONS, Target, expand_braces};

pub static RULE: Rule = Rule::new(
    "unreadable-file",
    Severity::Hint,
    Check::Both(check_document, check_folders),
    "A markdown file or a folder could not be read, or has bad front matter",
    "The file is binary, past a limit or not readable, holds bytes that are not valid in its encoding, or is an \
     instruction file or index whose front matter is not YAML or whose braces stand for too many names. It is a \
     hint that is always printed, so that a clean result never hides a file that was not checked.",
);

pub fn finding(path: &str, why: &str) -> Finding {
    Finding::about(
        &RULE,
        path,
        paths::name(path),
        format!("{} was not checked: {why}", paths::name(path)),
    )
}

/// Checking a line takes time by the square of what it names.
pub fn crowded_line(doc: &Document) -> Option<String> {
    const MOST: usize = 1000;
    let on_one_line = |first: &Span, last: &Span| {
        Some(doc.lines.line(first.start)).filter(|line| *line == doc.lines.line(last.start))
    };
    let links = doc
        .links
        .windows(MOST + 1)
        .find_map(|run| on_one_line(&run[0].range, &run[MOST].range));
    let code = || {
        doc.code_spans
            .windows(MOST + 1)
            .find_map(|run| on_one_line(&run[0].range, &run[MOST].range))
    };
    links
        .or_else(code)
        .map(|line| format!("line {line} has over {MOST} links or code spans"))
}

fn check_document(checked: &CheckedFile) -> Vec<Finding> {
    let name = paths::name(&checked.file.path);
    if checked
        .doc
        .text
        .check_lossless(std::path::Path::new(name))
        .is_err()
    {
        return vec![checked.finding(
            &RULE,
            0..0,
            name,
            format!(
                "{name} holds bytes that are not valid {}, so it is never rewritten",
                checked.doc.text.form()
            ),
        )];
    }
    too_many_names(checked)
        .chain(bad_front_matter(checked))
        .collect()
}

fn too_many_names<'a>(checked: &'a CheckedFile) -> impl Iterator<Item = Finding> + 'a {
    let names = checked
        .listed()
        .filter(|(listed, _)| listed.target == Target::Unjudged);
    let names = names.map(|(listed, entry)| &entry.names[listed.name]);
    names
        .filter(|name| name.path.contains('{') && expand_braces(&name.path).is_none())
        .map(|name| {
            let message = format!(
                "these braces stand for over {MAX_EXPANSIONS} names, so they were not checked"
            );
            checked.finding(&RULE, name.whole.clone(), &name.path, message)
        })
}

fn bad_front_matter(checked: &CheckedFile) -> Option<Finding> {
    let name = paths::name(&checked.file.path);
    // Cursor writes `globs: *.ts` bare, which is not YAML and which it reads all the same.
    let matters = checked.genre.is_current() && !paths::has_extension(name, &["mdc"]);
    let front_matter = checked.doc.front_matter.as_ref().filter(|_| matters)?;
    let error =
        crate::base::yaml::read::<serde::de::IgnoredAny>(checked.doc.slice(front_matter)).err()?;
    let at = checked
        .doc
        .source()
        .floor_char_boundary(front_matter.start + error.location().map_or(0, |at| at.index()));
    let words = error.to_string();
    let why = words.split(" at line").next().unwrap_or_default();
    let what = if error.location().is_some() {
        "is not valid YAML"
    } else {
        "was not read"
    };
    Some(checked.finding(
        &RULE,
        line_around(checked.doc.source(), at),
        name,
        format!("the front matter {what}: {why}"),
    ))
}

fn check_folders(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    snapshot
        .tree
        .unreadable_folders()
        .map(|(path, why)| finding(path, why))
        .collect()
}
