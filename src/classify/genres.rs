//! Whether a document is an agent's instructions, a template, a prompt or a guide.

use std::fmt;

use super::folders;
use super::opening::Opening;
use super::words::{Joiners, has_word, words_of};
use crate::base::paths;
use crate::markdown::Document;

const TEMPLATE_WORDS: &[&str] = &[
    "template",
    "skeleton",
    "scaffold",
    "boilerplate",
    "tmpl",
    "cookiecutter",
];
/// What a template leaves for its user to fill in.
const BLANKS: &[&str] = &["{{", "<%", "${", "YYYY", "[TODO", "[Your", "[Insert"];
const PROMPT_FOLDERS: &[&str] = &["skills", "prompts", "commands", "agents"];
/// These hold prompts only in a tool's hidden folder, as `.opencode/command/` does.
const TOOL_PROMPT_FOLDERS: &[&str] = &["command", "agent", "skill", "workflows"];
/// As in `review.prompt.md`.
const PROMPT_ENDINGS: &[&str] = &["prompt", "agent", "chatmode", "instructions"];
const GUIDE_STEMS: &[&str] = &["readme", "architecture", "contributing", "development"];
/// Deep in a manual, these name pages about the reader's project.
const TOP_GUIDE_STEMS: &[&str] = &["deploy", "project", "design", "structure"];
const INSTRUCTION_NAMES: &[&str] = &[
    "AGENTS.md",
    "AGENTS.override.md",
    "CLAUDE.md",
    "CLAUDE.local.md",
    "GEMINI.md",
    "copilot-instructions.md",
];
const INSTRUCTION_FOLDERS: &[&str] = &[".claude/rules/", ".cursor/rules/", ".github/instructions/"];
/// Only a document that is written for an agent has one of these.
const INSTRUCTION_SIGNS: &[&str] = &[
    "<!-- parent:",
    "this file provides guidance",
    "| when to read",
    "# key files",
    "# for ai agents",
];

/// What gives a document its genre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    WordInName(&'static str),
    /// One of its folders is a collection of such documents.
    InFolder(&'static str),
    WordInTitle(&'static str),
    Status(&'static str),
    Notice,
    Date,
    DateInOpening,
    Version,
    Releases,
    Placeholder,
    AmongRecords,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::WordInName(word) => write!(f, "its name has the word \"{word}\""),
            Self::InFolder(word) => write!(f, "it lies in a collection of \"{word}\""),
            Self::WordInTitle(word) => write!(f, "its title has the word \"{word}\""),
            Self::Status(status) => write!(f, "its status is \"{status}\""),
            Self::Notice => write!(f, "its opening lines say that it is not kept up"),
            Self::Date => write!(f, "its path has a date"),
            Self::DateInOpening => write!(f, "its opening lines date it"),
            Self::Version => write!(f, "its path has a version"),
            Self::Releases => write!(f, "its sections are releases"),
            Self::Placeholder => write!(f, "its path has a placeholder"),
            Self::AmongRecords => write!(f, "it holds records, or lies among them"),
        }
    }
}

/// Whether a coding agent loads the file as its instructions, as far as its path tells.
pub fn is_instruction_file(path: &str) -> bool {
    if is_instruction_name_in_other_case(path) {
        return !folders::is_documentation(paths::parent(path));
    }
    INSTRUCTION_NAMES.contains(&paths::name(path))
        || INSTRUCTION_FOLDERS
            .iter()
            .any(|folder| path.contains(folder))
}

/// Like [`is_instruction_file`], but the text decides whether `gemini.md` is a page about Gemini.
pub fn is_instruction_document(path: &str, doc: &Document) -> bool {
    if !is_instruction_name_in_other_case(path) {
        return is_instruction_file(path);
    }
    let opening = Opening::of(doc);
    if opening.has_front_matter_key("title") {
        return false;
    }
    let text = doc.source().to_lowercase();
    if opening.title.starts_with(&paths::name(path).to_lowercase())
        || INSTRUCTION_SIGNS.iter().any(|sign| text.contains(sign))
    {
        return true;
    }
    let subject = paths::stem(path).to_lowercase();
    let is_its_subject = has_word(&opening.title, &subject, Joiners::None);
    let is_at_top = matches!(paths::parent(path), paths::ROOT | ".claude");
    is_at_top || (is_instruction_file(path) && !is_its_subject)
}

/// Whether a file is called `claude.md` or the like, which may be a page or a misspelled `CLAUDE.md`.
pub fn is_instruction_name_in_other_case(path: &str) -> bool {
    let name = paths::name(path);
    INSTRUCTION_NAMES
        .iter()
        .any(|known| name != *known && name.eq_ignore_ascii_case(known))
}

/// Whether a document lies where decisions, learnings and the like are kept.
pub fn is_among_records(path: &str) -> bool {
    path.contains(".claude/memory/")
}

/// Whether a document lies among designs, specifications or research, which are notes of their time.
pub fn is_among_designs(path: &str) -> bool {
    let folder = paths::parent(path);
    matches!(paths::name(folder), "design" | "designs" | "ideas" | "wip")
        || folder.split('/').any(|name| {
            matches!(name, "specification" | "research") || words_of(name).last() == Some(&"specs")
        })
}

/// Why a document is taken to be written for copying elsewhere, if it is. `path` is in lower case.
pub fn template_reason(path: &str, doc: &Document) -> Option<Reason> {
    if path.contains("{{") {
        return Some(Reason::Placeholder);
    }
    let name = words_of(paths::stem(path));
    if let Some(word) = name.last().and_then(|last| one_of(last, TEMPLATE_WORDS))
        && !folders::is_reference(paths::parent(path))
    {
        return Some(Reason::WordInName(word));
    }
    if let Some(word) = name.iter().find_map(|word| one_of(word, TEMPLATE_WORDS))
        && has_blanks(doc)
    {
        return Some(Reason::WordInName(word));
    }
    paths::ancestors(paths::parent(path)).find_map(|folder| template_in(folder, path, doc))
}

fn template_in(folder: &str, path: &str, doc: &Document) -> Option<Reason> {
    let name = words_of(paths::name(folder));
    let is_collection = name.last() == Some(&"templates");
    let word = if is_collection {
        "templates"
    } else {
        one_of(name.last()?, TEMPLATE_WORDS).or(one_of(name[0], TEMPLATE_WORDS))?
    };

    // These may as well be about templates, or about the code that fills them in.
    let is_its_readme = paths::parent(path) == folder && paths::stem(path) == "readme";
    let is_readme_in_code = is_its_readme && is_collection && folders::is_among_code(folder);
    let is_module = !is_collection && folders::is_source_root(paths::name(paths::parent(folder)));
    let is_manual = folders::is_documentation(paths::parent(folder));
    if (is_readme_in_code || is_module || is_manual) && !has_blanks(doc) {
        return None;
    }
    Some(Reason::InFolder(word))
}

/// Whether the title or the prose has something to fill in.
fn has_blanks(doc: &Document) -> bool {
    let is_in_prose = |(at, _): (usize, &str)| !doc.is_literal(at);
    let title = doc.headings.first().map(|title| doc.slice(&title.range));
    title.is_some_and(|title| title.contains(['{', '<', '[']) && !title.contains("]("))
        || BLANKS
            .iter()
            .any(|blank| doc.source().match_indices(blank).any(is_in_prose))
}

/// Why a document is taken to define a skill, a command or an agent, if it is. `path` is in lower case.
pub fn prompt_reason(path: &str, doc: &Document) -> Option<Reason> {
    let stem = paths::stem(path);
    match stem {
        "skill" => return Some(Reason::WordInName("skill")),
        "readme" => return None,
        _ => {}
    }
    if let Some(word) = paths::extension(stem).and_then(|ending| one_of(ending, PROMPT_ENDINGS)) {
        return Some(Reason::WordInName(word));
    }
    paths::ancestors(paths::parent(path)).find_map(|folder| prompt_in(folder, path, doc))
}

fn prompt_in(folder: &str, path: &str, doc: &Document) -> Option<Reason> {
    let last = *words_of(paths::name(folder)).last()?;
    let above = paths::parent(folder);
    if paths::name(above).starts_with('.') {
        let word = one_of(last, PROMPT_FOLDERS).or(one_of(last, TOOL_PROMPT_FOLDERS));
        return word.map(Reason::InFolder);
    }
    let word = one_of(last, PROMPT_FOLDERS)?;
    let is_prompt = if folders::is_documentation(above) {
        // A manual has pages about commands and agents.
        false
    } else {
        // Code has modules of these two names.
        !matches!(word, "commands" | "agents")
            || paths::parent(path) == folder
            || Opening::of(doc).has_front_matter_key("description")
    };
    is_prompt.then_some(Reason::InFolder(word))
}

/// Whether a document explains its folder or the project, as a README does. `path` is in lower case.
pub fn is_guide(path: &str) -> bool {
    let stem = paths::stem(path);
    let is_deep_in_manual = folders::is_documentation(paths::parent(paths::parent(path)));
    GUIDE_STEMS.contains(&stem)
        || (TOP_GUIDE_STEMS.contains(&stem) && !is_deep_in_manual)
        || path.contains("docs/structure/")
}

pub(super) fn one_of(word: &str, words: &[&'static str]) -> Option<&'static str> {
    words.iter().copied().find(|known| *known == word)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classify::opening::parsed;

    #[test]
    fn a_page_about_an_agent_is_not_its_instructions() {
        for (path, text, is_instructions) in [
            ("docs/GEMINI.md", "# Gemini\n", true),
            ("claude.md", "# Claude\n", true),
            ("src/Agents.md", "# Berths\n", true),
            ("docs/claude.md", "# CLAUDE.md\n", true),
            ("docs/agents.md", "# Docs\n\n## Key Files\n", true),
            ("docs/models/gemini.md", "# Google's models\n", false),
            ("providers/gemini.md", "# Using Gemini\n", false),
            ("agents.md", "---\ntitle: Helpers\n---\n", false),
        ] {
            let found = is_instruction_document(path, &parsed(text));
            assert_eq!(found, is_instructions, "{path}");
        }
    }

    #[test]
    fn a_page_about_templates_is_not_one() {
        for (path, text, is_template) in [
            (".github/issue_template/bug.md", "# Bug\n", true),
            ("keps/nnnn-template/readme.md", "# Title\n", true),
            ("src/templates/app/readme.md", "# App\n", true),
            ("create/template-vue/readme.md", "# Vue\n", true),
            ("src/templates/readme.md", "# {{ name }}\n", true),
            ("docs/templates/adr.md", "# [Title]\n", true),
            ("src/templates/readme.md", "# Templates\n", false),
            ("packages/template/readme.md", "# Engine\n", false),
            ("docs/templates/loops.md", "Write `{{ x }}`.\n", false),
            ("docs/template-syntax.md", "# Syntax\n", false),
            ("docs/cli/scaffold.md", "# Scaffold\n", false),
            ("docs/templates.md", "# Templates\n", false),
        ] {
            let found = template_reason(path, &parsed(text));
            assert_eq!(found.is_some(), is_template, "{path}");
        }
    }

    #[test]
    fn a_page_about_a_command_is_no_prompt() {
        for (path, is_prompt) in [
            (".claude/commands/release/beta.md", true),
            (".opencode/command/publish.md", true),
            ("commands/write.md", true),
            ("skills/tide/references/tables.md", true),
            ("misc/review.prompt.md", true),
            ("docs/commands/build.md", false),
            ("agents/core/module.md", false),
        ] {
            let found = prompt_reason(path, &parsed("# Title\n"));
            assert_eq!(found.is_some(), is_prompt, "{path}");
        }
    }
}
