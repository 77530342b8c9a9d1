//! A timeline that compares a stale document's edits with the commits to its sources.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::base::text::{age, ago, truncate};
use crate::drift::{SourceChange, TimelineEntry};
use crate::git::Commit;
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

const LABEL_COLUMNS: usize = 10;
const MAX_AXIS_COLUMNS: usize = 60;
const MAX_COMMITS: usize = 8;
const MAX_FILES: usize = 6;
/// The width of the ID and age that come before a commit's subject.
const ID_AND_AGE_COLUMNS: usize = 15;
const RIGHT_MARGIN: usize = 1;

pub fn lines(entries: &[TimelineEntry], theme: &Theme, columns: usize) -> Vec<Line<'static>> {
    let Some(axis) = Axis::spanning(entries, columns) else {
        return vec![];
    };
    let (edits, source_changes): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| is_edit(entry));
    let mut lines = vec![
        axis.track("document", &edits, theme.good, theme),
        axis.track("sources", &source_changes, theme.warning, theme),
        axis.scale(theme),
    ];

    let since_last_edit = entries.iter().rev().take_while(|entry| !is_edit(entry));
    for entry in since_last_edit.take(MAX_COMMITS) {
        lines.push(commit_line(&entry.commit, theme, columns));
        lines.push(files_line(entry, theme));
    }
    lines
}

/// Whether the entry is an edit of the document itself. Such an entry lists no sources.
fn is_edit(entry: &TimelineEntry) -> bool {
    entry.sources.is_empty()
}

/// The time axis, from the first commit to the last. Times are in Unix seconds.
struct Axis {
    first: i64,
    last: i64,
    columns: usize,
}

impl Axis {
    fn spanning(entries: &[TimelineEntry], pane_columns: usize) -> Option<Self> {
        let times = entries.iter().map(|entry| entry.commit.time);
        let room = pane_columns.saturating_sub(LABEL_COLUMNS);
        Some(Self {
            first: times.clone().min()?,
            last: times.max()?,
            columns: room.clamp(1, MAX_AXIS_COLUMNS),
        })
    }

    fn column_of(&self, time: i64) -> usize {
        let last_column = self.columns as i64 - 1;
        let duration = (self.last - self.first).max(1);
        ((time - self.first) * last_column / duration) as usize
    }

    /// Builds a labelled line with a dot for each entry.
    fn track(
        &self,
        label: &str,
        entries: &[&TimelineEntry],
        dot: Style,
        theme: &Theme,
    ) -> Line<'static> {
        let mut cells = vec![span("─", theme.border); self.columns];
        for entry in entries {
            cells[self.column_of(entry.commit.time)] = span("●", dot);
        }
        let mut spans = vec![span(format!("{label:<LABEL_COLUMNS$}"), theme.dim)];
        spans.extend(cells);
        Line::from(spans)
    }

    /// Builds the line that labels both ends of the axis with their age.
    fn scale(&self, theme: &Theme) -> Line<'static> {
        let start = ago(self.first);
        let end = ago(self.last);
        let rest = self.columns.saturating_sub(start.len());
        let indent = " ".repeat(LABEL_COLUMNS);
        span(format!("{indent}{start}{end:>rest$}"), theme.dim).into()
    }
}

fn commit_line(commit: &Commit, theme: &Theme, columns: usize) -> Line<'static> {
    let room = columns.saturating_sub(ID_AND_AGE_COLUMNS + RIGHT_MARGIN);
    Line::from(vec![
        span(commit.short_id(), theme.constant),
        span(format!(" {:>5}  ", age(commit.time)), theme.dim),
        span(truncate(&commit.subject, room), Style::new()),
    ])
}

fn files_line(entry: &TimelineEntry, theme: &Theme) -> Line<'static> {
    let mut spans = vec![span(" ".repeat(ID_AND_AGE_COLUMNS), Style::new())];
    for SourceChange { status, path } in entry.sources.iter().take(MAX_FILES) {
        // These are git's status letters: A for added and D for deleted.
        let file = match status {
            'A' => span(format!("+{path} "), theme.added),
            'D' => span(format!("-{path} "), theme.removed),
            _ => span(format!("{path} "), theme.dim),
        };
        spans.push(file);
    }
    Line::from(spans)
}
