//! The rows above the panes: the totals, how much holds, and when the drift began.

use std::time::SystemTime;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::DriftScreen;
use super::list::RuleCount;
use crate::base::text::{ago, count, thousands, unix_seconds};
use crate::drift::{Awaited, Severity};
use crate::tui::shared::{DriftScope, DriftView};
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::{Canvas, span};

const PLOT_COLUMNS: usize = 16;
const HEIGHTS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

type Spans = Vec<Span<'static>>;

impl DriftScreen {
    pub(super) fn has_second_summary_row(&self, view: &DriftView) -> bool {
        !self.list.by_rule.is_empty() || !view.report.notes.is_empty()
    }

    pub(super) fn draw_summary(&self, canvas: &mut Canvas, area: Rect, view: &DriftView) {
        let theme = canvas.theme;
        let totals = self.totals(view, theme);
        let mut right = vec![];
        if self.list.fixable > 0 {
            right.push(span(format!("{} fixable", self.list.fixable), theme.good));
        }
        let used = Line::from([totals.clone(), right.clone()].concat()).width();
        let mut extents = extents(view).into_iter();
        let extent = extents.find(|words| used + words.len() + 2 < area.width.into());
        right.extend(extent.map(|words| span(format!("  {words}"), theme.dim)));
        canvas.left_and_right(area, 0, totals, right);

        let mut left = vec![];
        for note in &view.report.notes {
            left.push(span(format!("{note}  "), theme.warning));
        }
        let plot = plot(&self.list.causes, unix_seconds(SystemTime::now()), theme);
        let mut used = Line::from([left.clone(), plot.clone()].concat()).width();
        for RuleCount { rule, findings } in &self.list.by_rule {
            let number = format!("{findings}  ");
            used += rule.len() + 1 + number.len();
            if used < area.width.into() {
                left.extend([
                    span(format!("{rule} "), theme.dim),
                    span(number, Style::new()),
                ]);
            }
        }
        // A note has more to say than the plot.
        let has_room = view.report.notes.is_empty() || used < area.width.into();
        canvas.left_and_right(area, 1, left, if has_room { plot } else { vec![] });
    }

    fn totals(&self, view: &DriftView, theme: &Theme) -> Spans {
        let counts = &self.list.counts;
        if let Some(awaited) = view.awaited {
            return self.still_looking(awaited, theme);
        }
        if self.scope != DriftScope::AllDrift {
            let sections = count(counts.total() - self.list.fixable, "section");
            return vec![span(
                format!("{sections} for a person to read"),
                Style::new(),
            )];
        }
        vec![
            self.severity_total(Severity::Error, counts.errors, theme),
            self.severity_total(Severity::Warning, counts.warnings, theme),
            self.severity_total(Severity::Hint, counts.hints, theme),
        ]
    }

    /// Stands in place of the totals, which an early report would get wrong.
    fn still_looking(&self, awaited: Awaited, theme: &Theme) -> Spans {
        let what = match awaited {
            Awaited::History => "git's history",
            Awaited::SlowRules => "the names in the code",
        };
        let listed = self.list.listed().count();
        vec![
            span("Still looking… ", theme.accent.bold()),
            span(format!("{listed} so far, reading {what}"), Style::new()),
        ]
    }

    fn severity_total(&self, severity: Severity, number: usize, theme: &Theme) -> Span<'static> {
        let SeverityLook { sign, style } = theme.severity(severity);
        let total = count(number, severity.word());
        if number == 0 {
            span(format!("{sign} {total}  "), theme.dim)
        } else if severity == Severity::Hint && !self.list.filter.include_hints {
            span(format!("{sign} {total} hidden  "), theme.dim)
        } else {
            span(format!("{sign} {total}  "), style.bold())
        }
    }
}

/// Ways to say how much was checked, the longest first.
fn extents(view: &DriftView) -> Vec<String> {
    let files = count(view.report.files, "file");
    let claims = view.report.claims;
    if claims.checked() == 0 || view.awaited.is_some() {
        return vec![files];
    }
    // Rounded down, so that 100% means all.
    let holding = format!("{}% hold", claims.holding * 100 / claims.checked());
    let checked = match claims.checked() {
        1 => "1 claim".to_owned(),
        claims => format!("{} claims", thousands(claims)),
    };
    vec![
        format!("{checked} in {files}, {holding}"),
        format!("{checked}, {holding}"),
        holding,
    ]
}

/// How many findings began in each stretch of time. `times` are in order.
fn plot(times: &[i64], now: i64, theme: &Theme) -> Spans {
    let Some(&first) = times.first() else {
        return vec![];
    };
    let duration = (now - first).max(0) as usize + 1;
    let mut counts = [0; PLOT_COLUMNS];
    for time in times {
        let column = (time - first) as usize * PLOT_COLUMNS / duration;
        counts[column.min(PLOT_COLUMNS - 1)] += 1;
    }
    let most = counts.into_iter().max().unwrap_or(1);

    let mut spans = vec![span(format!("began {} ", ago(first)), theme.dim)];
    for count in counts {
        let height = usize::div_ceil(count * (HEIGHTS.len() - 1), most);
        let style = if count == 0 {
            theme.border
        } else {
            theme.warning
        };
        spans.push(span(HEIGHTS[height].to_string(), style));
    }
    spans.push(span(" now", theme.dim));
    spans
}
