//! The patterns that say which files an agent's rule is for: `paths`, `globs` and `applyTo`.

use super::Form;
use super::words::{Word, pattern};
use crate::base::text::span_in;
use crate::classify::genres::is_instruction_file;
use crate::snapshot::File;

/// The keys of Claude Code, Cursor and Copilot.
const KEYS: [&str; 3] = ["paths", "globs", "applyTo"];

/// The text is read by line, since Cursor writes patterns that are not valid YAML, and a fix needs
/// their places.
pub fn scopes(file: &File) -> Vec<Word> {
    let doc = &file.doc;
    let Some(yaml) = &doc.front_matter else {
        return vec![];
    };
    if !is_instruction_file(&file.path) {
        return vec![];
    }

    let mut words = vec![];
    let mut is_in_list = false;
    for line in doc.slice(yaml).lines() {
        let mut values = line;
        if !line.starts_with([' ', '\t', '-']) {
            let (key, rest) = line.split_once(':').unwrap_or((line, ""));
            is_in_list = KEYS.contains(&key);
            values = rest;
        }
        if !is_in_list {
            continue;
        }
        let values = values.split(" #").next().unwrap_or_default();
        for text in split_outside_braces(values) {
            let text = text.trim_matches([' ', '\t', '-', '"', '\'', '[', ']']);
            let whole = span_in(doc.source(), text);
            let span = if text.contains(['*', '{']) {
                pattern(text, whole.clone()).map(|word| word.span)
            } else {
                Some(whole.clone()).filter(|span| !span.is_empty())
            };
            words.extend(span.map(|span| Word {
                form: Form::Scope { whole },
                span,
            }));
        }
    }
    words
}

fn split_outside_braces(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |c| {
        match c {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0
    })
}
