//! Settings as people type them: in any letter case, with `_` for `-`, tabs, `yes` for `true`, and one item for a list.

use std::fmt;

use serde::Deserialize;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserializer, SeqAccess, Visitor};

use super::unknown;

/// Normalises keys and indentation: `Stale_After_Days:9` becomes `stale-after-days: 9`. No line is
/// added or removed, so line numbers in errors stay right.
pub fn with_plain_keys(text: &str) -> String {
    let mut respelled = String::new();
    // The indent of the key whose value is a block of text (`|` or `>`), while we are in that block.
    let mut block_indent = None;
    for line in text.lines() {
        let content = line.trim_start();
        let indent = as_spaces(&line[..line.len() - content.len()]);
        respelled.push_str(&indent);

        let is_in_block = block_indent.is_some_and(|outer| indent.len() > outer);
        if content.is_empty() || is_in_block {
            respelled.push_str(content);
        } else if let Some(Setting { key, value }) = Setting::parse(content) {
            let opens_block = value.starts_with(['|', '>']);
            block_indent = if opens_block {
                Some(indent.len())
            } else {
                None
            };
            respelled.push_str(&format!("{}: {}", plain_key(key), unquote_number(value)));
        } else {
            block_indent = None;
            respelled.push_str(content);
        }
        respelled.push('\n');
    }
    respelled
}

/// YAML takes only spaces as indentation.
fn as_spaces(indent: &str) -> String {
    indent.replace('\t', "  ").replace(char::is_whitespace, " ")
}

/// A `key: value` line.
struct Setting<'a> {
    key: &'a str,
    value: &'a str,
}

impl<'a> Setting<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (key, value) = line.split_once(':')?;
        let key = key.trim_end();
        let is_key = key.starts_with(char::is_alphabetic) && key.chars().all(is_key_char);
        // `c:/tools` and `https://` are values.
        if !is_key || value.starts_with('/') {
            return None;
        }
        Some(Self {
            key,
            value: value.trim_start(),
        })
    }
}

fn is_key_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
}

/// A key as the manual spells it: in lower case, with hyphens.
pub fn plain_key(key: &str) -> String {
    key.trim().to_lowercase().replace('_', "-")
}

/// `"9"` becomes `9`. Any other value stays as it is.
fn unquote_number(value: &str) -> &str {
    let inside = value.trim_end().trim_matches(['"', '\'']);
    if inside.parse::<u64>().is_ok() {
        inside
    } else {
        value
    }
}

/// Looks `word` up, in any letter case, in a table of words and what they mean.
pub fn one_of<T: Copy>(word: &str, meanings: &[(&str, T)]) -> Result<T, String> {
    for &(known, meaning) in meanings {
        if known.eq_ignore_ascii_case(word.trim()) {
            return Ok(meaning);
        }
    }
    let valid: Vec<&str> = meanings.iter().map(|&(known, _)| known).collect();
    Err(unknown("value", word, &valid))
}

/// A setting that is on or off.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(try_from = "String")]
pub enum Switch {
    On,
    Off,
}

impl TryFrom<String> for Switch {
    type Error = String;

    fn try_from(word: String) -> Result<Self, String> {
        let words = [
            ("true", Self::On),
            ("false", Self::Off),
            ("yes", Self::On),
            ("no", Self::Off),
            ("on", Self::On),
            ("off", Self::Off),
        ];
        one_of(&word, &words)
    }
}

/// A list of patterns, or a single pattern.
#[derive(Default)]
pub struct Patterns {
    pub lines: Vec<String>,
}

impl<'de> Deserialize<'de> for Patterns {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        value.deserialize_any(Self::default())
    }
}

/// Written by hand, because an untagged enum would take the folder `2024` for a number, and refuse it.
impl<'de> Visitor<'de> for Patterns {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a pattern, or a list of them such as [a, b]")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_u64<E>(self, number: u64) -> Result<Self, E> {
        Ok(Self {
            lines: vec![number.to_string()],
        })
    }

    fn visit_str<E>(self, pattern: &str) -> Result<Self, E> {
        Ok(Self {
            lines: vec![pattern.into()],
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self, A::Error> {
        let lines = Vec::deserialize(SeqAccessDeserializer::new(items))?;
        Ok(Self { lines })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_keys_are_respelled() {
        assert_eq!(
            with_plain_keys(
                "Stale_After_Days :\"9\"\r\nBrand:\n\tContact: |\n\t\tPhone: 1\nCovers:\n  README.md: A\n"
            ),
            "stale-after-days: 9\nbrand: \n  contact: |\n    Phone: 1\ncovers: \n  README.md: A\n"
        );
    }
}
