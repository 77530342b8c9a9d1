//! Sorting commits into changelog groups by the words of their subjects.

use super::words::{Joiners, has_any_word};

/// The groups of Keep a Changelog, in their order.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Group {
    Added,
    Changed,
    Deprecated,
    Removed,
    Fixed,
    Security,
    /// Nothing that a user would notice.
    Upkeep,
}

impl Group {
    /// Its heading in a changelog.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Added => "Added",
            Self::Changed => "Changed",
            Self::Deprecated => "Deprecated",
            Self::Removed => "Removed",
            Self::Fixed => "Fixed",
            Self::Security => "Security",
            Self::Upkeep => "Upkeep",
        }
    }
}

const CONVENTIONAL_TYPES: [&str; 11] = [
    "feat", "fix", "docs", "chore", "refactor", "test", "build", "ci", "perf", "style", "revert",
];

/// For each group, the commit types and verbs that its subjects start with, separated by spaces.
const FIRST_WORDS: [(Group, &str); 7] = [
    (
        Group::Added,
        "feat feature add adds added introduce implement support create new ajoute ajouter ajout",
    ),
    (Group::Deprecated, "deprecate deprecates deprecated"),
    (
        Group::Removed,
        "remove removes removed drop drops dropped delete deleted supprime supprimer",
    ),
    (
        Group::Fixed,
        "fix fixes fixed bugfix hotfix correct repair resolve mend corrige corriger",
    ),
    (Group::Security, "security sec"),
    (
        Group::Upkeep,
        "docs doc document chore refactor test tests build ci style wip bump release initial fixup squash",
    ),
    (Group::Changed, "perf revert"),
];

pub const BREAKING_GITMOJI: &str = "boom";

/// For each group, the codes of gitmoji's emojis. Any other leaves it to the subject's words.
const GITMOJIS: [(Group, &str); 7] = [
    (Group::Added, "sparkles"),
    (
        Group::Changed,
        "boom zap lipstick children_crossing wheelchair globe_with_meridians iphone dizzy rewind",
    ),
    (Group::Deprecated, "wastebasket"),
    (Group::Removed, "fire"),
    (Group::Fixed, "bug ambulance adhesive_bandage goal_net"),
    (Group::Security, "lock"),
    (
        Group::Upkeep,
        "art memo rocket tada white_check_mark bookmark rotating_light construction green_heart arrow_up arrow_down pushpin \
         construction_worker recycle heavy_plus_sign heavy_minus_sign wrench hammer pencil2 twisted_rightwards_arrows truck \
         page_facing_up bulb see_no_evil camera_flash alembic label coffin test_tube bricks technologist clown_face busts_in_silhouette",
    ),
];

const UPKEEP_TOPICS: [&str; 9] = [
    "readme",
    "docs",
    "documentation",
    "changelog",
    "typo",
    "typos",
    "tests",
    "coverage",
    "ci",
];

/// Whether a word is a type of Conventional Commits.
pub fn is_conventional_type(word: &str) -> bool {
    CONVENTIONAL_TYPES.contains(&word)
}

/// The group that the first word of a text stands for.
pub fn group_by_first_word(text: &str) -> Option<Group> {
    let first = text
        .split(|c: char| !c.is_alphabetic())
        .next()?
        .to_lowercase();
    FIRST_WORDS
        .iter()
        .find(|(_, words)| words.split(' ').any(|word| word == first))
        .map(|(group, _)| *group)
}

pub fn group_by_gitmoji(code: &str) -> Option<Group> {
    let row = GITMOJIS
        .iter()
        .find(|(_, codes)| codes.split(' ').any(|known| known == code));
    row.map(|(group, _)| *group)
}

/// Whether a subject speaks of documents, tests or the like.
pub fn is_about_upkeep(words: &str) -> bool {
    has_any_word(words, &UPKEEP_TOPICS, Joiners::None)
}

pub fn is_about_security(scope: &str, words: &str) -> bool {
    scope == "security" || words.contains("CVE-")
}
