//! Whether a line of source defines a name, in any language.

use super::file_types::{self, FileType};
use super::folders;
use crate::base::paths;
use crate::base::text::{identifiers, lines, span_in};

/// The name after one of these is defined, however deep the line is indented.
const KEYWORDS: &[&str] = &[
    "class",
    "def",
    "define",
    "defmodule",
    "defp",
    "enum",
    "fn",
    "fun",
    "func",
    "function",
    "interface",
    "macro_rules",
    "message",
    "module",
    "object",
    "protocol",
    "record",
    "rpc",
    "struct",
    "trait",
    "type",
    "typealias",
];
/// The name after one of these may be a local variable.
const BINDINGS: &[&str] = &["const", "let", "static", "val", "var"];
/// A line that opens with one of these declares a member of a type.
const MODIFIERS: &[&str] = &[
    "abstract",
    "async",
    "internal",
    "override",
    "private",
    "protected",
    "pub",
    "public",
    "readonly",
    "static",
];
const IMPORT_WORDS: &[&str] = &["import", "from", "require", "use", "include"];
/// A line that declares a flag has one of these. One that passes a flag to another program has none.
const FLAG_STEMS: &[&str] = &[
    "argument",
    "option",
    "flag",
    "long",
    "case ",
    "==",
    "includes(",
    "argv",
];
/// A file that makes flags from its fields or parameters names one of these.
const FLAG_LIBRARIES: &[&str] = &[
    "clap",
    "structopt",
    "typer",
    "cyclopts",
    "cobra",
    "\"flag\"",
    "yargs",
];
/// A variable that starts with one of these is read by other programs too.
const FOREIGN_VARIABLE_PREFIXES: &[&str] = &[
    "ANTHROPIC",
    "AWS",
    "AZURE",
    "CARGO",
    "CI",
    "CLAUDE",
    "DOCKER",
    "GEMINI",
    "GH",
    "GIT",
    "GITHUB",
    "GOOGLE",
    "HF",
    "HTTP",
    "HTTPS",
    "JAVA",
    "LC",
    "LD",
    "NO",
    "NODE",
    "NPM",
    "OPENAI",
    "OTEL",
    "PYTHON",
    "RUST",
    "SSH",
    "SSL",
    "XDG",
];
const SAMPLE_FOLDERS: &[&str] = &[
    "example",
    "examples",
    "sample",
    "samples",
    "demo",
    "demos",
    "doc",
    "docs",
    "templates",
    "bench",
    "benchmarks",
    "website",
];
/// Text that may name anything and defines nothing.
const PROSE_AND_LOGS: &[&str] = &[
    "adoc", "csv", "diff", "ipynb", "jsonl", "lock", "log", "map", "mdx", "patch", "po", "rst",
    "snap", "sum", "tsv",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Definition {
    /// A function, a type or a constant.
    Declared,
    /// A field or a parameter.
    Member,
    /// A string, as a setting, a variable or a subcommand is.
    Quoted,
    /// A flag, or what a library makes one from.
    Flag,
}

/// Whether a name in this file counts as one that the project has.
pub fn has_live_names(path: &str) -> bool {
    !paths::is_markdown(path)
        && !paths::has_extension(path, PROSE_AND_LOGS)
        && !file_types::has_binary_extension(path)
        && !paths::name(path).starts_with("CHANGE")
        && !paths::stem(path).ends_with("-lock")
}

/// Whether this file's definitions are the project's own.
pub fn may_define_names(path: &str) -> bool {
    (file_types::is_source(path) || paths::has_extension(path, &["sh", "proto"]))
        && !path.ends_with(".min.js")
        && !path.ends_with(".d.ts")
}

/// What a sample defines is not the project's.
pub fn is_in_sample(path: &str) -> bool {
    let mut names = paths::parent(path).split('/');
    names.any(|name| SAMPLE_FOLDERS.contains(&name.to_lowercase().as_str()))
        || paths::stem(path).starts_with("example")
}

pub fn is_foreign_variable(name: &str) -> bool {
    let prefix = name.split('_').next().unwrap_or_default();
    FOREIGN_VARIABLE_PREFIXES.contains(&prefix)
}

/// A file's text, with what the meaning of its lines depends on.
pub struct Code<'a> {
    text: &'a str,
    is_source: bool,
    has_hash_comments: bool,
    is_test: bool,
}

impl<'a> Code<'a> {
    pub fn new(path: &str, text: &'a str) -> Self {
        Self {
            text,
            is_source: file_types::is_source(path),
            has_hash_comments: FileType::of(path).is_some_and(|known| known.has_hash_comments),
            is_test: folders::is_test(path),
        }
    }

    /// The lines that are not just a comment.
    pub fn lines(&self) -> impl Iterator<Item = &'a str> {
        self.lines_in(self.text)
    }

    /// The same for a part of the text.
    pub fn lines_in(&self, part: &'a str) -> impl Iterator<Item = &'a str> {
        lines(part).filter(|line| !self.is_comment(line.trim_ascii_start()))
    }

    fn is_comment(&self, line: &str) -> bool {
        if self.has_hash_comments {
            return line.starts_with('#');
        }
        self.is_source
            && (line.starts_with("//") || line.starts_with("/*") || line.starts_with("* "))
    }

    /// How `line` defines `name`, which is a slice of it.
    pub fn definition(&self, line: &str, name: &str) -> Option<Definition> {
        let span = span_in(line, name);
        let before = &line[..span.start];
        let after = &line[span.end..];
        if is_declared(before, name, after) {
            return Some(Definition::Declared);
        }
        let is_import = identifiers(before).any(|word| IMPORT_WORDS.contains(&word));
        if self.is_test || is_import {
            return None;
        }

        let is_quoted = before.ends_with(['"', '\'']) && after.starts_with(['"', '\'', ',']);
        let declares_flag = || {
            let lower = format!("{before} {after}").to_lowercase();
            FLAG_STEMS.iter().any(|stem| lower.contains(stem))
        };
        if name.starts_with("--") {
            let is_shell_case = after.starts_with(')') && !before.contains('(');
            let is_in_string = before.contains(['"', '\'']) && before.ends_with(['"', '\'', ' ']);
            let is_flag = is_shell_case || (is_in_string && declares_flag());
            return is_flag.then_some(Definition::Flag);
        }
        if is_quoted && before.contains("Flags()") {
            return Some(Definition::Flag);
        }
        if is_quoted || before.ends_with("env.") {
            return Some(Definition::Quoted);
        }
        is_member(before, after).then_some(Definition::Member)
    }

    /// Whether the file's fields, parameters or strings may be made into flags.
    pub fn makes_flags(&self) -> bool {
        FLAG_LIBRARIES
            .iter()
            .any(|library| self.text.contains(library))
    }
}

fn is_declared(before: &str, name: &str, after: &str) -> bool {
    if before.contains(['"', '\'', '`']) || name.starts_with('-') {
        return false;
    }
    let is_top_level = !before.starts_with([' ', '\t']);
    let words = before.trim_end_matches([' ', '!', '*']);
    let first = identifiers(words).next().unwrap_or_default();
    let last = identifiers(words)
        .last()
        .filter(|last| words.ends_with(last));
    if IMPORT_WORDS.contains(&first) || before.contains('{') {
        return false;
    }
    match last {
        // `type Foo,` is one of several imports.
        Some("type") => !after.is_empty() && !after.starts_with(','),
        Some(word) if KEYWORDS.contains(&word) => true,
        Some(word) if BINDINGS.contains(&word) => {
            (is_top_level || MODIFIERS.contains(&first)) && !after.contains("require(")
        }
        // A Go method follows its receiver.
        None if first == "func" => words.ends_with(')') && after.starts_with(['(', '[']),
        // A constant of Python or Ruby, or a function of the shell.
        None if before.is_empty() => after.starts_with(" = ") || after.starts_with("() {"),
        _ => is_method(before, first, after),
    }
}

/// As in `public int count(` or `async count() {`.
fn is_method(before: &str, first: &str, after: &str) -> bool {
    let opens_body = after.ends_with(") {") && !after.contains("=>") && !after.contains("function");
    let is_alone = before.trim_ascii().is_empty() && opens_body;
    after.starts_with('(')
        && !before.contains(['=', '(', '.'])
        && (MODIFIERS.contains(&first) || is_alone)
}

/// As in `pub depth: u32,`, `depth?: number;` or `depth: int = 3`.
fn is_member(before: &str, after: &str) -> bool {
    let opens_line = before
        .split_whitespace()
        .all(|word| MODIFIERS.contains(&word));
    let Some(rest) = after.trim_start_matches('?').strip_prefix(": ") else {
        return false;
    };
    // `depth: 3,` in an object may as well be an option of someone else's.
    let is_typed =
        rest.ends_with(';') || rest.contains(" = ") || !rest.ends_with([',', '{', '[', '(']);
    let has_modifier = !before.trim_ascii().is_empty();
    opens_line && (has_modifier || is_typed || is_rust_field(rest))
}

fn is_rust_field(kind: &str) -> bool {
    ["bool,", "String,", "Option<", "Vec<"]
        .iter()
        .any(|start| kind.starts_with(start))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn definition(path: &str, line: &str, name: &str) -> Option<Definition> {
        let name = identifiers(line).find(|word| *word == name).unwrap();
        Code::new(path, line).definition(line, name)
    }

    #[test]
    fn a_name_is_declared_in_each_languages_way() {
        for line in [
            "    async def moorBoat(self):",
            "export const moorBoat = () => {",
            "func (q *Quay) moorBoat(b Boat) error {",
            "  public static int moorBoat(Boat boat) {",
            "  moorBoat(boat) {",
            "moorBoat() {",
            "#define moorBoat 1",
        ] {
            assert_eq!(
                definition("a.c", line, "moorBoat"),
                Some(Definition::Declared),
                "{line}"
            );
        }
    }

    #[test]
    fn a_use_an_import_or_a_local_variable_defines_nothing() {
        for line in [
            "  driver.moorBoat();",
            "import { type moorBoat } from 'quay';",
            "const moorBoat = require('quay');",
            "    const moorBoat = 1;",
            "  moorBoat: true,",
            "  moorBoat(() => {",
            "log('the function moorBoat failed')",
        ] {
            assert_eq!(definition("a.js", line, "moorBoat"), None, "{line}");
        }
    }

    #[test]
    fn a_flag_is_defined_where_it_is_parsed_and_not_where_it_is_passed_on() {
        let own = "parser.add_argument('--slow-cool')";
        assert_eq!(
            definition("a.py", own, "--slow-cool"),
            Some(Definition::Flag)
        );
        assert_eq!(definition("test_a.py", own, "--slow-cool"), None);
        assert_eq!(
            definition("a.py", "run(['git', '--no-pager'])", "--no-pager"),
            None
        );
    }
}
