//! The diff of a change or of a commit, laid out off the UI thread.

use std::fmt::Display;
use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::Line;

use super::status::FileChange;
use crate::base::text::{Text, ago, count};
use crate::change::{DiffLine, LineKind, diff_texts};
use crate::classify::secrets;
use crate::git::{ChangeKind, Commit, CommitDetails, Hunk, Patch, Repo, Side};
use crate::guard::Guard;
use crate::tui::preview::colour_code;
use crate::tui::theme::Theme;
use crate::tui::widgets::{diff, span, wrap};
use crate::workflow::commit::adds_secret;

/// Syntax colours are slow, so only the top of a long diff gets them.
const COLOURED_ROWS: usize = 400;
/// The revision that means git's staging area.
const STAGING_AREA: &str = "";
const REMOVED_SECRET_NOTICE: &str = "The old lines may hold a secret, so they are not shown.";
const SECRET_NOTICE: &str =
    "This may hold a secret, so it is not shown, and a commit leaves it out unless you choose it.";

/// The changed file or the commit that a diff shows.
#[derive(Clone, PartialEq)]
pub enum DiffSource {
    File(FileChange),
    Commit {
        commit: Commit,
        only_path: Option<String>,
    },
}

impl DiffSource {
    /// Whether both are the same commit, or the same side of the same file.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(a), Self::File(b)) => a.change.path == b.change.path && a.side == b.side,
            _ => self == other,
        }
    }
}

#[derive(Default)]
pub struct Diff {
    /// `None` until a diff has been read.
    pub source: Option<DiffSource>,
    pub lines: Vec<Line<'static>>,
    /// Empty for a commit.
    pub patch: Patch,
    /// The rows that each hunk of the patch takes.
    pub hunks: Vec<Range<usize>>,
}

impl Diff {
    pub fn read(repo: &Repo, source: &DiffSource, theme: &Theme, columns: usize) -> Self {
        let mut builder = DiffBuilder {
            repo,
            theme,
            columns,
            diff: Self::default(),
        };
        let outcome = match source {
            DiffSource::File(file) => builder.add_file(file),
            DiffSource::Commit { commit, only_path } => {
                builder.add_commit(commit, only_path.as_deref())
            }
        };
        if let Err(why) = outcome {
            builder.add_text(&why, theme.dim);
        }
        Self {
            source: Some(source.clone()),
            ..builder.diff
        }
    }

    pub fn is_of(&self, source: &DiffSource) -> bool {
        self.source
            .as_ref()
            .is_some_and(|current| current.is_same_as(source))
    }
}

/// Whether the lines of a diff hold a secret.
fn show_secret(lines: &[DiffLine]) -> bool {
    let texts: Vec<&str> = lines.iter().map(|line| line.text.as_str()).collect();
    secrets::holds_secret(texts.join("\n").as_bytes())
}

/// Builds a `Diff` line by line. An error from a method is a message to show instead of the diff.
struct DiffBuilder<'a> {
    repo: &'a Repo,
    theme: &'a Theme,
    columns: usize,
    diff: Diff,
}

impl DiffBuilder<'_> {
    fn add_file(&mut self, file: &FileChange) -> Result<(), String> {
        let change = &file.change;
        if secrets::is_secret(&change.path) || adds_secret(self.repo, change) {
            return Err(SECRET_NOTICE.into());
        }
        if !change.untracked {
            let patch = self.repo.patch(change, file.side);
            self.diff.patch = patch.map_err(|error| error.to_string())?;
        }
        let lines: Vec<DiffLine> = self.diff.patch.hunks.iter().flat_map(hunk_lines).collect();
        if show_secret(&lines) {
            return Err(REMOVED_SECRET_NOTICE.into());
        }
        // git produces no hunks for an untracked file or a UTF-16 file.
        if self.diff.patch.hunks.is_empty() {
            return self.add_whole_file(file);
        }
        for hunk in self.diff.patch.hunks.clone() {
            self.add_hunk(&change.path, &hunk);
        }
        Ok(())
    }

    fn add_hunk(&mut self, path: &str, hunk: &Hunk) {
        if !self.diff.lines.is_empty() {
            let divider = span("┈".repeat(self.columns), self.theme.border);
            self.diff.lines.push(divider.into());
        }
        let start = self.diff.lines.len();
        self.add_code(path, &hunk_lines(hunk));
        self.diff.hunks.push(start..self.diff.lines.len());
    }

    /// Diffs the old and new text of a file in memory, without `git diff`.
    fn add_whole_file(&mut self, file: &FileChange) -> Result<(), String> {
        let path = &file.change.path;
        let old = match file.side {
            Side::Staged => self.text_at("HEAD", path)?,
            Side::Unstaged => self.text_at(STAGING_AREA, path)?,
        };
        let new = match file.side {
            Side::Staged => self.text_at(STAGING_AREA, path)?,
            Side::Unstaged if file.change.kind == ChangeKind::Deleted => Text::new(""),
            Side::Unstaged => {
                let root = &self.repo.root;
                Guard::around(root)
                    .text(&root.join(&file.change.exact_path))
                    .map_err(no_lines)?
            }
        };

        self.add_code(path, &diff_texts(&old.content, &new.content));
        if self.diff.lines.is_empty() {
            let remarks = self.diff.patch.remarks().join(", ");
            return Err(format!("No line changed. {remarks}"));
        }
        Ok(())
    }

    /// Returns the file's text at `revision`, or an empty text if the file does not exist there.
    fn text_at(&self, revision: &str, path: &str) -> Result<Text, String> {
        let bytes = self.repo.checked_out(revision, path).unwrap_or_default();
        Text::decode(&bytes).map_err(no_lines)
    }

    fn add_commit(&mut self, commit: &Commit, only_path: Option<&str>) -> Result<(), String> {
        let shown = self.repo.show(&commit.id, only_path);
        let CommitDetails { message, patches } = shown.map_err(|error| error.to_string())?;
        let (subject, body) = message.split_once('\n').unwrap_or((&message, ""));
        let files = count(patches.len(), "file");
        let byline = format!("{}, {}, {files}", commit.author, ago(commit.time));

        self.add_text(subject, Style::new().bold());
        self.add_text(&byline, self.theme.dim);
        self.add_text(body, Style::new());
        for patch in &patches {
            self.add_patch(patch);
        }
        Ok(())
    }

    fn add_patch(&mut self, patch: &Patch) {
        let path = patch.path();
        self.diff.lines.push(Line::default());
        self.diff.lines.push(span(&path, self.theme.heading).into());
        for remark in patch.remarks() {
            self.add_text(&remark, self.theme.dim);
        }
        if !secrets::is_secret(&path) {
            let lines: Vec<DiffLine> = patch.hunks.iter().flat_map(hunk_lines).collect();
            if !show_secret(&lines) {
                self.add_code(&path, &lines);
            }
        }
    }

    fn add_text(&mut self, text: &str, style: Style) {
        self.diff
            .lines
            .extend(wrap::text(text, style, self.columns));
    }

    fn add_code(&mut self, path: &str, lines: &[DiffLine]) {
        let rows_to_colour = COLOURED_ROWS.saturating_sub(self.diff.lines.len());
        let texts = lines.iter().map(|line| line.text.as_str());
        let coloured = colour_code(path, texts.take(rows_to_colour), self.theme);
        let rows = diff::coloured_lines(lines, &coloured, self.theme, self.columns);
        self.diff.lines.extend(rows);
    }
}

fn no_lines(why: impl Display) -> String {
    format!("No lines to show: {why}.")
}

/// A hunk's lines, numbered as in the whole file.
fn hunk_lines(hunk: &Hunk) -> Vec<DiffLine> {
    let mut old = decode(&hunk.old);
    let mut new = decode(&hunk.new);
    // Decoding normalises line endings. If nothing else changed, compare the raw text instead.
    if old == new {
        old = String::from_utf8_lossy(&hunk.old).into_owned();
        new = String::from_utf8_lossy(&hunk.new).into_owned();
    }

    let mut lines = diff_texts(&old, &new);
    for line in &mut lines {
        let start = if line.kind == LineKind::Removed {
            hunk.old_start
        } else {
            hunk.new_start
        };
        line.number = line.number.map(|number| number + start.saturating_sub(1));
    }
    lines
}

fn decode(bytes: &[u8]) -> String {
    match Text::decode(bytes) {
        Ok(text) => text.content,
        Err(_) => String::from_utf8_lossy(bytes).into_owned(),
    }
}
