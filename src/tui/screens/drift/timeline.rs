//! A stale document's edits and its sources' commits on one axis of time.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::base::text::{age, ago, truncate};
use crate::drift::TimelineEntry;
use crate::git::Commit;
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

const LABEL_COLUMNS: usize = 10;
const MAX_AXIS_COLUMNS: usize = 60;
const MAX_COMMITS: usize = 8;
const MAX_FILES: usize = 6;
/// A commit's ID and age, which stand before its subject.
const ID_AND_AGE_COLUMNS: usize = 15;

pub fn lines(moments: &[TimelineEntry], theme: &Theme, columns: usize) -> Vec<Line<'static>> {
    let Some(axis) = Axis::spanning(moments, columns) else {
        return vec![];
    };
    let (edits, source_changes): (Vec<_>, Vec<_>) =
        moments.iter().partition(|moment| is_edit(moment));
    let mut lines = vec![
        axis.track("document", &edits, theme.good, theme),
        axis.track("sources", &source_changes, theme.warning, theme),
        axis.scale(theme),
    ];

    let since_last_edit = moments.iter().rev().take_while(|moment| !is_edit(moment));
    for moment in since_last_edit.take(MAX_COMMITS) {
        lines.push(commit_line(&moment.commit, theme, columns));
        lines.push(files_line(moment, theme));
    }
    lines
}

/// Whether it is an edit of the document itself.
fn is_edit(moment: &TimelineEntry) -> bool {
    moment.sources.is_empty()
}

/// From the time of the first commit to that of the last.
struct Axis {
    first: i64,
    last: i64,
    columns: usize,
}

impl Axis {
    fn spanning(moments: &[TimelineEntry], pane_columns: usize) -> Option<Self> {
        let times = moments.iter().map(|moment| moment.commit.time);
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

    /// A line with a dot for each moment.
    fn track(
        &self,
        label: &str,
        moments: &[&TimelineEntry],
        dot: Style,
        theme: &Theme,
    ) -> Line<'static> {
        let mut cells = vec![span("─", theme.border); self.columns];
        for moment in moments {
            cells[self.column_of(moment.commit.time)] = span("●", dot);
        }
        let mut spans = vec![span(format!("{label:<LABEL_COLUMNS$}"), theme.dim)];
        spans.extend(cells);
        Line::from(spans)
    }

    /// How long ago each end was.
    fn scale(&self, theme: &Theme) -> Line<'static> {
        let start = ago(self.first);
        let end = ago(self.last);
        let rest = self.columns.saturating_sub(start.len());
        let indent = " ".repeat(LABEL_COLUMNS);
        span(format!("{indent}{start}{end:>rest$}"), theme.dim).into()
    }
}

fn commit_line(commit: &Commit, theme: &Theme, columns: usize) -> Line<'static> {
    let room = columns.saturating_sub(ID_AND_AGE_COLUMNS + 1);
    Line::from(vec![
        span(commit.short_id(), theme.constant),
        span(format!(" {:>5}  ", age(commit.time)), theme.dim),
        span(truncate(&commit.subject, room), Style::new()),
    ])
}

fn files_line(moment: &TimelineEntry, theme: &Theme) -> Line<'static> {
    let mut spans = vec![span(" ".repeat(ID_AND_AGE_COLUMNS), Style::new())];
    for (status_letter, path) in moment.sources.iter().take(MAX_FILES) {
        let file = match status_letter {
            'A' => span(format!("+{path} "), theme.added),
            'D' => span(format!("-{path} "), theme.removed),
            _ => span(format!("{path} "), theme.dim),
        };
        spans.push(file);
    }
    Line::from(spans)
}
