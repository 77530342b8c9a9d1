//! Whether a path is that of a changelog or other history, a template, a prompt or a guide.
//!
//! Every function but [`is_instruction_file`] takes a path in lower case.

use std::fmt;

use jiff::civil::Date;

use super::words::{Joiners, has_word};
use crate::base::paths;

const HISTORICAL_WORDS: &[&str] = &[
    "changelog",
    "changelogs",
    "changes",
    "history",
    "news",
    "releases",
    "release",
    "journal",
    "journals",
    "plan",
    "plans",
    "planning",
    "roadmap",
    "adr",
    "adrs",
    "decision",
    "decisions",
    "rfc",
    "rfcs",
    "proposal",
    "proposals",
    "archive",
    "archived",
    "archives",
    "completed",
    "deprecated",
    "legacy",
    "postmortem",
    "retrospective",
    "audit",
    "audits",
    "report",
    "reports",
    "milestones",
    "learnings",
    "blockers",
    "evals",
    "handoff",
    "handoffs",
    "migration",
    "todo",
    "prd",
    "superseded",
    "historical",
    "changeset",
];
const TEMPLATE_WORDS: &[&str] = &[
    "template",
    "templates",
    "skeleton",
    "scaffold",
    "boilerplate",
    "tmpl",
    "cookiecutter",
];
const PROMPT_FOLDERS: &[&str] = &["skills", "commands", "agents", "prompts"];
const GUIDE_STEMS: &[&str] = &[
    "readme",
    "architecture",
    "contributing",
    "development",
    "deploy",
    "project",
    "design",
    "structure",
];
const INSTRUCTION_NAMES: &[&str] = &[
    "agents.md",
    "agents.override.md",
    "claude.md",
    "claude.local.md",
    "gemini.md",
    "copilot-instructions.md",
];
const INSTRUCTION_FOLDERS: &[&str] = &[".claude/rules/", ".cursor/rules/", ".github/instructions/"];

const DATE_LENGTHS: [usize; 2] = ["2026-01-31".len(), "20260131".len()];

/// Whether a coding agent loads the file as its instructions.
pub fn is_instruction_file(path: &str) -> bool {
    let path = path.to_lowercase();
    INSTRUCTION_NAMES.contains(&paths::name(&path))
        || INSTRUCTION_FOLDERS
            .iter()
            .any(|folder| path.contains(folder))
}

/// What in its path gives a document its genre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    WordInName(&'static str),
    /// The name of one of its folders ends with this word.
    InFolder(&'static str),
    Date,
    Placeholder,
    AmongRecords,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::WordInName(word) => write!(f, "its name has the word \"{word}\""),
            Self::InFolder(word) => write!(f, "a folder above it is named for \"{word}\""),
            Self::Date => write!(f, "its path has a date"),
            Self::Placeholder => write!(f, "its path has a placeholder"),
            Self::AmongRecords => write!(f, "it holds records, or lies among them"),
        }
    }
}

/// Whether a document lies where decisions, learnings and the like are kept.
pub fn is_among_records(path: &str) -> bool {
    path.contains(".claude/memory/")
}

/// Why a document is taken to be written for copying elsewhere, if it is.
pub fn template_reason(path: &str) -> Option<Reason> {
    if path.contains("{{") {
        return Some(Reason::Placeholder);
    }
    word_in_name(path, TEMPLATE_WORDS).or_else(|| word_in_folder(path, TEMPLATE_WORDS))
}

/// Why a document is taken to be about the past or the future, if it is: a changelog, a plan, or
/// anything with a date in its path.
pub fn historical_reason(path: &str) -> Option<Reason> {
    if has_date(path) {
        return Some(Reason::Date);
    }
    word_in_name(path, HISTORICAL_WORDS).or_else(|| word_in_folder(path, HISTORICAL_WORDS))
}

/// Why a document is taken to define a skill, a command or an agent, if it is.
pub fn prompt_reason(path: &str) -> Option<Reason> {
    match paths::stem(path) {
        "skill" => Some(Reason::WordInName("skill")),
        "readme" => None,
        _ => word_in_folder(path, PROMPT_FOLDERS),
    }
}

/// Whether a document explains its folder or the project, as a README does.
pub fn is_guide(path: &str) -> bool {
    GUIDE_STEMS.contains(&paths::stem(path)) || path.contains("docs/structure/")
}

fn word_in_name(path: &str, words: &[&'static str]) -> Option<Reason> {
    let stem = paths::stem(path);
    let word = words
        .iter()
        .find(|word| has_word(stem, word, Joiners::None))?;
    Some(Reason::WordInName(word))
}

/// Looks for a folder whose name ends with one of `words`, as `exec-plans` does.
fn word_in_folder(path: &str, words: &[&'static str]) -> Option<Reason> {
    for folder in paths::parent(path).split('/') {
        let last = last_word(folder);
        if let Some(word) = words.iter().find(|word| **word == last) {
            return Some(Reason::InFolder(word));
        }
    }
    None
}

fn last_word(name: &str) -> &str {
    name.rsplit(['-', '_', '.']).next().unwrap_or_default()
}

/// Whether the path contains a date of this century, as `2026-01-31` or `20260131`.
fn has_date(path: &str) -> bool {
    path.match_indices("20")
        .any(|(at, _)| starts_with_date(&path[at..]))
}

fn starts_with_date(text: &str) -> bool {
    DATE_LENGTHS
        .iter()
        .filter_map(|&length| text.get(..length))
        .any(|start| start.parse::<Date>().is_ok())
}
