//! Finding the comment that describes a source file, among the comments at its top.

use super::file_types::{FileType, RUST};
use crate::base::paths;
use crate::base::text::pattern;

/// How many of a comment's lines are searched for a licence.
const LICENCE_LINES: usize = 6;

const DECLARATION_STARTS: &[&str] = &[
    "pub ",
    "export ",
    "function ",
    "class ",
    "const ",
    "fn ",
    "#[",
];

/// The opening and closing markers of block comments. A shebang is included so that it is skipped.
const BLOCK_MARKERS: &[(&str, &str)] = &[
    ("/*", "*/"),
    ("\"\"\"", "\"\"\""),
    ("'''", "'''"),
    ("<!--", "-->"),
    ("#!", "\n"),
];
const LINE_MARKERS: &[&str] = &["//", "-- ", "#"];

/// A first line at least this long is assumed to continue on the next. A shorter one may be a title.
const WRAPPED_LINE_BYTES: usize = 64;

/// The first paragraph, on one line, of the comment or docstring that a source file opens with.
pub fn opening_paragraph(path: &str, source: &str) -> Option<String> {
    let mut rest = source.trim_start();
    loop {
        let (comment, after) = split_comment(path, rest)?;
        let paragraph = first_paragraph(comment, paths::name(path));
        if rest.starts_with("#!") || is_licence(comment) || paragraph.is_none() {
            rest = after.trim_start();
            continue;
        }

        // `///` and `/** */` right above a declaration describe that declaration.
        let is_doc_comment = rest.starts_with("///") || rest.starts_with("/**");
        if is_doc_comment && starts_with_declaration(after) {
            return None;
        }
        // Rust has `//!` for this, and a script's comment right above `set` is about that.
        let is_about_an_option = after.starts_with("set -")
            && pattern!(r"(?i)\b(?:exit|errors?|fail)\b").is_match(comment)
            && comment.len() < WRAPPED_LINE_BYTES;
        if is_about_an_option
            || (RUST.matches(path) && !rest.starts_with("//!") && !rest.starts_with("/*!"))
        {
            return None;
        }
        return paragraph.filter(|words| is_description(words));
    }
}

/// The comment that `source` starts with, and what follows it.
fn split_comment<'a>(path: &str, source: &'a str) -> Option<(&'a str, &'a str)> {
    let block = BLOCK_MARKERS
        .iter()
        .find_map(|(open, close)| source.strip_prefix(open)?.split_once(close));
    if block.is_some() {
        return block;
    }

    let marker = *LINE_MARKERS
        .iter()
        .find(|marker| source.starts_with(**marker))?;
    if marker == "#" && !has_hash_comments(path) {
        return None;
    }
    let length = source
        .split_inclusive('\n')
        .take_while(|line| line.starts_with(marker))
        .map(str::len)
        .sum();
    Some(source.split_at(length))
}

/// A file without an extension is taken for a script.
fn has_hash_comments(path: &str) -> bool {
    FileType::of(path).is_some_and(|known| known.has_hash_comments)
        || paths::extension(path).is_none()
}

fn is_licence(comment: &str) -> bool {
    let notice = pattern!(
        r"(?i)^(?:@?copyright\b.*(?:\d{4}|\(c\)|©|authors|contributors|inc\b)|\(c\) |©|spdx-|@licen[cs]e|licen[cs]e: )|licen[cs]ed (?:under|to|as)|all rights reserved|\b(?:mit|bsd|apache|public) licen[cs]e|is free software|code is governed by|subject to the terms|^this file is (?:a )?part of"
    );
    comment
        .lines()
        .take(LICENCE_LINES)
        .any(|line| notice.is_match(without_markers(line)))
}

/// A line for a tool, known by its shape: `key:value`, `tool-name …`, `@tag`, `key=value`.
fn is_pragma(line: &str) -> bool {
    let shape = pattern!(
        r"^(?:[a-z][\w-]*:[a-z]|[a-z][\w-]*: +(?:\S+$|\S*[-_=,]\S*)|[\w.-]+ ?=|@[a-z]|<reference|\+build|\*- |-\*-|(?:eslint|prettier|biome|stylelint|jshint|jslint|istanbul|shellcheck|noqa|noinspection|pragma|region|globals?|ReSharper)\b)"
    );
    let is_about_the_file = line.starts_with("@file");
    shape.is_match(line) && !is_about_the_file
}

/// False for a reminder, a template's boilerplate, an address, and code that is commented out.
pub fn is_description(words: &str) -> bool {
    let other = pattern!(
        r"^(?:TODO|FIXME|XXX|HACK|NOTE|WARNING|IMPORTANT)\b|^(?i:todo|fixme|note|warning|author|created|date|version|usage|see):|^(?:See\b.*(?:https?:|www\.|\bfor (?:more|details))|Read more|For more|For details|More info|Learn more|Docs|Documentation|Created? (?:by|on|your)|Register your|Write your|Be sure to|Do not|DO NOT|Don't|Uncomment|We|I|As a|Thank|This example|Add your own)\b|(?i:^generated\b)|at https?://\S+$|^https?://\S+$|^(?:import|from|require|const|use|let|var) .*['\x22;=]|[;{]$|(?i:auto-?generated|automatically generated|generated (?:by|from|with)|this file (?:is|was|has been) generated)"
    );
    !is_pragma(words) && !is_licence(words) && !other.is_match(words)
}

fn starts_with_declaration(source: &str) -> bool {
    let line = source.strip_prefix('\n').unwrap_or(source);
    DECLARATION_STARTS.iter().any(|word| line.starts_with(word))
}

fn first_paragraph(comment: &str, file_name: &str) -> Option<String> {
    // Many headers have a line that only repeats the file's name.
    let is_prose = |line: &str| {
        line.contains(char::is_alphabetic) && !line.ends_with(file_name) && !is_pragma(line)
    };
    let mut lines = comment.lines().map(without_markers);
    let first = lines
        .find(|line| is_prose(line))?
        .trim_start_matches("@fileoverview")
        .trim_start_matches("@file");

    let mut paragraph = first.to_owned();
    for line in lines {
        let continues = line.starts_with(char::is_lowercase) || first.len() >= WRAPPED_LINE_BYTES;
        if !is_prose(line) || !continues {
            break;
        }
        paragraph.push(' ');
        paragraph.push_str(line);
    }
    Some(paragraph)
}

fn without_markers(line: &str) -> &str {
    line.trim()
        .trim_start_matches(['/', '*', '#', '!', '-', '='])
        .trim()
}
