//! Word lists for a handover document: detecting its language and jargon, and reading the records
//! and audit reports that it is made from.

use super::words::{Joiners, has_word};
use crate::base::text::pattern;

/// How many words at the start of a text are sampled to detect its language.
const SAMPLE_WORDS: usize = 1000;
const COMMON_FRENCH: [&str; 7] = ["le", "la", "les", "et", "pour", "avec", "des"];
const COMMON_ENGLISH: [&str; 7] = ["the", "and", "for", "with", "of", "to", "is"];

/// Matches an agent's command such as `/seo`, but not the end of a path such as `docs/seo`.
const SLASH_COMMANDS: &str = r"(?:^|[^\w/.])(/(?:seo|harden|validate|cso|feat|bugfix|ship-feature|ship|code-clean|refactor))\b";
/// Matches the name of an internal tool, file or setting, such as `seo-analyzer` or `claude.md`.
const INTERNAL_NAMES: &str = r"\b((?:seo|geo|validator)-analyzer|(?:seo|harden|validate|cso|claude|agents)\.md|max_iterations|all_pass|score_[a-z_]+|ctx-tui)\b";

const OPEN_STATUSES: [&str; 2] = ["open", "ouvert"];
const STATUSES_NOT_IN_FORCE: [&str; 7] = [
    "superseded",
    "remplacé",
    "deprecated",
    "déprécié",
    "rejected",
    "proposed",
    "proposé",
];
const CHOICE_FIELDS: [&str; 3] = ["decision", "décision", "choice"];
const REASON_FIELDS: [&str; 3] = ["why", "pourquoi", "rationale"];

const OPEN_ISSUE_HEADINGS: [&str; 8] = [
    "issue",
    "remaining",
    "finding",
    "problem",
    "problème",
    "restant",
    "todo",
    "recommand",
];
/// A number with one of these in its label is not the score itself, as in "target score: 17/20".
const OTHER_FIGURES: [&str; 7] = [
    "threshold",
    "seuil",
    "target",
    "minimum",
    "previous",
    "before",
    "avant",
];

pub fn count_french_words(text: &str) -> usize {
    count_words(text, &COMMON_FRENCH)
}

pub fn count_english_words(text: &str) -> usize {
    count_words(text, &COMMON_ENGLISH)
}

fn count_words(text: &str, common: &[&str]) -> usize {
    let sample = text.split_whitespace().take(SAMPLE_WORDS);
    sample.filter(|word| common.contains(word)).count()
}

/// The first name of an internal tool or file in a text.
pub fn internal_name(text: &str) -> Option<&str> {
    let found = pattern!(&format!("(?i){SLASH_COMMANDS}|{INTERNAL_NAMES}")).captures(text)?;
    let name = found.get(1).or(found.get(2))?;
    Some(name.as_str())
}

/// Whether a blocker still blocks, by the first word of its status in lower case.
pub fn is_open(status: &str) -> bool {
    OPEN_STATUSES.contains(&status)
}

/// Whether a decision still applies, by the first word of its status in lower case.
pub fn is_in_force(status: &str) -> bool {
    !STATUSES_NOT_IN_FORCE.contains(&status)
}

/// Whether a decision's field of this name says what was chosen.
pub fn is_choice_field(name: &str) -> bool {
    CHOICE_FIELDS.contains(&name.to_lowercase().as_str())
}

/// Whether a decision's field of this name says why.
pub fn is_reason_field(name: &str) -> bool {
    REASON_FIELDS.contains(&name.to_lowercase().as_str())
}

/// Whether a heading of an audit's report introduces unresolved issues.
pub fn is_about_open_issues(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    OPEN_ISSUE_HEADINGS
        .iter()
        .any(|word| heading.contains(word))
}

/// The scores that an audit's report may label.
#[derive(Clone, Copy)]
pub enum ScoreLabel {
    Seo,
    Geo,
    /// A score in the SEO report that is neither GEO's nor the overall one.
    UnnamedSeo,
    Any,
}

impl ScoreLabel {
    /// Whether `label`, the lower-case text before a fraction, announces this score.
    pub fn matches(self, label: &str) -> bool {
        let has = |word: &str| has_word(label, word, Joiners::Underscore);
        let is_named = match self {
            Self::Seo => has("seo") && !has("geo"),
            Self::Geo => has("geo") && !has("seo"),
            Self::UnnamedSeo => has("score") && !has("geo") && !has("global"),
            Self::Any => has("score"),
        };
        is_named && !OTHER_FIGURES.into_iter().any(has)
    }
}
