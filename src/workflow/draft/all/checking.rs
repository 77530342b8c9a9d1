//! Checks the words for one blank, and makes them safe to insert.

use serde_json::Value;

use super::blanks::{Blank, Kind};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{is_compound, one_line, pattern};
use crate::classify::{file_types, secrets};
use crate::codebase::Codebase;
use crate::generate::{is_only_names, quote_imports};
use crate::markdown::escape;
use crate::snapshot::{File, Resolution, mention, path_in};

const MAX_CELL_CHARACTERS: usize = 200;
const MAX_SECTION_CHARACTERS: usize = 2000;

pub struct Checker<'a> {
    pub codebase: &'a Codebase,
    pub file: &'a File,
    /// A name that the writer was shown is no invention.
    pub brief: &'a str,
}

impl Checker<'_> {
    /// The words to insert. They are empty if the writer found nothing true to say.
    pub fn words(&self, blank: &Blank, answer: &Value) -> Result<String> {
        let mut text = match answer {
            Value::String(text) => text.clone(),
            Value::Array(items)
                if !blank.kind.is_in_a_row() && items.iter().all(Value::is_string) =>
            {
                let lines = items.iter().filter_map(Value::as_str);
                lines
                    .map(|line| format!("- {}\n", line.trim_start_matches("- ")))
                    .collect()
            }
            _ => refuse!("it is not text"),
        };
        text.retain(|c| !c.is_control() || c.is_whitespace());
        let limit = if blank.kind.is_in_a_row() {
            MAX_CELL_CHARACTERS
        } else {
            MAX_SECTION_CHARACTERS
        };
        if text.chars().count() > limit {
            refuse!("it has over {limit} characters");
        }
        if is_only_names(text.trim()) {
            refuse!("it only lists names");
        }
        if secrets::holds_secret(text.as_bytes()) {
            refuse!("it may hold a secret");
        }
        if text.contains("](") {
            refuse!("it has a link");
        }
        if let Some(name) = self.unknown_name(blank, &text) {
            refuse!("the project has no {name}");
        }

        if blank.kind.is_in_a_row() {
            return Ok(quote_imports(one_line(&text).trim_end_matches('.')));
        }
        Ok(as_section(&text, blank.kind))
    }

    /// The first path or name in the text that the project does not have.
    fn unknown_name<'t>(&self, blank: &Blank, text: &'t str) -> Option<&'t str> {
        let mut parts = text.split('`').enumerate();
        parts.find_map(|(position, part)| {
            if position % 2 == 1 {
                return Some(part)
                    .filter(|code| self.is_dead_path(blank, code) || self.is_dead_name(code));
            }
            let mut words = part
                .split_whitespace()
                .map(|word| word.trim_matches(['(', ')', ',', '.', ';', ':']));
            words.find(|word| {
                word.contains('/')
                    && file_types::has_known_extension(word)
                    && self.is_dead_path(blank, word)
            })
        })
    }

    fn is_dead_path(&self, blank: &Blank, code: &str) -> bool {
        let Some(path) =
            path_in(code).filter(|it| it.ends_with('/') || file_types::has_known_extension(it))
        else {
            return false;
        };
        let snapshot = &self.codebase.snapshot;
        let mut folders = blank
            .about
            .iter()
            .map(|it| paths::parent(it))
            .chain([self.file.folder()]);
        let is_absent = folders.all(|folder| {
            matches!(
                mention::resolve(snapshot, folder, path),
                Resolution::Absent(_)
            )
        });
        // A task's notes are about files that lie elsewhere.
        is_absent && !(snapshot.layer.is_store() && self.brief.contains(path))
    }

    fn is_dead_name(&self, code: &str) -> bool {
        let Some(found) = pattern!(r"^(?:\w+(?:\.|::))*([A-Za-z_]\w+)(\(.*\))?$").captures(code)
        else {
            return false;
        };
        let name = &found[1];
        (is_compound(name) || found.get(2).is_some())
            && !self.brief.contains(name)
            && !self.codebase.has_name(name)
    }
}

/// Each line becomes a bullet or plain text, so that no heading, fence or comment can get in.
fn as_section(text: &str, kind: Kind) -> String {
    let mut section = String::new();
    let mut was_a_bullet = false;
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let bullet = line.strip_prefix("- ").or(line.strip_prefix("* "));
        if bullet.is_none() && line.trim_start_matches(['#', ' ']) == kind.name() {
            continue;
        }
        if !section.is_empty() {
            section += if was_a_bullet && bullet.is_some() {
                "\n"
            } else {
                "\n\n"
            };
        }
        was_a_bullet = bullet.is_some();
        if was_a_bullet {
            section += "- ";
        }
        section += &escape::paragraph(&quote_imports(bullet.unwrap_or(line)));
    }
    section
}
