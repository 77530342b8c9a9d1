//! A plan that only edits texts, as small changes that a person can take or leave one by one.

use std::ops::Range;
use std::path::{Path, PathBuf};

use similar::{DiffTag, TextDiff};

use super::diff::{DIFF_TIMEOUT, diff_without_secrets};
use super::{Action, DiffLine, LineKind, Plan};
use crate::base::error::Result;
use crate::base::text::Text;

/// One change to a file, with no lines of context.
pub struct Hunk {
    pub path: PathBuf,
    pub lines: Vec<DiffLine>,
}

/// A plan's edits, cut into hunks.
pub struct Hunks {
    title: String,
    files: Vec<EditedFile>,
}

struct EditedFile {
    path: PathBuf,
    old: Text,
    new: Text,
    replacements: Vec<Replacement>,
}

/// Lines of the old text, and the lines of the new one in their place.
struct Replacement {
    old: Range<usize>,
    new: Range<usize>,
}

impl Hunks {
    /// `None` if the plan does more than edit text files.
    pub fn of(plan: &Plan) -> Option<Self> {
        let mut files = vec![];
        for action in &plan.actions {
            let Action::Write {
                path,
                before: Some(before),
                after,
            } = action
            else {
                return None;
            };
            files.push(EditedFile::of(path, before, after)?);
        }
        let title = plan.title.clone();
        Some(Self { title, files })
    }

    pub fn list(&self) -> Vec<Hunk> {
        self.files.iter().flat_map(EditedFile::hunks).collect()
    }

    /// A plan of the hunks that are ticked. `ticks` is in the order of [`Hunks::list`].
    pub fn plan(&self, ticks: &[bool]) -> Result<Plan> {
        let ticked = ticks.iter().filter(|is_ticked| **is_ticked).count();
        let title = format!("{} ({ticked} of {} changes)", self.title, ticks.len());
        let mut plan = Plan::new(title);
        let mut ticks = ticks.iter().copied();
        for file in &self.files {
            plan.rewrite(file.path.clone(), &file.old, file.content_with(&mut ticks))?;
        }
        Ok(plan)
    }
}

impl EditedFile {
    fn of(path: &Path, before: &[u8], after: &[u8]) -> Option<Self> {
        let old = Text::decode(before).ok()?;
        let new = Text::decode(after).ok()?;
        Some(Self {
            path: path.to_owned(),
            replacements: replacements(&lines(&old), &lines(&new)),
            old,
            new,
        })
    }

    fn hunks(&self) -> Vec<Hunk> {
        let old_lines = lines(&self.old);
        let new_lines = lines(&self.new);
        let mut hunks = vec![];
        for Replacement { old, new } in &self.replacements {
            let removed = old_lines[old.clone()].concat();
            let added = new_lines[new.clone()].concat();
            let mut lines = diff_without_secrets(&self.path, &removed, &added);
            lines.retain(|line| line.kind != LineKind::Hunk);
            for line in &mut lines {
                let side = if line.kind == LineKind::Removed {
                    old
                } else {
                    new
                };
                line.number = line.number.map(|number| number + side.start);
            }
            let path = self.path.clone();
            hunks.push(Hunk { path, lines });
        }
        hunks
    }

    fn content_with(&self, ticks: &mut impl Iterator<Item = bool>) -> String {
        let old_lines = lines(&self.old);
        let new_lines = lines(&self.new);
        let mut kept: Vec<&str> = vec![];
        let mut copied_to = 0;
        for (Replacement { old, new }, is_ticked) in self.replacements.iter().zip(ticks) {
            if is_ticked {
                kept.extend(&old_lines[copied_to..old.start]);
                kept.extend(&new_lines[new.clone()]);
                copied_to = old.end;
            }
        }
        kept.extend(&old_lines[copied_to..]);

        // A line that was the last may have no line end, and others may follow it now.
        let mut content = String::new();
        for line in kept {
            if !content.is_empty() && !content.ends_with('\n') {
                content.push('\n');
            }
            content.push_str(line);
        }
        content
    }
}

fn lines(text: &Text) -> Vec<&str> {
    text.content.split_inclusive('\n').collect()
}

/// Neighbouring lines that each become one line are separate changes, as the rows of an index are.
fn replacements(old: &[&str], new: &[&str]) -> Vec<Replacement> {
    let diff = TextDiff::configure()
        .timeout(DIFF_TIMEOUT)
        .diff_slices(old, new);
    let mut all = vec![];
    for operation in diff.ops() {
        let (tag, old, new) = operation.as_tag_tuple();
        match tag {
            DiffTag::Equal => {}
            DiffTag::Replace if old.len() == new.len() => {
                all.extend(old.zip(new).map(|(old, new)| Replacement {
                    old: old..old + 1,
                    new: new..new + 1,
                }));
            }
            _ => all.push(Replacement { old, new }),
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unticked_line_stays_and_the_encoding_is_kept() {
        let mut plan = Plan::new("Fix");
        plan.write(
            "a.md".into(),
            Some(b"a\r\nb\r\nc".into()),
            b"A\r\nB\r\nc".into(),
        );
        let hunks = Hunks::of(&plan).unwrap();
        assert_eq!(hunks.list()[1].lines[0].number, Some(2));

        let part = hunks.plan(&[false, true]).unwrap();
        assert!(
            matches!(&part.actions[..], [Action::Write { after, .. }] if after == b"a\r\nB\r\nc")
        );
    }
}
