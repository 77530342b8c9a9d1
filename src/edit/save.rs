//! A file opened for editing, and the plan that saves it without overwriting anyone else's change.

use std::path::{Path, PathBuf};

use similar::{DiffTag, TextDiff};

use crate::base::error::{Error, Result};
use crate::base::text::{Text, keep_line_ends, visible, visible_line};
use crate::change::Plan;
use crate::guard::{self, Guard};

/// A file that is open in the editor.
#[derive(Clone, Debug)]
pub struct OpenFile {
    pub path: PathBuf,
    /// The text on disk when the file was opened or last saved. `None` once the file has been deleted.
    pub base: Option<Text>,
}

impl OpenFile {
    pub fn read(guard: &Guard, path: &Path) -> Result<Self> {
        let base = guard::optional(guard.named_text(path), path)?;
        if let Some(text) = &base {
            text.check_lossless(path)?;
        }
        Ok(Self {
            path: path.to_owned(),
            base,
        })
    }

    pub fn content(&self) -> &str {
        self.base.as_ref().map_or("", |text| &text.content)
    }

    /// The lines to edit: without their endings, and with control characters as visible signs.
    pub fn lines(&self) -> Vec<String> {
        self.content().split('\n').map(visible_line).collect()
    }

    /// The file's text with these lines. A line that was not edited keeps its exact characters and
    /// ending, and a file that ended with a line break still does.
    pub fn text_with(&self, edited: &[String]) -> Text {
        let mut edited = edited.to_vec();
        let lost_last_break =
            self.content().ends_with('\n') && edited.last().is_some_and(|last| !last.is_empty());
        if lost_last_break {
            edited.push(String::new());
        }

        let has_hidden_characters = self.lines().join("\n") != self.content();
        let content = if has_hidden_characters {
            keep_line_ends(self.content(), self.restore_hidden(&edited))
        } else {
            edited.join("\n")
        };
        match &self.base {
            Some(base) => base.with_content(content),
            None => Text::new(content),
        }
    }

    /// Joins edited lines, with the carriage returns and control characters that the editor did not show.
    fn restore_hidden(&self, edited: &[String]) -> String {
        let stored: Vec<&str> = self.content().split('\n').collect();
        let shown = self.lines();
        let old: Vec<&str> = shown.iter().map(String::as_str).collect();
        let new: Vec<&str> = edited.iter().map(String::as_str).collect();
        // A new line copies the ending of the line it replaces. The text after the last line break has no ending.
        let last_with_ending = stored.len().saturating_sub(2);

        let mut lines: Vec<String> = vec![];
        for change in TextDiff::from_slices(&old, &new).ops() {
            let (tag, old_range, new_range) = change.as_tag_tuple();
            if tag == DiffTag::Equal {
                lines.extend(stored[old_range].iter().map(|line| line.to_string()));
                continue;
            }
            let is_crlf = stored[old_range.start.min(last_with_ending)].ends_with('\r');
            let hidden = control_characters(&stored[old_range]);
            for line_index in new_range {
                let mut line = with_control_characters(new[line_index], &hidden);
                if is_crlf && line_index + 1 < new.len() {
                    line.push('\r');
                }
                lines.push(line);
            }
        }
        lines.join("\n")
    }

    /// Fails as stale when the file is no longer what was opened, or cannot be read.
    pub fn save(&self, guard: &Guard, text: &Text) -> Result<Plan> {
        let is_unchanged =
            Self::read(guard, &self.path).is_ok_and(|on_disk| on_disk.base == self.base);
        if !is_unchanged {
            return Err(Error::Stale(self.path.clone()));
        }

        let before = match &self.base {
            Some(base) => Some(base.encode(&self.path)?),
            None => None,
        };
        let name = self.path.file_name().unwrap_or_default();
        let mut plan = Plan::new(format!("Edit {}", name.display()));
        plan.write(self.path.clone(), before, text.encode(&self.path)?);
        Ok(plan)
    }
}

fn control_characters(lines: &[&str]) -> Vec<char> {
    let characters = lines.iter().flat_map(|line| line.chars());
    characters
        .filter(|c| c.is_control() && *c != '\t')
        .collect()
}

/// Turns each visible sign for one of the `hidden` characters back into that character.
fn with_control_characters(line: &str, hidden: &[char]) -> String {
    let mut restored = String::new();
    for shown in line.chars() {
        let original = hidden
            .iter()
            .find(|c| visible(&c.to_string()).starts_with(shown));
        restored.push(*original.unwrap_or(&shown));
    }
    restored
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn editing_one_line_keeps_mixed_endings_and_control_characters() {
        let opened = OpenFile {
            path: "f".into(),
            base: Some(Text::new("a\r\nb \x1b[1m\r\nc\x07\nd\n")),
        };
        let mut lines = opened.lines();
        assert_eq!(lines, ["a", "b ␛[1m", "c␇", "d", ""]);
        lines[1].push('!');
        assert_eq!(
            opened.text_with(&lines).content,
            "a\r\nb \x1b[1m!\r\nc\x07\nd\n"
        );
    }
}
