//! Words near a path that say it is not meant to exist now.

fn has_any(text: &str, words: &[&str]) -> bool {
    let lower = text.to_lowercase();
    let is_boundary = |c: Option<char>| c.is_none_or(|c| !c.is_alphanumeric() && c != '_');
    let has = |word: &&str| {
        lower.match_indices(word).any(|(at, _)| {
            is_boundary(lower[..at].chars().next_back())
                && is_boundary(lower[at + word.len()..].chars().next())
        })
    };
    words.iter().any(has)
}

const NOT_THERE: [&str; 27] = [
    "planned",
    "future",
    "tbd",
    "todo",
    "optional",
    "generated",
    "auto-generated",
    "gitignored",
    "git-ignored",
    "ignored",
    "runtime",
    "run time",
    "run-time",
    "removed",
    "deleted",
    "deprecated",
    "if present",
    "if any",
    "not yet",
    "not committed",
    "untracked",
    "local only",
    "created on",
    "created by",
    "created at",
    "when needed",
    "coming soon",
];

/// Whether an entry's remark, or an aside in its description, says that its file may be absent.
pub fn excuses_absence(remark: &str, description: &str) -> bool {
    let mut asides = description.split(['(', '[']).skip(1).filter_map(|rest| rest.split([')', ']']).next());
    let opening = description.split([' ', ':']).next().unwrap_or_default();
    has_any(remark, &NOT_THERE)
        || has_any(opening, &["planned", "tbd", "removed", "deleted", "generated", "optional"])
        || asides.any(|aside| has_any(aside, &NOT_THERE))
}
