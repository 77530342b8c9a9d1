//! The names of code that a document uses: functions, types, flags, variables and settings.

use super::blocks::Block;
use crate::base::text::{Span, identifiers, is_compound, span_in};
use crate::classify::code::is_shell_language;
use crate::classify::{file_types, placeholders};
use crate::markdown::Document;

const MIN_BYTES: usize = 4;
const MAX_BYTES: usize = 80;
/// A block in one of these shows what a program printed, or a change to code.
const OUTPUT_LANGUAGES: [&str; 3] = ["diff", "log", "output"];

/// A name in a code span or a code block.
#[derive(Clone)]
pub struct Symbol {
    pub span: Span,
    /// Whether it stands in a code span or as a subcommand, and not in a sample of code or output.
    pub is_set_apart: bool,
}

/// A document's names, in the order in which they stand.
pub fn symbols(doc: &Document) -> Vec<Symbol> {
    let mut symbols = vec![];
    let mut add = |name: &str, is_set_apart: bool| {
        let span = span_in(doc.source(), name);
        // `<test_name>` is a blank to fill in, and `<Button>` a component.
        let is_blank =
            doc.source()[..span.start].ends_with('<') && !name.starts_with(char::is_uppercase);
        if is_name(name) && !is_blank && !is_in_path(doc.source(), &span) {
            symbols.push(Symbol { span, is_set_apart });
        }
    };
    for code in &doc.code_spans {
        let text = doc.slice(&code.inner);
        for name in identifiers(text) {
            let is_alone = text.trim_end_matches("()") == name;
            if is_alone || (is_distinctive(name) && !is_value_of_flag(text, name)) {
                add(name, true);
            }
        }
    }
    for block in Block::all_of(doc) {
        if OUTPUT_LANGUAGES.contains(&block.code.language.as_str()) {
            continue;
        }
        for line in doc.slice(&block.code.range).lines() {
            if block.is_printed(span_in(doc.source(), line).start) {
                continue;
            }
            for (position, name) in identifiers(line).enumerate() {
                if is_distinctive(name) && is_used_in_block(&block, line, position, name) {
                    let is_subcommand = name.contains('-');
                    add(name, is_subcommand);
                }
            }
        }
    }
    symbols.sort_by_key(|symbol| symbol.span.start);
    symbols
}

/// False for a sample's own variables, and for the hyphenated words of a program's output.
fn is_used_in_block(block: &Block, line: &str, position: usize, name: &str) -> bool {
    if name.starts_with("--") || name.starts_with(char::is_uppercase) {
        return true;
    }
    if name.contains('-') {
        let is_subcommand = position == 1;
        return is_subcommand && is_shell_language(&block.code.language);
    }
    let is_call = line[span_in(line, name).end..].starts_with('(');
    let is_import =
        line.trim_start().starts_with("from ") || line.trim_start().starts_with("import ");
    is_call || is_import || !block.is_program()
}

/// In `--format stream-json`, the value is as much another program's as the flag may be.
fn is_value_of_flag(text: &str, name: &str) -> bool {
    let before = text[..span_in(text, name).start]
        .split_whitespace()
        .next_back();
    name.contains('-') && !name.starts_with('-') && before.is_some_and(|it| it.starts_with("--"))
}

/// Whether a word can only be a name in code, and not one of the language.
fn is_distinctive(name: &str) -> bool {
    name.starts_with("--") || is_compound(name)
}

fn is_name(word: &str) -> bool {
    let letters = word.strip_prefix("--").unwrap_or(word);
    (MIN_BYTES..=MAX_BYTES).contains(&letters.len())
        && letters.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        // `KILN_` is the start of several names.
        && (!letters.ends_with('_') || letters.starts_with('_'))
        && !placeholders::is_placeholder(word)
        && !placeholders::is_example_name(word)
}

/// Whether a name is part of a path, an address or a pattern, which other claims are about.
fn is_in_path(source: &str, name: &Span) -> bool {
    let after = &source[name.end..];
    if source[..name.start].ends_with(['/', '*'])
        || after.starts_with(['/', '*'])
        || after.starts_with("-*")
    {
        return true;
    }
    let Some(rest) = after.strip_prefix('.') else {
        return false;
    };
    let length = rest
        .find(|c: char| !c.is_ascii_alphanumeric() && c != '.')
        .unwrap_or(rest.len());
    file_types::has_known_extension(&source[name.start..name.end + 1 + length])
}
