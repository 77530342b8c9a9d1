//! Whether a path is that of a changelog or other history, a template, a prompt or a guide.
//!
//! Every function but [`is_instruction_file`] takes a path in lower case.

use jiff::civil::Date;

use super::words::{Joiners, has_any_word};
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

/// Whether a document lies where decisions, learnings and the like are kept.
pub fn is_among_records(path: &str) -> bool {
    path.contains(".claude/memory/")
}

/// Whether a document is written to be copied elsewhere.
pub fn is_template(path: &str) -> bool {
    has_any_word(paths::stem(path), TEMPLATE_WORDS, Joiners::None)
        || is_in_folder(path, TEMPLATE_WORDS)
        || path.contains("{{")
}

/// Whether a document is about the past or the future: a changelog, a plan, or anything with a date
/// in its path.
pub fn is_historical(path: &str) -> bool {
    has_any_word(paths::stem(path), HISTORICAL_WORDS, Joiners::None)
        || is_in_folder(path, HISTORICAL_WORDS)
        || has_date(path)
}

/// Whether a document defines a skill, a command or an agent.
pub fn is_prompt(path: &str) -> bool {
    let stem = paths::stem(path);
    stem == "skill" || (stem != "readme" && is_in_folder(path, PROMPT_FOLDERS))
}

/// Whether a document explains its folder or the project, as a README does.
pub fn is_guide(path: &str) -> bool {
    GUIDE_STEMS.contains(&paths::stem(path)) || path.contains("docs/structure/")
}

/// Whether the name of a folder in the path ends with one of `words`, as `exec-plans` does.
fn is_in_folder(path: &str, words: &[&str]) -> bool {
    paths::parent(path)
        .split('/')
        .any(|folder| words.contains(&last_word(folder)))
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
