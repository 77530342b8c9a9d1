//! Tracks which of a screen's panes has the focus, and where each pane is drawn.

use ratatui::layout::{Position, Rect};
use ratatui::text::Span;

use crate::drift::Severity;
use crate::tui::shared::{Shared, Tally};
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::span;

/// Below either of these, only the focused pane shows.
const MIN_COLUMNS: u16 = 70;
const MIN_ROWS: u16 = 12;

#[derive(Clone, Copy)]
pub enum PaneStep {
    Next,
    Previous,
}

/// A pane, and where it is on screen.
#[derive(Clone, Copy)]
pub struct Placed<P> {
    pub pane: P,
    pub area: Rect,
}

/// `P` is the screen's own enum of panes.
#[derive(Default)]
pub struct Panes<P> {
    pub focus: P,
    /// The panes that showed in the last frame.
    shown: Vec<Placed<P>>,
}

impl<P: Copy + PartialEq> Panes<P> {
    /// Returns the panes to draw. Normally each pane gets its area from `full_layout`. When zoomed
    /// or on a small screen, only the focused pane is drawn, and it fills `whole`.
    pub fn arrange(
        &mut self,
        whole: Rect,
        shared: &Shared,
        full_layout: &[(P, Rect)],
    ) -> Vec<Placed<P>> {
        let is_small = whole.width < MIN_COLUMNS || whole.height < MIN_ROWS;
        self.shown.clear();
        for &(pane, area) in full_layout {
            if !shared.zoomed && !is_small {
                self.shown.push(Placed { pane, area });
            } else if pane == self.focus {
                self.shown.push(Placed { pane, area: whole });
            }
        }
        self.shown.retain(|placed| !placed.area.is_empty());
        self.shown.clone()
    }

    /// Moves the focus to the next or previous pane in `order`, wrapping around at the ends.
    pub fn switch(&mut self, step: PaneStep, order: &[P]) {
        let distance = match step {
            PaneStep::Next => 1,
            PaneStep::Previous => order.len() - 1,
        };
        let current = order.iter().position(|pane| *pane == self.focus);
        self.focus = order[(current.unwrap_or_default() + distance) % order.len()];
    }

    /// Returns the pane under the mouse, repeated once for each step to scroll it by: `rows` times
    /// for `text_pane`, and once for any other pane.
    pub fn wheel_steps(&self, position: Position, text_pane: P, rows: usize) -> Vec<P> {
        match self.at(position) {
            Some(pane) if pane == text_pane => vec![pane; rows],
            Some(pane) => vec![pane],
            None => vec![],
        }
    }

    pub fn at(&self, position: Position) -> Option<P> {
        self.shown
            .iter()
            .find(|placed| placed.area.contains(position))
            .map(|placed| placed.pane)
    }
}

/// Formats the numbers of errors and warnings, as in " ✗2 !1". A count of zero is omitted.
pub fn tally_spans(tally: Tally, theme: &Theme) -> Vec<Span<'static>> {
    let counts = [
        (Severity::Error, tally.errors),
        (Severity::Warning, tally.warnings),
    ];
    let mut spans = vec![];
    for (severity, count) in counts {
        if count > 0 {
            let SeverityLook { sign, style } = theme.severity(severity);
            spans.push(span(format!(" {sign}{count}"), style));
        }
    }
    spans
}

/// Where the first `number` of some spans are, when they are drawn at the right end of a row of `area`.
pub fn area_of_first(spans: &[Span], number: usize, area: Rect, row: usize) -> Rect {
    let columns = |spans: &[Span]| spans.iter().map(Span::width).sum::<usize>() as u16;
    let x = area.right().saturating_sub(columns(spans));
    Rect::new(x, area.y + row as u16, columns(&spans[..number]), 1)
}

/// Two columns, with a dot for what has changed since the user looked at it.
pub fn unseen_mark(is_unseen: bool, theme: &Theme) -> Span<'static> {
    span(if is_unseen { "• " } else { "  " }, theme.accent.bold())
}
