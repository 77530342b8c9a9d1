//! A plan, or two texts, as the lines of a diff with the changed words marked.

use std::path::Path;
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::{Action, Plan};
use crate::base::text::{Span, Text};

const CONTEXT_LINES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    /// The file that the hunks below belong to.
    File {
        created: bool,
    },
    /// A change that has no lines: a move, a link, a removal.
    Note,
    Hunk,
    Same,
    Added,
    Removed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DiffLine {
    pub kind: LineKind,
    pub text: String,
    /// In the new text; for a removed line, in the old.
    pub number: Option<usize>,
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
    /// `name` gives a path as the reader knows it.
    pub fn diff(&self, name: &dyn Fn(&Path) -> String) -> Vec<DiffLine> {
        let mut lines = vec![];
        for action in &self.actions {
            let note = match action {
                Action::Write {
                    path,
                    before,
                    after,
                } => {
                    lines.push(DiffLine::new(
                        LineKind::File {
                            created: before.is_none(),
                        },
                        name(path),
                    ));
                    match (
                        Text::decode(before.as_deref().unwrap_or_default()),
                        Text::decode(after),
                    ) {
                        (Ok(old), Ok(new)) => lines.extend(diff_texts(&old.content, &new.content)),
                        _ => lines.push(DiffLine::new(LineKind::Note, "binary content")),
                    }
                    continue;
                }
                Action::Link { path, target } => {
                    format!("link {} -> {}", name(path), target.display())
                }
                Action::Unlink { path, .. } => format!("unlink {}", name(path)),
                Action::RemoveFolderIfEmpty { .. } | Action::Stage(_) => continue,
                Action::Move { from, to } => format!("move {} -> {}", name(from), name(to)),
                Action::Remove {
                    path,
                    permanent: false,
                } => format!("trash {}", name(path)),
                Action::Remove {
                    path,
                    permanent: true,
                } => format!("delete {} permanently", name(path)),
                Action::Adopt { path, .. } => format!("create {}", name(path)),
            };
            lines.push(DiffLine::new(LineKind::Note, note));
        }
        lines
    }
}

/// The hunks between two texts.
pub fn diff_texts(old: &str, new: &str) -> Vec<DiffLine> {
    let diff = TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_lines(old, new);
    let mut lines = vec![];
    for hunk in diff
        .unified_diff()
        .context_radius(CONTEXT_LINES)
        .iter_hunks()
    {
        lines.push(DiffLine::new(LineKind::Hunk, hunk.header().to_string()));
        for change in hunk
            .ops()
            .iter()
            .flat_map(|op| diff.iter_inline_changes(op))
        {
            let kind = match change.tag() {
                ChangeTag::Equal => LineKind::Same,
                ChangeTag::Insert => LineKind::Added,
                ChangeTag::Delete => LineKind::Removed,
            };
            let mut line = DiffLine::new(kind, "");
            line.number = change
                .new_index()
                .or(change.old_index())
                .map(|index| index + 1);
            for (changed, piece) in change.iter_strings_lossy() {
                let start = line.text.len();
                line.text.push_str(piece.trim_end_matches(['\n', '\r']));
                line.changed_words
                    .extend(changed.then_some(start..line.text.len()));
            }
            lines.push(line);
        }
    }
    lines
}
