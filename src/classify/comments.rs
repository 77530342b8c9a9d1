//! Finding the comment that describes a source file, among the comments at its top.

use super::file_types::FileType;
use crate::base::paths;

/// The words of pragmas and licence headers, which say nothing about the file.
const PRAGMA_WORDS: &[&str] = &[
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
/// How many of a comment's lines are searched for those words.
const PRAGMA_LINES: usize = 3;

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
        if rest.starts_with("#!") || is_pragma(comment) {
            rest = after.trim_start();
            continue;
        }

        // `///` and `/** */` right above a declaration describe that declaration.
        let is_doc_comment = rest.starts_with("///") || rest.starts_with("/**");
        if is_doc_comment && starts_with_declaration(after) {
            return None;
        }
        return first_paragraph(comment, paths::name(path));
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

fn is_pragma(comment: &str) -> bool {
    let has_pragma_word = |line: &str| PRAGMA_WORDS.iter().any(|word| line.contains(word));
    comment
        .to_lowercase()
        .lines()
        .take(PRAGMA_LINES)
        .any(has_pragma_word)
}

fn starts_with_declaration(source: &str) -> bool {
    let line = source.strip_prefix('\n').unwrap_or(source);
    DECLARATION_STARTS.iter().any(|word| line.starts_with(word))
}

fn first_paragraph(comment: &str, file_name: &str) -> Option<String> {
    // Many headers have a line that only repeats the file's name.
    let is_prose = |line: &str| line.contains(char::is_alphabetic) && !line.ends_with(file_name);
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
