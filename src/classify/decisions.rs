//! The number in a decision record's name, and whether two titles are about one decision.

use super::words::words_of;
use crate::base::paths;

/// A folder whose name has one of these numbers its records.
const FOLDER_WORDS: &[&str] = &["adr", "adrs", "decision", "decisions", "rfc", "rfcs"];
/// A name that opens with one of these and a number is a record's in any folder.
const PREFIXES: &[&str] = &["adr"];
/// A document whose name or title starts or ends with one of these belongs to another.
const ATTACHMENT_WORDS: &[&str] = &[
    "appendix",
    "addendum",
    "amendment",
    "amended",
    "annex",
    "attachment",
    "supplement",
    "errata",
];
/// So does one that ends with one of these.
const FINAL_WORDS: &[&str] = &[
    "update",
    "updated",
    "revised",
    "revisited",
    "correction",
    "followup",
    "continued",
    "part",
    "notes",
    "research",
    "benchmark",
    "benchmarks",
    "diagram",
    "diagrams",
    "examples",
    "evidence",
    "review",
    "plan",
    "implementation",
    "template",
    "translation",
];
/// Codes that may end the name of a translation.
const LANGUAGES: &[&str] = &[
    "en", "fr", "de", "es", "pt", "br", "ru", "zh", "cn", "tw", "ja", "jp", "ko", "kr", "nl", "pl",
    "tr", "vi",
];
/// More digits than this are a date.
const MAX_DIGITS: usize = 5;

/// A record's name taken apart, as in `ADR-0002-poll-the-gauge.md`.
pub struct Numbered<'a> {
    /// What stands before the number. Each prefix is a series of its own.
    pub prefix: &'a str,
    pub number: u32,
    pub subject: &'a str,
}

impl<'a> Numbered<'a> {
    /// `None` for a file that is no numbered decision record.
    pub fn of(folder: &str, name: &'a str) -> Option<Self> {
        let stem = paths::stem(name);
        let (prefix, rest) = stem.split_at(stem.find(|c: char| c.is_ascii_digit())?);
        let subject = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &rest[..rest.len() - subject.len()];
        let subject = subject.strip_prefix(['-', '_', ' '])?;

        // `2024-05-…` is a date, and `0002-1-…` a part of a record.
        let is_year = digits.len() == 4 && digits.starts_with("20");
        if digits.len() > MAX_DIGITS || is_year || subject.starts_with(|c: char| c.is_ascii_digit())
        {
            return None;
        }
        let prefix = prefix.trim_end_matches(['-', '_', ' ']);
        let is_one_of =
            |word: &str, words: &[&str]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
        let is_in_folder = || {
            words_of(paths::name(folder))
                .iter()
                .any(|word| is_one_of(word, FOLDER_WORDS))
        };
        let is_record = is_one_of(prefix, PREFIXES)
            || ((prefix.is_empty() || is_one_of(prefix, FOLDER_WORDS)) && is_in_folder());
        is_record.then_some(Self {
            prefix,
            number: digits.parse().ok()?,
            subject,
        })
    }

    /// Whether the name ends in a language, as `.fr`, `_zh-CN` or `-ja` does.
    pub fn is_translation(&self) -> bool {
        let last = self.subject.rsplit(['-', '_']).next().unwrap_or_default();
        self.subject.contains('.')
            || !self.subject.is_ascii()
            || LANGUAGES.iter().any(|code| last.eq_ignore_ascii_case(code))
    }
}

/// Whether one title or name is the other, or the start of it.
pub fn is_same_subject(a: &str, b: &str) -> bool {
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    words_of(&a)
        .into_iter()
        .zip(words_of(&b))
        .all(|(a, b)| a == b)
}

/// "Update the tables" is a decision, where "Update" and "Appendix on tables" are notes on one.
pub fn is_attachment(subject: &str) -> bool {
    let lower = subject.to_lowercase();
    let mut words = words_of(&lower);
    words.retain(|word| word.len() > 1 && word.parse::<u32>().is_err());
    let (Some(first), Some(last)) = (words.first(), words.last()) else {
        return false;
    };
    let is_label = lower.contains([':', ')']) && FINAL_WORDS.contains(first);
    is_label
        || ATTACHMENT_WORDS.contains(first)
        || ATTACHMENT_WORDS.contains(last)
        || FINAL_WORDS.contains(last)
}
