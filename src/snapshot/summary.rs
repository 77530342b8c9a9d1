//! Takes a file's description from its front matter, heading, first sentence or doc comment.

use super::{Snapshot, indexes};
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits, one_line, truncate_words};
use crate::classify::descriptions::DESCRIPTION_KEYS;
use crate::classify::{abbreviations, comments, file_names, file_types, secrets};
use crate::guard;
use crate::markdown::{Document, escape};

const MAX_CHARACTERS: usize = 120;
/// A paragraph that starts with one of these is an import, an image, a badge, HTML or an aside.
const MARKUP_STARTS: [char; 5] = ['@', '!', '[', '<', '*'];

/// The description of a file or folder, or an empty string if it has none.
pub fn description_of(snapshot: &Snapshot, path: &str) -> String {
    describe(snapshot, path).unwrap_or_default()
}

fn describe(snapshot: &Snapshot, path: &str) -> Option<String> {
    let node = snapshot.tree.node(path)?;
    if node.link || secrets::is_secret(path) {
        return None;
    }
    if node.kind.is_folder() {
        return describe_folder(snapshot, path);
    }
    if paths::is_markdown(path) {
        return describe_markdown(&snapshot.quotable_file(path).ok()?.doc);
    }
    if file_types::has_binary_extension(path) {
        return None;
    }
    describe_source(path, &snapshot.quotable_text(path).ok()?.content)
}

fn describe_folder(snapshot: &Snapshot, folder: &str) -> Option<String> {
    let mut readmes = vec![];
    for node in snapshot.tree.children(folder).iter() {
        if !node.link && file_names::introduces_its_folder(&node.name) {
            readmes.push(paths::join(folder, &node.name));
        }
    }
    let indexes = indexes::paths_in(snapshot, folder);

    // A project's index often opens with words about itself, so its README is tried first.
    let candidates = if snapshot.layer.is_store() {
        [indexes, readmes].concat()
    } else {
        [readmes, indexes].concat()
    };
    // A sentence that mentions `AGENTS.md` is usually a pointer to it, not a description.
    candidates
        .iter()
        .filter_map(|path| opening_words_of(snapshot, path))
        .find(|words| !words.contains("AGENTS.md"))
}

/// A document's first sentence.
pub fn opening_words_of(snapshot: &Snapshot, path: &str) -> Option<String> {
    opening_words(&snapshot.quotable_file(path).ok()?.doc)
}

/// The same at any length.
pub fn whole_opening_sentence_of(snapshot: &Snapshot, path: &str) -> Option<String> {
    let lead = one_line(&lead_words(&snapshot.quotable_file(path).ok()?.doc)?);
    Some(
        whole_sentences(&lead, 0)
            .trim_end_matches(['.', ':'])
            .to_owned(),
    )
}

/// The description of a file that is not in a snapshot yet.
pub fn describe_text(path: &str, text: Text) -> Option<String> {
    if guard::check_quotable(path, &text).is_err() {
        None
    } else if paths::is_markdown(path) {
        describe_markdown(&Document::parse(text))
    } else {
        describe_source(path, &text.content)
    }
}

fn describe_source(path: &str, source: &str) -> Option<String> {
    let paragraph = comments::opening_paragraph(path, source)?;
    Some(first_sentence(&paragraph))
}

fn describe_markdown(doc: &Document) -> Option<String> {
    let stated = DESCRIPTION_KEYS
        .iter()
        .find_map(|key| doc.front_matter_value(key));
    if let Some(words) = stated {
        return Some(first_sentence(&words));
    }
    title(doc).or_else(|| opening_words(doc))
}

/// The first heading, if it is of the top level, or stands first and above all others.
fn title(doc: &Document) -> Option<String> {
    let heading = doc.headings.first()?;
    let comes_first = doc
        .paragraphs
        .first()
        .is_none_or(|paragraph| heading.range.start < paragraph.start);
    let is_highest = doc
        .headings
        .iter()
        .all(|other| other.level >= heading.level);
    if heading.level != 1 && !(comes_first && is_highest) {
        return None;
    }
    let title = truncate_words(&one_line(&heading.text), MAX_CHARACTERS);
    if title.is_empty() { None } else { Some(title) }
}

fn opening_words(doc: &Document) -> Option<String> {
    let words = doc
        .front_matter_value("description")
        .or_else(|| lead_words(doc))?;
    Some(first_sentence(&words))
}

/// The words of a document's lead paragraph.
fn lead_words(doc: &Document) -> Option<String> {
    let lead = doc.lead()?;
    let text = doc.slice(lead);
    if text.starts_with(MARKUP_STARTS) {
        return None;
    }

    // A link would point elsewhere from the index's folder, so only its label is taken.
    let mut edits = vec![];
    for link in doc.links_in(lead) {
        let in_lead = link.range.start - lead.start..link.range.end - lead.start;
        edits.push(Edit::replace(in_lead, doc.slice(&link.label)));
    }
    Some(escape::unescape(&apply_edits(text, &edits)))
}

/// The first sentence on one line, without its full stop, and shortened if it is long.
pub fn first_sentence(words: &str) -> String {
    let line = one_line(guard::unless_secret(words));
    let sentence = &line[..first_sentence_length(&line)];
    truncate_words(sentence.trim_end_matches(['.', ':']), MAX_CHARACTERS)
}

/// As many sentences of a line as fit in `bytes`, and at least one.
pub fn whole_sentences(line: &str, bytes: usize) -> &str {
    let sentence_end =
        |start: usize| (start + first_sentence_length(&line[start..]) + 1).min(line.len());
    let mut end = sentence_end(0);
    while end < line.len() && sentence_end(end) <= bytes {
        end = sentence_end(end);
    }
    &line[..end]
}

fn first_sentence_length(line: &str) -> usize {
    for (at, stop) in line.match_indices(". ") {
        let before = &line[..at];
        let after = line[at + stop.len()..].trim_start_matches('*');
        let ends_sentence = after.starts_with(char::is_uppercase)
            && before.contains(char::is_alphabetic)
            && !abbreviations::ends_with_abbreviation(before);
        if ends_sentence {
            return at;
        }
    }
    line.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_file_is_described_by_its_own_opening_comment() {
        for (path, source, expected) in [
            ("a.rs", "//! Lunar phase\n", Some("Lunar phase")),
            (
                "a.py",
                "#!/usr/bin/env python3\n# Copyright 2026\n\n\"\"\"Reads the\ngauge. Twice.\"\"\"",
                Some("Reads the gauge"),
            ),
            (
                "src/a.ts",
                "/**\n * src/a.ts\n * Opens sockets\n *\n * More.\n */\nimport x",
                Some("Opens sockets"),
            ),
            ("a.ts", "/** Adds one. */\nexport const add = 1", None),
            (
                "a.go",
                "// Package store has a minimal key-value Store interface, and with it a\n// BoltDB one.\n",
                Some(
                    "Package store has a minimal key-value Store interface, and with it a BoltDB one",
                ),
            ),
            ("a.py", "# 3. Sprint plan\n", Some("3. Sprint plan")),
            ("a.c", "#include <stdio.h>\n", None),
            ("a.rb", "# frozen_string_literal: true\n", None),
            ("a.py", "# mypy: ignore-errors\n", None),
            (
                "a.ts",
                "// @ts-nocheck\n\n// Draws tides\n",
                Some("Draws tides"),
            ),
            (
                "a.go",
                "// Use of this source code is governed by a BSD licence.\n",
                None,
            ),
            ("a.py", "# TODO: split this up\n", None),
            ("a.py", "# Create your models here.\n", None),
            ("a.js", "// See https://tides.example for more\n", None),
            (
                "a.py",
                "# Keeps the todo list\n",
                Some("Keeps the todo list"),
            ),
            (
                "a.py",
                "# Checks a boat's license key\n",
                Some("Checks a boat's license key"),
            ),
        ] {
            assert_eq!(describe_source(path, source).as_deref(), expected, "{path}");
        }
    }
}
