//! A file's description in its own words: front matter, heading, first sentence or doc comment.

use super::indexes;
use super::{Kind, Snapshot};
use crate::base::paths;
use crate::base::text::{Text, one_line, truncate_words};
use crate::classify;
use crate::markdown::{Document, escape};

const MAX_CHARACTERS: usize = 120;
const WRAPPED_AT: usize = 64;
/// Comments that speak to a tool or a lawyer, and not about the file.
const NOT_ABOUT_THE_FILE: [&str; 23] = [
    "copyright",
    "spdx",
    "license",
    "licensed",
    "eslint",
    "@ts-",
    "prettier",
    "-*-",
    "coding:",
    "go:build",
    "+build",
    "noqa",
    "pylint",
    "type:",
    "todo",
    "note:",
    "fixme",
    "shellcheck",
    "<reference",
    "ruff:",
    "syntax=",
    "@vitest",
    "@jest",
];

/// Empty when the file says nothing about itself.
pub fn description_of(snapshot: &Snapshot, path: &str) -> String {
    let Some(node) = snapshot
        .tree
        .node(path)
        .filter(|node| !node.link && !classify::is_secret(path))
    else {
        return String::new();
    };
    match node.kind {
        Kind::Folder | Kind::Repo => {
            let children = snapshot.tree.children(path);
            let readme = children.iter().filter(|node| {
                !node.link && ["readme.md", "skill.md"].contains(&&*node.name.to_lowercase())
            });
            let (readmes, indexes) = (
                readme.map(|node| paths::join(path, &node.name)).collect(),
                indexes::paths_in(snapshot, path),
            );
            // A project's index file often opens with words about itself.
            let files: [Vec<String>; 2] = if snapshot.layer.is_store() {
                [indexes, readmes]
            } else {
                [readmes, indexes]
            };
            files.concat().iter().find_map(|file| {
                opening_words_of(snapshot, file).filter(|words| !words.contains("AGENTS.md"))
            })
        }
        _ if paths::is_markdown(path) => snapshot
            .file(path)
            .ok()
            .and_then(|file| describe_markdown(&file.doc)),
        _ if classify::has_binary_extension(path) => None,
        _ => snapshot
            .text(path)
            .ok()
            .and_then(|text| describe_text(path, text)),
    }
    .unwrap_or_default()
}

/// A document's first sentence.
pub fn opening_words_of(snapshot: &Snapshot, path: &str) -> Option<String> {
    opening_words(&snapshot.file(path).ok()?.doc)
}

/// For a file that is not in a snapshot yet.
pub fn describe_text(path: &str, text: Text) -> Option<String> {
    match () {
        _ if classify::is_secret(path) => None,
        _ if paths::is_markdown(path) => describe_markdown(&Document::parse(text)),
        _ => leading_comment(path, &text.content),
    }
}

fn describe_markdown(doc: &Document) -> Option<String> {
    let stated = ["description", "summary", "title"]
        .iter()
        .find_map(|key| doc.front_matter_value(key));
    let opens = |start: usize| {
        doc.paragraphs
            .first()
            .is_none_or(|first| start < first.start)
    };
    let title = doc
        .headings
        .first()
        .filter(|heading| heading.level == 1 || opens(heading.range.start));
    let title = title
        .map(|heading| truncate_words(&one_line(&heading.text), MAX_CHARACTERS))
        .filter(|title| !title.is_empty());
    stated
        .map(|words| first_sentence(&words))
        .or(title)
        .or_else(|| opening_words(doc))
}

fn opening_words(doc: &Document) -> Option<String> {
    let lead = || {
        // A link would point elsewhere from the index's folder, so only its label is taken.
        let lead = doc
            .lead()
            .filter(|lead| !doc.slice(lead).starts_with(['@', '!', '[', '<', '*']))?;
        let labels = doc.links_in(lead).iter().map(|link| {
            crate::base::text::Edit::replace(
                link.range.start - lead.start..link.range.end - lead.start,
                doc.slice(&link.label),
            )
        });
        Some(escape::words(&crate::base::text::apply_edits(
            doc.slice(lead),
            &labels.collect::<Vec<_>>(),
        )))
    };
    doc.front_matter_value("description")
        .or_else(lead)
        .map(|words| first_sentence(&words))
}

/// The first sentence of the comment or docstring that a source file opens with.
fn leading_comment(path: &str, source: &str) -> Option<String> {
    let hashes = classify::FileType::of(path).is_some_and(|known| known.has_hash_comments)
        || paths::extension(path).is_none();
    let mut rest = source.trim_start();
    loop {
        let (comment, after) = split_comment(rest, hashes)?;
        // `///` and `/** */` right above a declaration describe that declaration.
        let attached = (rest.starts_with("///") || rest.starts_with("/**")) && {
            let next = after.strip_prefix('\n').unwrap_or(after);
            [
                "pub ",
                "export ",
                "function ",
                "class ",
                "const ",
                "fn ",
                "#[",
            ]
            .iter()
            .any(|word| next.starts_with(word))
        };
        let is_shebang = rest.starts_with("#!");
        rest = after.trim_start();
        let lower = comment.to_lowercase();
        if is_shebang
            || NOT_ABOUT_THE_FILE
                .iter()
                .any(|word| lower.lines().take(3).any(|line| line.contains(word)))
        {
            continue;
        }
        let lines = comment.lines().map(|line| {
            line.trim()
                .trim_start_matches(['/', '*', '#', '!', '-', '='])
                .trim()
        });
        let is_wording =
            |line: &&str| line.contains(char::is_alphabetic) && !line.ends_with(paths::name(path));
        let mut paragraph = lines
            .skip_while(|line| !is_wording(line))
            .take_while(is_wording);
        let first = paragraph
            .next()
            .filter(|_| !attached)?
            .trim_start_matches("@fileoverview")
            .trim_start_matches("@file");
        // A short first line is a title, and a full one was wrapped.
        let continued = paragraph
            .take_while(|line| line.starts_with(char::is_lowercase) || first.len() >= WRAPPED_AT);
        return Some(first_sentence(
            &[first]
                .into_iter()
                .chain(continued)
                .collect::<Vec<_>>()
                .join(" "),
        ));
    }
}

/// The comment that `source` starts with, and what follows it.
fn split_comment(source: &str, hashes: bool) -> Option<(&str, &str)> {
    let blocks = [
        ("/*", "*/"),
        ("\"\"\"", "\"\"\""),
        ("'''", "'''"),
        ("<!--", "-->"),
        ("#!", "\n"),
    ];
    if let Some(block) = blocks
        .iter()
        .find_map(|(open, close)| source.strip_prefix(open)?.split_once(close))
    {
        return Some(block);
    }
    let marker = ["//", "-- ", "#"]
        .into_iter()
        .find(|marker| source.starts_with(marker) && (*marker != "#" || hashes))?;
    let length = source
        .split_inclusive('\n')
        .take_while(|line| line.starts_with(marker))
        .map(str::len)
        .sum();
    Some(source.split_at(length))
}

pub fn first_sentence(words: &str) -> String {
    let line = one_line(words);
    let ends_sentence = |(at, _): &(usize, &str)| {
        line[at + 2..]
            .trim_start_matches('*')
            .starts_with(char::is_uppercase)
            && line[..*at].contains(char::is_alphabetic)
            && !["e.g", "i.e", " vs"]
                .iter()
                .any(|short| line[..*at].ends_with(short))
    };
    let end = line
        .match_indices(". ")
        .find(ends_sentence)
        .map_or(line.len(), |(at, _)| at);
    truncate_words(line[..end].trim_end_matches(['.', ':']), MAX_CHARACTERS)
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
        ] {
            assert_eq!(leading_comment(path, source).as_deref(), expected, "{path}");
        }
    }
}
