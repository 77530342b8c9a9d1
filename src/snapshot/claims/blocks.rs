//! Tells the lines of a code block that a person would type or write from what a program printed.

use crate::base::text::line_around;
use crate::classify::code::is_shell_language;
use crate::classify::file_types;
use crate::markdown::{CodeBlock, Document};

const PROMPTS: [&str; 3] = ["$ ", "% ", "❯ "];
const SETTINGS_LANGUAGES: [&str; 8] = [
    "dockerfile",
    "ini",
    "json",
    "jsonc",
    "makefile",
    "toml",
    "yaml",
    "yml",
];

pub struct Block<'a> {
    doc: &'a Document,
    pub code: &'a CodeBlock,
    /// Whether it shows a session, whose commands follow a prompt.
    has_prompts: bool,
}

impl<'a> Block<'a> {
    pub fn all_of(doc: &'a Document) -> Vec<Self> {
        let read = |code: &'a CodeBlock| Self {
            doc,
            code,
            has_prompts: is_shell_language(&code.language)
                && doc.slice(&code.range).lines().any(has_prompt),
        };
        doc.code_blocks.iter().map(read).collect()
    }

    /// A block in any other language is a drawing, a command or settings.
    pub fn is_program(&self) -> bool {
        let language = &self.code.language;
        file_types::is_language_name(language) || file_types::is_source(&format!("a.{language}"))
    }

    pub fn is_script(&self) -> bool {
        !self.code.language.is_empty() && is_shell_language(&self.code.language)
    }

    /// Whether the line at `offset` is output in a session, or a test runner's.
    pub fn is_printed(&self, offset: usize) -> bool {
        let line = self.line_at(offset).trim_start();
        let is_in_session = self.has_prompts && !has_prompt(line) && !self.continues(offset);
        is_in_session || line.starts_with("=== ") || line.starts_with("--- ")
    }

    /// Whether the line at `offset` is code, settings, a command or a comment.
    pub fn is_written(&self, offset: usize) -> bool {
        if self.is_program() || self.is_settings() {
            return true;
        }
        let line = self.line_at(offset).trim_start();
        let opens_command = has_prompt(line) || line.starts_with("./") || self.continues(offset);
        let is_comment = line.starts_with("# ") || line.starts_with("// ");
        let first_word = line.split([' ', '=']).next().unwrap_or_default();
        let is_in_name = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
        let is_program =
            first_word.starts_with(char::is_lowercase) && first_word.chars().all(is_in_name);
        // In a script, a line may also open with a variable or with a path to run.
        let opens_script_line = self.is_script()
            && (line[first_word.len()..].starts_with('=') || first_word.contains('/'));
        !self.is_printed(offset) && (opens_command || is_comment || is_program || opens_script_line)
    }

    fn is_settings(&self) -> bool {
        SETTINGS_LANGUAGES.contains(&self.code.language.as_str())
    }

    fn line_at(&self, offset: usize) -> &str {
        self.doc.slice(&line_around(self.doc.source(), offset))
    }

    fn continues(&self, offset: usize) -> bool {
        let line = line_around(self.doc.source(), offset);
        self.doc.source()[..line.start].ends_with("\\\n")
    }
}

fn has_prompt(line: &str) -> bool {
    let line = line.trim_start();
    PROMPTS.iter().any(|prompt| line.starts_with(prompt))
}
