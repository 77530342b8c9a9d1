//! A Makefile's variables, expanded as far as is possible without running anything.

use std::collections::HashMap;

use super::scripts::ANY;
use crate::base::text::pattern;

/// An expansion that takes more references or gives more words than this may be anything.
const MAX_STEPS: usize = 200;
const MAX_WORDS: usize = 500;

/// Every value that each variable is given, since we cannot tell which conditions hold.
#[derive(Default)]
pub struct Variables {
    values: HashMap<String, String>,
}

impl Variables {
    /// Records a line if it is an assignment.
    pub fn assign(&mut self, line: &str) -> bool {
        let assignment =
            pattern!(r"^(?:(?:export|override|private)\s+)*([^\s:=?+!]+)\s*(:{0,3}|[?+!])=(.*)");
        let Some(parts) = assignment.captures(line) else {
            return false;
        };
        let is_from_shell = &parts[2] == "!";
        let value = self.values.entry(parts[1].to_owned()).or_default();
        value.push(' ');
        value.push_str(if is_from_shell { ANY } else { &parts[3] });
        true
    }

    /// The words that a text may stand for, with [`ANY`] for each part that is not known.
    pub fn expand(&self, text: &str) -> Vec<String> {
        let each = words(text).into_iter();
        each.flat_map(|word| self.expand_word(word, &mut 0))
            .collect()
    }

    fn expand_word(&self, word: &str, steps: &mut usize) -> Vec<String> {
        let Some((before, rest)) = word.split_once('$') else {
            return vec![word.to_owned()];
        };
        *steps += 1;
        let Some(end) = reference_end(rest).filter(|_| *steps <= MAX_STEPS) else {
            return vec![format!("{before}{ANY}")];
        };
        let mut values = self.expand_reference(&rest[1..end], steps);
        if values.is_empty() {
            // The command line or the environment may fill it.
            values.push(ANY.to_owned());
        }
        let endings = self.expand_word(&rest[end + 1..], steps);
        if values.len() * endings.len() > MAX_WORDS {
            return vec![format!("{before}{ANY}")];
        }

        let mut expanded = vec![];
        for value in &values {
            expanded.extend(endings.iter().map(|end| format!("{before}{value}{end}")));
        }
        expanded
    }

    /// `reference` is what stands between `$(` and `)`.
    fn expand_reference(&self, reference: &str, steps: &mut usize) -> Vec<String> {
        if let Some(parts) = pattern!(r"^\w+:[^=]*=([^$]*)$").captures(reference) {
            let replacement = &parts[1];
            let stem = if replacement.contains(ANY) { "" } else { ANY };
            return vec![format!("{stem}{replacement}")];
        }
        if let Some(parts) = pattern!(r"^addprefix\s+([^$,\s]+)\s*,").captures(reference) {
            return vec![format!("{}{ANY}", &parts[1])];
        }
        let text = match self.values.get(reference) {
            Some(value) => value,
            None if reference == "CURDIR" => ".",
            None => reference.strip_prefix("wildcard ").unwrap_or(ANY),
        };
        let each = words(text).into_iter();
        each.flat_map(|word| self.expand_word(word, steps))
            .collect()
    }
}

/// The offset of the bracket that closes the one at the start of `text`.
fn reference_end(text: &str) -> Option<usize> {
    if !text.starts_with(['(', '{']) {
        return None;
    }
    let (after, _) = outside_references(text).next().unwrap_or((text.len(), ' '));
    let first_close = text[..after].ends_with([')', '}']);
    first_close.then(|| after - 1)
}

/// The characters that are neither in brackets nor escaped, with their offsets.
fn outside_references(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    let mut is_escaped = false;
    text.char_indices().filter(move |&(_, c)| {
        let is_outside = depth == 0 && !is_escaped && !matches!(c, '(' | '{');
        is_escaped = c == '\\';
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outside
    })
}

pub fn find_outside_references(text: &str, wanted: char) -> Option<usize> {
    let (at, _) = outside_references(text).find(|&(_, c)| c == wanted)?;
    Some(at)
}

/// Splits at spaces, but not at those inside a reference.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = vec![];
    let mut start = 0;
    for (at, _) in outside_references(text).filter(|(_, c)| c.is_ascii_whitespace()) {
        words.push(&text[start..at]);
        start = at + 1;
    }
    words.push(&text[start..]);
    words.retain(|word| !word.is_empty());
    words
}
