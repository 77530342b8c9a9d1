//! A screen's panes in their order: which has the focus, where each is, and when only one shows.

use ratatui::layout::{Position, Rect};
use ratatui::text::Span;

use crate::drift::Severity;
use crate::tui::shared::{Shared, Tally};
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

/// Below either of these, only the focused pane shows.
const MIN_COLUMNS: u16 = 70;
const MIN_ROWS: u16 = 12;

#[derive(Clone, Copy)]
pub enum PaneStep {
    Next,
    Previous,
}

#[derive(Default)]
pub struct Panes<P> {
    pub focus: P,
    /// As last laid out. A pane that does not show has no area.
    areas: Vec<(P, Rect)>,
}

impl<P: Copy + PartialEq> Panes<P> {
    /// Takes the layout for a roomy screen, and gives the panes to draw.
    pub fn arrange(&mut self, area: Rect, shared: &Shared, roomy: &[(P, Rect)]) -> Vec<(P, Rect)> {
        let single = shared.zoomed || area.width < MIN_COLUMNS || area.height < MIN_ROWS;
        let alone = |pane: P| if pane == self.focus { area } else { Rect::ZERO };
        self.areas = roomy
            .iter()
            .map(|&(pane, own)| (pane, if single { alone(pane) } else { own }))
            .collect();
        self.areas
            .iter()
            .copied()
            .filter(|(_, area)| !area.is_empty())
            .collect()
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

    /// The pane under the wheel, once for each step to take in it: `rows` in the pane of text, and one in a list.
    pub fn wheeled(&self, position: Position, text: P, rows: usize) -> Vec<P> {
        self.at(position)
            .map(|pane| vec![pane; if pane == text { rows } else { 1 }])
            .unwrap_or_default()
    }

    pub fn at(&self, position: Position) -> Option<P> {
        self.areas
            .iter()
            .find(|(_, area)| area.contains(position))
            .map(|(pane, _)| *pane)
    }
}

/// " ✗2 !1", or nothing.
pub fn tally_spans(tally: Tally, theme: &Theme) -> Vec<Span<'static>> {
    let counts = [
        (Severity::Error, tally.errors),
        (Severity::Warning, tally.warnings),
    ]
    .into_iter()
    .filter(|(_, number)| *number > 0);
    counts
        .map(|(severity, number)| (theme.severity(severity), number))
        .map(|((sign, style), number)| span(format!(" {sign}{number}"), style))
        .collect()
}
