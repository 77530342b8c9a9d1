//! The top row: the tabs on the left, and the active task and the branch on the right.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::Button;
use crate::base::text::{truncate, width};
use crate::store::TaskId;
use crate::tui::screens::{Screens, Tab};
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, span};

/// The task's name is never cut shorter than this.
const MIN_NAME_COLUMNS: usize = 6;
/// The dot before the task's name, and the spaces on both sides of the name.
const NAME_MARGIN_COLUMNS: usize = 3;

/// A tab gives up its name for this much of the task's.
const MAX_KEPT_NAME_COLUMNS: usize = 12;
const FIRST_TO_LOSE_NAME: [Tab; 7] = [
    Tab::Agents,
    Tab::Records,
    Tab::Git,
    Tab::Project,
    Tab::Context,
    Tab::Recent,
    Tab::Drift,
];

type Spans = Vec<Span<'static>>;

/// How a tab is drawn.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Current,
    Named,
    /// Without its name, on a narrow screen.
    KeyOnly,
}

/// Draws the row, and returns where each tab is.
pub fn draw(canvas: &mut Canvas, area: Rect, screens: &Screens, shared: &Shared) -> Vec<Button> {
    let room = usize::from(area.width);
    let mut tabs = all_tabs(canvas, screens.tab, shared);
    let task_columns = match shared.active() {
        Some(id) => width(&id.task).min(MAX_KEPT_NAME_COLUMNS) + NAME_MARGIN_COLUMNS + 1,
        None => 0,
    };
    // When space is short the gaps go first, and then the names of the screens that are least used.
    for tab in FIRST_TO_LOSE_NAME {
        if total_columns(&tabs) + task_columns > room && tab != screens.tab {
            let position = Tab::ALL.iter().take_while(|other| **other != tab).count();
            tabs[position] = tab_spans(canvas, tab, Look::KeyOnly, shared);
        }
    }
    let has_gaps = total_columns(&tabs) + tabs.len() + task_columns <= room;

    let mut left = vec![];
    let mut buttons = vec![];
    for (tab, mut spans) in Tab::ALL.into_iter().zip(tabs) {
        let is_last = Tab::ALL.last() == Some(&tab);
        if has_gaps || is_last {
            spans.push(Span::raw(" "));
        }
        let x = area.x + columns(&left) as u16;
        buttons.push(Button {
            area: Rect::new(x, area.y, columns(&spans) as u16, 1),
            command: tab.command(),
        });
        left.extend(spans);
    }

    let room_left = room.saturating_sub(columns(&left));
    let branch = screens.current().branch();
    let right = fitting_status(shared.active(), branch.as_deref(), room_left, canvas.theme);
    // The two sides are drawn apart, since the last tab ends with a space already.
    canvas.left_and_right(area, 0, vec![], right);
    canvas.line(area, 0, &left.into());
    buttons
}

fn all_tabs(canvas: &Canvas, current: Tab, shared: &Shared) -> Vec<Spans> {
    let mut tabs = vec![];
    for tab in Tab::ALL {
        let look = if tab == current {
            Look::Current
        } else {
            Look::Named
        };
        tabs.push(tab_spans(canvas, tab, look, shared));
    }
    tabs
}

fn tab_spans(canvas: &Canvas, tab: Tab, look: Look, shared: &Shared) -> Spans {
    let theme = canvas.theme;
    let key = format!(" {}", canvas.keys.key(tab.command()));
    let mut spans = match look {
        Look::Current => {
            let style = theme.accent.bold();
            vec![span(key + " ", style), span(tab.name(), style.underlined())]
        }
        Look::Named => {
            let name = format!(" {}", tab.name());
            vec![span(key, theme.dim), span(name, Style::new())]
        }
        Look::KeyOnly => vec![span(key, theme.dim)],
    };

    if let Some(badge) = shared.badge(tab) {
        let style = match badge.severity {
            Some(severity) => theme.severity(severity).style,
            None if tab == Tab::Recent => theme.accent,
            None => theme.dim,
        };
        spans.push(span(format!(" ({})", badge.count), style));
    } else if tab == Tab::Drift && shared.drift.is_none() {
        spans.push(span(" …", theme.dim));
    }
    spans
}

/// The longest status that fits. The domain is dropped first, and then the branch.
fn fitting_status(
    active: Option<&TaskId>,
    branch: Option<&str>,
    room: usize,
    theme: &Theme,
) -> Spans {
    let full_name = match active {
        Some(id) => format!("{} / {}", id.domain, id.task),
        None => "no active task".to_owned(),
    };
    let task = active.map_or("", |id| &id.task);
    let name_columns = room.saturating_sub(NAME_MARGIN_COLUMNS);
    let cut_task = truncate(task, name_columns.max(MIN_NAME_COLUMNS));

    let fullest_first = [
        status(active, &full_name, branch, theme),
        status(active, task, branch, theme),
        status(active, &cut_task, None, theme),
    ];
    fullest_first
        .into_iter()
        .find(|spans| columns(spans) <= room)
        .unwrap_or_default()
}

fn status(active: Option<&TaskId>, name: &str, branch: Option<&str>, theme: &Theme) -> Spans {
    let mut spans = match active {
        Some(_) => vec![span("● ", theme.good), span(name, Style::new())],
        None => vec![span(name, theme.dim)],
    };
    if let Some(branch) = branch {
        spans.push(span(format!("  {branch}"), theme.dim));
    }
    spans.push(Span::raw(" "));
    spans
}

fn columns(spans: &[Span]) -> usize {
    spans.iter().map(Span::width).sum()
}

fn total_columns(tabs: &[Spans]) -> usize {
    tabs.iter().map(|spans| columns(spans)).sum()
}
