//! The names of code that a change takes out of the project, and that a document still uses.

use std::collections::HashSet;

use crate::base::paths;
use crate::base::text::{identifier_key, identifiers};
use crate::classify::definitions::{self, Code};
use crate::drift::rules::stale_symbol;
use crate::drift::{Finding, Options, Severity, Source};
use crate::snapshot::claims::symbols;
use crate::snapshot::{File, Snapshot};

/// The keys of the names that the changed files had before the change.
#[derive(Default)]
pub struct FormerWords(HashSet<u32>);

impl FormerWords {
    pub fn of<'a>(past: &Snapshot, changed: impl Iterator<Item = &'a str>) -> Self {
        let mut keys = HashSet::new();
        for path in changed.filter(|path| definitions::has_live_names(paths::name(path))) {
            let text = match past.text(path) {
                Ok(text) => text.content,
                Err(why) => {
                    log::info!("the names that {path} had are not compared: {why}");
                    continue;
                }
            };
            for line in Code::new(path, &text).lines() {
                keys.extend(identifiers(line).map(identifier_key));
            }
        }
        Self(keys)
    }

    fn has(&self, name: &str) -> bool {
        self.0.contains(&identifier_key(name))
    }
}

/// What `check` says of a document's names, without those that were gone before the change.
pub fn findings(source: &Source, file: &File, former: &FormerWords) -> Vec<Finding> {
    if former.0.is_empty() {
        return vec![];
    }
    let is_removed = |name: &str| former.has(name) && !source.codebase.has_name(name);
    let names = symbols(&file.doc);
    if !names
        .iter()
        .any(|name| is_removed(file.doc.slice(&name.span)))
    {
        return vec![];
    }
    let options = Options {
        rules: vec![&stale_symbol::RULE],
        ..Options::default()
    };
    let mut findings = source.check_document(&source.codebase, &file.path, &options);
    findings.retain(|finding| finding.severity != Severity::Hint && former.has(&finding.target));
    findings
}
