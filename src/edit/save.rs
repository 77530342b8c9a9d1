//! A file opened for editing, and the plan that saves it without overwriting anyone else's change.

use std::path::{Path, PathBuf};

use similar::{DiffTag, TextDiff};

use crate::base::error::{Error, Result};
use crate::base::text::{Text, visible, visible_line};
use crate::change::Plan;

#[derive(Clone, Debug)]
pub struct Opened {
    pub path: PathBuf,
    /// As it was on disk when opened or last saved. `None` once the file has been deleted.
    pub base: Option<Text>,
}

impl Opened {
    pub fn read(path: &Path) -> Result<Self> {
        let base = Text::read_optional(path)?;
        base.iter().try_for_each(|text| text.check_lossless(path))?;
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
        if self.content().ends_with('\n') && edited.last().is_some_and(|last| !last.is_empty()) {
            edited.push(String::new());
        }
        let hides_something = self.lines().join("\n") != self.content();
        let content = if hides_something {
            self.restore_hidden(&edited)
        } else {
            edited.join("\n")
        };
        self.base
            .as_ref()
            .map_or(Text::new(content.clone()), |base| {
                base.with_content(content)
            })
    }

    fn restore_hidden(&self, edited: &[String]) -> String {
        let (stored, shown): (Vec<&str>, _) = (self.content().split('\n').collect(), self.lines());
        let [old, new] =
            [&shown[..], edited].map(|lines| lines.iter().map(String::as_str).collect::<Vec<_>>());
        let mut lines: Vec<String> = vec![];
        for (tag, was, now) in TextDiff::from_slices(&old, &new)
            .ops()
            .iter()
            .map(|op| op.as_tag_tuple())
        {
            if tag == DiffTag::Equal {
                lines.extend(stored[was].iter().map(|line| line.to_string()));
                continue;
            }
            let model = stored[was.start.min(stored.len().saturating_sub(2))];
            let hidden: Vec<char> = stored[was]
                .iter()
                .flat_map(|line| line.chars())
                .filter(|c| c.is_control() && *c != '\t')
                .collect();
            let original = |sign: char| {
                hidden
                    .iter()
                    .copied()
                    .find(|c| visible(&c.to_string()).starts_with(sign))
                    .unwrap_or(sign)
            };
            let ending = |number: usize| {
                if model.ends_with('\r') && number + 1 < new.len() {
                    "\r"
                } else {
                    ""
                }
            };
            lines.extend(now.map(|number| {
                new[number].chars().map(original).collect::<String>() + ending(number)
            }));
        }
        lines.join("\n")
    }

    /// Fails as stale when the file is no longer what was opened.
    pub fn save(&self, text: &Text) -> Result<Plan> {
        if Text::read_optional(&self.path).ok().as_ref() != Some(&self.base) {
            return Err(Error::Stale(self.path.clone()));
        }
        let mut plan = Plan::new(format!(
            "Edit {}",
            self.path.file_name().unwrap_or_default().display()
        ));
        let before = self
            .base
            .as_ref()
            .map(|base| base.encode(&self.path))
            .transpose()?;
        plan.write(self.path.clone(), before, text.encode(&self.path)?);
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn editing_one_line_keeps_mixed_endings_and_control_characters() {
        let opened = Opened {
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
