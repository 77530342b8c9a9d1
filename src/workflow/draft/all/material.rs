//! What a writer is shown of the files and folders that a document's blanks are about.

use std::collections::{BTreeSet, HashSet};

use serde::Serialize;

use super::blanks::{Blank, Kind};
use crate::base::paths;
use crate::base::text::{count, pattern, span_in, truncate_words};
use crate::classify::code::Job;
use crate::classify::definitions::Definition;
use crate::classify::{file_names, file_types};
use crate::codebase::{Codebase, definitions_in};
use crate::generate::{is_only_names, own_words};
use crate::index::Coverage;
use crate::snapshot::{File, Listing, inventory};
use crate::workflow::draft::cells::as_material;

/// All the material of one brief, where nothing asks for less.
pub const MATERIAL_BYTES: usize = 48 * 1024;
const MAX_ITEM_BYTES: usize = 8 * 1024;
const MAX_LINE_CHARACTERS: usize = 200;
const MAX_SYMBOLS: usize = 40;
const MAX_FILES_OF_A_FOLDER: usize = 40;
/// A definition's comment and decorators stand above it.
const LINES_ABOVE_DEFINITION: usize = 3;

#[derive(Serialize)]
pub struct Material {
    pub path: String,
    pub text: String,
}

/// A file or folder, and the definitions in it that rows name.
struct Subject<'a> {
    path: String,
    names: Vec<&'a str>,
}

pub fn gather(codebase: &Codebase, file: &File, blanks: &[&Blank], bytes: usize) -> Vec<Material> {
    let subjects = subjects(codebase, file, blanks);
    let mut materials = vec![];
    let mut left = bytes;
    for (position, subject) in subjects.iter().enumerate() {
        let share = (left / (subjects.len() - position)).min(MAX_ITEM_BYTES);
        let text = if codebase.snapshot.tree.was_entered(&subject.path) {
            within(about_folder(codebase, &subject.path), share)
        } else {
            about_file(codebase, subject, share)
        };
        left = left.saturating_sub(text.len());
        materials.push(Material {
            path: subject.path.clone(),
            text: as_material(text.trim_end()),
        });
    }
    materials
}

fn subjects<'a>(codebase: &Codebase, file: &File, blanks: &[&Blank<'a>]) -> Vec<Subject<'a>> {
    let mut subjects: Vec<Subject> = vec![];
    for blank in blanks {
        let mut about = blank.about.clone();
        if about.is_empty() || !blank.kind.is_in_a_row() {
            about = around(codebase, file, blank.kind);
        }
        for path in about {
            match subjects.iter_mut().find(|known| known.path == path) {
                Some(known) => known.names.extend(&blank.names),
                None => subjects.push(Subject {
                    path,
                    names: blank.names.clone(),
                }),
            }
        }
    }
    subjects
}

/// For words about a whole folder, all that is in it. For a command or a variable, the files that define those.
fn around(codebase: &Codebase, file: &File, kind: Kind) -> Vec<String> {
    let snapshot = &codebase.snapshot;
    let folder = file
        .folder()
        .strip_suffix(".claude")
        .unwrap_or(file.folder())
        .trim_end_matches('/');
    if kind.is_in_a_row() {
        let names = ["package.json", "Makefile", "justfile", ".env.example"]
            .map(|name| paths::join(folder, name));
        return names
            .into_iter()
            .filter(|path| snapshot.tree.node(path).is_some())
            .collect();
    }
    let mut items = inventory::listable(snapshot, folder, Coverage::AllButBinaries);
    items.retain(|path| *path != file.path && !file_names::is_boilerplate(path));
    if kind == Kind::Story {
        items.retain(|path| paths::stem(path).eq_ignore_ascii_case("readme"));
    }
    items.truncate(MAX_FILES_OF_A_FOLDER);
    items
}

/// How the project is tested, and which of the folders at or below `folder` import which.
pub fn facts_about(codebase: &Codebase, folder: &str) -> String {
    let mut lines: Vec<String> = codebase
        .commands_for(paths::ROOT, Job::Test)
        .iter()
        .map(|line| format!("The tests run with `{line}`"))
        .collect();
    let mut imports = BTreeSet::new();
    for inner in codebase
        .snapshot
        .tree
        .folders()
        .filter(|it| paths::within(it, folder).is_some())
    {
        let graph = codebase.graph();
        imports.extend(
            graph
                .dependencies(inner)
                .chain(graph.dependents(inner))
                .map(|it| (paths::parent(&it.from), it.folder.as_str())),
        );
    }
    lines.extend(
        imports
            .iter()
            .map(|(from, to)| format!("./{from} imports from ./{to}")),
    );
    within(lines, MAX_ITEM_BYTES / 2)
}

/// Its items with their descriptions. Where its index has none, the start of the item's own text.
fn about_folder(codebase: &Codebase, folder: &str) -> Vec<String> {
    let snapshot = &codebase.snapshot;
    let listing = Listing::of(snapshot, folder);
    let mut lines = vec![listing.about.clone()];
    for item in listing
        .items
        .iter()
        .filter(|item| item.kind.is_some() && !listing.is_index(&item.path))
    {
        if !item.description.is_empty() && !is_only_names(&item.description) {
            lines.push(format!("{}: {}", item.label(), item.description));
        } else if snapshot.tree.was_entered(&item.path) {
            lines.extend(files_below(codebase, folder, &item.path));
        } else {
            lines.push(one_line_about(codebase, folder, &item.path));
        }
    }
    lines.retain(|line| !line.is_empty());
    lines
}

fn files_below(codebase: &Codebase, base: &str, folder: &str) -> Vec<String> {
    let files = inventory::listable(&codebase.snapshot, folder, Coverage::EveryFileBelow);
    let mut lines: Vec<String> = files
        .iter()
        .take(MAX_FILES_OF_A_FOLDER)
        .map(|path| one_line_about(codebase, base, path))
        .collect();
    if lines.len() < files.len() {
        lines.push(format!(
            "and {}",
            count(files.len() - lines.len(), "more file")
        ));
    }
    lines
}

fn one_line_about(codebase: &Codebase, base: &str, path: &str) -> String {
    let facts = [own_words(codebase, path), symbols(codebase, path)];
    let facts: Vec<&str> = facts
        .iter()
        .map(String::as_str)
        .filter(|it| !it.is_empty())
        .collect();
    let line = format!("{}: {}", paths::relative(base, path), facts.join(". "));
    truncate_words(line.trim_end_matches([':', ' ']), MAX_LINE_CHARACTERS)
}

fn symbols(codebase: &Codebase, path: &str) -> String {
    // A likely secret is never quoted, and its names are part of it.
    if codebase.snapshot.quotable_text(path).is_err() {
        return String::new();
    }
    let facts = codebase.facts(path);
    let names: Vec<&str> = facts
        .symbols
        .iter()
        .take(MAX_SYMBOLS)
        .map(|it| it.name.as_str())
        .collect();
    if names.is_empty() {
        String::new()
    } else {
        format!("Defines {}", names.join(", "))
    }
}

fn about_file(codebase: &Codebase, Subject { path, names }: &Subject, share: usize) -> String {
    let text = match codebase.snapshot.quotable_text(path) {
        Ok(text) if !file_names::is_boilerplate(path) || file_types::is_source(path) => {
            text.content
        }
        Ok(text) => text
            .content
            .lines()
            .take(LINES_ABOVE_DEFINITION)
            .collect::<Vec<_>>()
            .join("\n"),
        Err(why) => return format!("(Not quoted: {why}.)"),
    };
    let lines: Vec<&str> = text.lines().collect();
    let dense = |lines: &[&str]| -> Vec<String> {
        let kept = lines
            .iter()
            .filter(|line| !line.trim().is_empty() && !is_import(line));
        kept.map(|line| truncate_words(&line.trim_end().replace("    ", " "), MAX_LINE_CHARACTERS))
            .collect()
    };
    let whole = dense(&lines);
    if whole.is_empty() {
        return within(
            lines
                .iter()
                .map(|it| it.to_string())
                .chain(["(Nothing else.)".to_owned()])
                .collect(),
            share,
        );
    }
    if whole.iter().map(|line| line.len() + 1).sum::<usize>() <= share {
        return whole.join("\n");
    }
    let mut starts = definition_lines(path, &text, names);
    if names.is_empty() && (1..=MAX_SYMBOLS).contains(&starts.len()) {
        // With no name to look for, the opening and the start of each definition say the most.
        starts.insert(0, 0);
        starts.dedup();
    } else if names.is_empty() || starts.is_empty() {
        return within([vec![symbols(codebase, path)], whole].concat(), share);
    }
    let ends = starts.iter().skip(1).copied().chain([lines.len()]);
    let parts = starts
        .iter()
        .zip(ends)
        .map(|(start, end)| within(dense(&lines[*start..end]), share / starts.len()));
    parts.collect::<Vec<_>>().join("\n")
}

/// They take a file's first lines, and say little about what it does.
fn is_import(line: &str) -> bool {
    pattern!(r"^(?:import .*[^({]$|from \S+ import .*[^(]$|using [\w.]+;|use [\w\\:]+.*;)")
        .is_match(line)
}

/// In order, counted from 0. With no names, those of every definition.
fn definition_lines(path: &str, text: &str, names: &[&str]) -> Vec<usize> {
    let wanted: HashSet<&str> = names
        .iter()
        .filter_map(|name| name.rsplit(['.', ':', '#']).next())
        .collect();
    let mut found = definitions_in(path, text, |name| {
        wanted.is_empty() || wanted.contains(name)
    });
    found.retain(|it| it.definition == Definition::Declared);
    let line_of = |line: &str| text[..span_in(text, line).start].matches('\n').count();
    let mut starts: Vec<usize> = found
        .iter()
        .map(|it| line_of(it.line).saturating_sub(LINES_ABOVE_DEFINITION))
        .collect();
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// As many of the lines as fit, and at least one.
pub fn within(lines: Vec<String>, bytes: usize) -> String {
    let mut text = String::new();
    for line in lines.iter().filter(|line| !line.is_empty()) {
        if !text.is_empty() && text.len() + line.len() > bytes {
            return text + "…";
        }
        text += line;
        text.push('\n');
    }
    text
}
