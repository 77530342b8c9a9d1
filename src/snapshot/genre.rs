//! What kind of document a file is, which decides how far its words can be held against the tree.

use super::{File, Layer};
use crate::base::paths;
use crate::base::text::says;
use crate::index::dialect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Genre {
    /// An index or an instruction file: agents take every word of it as true today.
    Context,
    /// A README or an architecture page: it describes its own folder as it is today.
    Guide,
    /// A changelog, a journal, a plan or a decision: true of another time, and never rewritten.
    Historical,
    /// Written to be copied elsewhere, where its paths will mean something.
    Template,
    /// A skill, a command or an agent definition, which speaks of whatever project it is used in.
    Prompt,
    Other,
}

const RECORD_WORDS: [&str; 45] = [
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
const TEMPLATE_WORDS: [&str; 7] = [
    "template",
    "templates",
    "skeleton",
    "scaffold",
    "boilerplate",
    "tmpl",
    "cookiecutter",
];
const GUIDES: [&str; 7] = [
    "readme",
    "architecture",
    "contributing",
    "development",
    "deploy",
    "project",
    "design",
];

impl Genre {
    pub fn of(file: &File, layer: Layer) -> Self {
        let path = file.path.to_lowercase();
        // A folder's whole name, or its last word as in `exec-plans`, says what it holds.
        let in_folder = |words: &[&str]| {
            paths::parent(&path).split('/').any(|folder| {
                words.contains(&folder.rsplit(['-', '_', '.']).next().unwrap_or_default())
            })
        };
        let name = paths::stem(&path);
        let is_registry = path.contains(".claude/memory/") || file.is_in(&dialect::RECORDS);
        match () {
            _ if layer.is_store() => {
                if file.index.is_some() {
                    Self::Context
                } else {
                    Self::Other
                }
            }
            _ if is_registry => Self::Historical,
            _ if says(name, &TEMPLATE_WORDS)
                || in_folder(&TEMPLATE_WORDS)
                || path.contains("{{") =>
            {
                Self::Template
            }
            _ if file.index.is_some() || is_instruction_file(&path) => Self::Context,
            _ if says(name, &RECORD_WORDS) || in_folder(&RECORD_WORDS) || is_dated(&path) => {
                Self::Historical
            }
            _ if name == "skill"
                || (in_folder(&["skills", "commands", "agents", "prompts"])
                    && name != "readme") =>
            {
                Self::Prompt
            }
            _ if GUIDES.contains(&name)
                || name == "structure"
                || path.contains("docs/structure/") =>
            {
                Self::Guide
            }
            _ => Self::Other,
        }
    }

    /// Whether the document claims to describe the tree as it is.
    pub fn is_current(self) -> bool {
        matches!(self, Self::Context | Self::Guide)
    }
}

/// Whether a coding agent loads the file as its instructions.
pub fn is_instruction_file(path: &str) -> bool {
    let path = path.to_lowercase();
    let names = [
        "agents.md",
        "agents.override.md",
        "claude.md",
        "claude.local.md",
        "gemini.md",
        "copilot-instructions.md",
    ];
    names.contains(&paths::name(&path))
        || [".claude/rules/", ".cursor/rules/", ".github/instructions/"]
            .iter()
            .any(|folder| path.contains(folder))
}

fn is_dated(path: &str) -> bool {
    let is_date = |at: usize| {
        [10, 8].iter().any(|length| {
            path.get(at..at + length)
                .is_some_and(|date| date.parse::<jiff::civil::Date>().is_ok())
        })
    };
    path.match_indices("20").any(|(at, _)| is_date(at))
}
