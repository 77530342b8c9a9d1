//! A stale document's edits and its sources' commits on one axis of time.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::base::text::{age, ago, truncate};
use crate::drift::Moment;
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

const LABEL_COLUMNS: usize = 10;
const MAX_AXIS_COLUMNS: usize = 60;
const MAX_COMMITS: usize = 8;

pub fn lines(moments: &[Moment], theme: &Theme, columns: usize) -> Vec<Line<'static>> {
    let times = || moments.iter().map(|moment| moment.commit.time);
    let (Some(first), Some(last)) = (times().min(), times().max()) else {
        return vec![];
    };
    let axis = columns
        .saturating_sub(LABEL_COLUMNS)
        .clamp(1, MAX_AXIS_COLUMNS);
    let track = |label: &str, of_sources: bool, style: Style| {
        let mut marked = vec![false; axis];
        for moment in moments
            .iter()
            .filter(|moment| moment.sources.is_empty() != of_sources)
        {
            marked[((moment.commit.time - first) * (axis as i64 - 1) / (last - first).max(1))
                as usize] = true;
        }
        let marks = marked.into_iter().map(|marked| {
            if marked {
                span("●", style)
            } else {
                span("─", theme.border)
            }
        });
        [span(format!("{label:<LABEL_COLUMNS$}"), theme.dim)]
            .into_iter()
            .chain(marks)
            .collect::<Line>()
    };
    let (start, end) = (ago(first), ago(last));
    let scale = span(
        format!(
            "{:LABEL_COLUMNS$}{start}{end:>rest$}",
            "",
            rest = axis.saturating_sub(start.len())
        ),
        theme.dim,
    );
    let mut lines = vec![
        track("document", false, theme.good),
        track("sources", true, theme.warning),
        scale.into(),
    ];
    for Moment { commit, sources } in moments
        .iter()
        .rev()
        .take_while(|moment| !moment.sources.is_empty())
        .take(MAX_COMMITS)
    {
        let subject = truncate(&commit.subject, columns.saturating_sub(16));
        lines.push(
            vec![
                span(commit.short_id(), theme.constant),
                span(format!(" {:>5}  ", age(commit.time)), theme.dim),
                span(subject, Style::new()),
            ]
            .into(),
        );
        let file = |(how, path): &(char, String)| match how {
            'A' => span(format!("+{path} "), theme.added),
            'D' => span(format!("-{path} "), theme.removed),
            _ => span(format!("{path} "), theme.dim),
        };
        lines.push(
            [span(" ".repeat(15), Style::new())]
                .into_iter()
                .chain(sources.iter().take(6).map(file))
                .collect(),
        );
    }
    lines
}
