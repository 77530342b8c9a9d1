//! Finds the words of a document that are shaped like paths.

use super::Form;
use super::blocks::Block;
use crate::base::paths;
use crate::base::text::{Span, span_in};
use crate::classify::{conventions, file_types, placeholders};
use crate::index::Id;
use crate::markdown::{Document, holding};
use crate::snapshot::mention::without_location;

/// Passed to [`Id::of_name`] for a name in prose, whose folder is not known.
const NO_SIBLINGS: usize = 0;

/// A word that may be a path.
pub struct Word {
    pub form: Form,
    pub span: Span,
}

pub fn path_words(doc: &Document) -> Vec<Word> {
    let mut words: Vec<Word> = code_spans(doc).chain(imports(doc)).collect();
    let source = doc.source();
    let blocks = Block::all_of(doc);
    let body = doc.front_matter.as_ref().map_or(0, |yaml| yaml.end);
    for text in runs_with_a_dot_or_slash(&source[body..]) {
        words.extend(word_in(doc, &blocks, text));
    }
    words.retain(|word| !is_in_link(doc, word.span.start));
    words
}

/// Each import's path, without its `#fragment`.
fn imports(doc: &Document) -> impl Iterator<Item = Word> {
    doc.imports().map(|import| {
        let length = doc.slice(&import).find('#').unwrap_or(import.len());
        Word {
            form: Form::Import,
            span: import.start..import.start + length,
        }
    })
}

/// The code spans that hold just a path, a pattern or a numbered name.
fn code_spans(doc: &Document) -> impl Iterator<Item = Word> {
    doc.code_spans.iter().filter_map(|code| {
        let text = doc.slice(&code.inner);
        let name = without_location(text);
        if text[name.len()..].starts_with("://") {
            return None;
        }
        let span = code.inner.start..code.inner.start + name.len();
        if name.contains('*') {
            return pattern(name, span);
        }
        let is_numbered =
            Id::of_name(name, NO_SIBLINGS).is_some() && name.contains(char::is_alphabetic);
        let is_path = is_path(name) || conventions::is_bare_file_name(name);
        (is_numbered || is_path).then_some(Word {
            form: Form::Code,
            span,
        })
    })
}

/// The claim of a pattern is the folder that it starts with.
pub fn pattern(text: &str, whole: Span) -> Option<Word> {
    let wildcard = text.find(['*', '?', '{', '[']).unwrap_or(text.len());
    let folder = &text[..text[..wildcard].rfind('/').unwrap_or(0)];
    let rest = &text[folder.len()..];
    let is_pattern = rest
        .chars()
        .all(|c| is_path_character(c) || "*?{},".contains(c));
    let names_files = folder.contains(char::is_alphabetic) || file_types::has_known_extension(rest);
    if !is_pattern
        || !names_files
        || !folder.chars().all(is_path_character)
        || text.starts_with('/')
    {
        return None;
    }
    Some(Word {
        span: whole.start..whole.start + folder.len(),
        form: Form::Glob { whole },
    })
}

/// The runs of text between spaces, quotes and brackets that have a dot or a slash before a letter
/// or at their end. Most of a document has neither, so this looks for those first.
fn runs_with_a_dot_or_slash(text: &str) -> impl Iterator<Item = &str> {
    let is_boundary = |c: char| c.is_whitespace() || "\"'`()|,;=<>，。、（）：".contains(c);
    let bytes = text.as_bytes();
    let mut read_to = 0;
    memchr::memchr2_iter(b'.', b'/', bytes).filter_map(move |at| {
        let ends_sentence =
            bytes[at] == b'.' && bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
        if at < read_to || ends_sentence {
            return None;
        }
        let start = text[..at].trim_end_matches(|c| !is_boundary(c)).len();
        read_to = text[at..]
            .find(is_boundary)
            .map_or(text.len(), |length| at + length);
        Some(&text[start..read_to])
    })
}

fn word_in(doc: &Document, blocks: &[Block], run: &str) -> Option<Word> {
    if run.contains("://") {
        return None;
    }
    let start = span_in(doc.source(), run).start;
    let span = holding(&doc.code_spans, start, |code| &code.range);
    if span.is_some_and(|code| !doc.slice(&code.inner).contains(' ')) {
        return None;
    }
    let block = holding(blocks, start, |block| &block.code.range);
    if let Some(block) = block {
        // A bare name counts only in a script, since a sample's files are its own.
        let is_placed = run.contains('/') || block.is_script();
        if !is_placed || !block.is_written(start) {
            return None;
        }
    }
    if span.is_some() || block.is_some() {
        return argument(doc, run);
    }
    if holding(&doc.html, start, |range| range).is_some() {
        return None;
    }

    let bare = run.trim_start_matches(['*', '[']);
    let name = without_location(bare).trim_end_matches(['.', '!', '?', '*', ']']);
    // A product such as Node.js is named like a file.
    if name.starts_with(char::is_uppercase) && name.ends_with(".js") && !name.contains('/') {
        return None;
    }
    // `and/or` is shaped like a path too. The history tells it from one.
    let is_plain_name = file_types::has_known_extension(name) || name.contains('/');
    (is_plain_name && is_path(name) && !name.starts_with('/')).then(|| Word {
        form: Form::Word,
        span: span_in(doc.source(), name),
    })
}

fn argument(doc: &Document, run: &str) -> Option<Word> {
    // Go writes `./pkg/...` for a folder and all below it.
    let name = without_location(run)
        .trim_end_matches("/...")
        .trim_end_matches('.');
    let span = span_in(doc.source(), name);
    if name.contains('*') {
        return pattern(name, span).filter(|word| !word.span.is_empty());
    }
    let is_plain_name =
        name.contains('/') || name.starts_with('.') || file_types::has_known_extension(name);
    let is_call = doc.source()[span.end..].starts_with('(');
    (is_plain_name && !is_call && is_path(name) && !name.starts_with('/')).then_some(Word {
        form: Form::Argument,
        span,
    })
}

/// Whether text has a slash or a dot, and nothing that a path would not have.
fn is_path(text: &str) -> bool {
    (text.contains('/') || paths::name(text).contains('.'))
        && text.chars().all(is_path_character)
        && text.contains(char::is_alphabetic)
        && !text.starts_with(['-', '['])
        && !text.contains("//")
        && !placeholders::is_placeholder(text)
}

fn is_path_character(c: char) -> bool {
    c.is_alphanumeric() || "/._-+[]".contains(c)
}

/// An image may stand inside a link, so the last two links that start before `offset` are tried.
fn is_in_link(doc: &Document, offset: usize) -> bool {
    let started = doc.links.partition_point(|link| link.range.start <= offset);
    let mut nearest = doc.links[..started].iter().rev().take(2);
    nearest.any(|link| link.range.contains(&offset))
}
