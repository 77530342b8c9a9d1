//! Classifying headings, table cells and comments for the drift rules.

const EXPLANATORY_HEADINGS: [&str; 13] = [
    "architecture",
    "design",
    "decision",
    "overview",
    "invariant",
    "constraint",
    "rationale",
    "why",
    "data flow",
    "tradeoff",
    "trade-off",
    "how it works",
    "background",
];

/// Verbs, and the words that open a condition.
const ACTION_WORDS: [&str; 32] = [
    "add",
    "change",
    "modify",
    "edit",
    "update",
    "debug",
    "fix",
    "run",
    "read",
    "write",
    "use",
    "check",
    "understand",
    "review",
    "test",
    "build",
    "deploy",
    "configure",
    "create",
    "implement",
    "need",
    "start",
    "find",
    "see",
    "set",
    "never",
    "always",
    "first",
    "before",
    "when",
    "after",
    "if",
];

/// Each row lists the synonyms of one status.
const STATUSES: [&[&str]; 7] = [
    &["proposed", "proposé", "proposée", "draft"],
    &["accepted", "accepté", "acceptée", "active", "actif"],
    &["deprecated", "déprécié", "dépréciée", "obsolète"],
    &["superseded", "remplacé", "remplacée"],
    &["rejected", "rejeté", "rejetée"],
    &["open", "ouvert"],
    &["resolved", "résolu", "closed", "fixed"],
];

const DEBT_MARKERS: [&str; 4] = ["TODO", "FIXME", "HACK", "WORKAROUND"];
const COMMENT_OPENINGS: [&str; 5] = ["//", "#", "/*", "*", "--"];

/// Whether the text has one of these lower-case parts, in any case and even inside a word.
fn contains_any(text: &str, parts: &[&str]) -> bool {
    let lower = text.to_lowercase();
    parts.iter().any(|part| lower.contains(part))
}

/// Whether a section with this heading explains a design.
pub fn is_explanatory_heading(heading: &str) -> bool {
    contains_any(heading, &EXPLANATORY_HEADINGS)
}

/// Whether a lower-case heading announces a selection, as "key files" does.
pub fn is_key_files_heading(heading: &str) -> bool {
    heading.starts_with("key ")
}

/// Whether a heading opens the part of a tracker that is done.
pub fn is_resolved_heading(heading: &str) -> bool {
    heading.to_lowercase().starts_with("resolved")
}

/// Whether a column with this header may hold environment variables.
pub fn is_variable_column(header: &str) -> bool {
    contains_any(header, &["var", "env", "name", "key", "setting"])
}

/// Whether a column says what a variable is for.
pub fn is_description_column(header: &str) -> bool {
    contains_any(header, &["desc", "purpose", "what", "note", "meaning"])
}

/// Whether a cell in a variable's row says that it need not be set.
pub fn says_optional(header: &str, cell: &str) -> bool {
    let value = cell
        .trim()
        .trim_matches(['*', '`', '_', '(', ')'])
        .to_lowercase();
    if contains_any(header, &["default"]) {
        let is_none = matches!(value.as_str(), "none" | "required" | "n/a");
        return value.contains(char::is_alphanumeric) && !is_none;
    }
    (contains_any(header, &["required"]) && value == "no")
        || contains_any(cell, &["optional", "default"])
}

/// Whether a tracker's column says what the debt is.
pub fn is_debt_column(header: &str) -> bool {
    contains_any(header, &["desc", "item", "title", "debt", "issue"])
}

/// Whether a tracker's column says where the debt is.
pub fn is_location_column(header: &str) -> bool {
    contains_any(header, &["file", "location", "where", "area"])
}

/// Whether a lower-case word of a "When to read" names a task or an occasion.
pub fn is_action_word(word: &str) -> bool {
    word.ends_with("ing")
        || ACTION_WORDS.contains(&word.strip_suffix('s').unwrap_or(word))
        || ACTION_WORDS.contains(&word)
}

/// The status of a record, such as accepted or superseded.
pub struct Status {
    synonyms: &'static [&'static str],
}

impl Status {
    /// The first status that is a whole word of the text.
    pub fn first_in(text: &str) -> Option<Self> {
        text.split(|c: char| !c.is_alphabetic())
            .find_map(Self::named)
    }

    fn named(word: &str) -> Option<Self> {
        let word = word.to_lowercase();
        let synonyms = STATUSES
            .into_iter()
            .find(|synonyms| synonyms.contains(&word.as_str()))?;
        Some(Self { synonyms })
    }

    pub fn appears_in(&self, text: &str) -> bool {
        contains_any(text, self.synonyms)
    }
}

pub fn has_debt_marker(text: &str) -> bool {
    DEBT_MARKERS.iter().any(|marker| text.contains(marker))
}

/// The words of a comment that opens with a debt marker, from that marker on.
pub fn debt_comment(line: &str) -> Option<&str> {
    let at = DEBT_MARKERS
        .iter()
        .find_map(|marker| find_marker(line, marker))?;
    let before = line[..at].trim_end();
    if !COMMENT_OPENINGS
        .iter()
        .any(|opening| before.ends_with(opening))
    {
        return None;
    }
    Some(line[at..].trim_end_matches("*/").trim())
}

/// Where a marker first occurs in a line, if a colon, a bracket or a space follows it there.
fn find_marker(line: &str, marker: &str) -> Option<usize> {
    let (before, after) = line.split_once(marker)?;
    if !after.starts_with([':', '(', ' ']) {
        return None;
    }
    Some(before.len())
}
