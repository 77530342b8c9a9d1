//! A row in a module index's table of exports, whose file no longer has the name.

use super::RULE;
use crate::base::paths;
use crate::base::text::Span;
use crate::codebase::{Codebase, source};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::snapshot::mention;

struct SourceFile<'a> {
    path: &'a str,
    text: String,
}

/// Checks one row of a table of exports. A symbol may be in any of the row's files.
pub fn check_row(checked: &CheckedFile, symbols: &[Span], file_names: &[Span]) -> Vec<Finding> {
    let mut file_paths = vec![];
    for name in file_names {
        let name = checked.doc.slice(name);
        file_paths.extend(mention::files_named(
            checked.snapshot,
            checked.folder(),
            name,
        ));
    }
    let mut files = vec![];
    for path in &file_paths {
        if let Ok(text) = checked.snapshot.text(path) {
            files.push(SourceFile {
                path,
                text: text.content,
            });
        }
    }
    if files.is_empty() || files.iter().any(SourceFile::re_exports_everything) {
        return vec![];
    }

    let mut findings = vec![];
    for symbol in symbols {
        let written = checked.doc.slice(symbol);
        let Some(name) = identifier_in(written) else {
            continue;
        };
        let is_module = file_paths.iter().any(|path| is_module_named(path, name));
        if is_module || files.iter().any(|file| file.has(checked.codebase, name)) {
            continue;
        }
        let file = checked.relative_path(&file_paths[0]);
        let message = format!("{file} no longer has {name}");
        let finding = checked.finding(&RULE, symbol.clone(), written, message);
        findings.push(finding.because(format!(
            "The row says that it is in {file}, which neither defines nor imports it"
        )));
    }
    findings
}

/// The bare name of a symbol, such as `open` for `Store::open(path)`.
fn identifier_in(written: &str) -> Option<&str> {
    let qualified = written.split(['(', '<']).next()?;
    let name = qualified.rsplit([':', '.']).next()?;
    if name.is_empty() || !name.chars().all(is_identifier_part) {
        return None;
    }
    Some(name)
}

fn is_identifier_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A module has the name of its file or of its folder.
fn is_module_named(path: &str, name: &str) -> bool {
    paths::stem(path) == name || paths::name(paths::parent(path)) == name
}

impl SourceFile<'_> {
    fn re_exports_everything(&self) -> bool {
        self.text.lines().any(|line| {
            let in_rust = line.starts_with("pub use") && line.contains("::*");
            in_rust || line.starts_with("export *") || line.ends_with("import *")
        })
    }

    fn has(&self, codebase: &Codebase, name: &str) -> bool {
        if !self.mentions(name) {
            return false;
        }
        let facts = codebase.facts(self.path);
        if facts.symbols.iter().any(|symbol| symbol.name == name) {
            return true;
        }
        // In a language that we cannot parse, a mention is enough.
        codebase.remember(("declares", self.path, name), || {
            let text = codebase.snapshot.text(self.path);
            text.is_ok_and(|text| source::declares(self.path, &text.content, name).unwrap_or(true))
        })
    }

    fn mentions(&self, name: &str) -> bool {
        self.text.match_indices(name).any(|(at, _)| {
            let before = &self.text[..at];
            let after = &self.text[at + name.len()..];
            !before.ends_with(is_identifier_part) && !after.starts_with(is_identifier_part)
        })
    }
}
