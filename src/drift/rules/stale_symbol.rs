//! A listed export that its file no longer has.

use super::{Check, Rule};
use crate::base::paths;
use crate::codebase::source;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::index::dialect;
use crate::snapshot::mention;

pub static RULE: Rule = Rule::new(
    "stale-symbol",
    Severity::Warning,
    Check::Document(check),
    "A listed export is no longer defined in its file",
    "An agent that trusts the table calls something that is not there. In Rust, Python, JavaScript, TypeScript, Go and \
     Java the file must neither define nor import the name; a comment or a call is not enough to pass. In other \
     languages the name must be absent from the whole file. A file that re-exports everything of another is not \
     judged.\n\n\
     There is no automatic fix, since only a person knows whether it was renamed, moved or removed.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !checked.file.is_in(&dialect::MODULE) && !checked.file.is_in(&dialect::SUMMARY) {
        return vec![];
    }
    let (doc, is_word_part) = (checked.doc, |c: char| c.is_alphanumeric() || c == '_');
    let mut findings = vec![];
    for (symbols, names) in dialect::exports(doc) {
        let files: Vec<String> = names
            .iter()
            .flat_map(|name| {
                mention::files_called(checked.snapshot, checked.folder(), doc.slice(name))
            })
            .collect();
        let texts: Vec<(&String, String)> = files
            .iter()
            .filter_map(|path| Some((path, checked.snapshot.text(path).ok()?.content)))
            .collect();
        let re_exports = |line: &str| {
            (line.starts_with("pub use") && line.contains("::*"))
                || line.starts_with("export *")
                || line.ends_with("import *")
        };
        if texts.is_empty() || texts.iter().any(|(_, text)| text.lines().any(re_exports)) {
            continue;
        }
        for symbol in symbols {
            let written = doc.slice(&symbol);
            let name = written
                .split(['(', '<'])
                .next()
                .unwrap_or_default()
                .rsplit([':', '.'])
                .next()
                .unwrap_or_default();
            let has_it = |(path, text): &(&String, String)| {
                let is_mentioned = text.match_indices(name).any(|(at, _)| {
                    !text[..at].ends_with(is_word_part)
                        && !text[at + name.len()..].starts_with(is_word_part)
                });
                let is_public = || {
                    checked
                        .codebase
                        .facts(path)
                        .symbols
                        .iter()
                        .any(|symbol| symbol.name == name)
                };
                is_mentioned && (is_public() || source::declares(path, text, name) != Some(false))
            };
            let is_the_module = files
                .iter()
                .any(|path| paths::stem(path) == name || paths::name(paths::parent(path)) == name);
            if !name.is_empty()
                && name.chars().all(is_word_part)
                && !is_the_module
                && !texts.iter().any(has_it)
            {
                findings.push(checked.finding(
                    &RULE,
                    symbol.clone(),
                    written,
                    format!("{} no longer has {name}", checked.way_to(&files[0])),
                ));
            }
        }
    }
    findings
}
