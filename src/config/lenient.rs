//! Settings as people type them: in any letter case, with `_` for `-`, tabs, `yes` for `true`, and one item for a list.

use std::fmt;

use serde::Deserialize;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserializer, SeqAccess, Visitor};

/// The text with each key as the manual spells it, on the line where it was.
pub fn with_plain_keys(text: &str) -> String {
    let mut block_from = None;
    let plain_line = |line: &str| {
        let rest = line.trim_start();
        let indent = line[..line.len() - rest.len()]
            .replace('\t', "  ")
            .replace(char::is_whitespace, " ");
        if rest.is_empty() || block_from.is_some_and(|outer| indent.len() > outer) {
            return format!("{indent}{rest}\n");
        }
        let is_key = |key: &str| key.starts_with(char::is_alphabetic) && key.chars().all(is_in_key);
        // `c:/tools` and `https://` are values.
        let pair = rest
            .split_once(':')
            .filter(|(key, value)| is_key(key.trim_end()) && !value.starts_with('/'));
        block_from = pair
            .filter(|(_, value)| value.trim_start().starts_with(['|', '>']))
            .map(|_| indent.len());
        match pair {
            Some((key, value)) => {
                format!(
                    "{indent}{}: {}\n",
                    plain_key(key),
                    without_quotes_if_a_number(value.trim_start())
                )
            }
            None => format!("{indent}{rest}\n"),
        }
    };
    text.lines().map(plain_line).collect()
}

pub fn plain_key(key: &str) -> String {
    key.trim().to_lowercase().replace('_', "-")
}

fn without_quotes_if_a_number(value: &str) -> &str {
    let inside = value.trim_end().trim_matches(['"', '\'']);
    if inside.parse::<u64>().is_ok() {
        inside
    } else {
        value
    }
}

fn is_in_key(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

/// The meaning of one of some words, in any letter case.
pub fn one_of<T: Copy>(word: &str, meanings: &[(&str, T)]) -> Result<T, String> {
    let found = meanings
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(word.trim()));
    let known = || meanings.iter().map(|(known, _)| *known).collect::<Vec<_>>();
    found
        .map(|(_, meaning)| *meaning)
        .ok_or_else(|| super::unknown("value", word, &known()))
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Switch(pub bool);

impl TryFrom<String> for Switch {
    type Error = String;

    fn try_from(word: String) -> Result<Self, String> {
        let words = [
            ("true", true),
            ("false", false),
            ("yes", true),
            ("no", false),
            ("on", true),
            ("off", false),
        ];
        one_of(&word, &words).map(Self)
    }
}

/// A list of patterns, or one alone.
#[derive(Default)]
pub struct Patterns(pub Vec<String>);

impl<'de> Deserialize<'de> for Patterns {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        value.deserialize_any(Self::default())
    }
}

/// An untagged enum would take the folder `2024` for a number, and refuse it.
impl<'de> Visitor<'de> for Patterns {
    type Value = Self;

    fn expecting(&self, words: &mut fmt::Formatter) -> fmt::Result {
        words.write_str("a pattern, or a list of them such as [a, b]")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_u64<E>(self, number: u64) -> Result<Self, E> {
        Ok(Self(vec![number.to_string()]))
    }

    fn visit_str<E>(self, pattern: &str) -> Result<Self, E> {
        Ok(Self(vec![pattern.into()]))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(items)).map(Self)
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
