//! The languages that a handover is written in.

use std::cmp::Ordering;

use clap::ValueEnum;
use jiff::civil::Date;

use crate::base::paths;
use crate::classify::client_text::{count_english_words, count_french_words};
use crate::snapshot::Snapshot;

const FRENCH_MONTHS: [&str; 12] = [
    "janvier",
    "février",
    "mars",
    "avril",
    "mai",
    "juin",
    "juillet",
    "août",
    "septembre",
    "octobre",
    "novembre",
    "décembre",
];

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Language {
    En,
    Fr,
}

impl Language {
    /// The language of the project's CLAUDE.md, or else of its README, or else English.
    pub fn of(snapshot: &Snapshot) -> Self {
        Self::of_file(snapshot, "CLAUDE.md")
            .or_else(|| Self::of_file(snapshot, &snapshot.readme(paths::ROOT)?))
            .unwrap_or(Self::En)
    }

    /// `None` if the file cannot be read or its language is unclear.
    fn of_file(snapshot: &Snapshot, path: &str) -> Option<Self> {
        let text = snapshot.text(path).ok()?;
        Self::of_text(&text.content)
    }

    pub(super) fn of_text(text: &str) -> Option<Self> {
        match count_french_words(text).cmp(&count_english_words(text)) {
            Ordering::Greater => Some(Self::Fr),
            Ordering::Less => Some(Self::En),
            Ordering::Equal => None,
        }
    }

    /// For HTML's `lang`.
    pub(super) fn code(self) -> &'static str {
        match self {
            Self::En => "en",
            Self::Fr => "fr",
        }
    }

    pub fn file_name(self) -> &'static str {
        match self {
            Self::En => "HANDOVER.md",
            Self::Fr => "LIVRAISON.md",
        }
    }

    pub(super) fn template(self) -> &'static str {
        match self {
            Self::En => include_str!("../../../assets/templates/handover/en.md"),
            Self::Fr => include_str!("../../../assets/templates/handover/fr.md"),
        }
    }

    /// `2026-03-02` as a reader would write it.
    pub(super) fn long_date(self, iso_date: &str) -> String {
        let Ok(date) = iso_date.parse::<Date>() else {
            return iso_date.to_owned();
        };
        match self {
            Self::En => date.strftime("%-d %B %Y").to_string(),
            Self::Fr => {
                let ordinal = if date.day() == 1 { "er" } else { "" };
                let month = FRENCH_MONTHS[date.month() as usize - 1];
                format!("{}{ordinal} {month} {}", date.day(), date.year())
            }
        }
    }
}
