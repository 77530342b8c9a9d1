//! A screen's panes in their order: which has the focus, where each is, and when only one shows.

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
    /// Takes each pane's area on a roomy screen, and gives the panes to draw.
    pub fn arrange(&mut self, whole: Rect, shared: &Shared, roomy: &[(P, Rect)]) -> Vec<Placed<P>> {
        let is_small = whole.width < MIN_COLUMNS || whole.height < MIN_ROWS;
        self.shown.clear();
        for &(pane, area) in roomy {
            if !shared.zoomed && !is_small {
                self.shown.push(Placed { pane, area });
            } else if pane == self.focus {
                self.shown.push(Placed { pane, area: whole });
            }
        }
        self.shown.retain(|placed| !placed.area.is_empty());
        self.shown.clone()
    }

    /// Moves the focus one pane along `order`, and from its end round to its start.
    pub fn switch(&mut self, step: PaneStep, order: &[P]) {
        let distance = match step {
            PaneStep::Next => 1,
            PaneStep::Previous => order.len() - 1,
        };
        let current = order.iter().position(|pane| *pane == self.focus);
        self.focus = order[(current.unwrap_or_default() + distance) % order.len()];
    }

    /// The pane under the wheel, once for each step to take in it: `rows` times for the pane of
    /// text, and once for a list.
    pub fn wheel_steps(&self, position: Position, text: P, rows: usize) -> Vec<P> {
        match self.at(position) {
            Some(pane) if pane == text => vec![pane; rows],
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

/// " ✗2 !1", or nothing.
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
