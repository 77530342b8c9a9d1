//! A plan, or two texts, as the lines of a diff with the changed words marked.

use std::path::Path;
use std::time::Duration;

use similar::{ChangeTag, InlineChange, TextDiff};

use super::{Action, Plan};
use crate::base::disk_paths::DiskPath;
use crate::base::text::{Span, Text};
use crate::classify::secrets::{holds_secret, is_secret};

const CONTEXT_LINES: usize = 3;
const SECRET_NOTE: &str = "the changed lines are not shown: they may hold a secret";
/// After this long, the search for the smallest diff stops and a coarser one is used.
pub(super) const DIFF_TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    /// The file that the hunks below belong to.
    File {
        created: bool,
    },
    /// A change that has no lines: a move, a link, a removal.
    Note,
    /// The `@@` line that starts a hunk.
    Hunk,
    Same,
    Added,
    Removed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DiffLine {
    pub kind: LineKind,
    pub text: String,
    /// Counted from 1 in the new text; for a removed line, in the old.
    pub number: Option<usize>,
    /// The parts of `text` that the other side lacks.
    pub changed_words: Vec<Span>,
}

impl DiffLine {
    pub fn new(kind: LineKind, text: impl Into<String>) -> Self {
        Self {
            kind,
            text: text.into(),
            number: None,
            changed_words: vec![],
        }
    }
}

impl Plan {
    /// The whole plan as a diff. `name` formats a path for display.
    pub fn diff(&self, name: &dyn Fn(&Path) -> String) -> Vec<DiffLine> {
        self.actions
            .iter()
            .flat_map(|action| diff_action(action, name))
            .collect()
    }
}

fn diff_action(action: &Action, name: &dyn Fn(&Path) -> String) -> Vec<DiffLine> {
    let note = match action {
        Action::Write {
            path,
            before,
            after,
        } => return diff_file(path, name(path), before.as_deref(), after),
        Action::RemoveFolderIfEmpty { .. } | Action::Stage(_) => return vec![],
        Action::Link { path, target } => format!("link {} -> {}", name(path), target.display()),
        Action::Unlink { path, .. } => format!("unlink {}", name(path)),
        Action::Move { from, to } => format!("move {} -> {}", name(from), name(to)),
        Action::Trash { path } => format!("trash {}", name(path)),
        Action::DeletePermanently { path } => format!("delete {} permanently", name(path)),
        Action::Adopt { path, .. } => format!("create {}", name(path)),
    };
    vec![DiffLine::new(LineKind::Note, note)]
}

/// A file's name, and then its hunks.
fn diff_file(path: &Path, name: String, before: Option<&[u8]>, after: &[u8]) -> Vec<DiffLine> {
    let created = before.is_none();
    let mut lines = vec![DiffLine::new(LineKind::File { created }, name)];
    if let Ok(old) = Text::decode(before.unwrap_or_default())
        && let Ok(new) = Text::decode(after)
    {
        lines.extend(diff_without_secrets(path, &old.content, &new.content));
    } else {
        lines.push(DiffLine::new(LineKind::Note, "binary content"));
    }
    lines
}

/// Agents read diffs too. So a file that holds a secret shows only its changed lines, and not even those if the
/// secret is among them.
pub(super) fn diff_without_secrets(path: &Path, old: &str, new: &str) -> Vec<DiffLine> {
    let hidden = vec![DiffLine::new(LineKind::Note, SECRET_NOTE)];
    if is_secret(&path.with_slashes()) {
        return hidden;
    }
    if !holds_secret(old.as_bytes()) && !holds_secret(new.as_bytes()) {
        return diff_texts(old, new);
    }
    let lines = hunks(old, new, 0);
    if shows_secret(&lines, LineKind::Removed) || shows_secret(&lines, LineKind::Added) {
        return hidden;
    }
    lines
}

fn shows_secret(lines: &[DiffLine], kind: LineKind) -> bool {
    let of_kind = lines.iter().filter(|line| line.kind == kind);
    let texts: Vec<&str> = of_kind.map(|line| line.text.as_str()).collect();
    holds_secret(texts.join("\n").as_bytes())
}

/// The hunks between two texts.
pub fn diff_texts(old: &str, new: &str) -> Vec<DiffLine> {
    hunks(old, new, CONTEXT_LINES)
}

fn hunks(old: &str, new: &str, context_lines: usize) -> Vec<DiffLine> {
    let diff = TextDiff::configure()
        .timeout(DIFF_TIMEOUT)
        .diff_lines(old, new);
    let mut unified = diff.unified_diff();
    unified.context_radius(context_lines);

    let mut lines = vec![];
    for hunk in unified.iter_hunks() {
        lines.push(DiffLine::new(LineKind::Hunk, hunk.header().to_string()));
        for operation in hunk.ops() {
            for change in diff.iter_inline_changes(operation) {
                lines.push(hunk_line(&change));
            }
        }
    }
    lines
}

fn hunk_line(change: &InlineChange<str>) -> DiffLine {
    let kind = match change.tag() {
        ChangeTag::Equal => LineKind::Same,
        ChangeTag::Insert => LineKind::Added,
        ChangeTag::Delete => LineKind::Removed,
    };
    let index = change.new_index().or(change.old_index());

    let mut line = DiffLine::new(kind, "");
    line.number = index.map(|index| index + 1);
    for (is_changed, piece) in change.iter_strings_lossy() {
        let start = line.text.len();
        line.text.push_str(piece.trim_end_matches(['\n', '\r']));
        if is_changed {
            line.changed_words.push(start..line.text.len());
        }
    }
    line
}
