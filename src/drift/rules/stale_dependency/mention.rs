//! Whether a place that has a package's name speaks of that package, as one that the project uses.

use crate::base::text::{Span, line_around};
use crate::classify::stack::{self, Surroundings};
use crate::classify::words::{Joiners, has_word};
use crate::drift::checked::CheckedFile;
use crate::markdown::{Document, holding};

const SHELLS: [&str; 6] = ["", "sh", "bash", "shell", "zsh", "console"];

/// `span` has the short name of `package`. The result covers the whole name, if that is written.
pub fn at(checked: &CheckedFile, span: Span, package: &str) -> Option<Span> {
    let doc = checked.doc;
    let span = whole_name(doc.source(), span, package)?;
    let is_exact = doc.slice(&span) == package;
    // A link's definition goes with the line that uses it.
    if doc.source()[span.end..].starts_with("]: ") {
        return None;
    }

    let is_package =
        if let Some(block) = holding(&doc.code_blocks, span.start, |block| &block.range) {
            let line = line_around(doc.source(), span.start);
            is_exact
                && SHELLS.contains(&block.language.as_str())
                && is_run(doc, &line, &span, !block.language.is_empty())
        } else if let Some(code) = holding(&doc.code_spans, span.start, |code| &code.inner) {
            let is_alone = code.inner == span && !doc.slice(&span).contains(char::is_uppercase);
            is_alone || (is_exact && is_run(doc, &code.inner, &span, true))
        } else {
            checked.genre.is_current() && !doc.is_literal(span.start) && is_distinctive(doc, &span)
        };
    if !is_package {
        return None;
    }
    let around = Surroundings::of(doc, &span);
    (!around.is_not_about_now() && !around.is_about_a_choice()).then_some(span)
}

/// `None` if the name is only part of a longer name, a path or an address.
fn whole_name(source: &str, span: Span, package: &str) -> Option<Span> {
    let short_at = package.rfind(stack::short_name(package))?;
    let start = span.start.saturating_sub(short_at);
    let full = start..start + package.len();
    let span = if source.get(full.clone()) == Some(package) {
        full
    } else {
        span
    };

    let joins = |c: char| c.is_ascii_alphanumeric() || "-_/".contains(c);
    let before = &source[..span.start];
    let after = &source[span.end..];
    let is_joined = before.ends_with(|c| joins(c) || ".@#=".contains(c))
        || after.strip_prefix('.').unwrap_or(after).starts_with(joins);
    (!is_joined).then_some(span)
}

/// Whether a command runs the name. Installing it says that the project does not bring it.
fn is_run(doc: &Document, command: &Span, name: &Span, is_surely_a_command: bool) -> bool {
    let before = doc.slice(&(command.start..name.start));
    let after = doc.slice(&(name.end..command.end.max(name.end)));
    if before.contains('#') || !(after.is_empty() || after.starts_with(char::is_whitespace)) {
        return false;
    }
    match before.split_whitespace().next_back() {
        None => is_surely_a_command,
        Some(word) => word == "$" || word == "&&" || stack::is_launcher(word),
    }
}

/// Whether a word of plain text can only be a name: it has a name's shape, or is never in lower case.
fn is_distinctive(doc: &Document, span: &Span) -> bool {
    let written = doc.slice(span);
    if written.contains(['-', '_', '/', '.']) {
        return true;
    }
    let lower = written.to_lowercase();
    let is_plain_word = |(at, _): (usize, &str)| {
        let nearby = doc.source().floor_char_boundary(at.saturating_sub(1))
            ..doc.source().ceil_char_boundary(at + lower.len() + 1);
        let word = doc.slice(&nearby);
        word.starts_with(' ') && has_word(word, &lower, Joiners::Path) && !doc.is_literal(at)
    };
    written != lower && !doc.source().match_indices(&lower).any(is_plain_word)
}
