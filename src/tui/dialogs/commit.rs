//! The commit dialog: the changes, and a message to edit. A failure shows git's words and keeps the message.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::{Dialog, Reply, columns, key, take_rows};
use crate::author::Proposal;
use crate::git::{ChangeKind, Pick};
use crate::text::{count, truncate_start};
use crate::tui::actions;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, TextBox, span, wrap};

const COLUMNS: usize = 76;
const MESSAGE_ROWS: usize = 5;

pub struct CommitDialog {
    proposal: Proposal,
    message: TextBox,
    failure: String,
}

impl CommitDialog {
    pub fn new(proposal: Proposal, kept_message: Option<String>) -> Self {
        let mut message = TextBox::lines(
            kept_message.as_ref().unwrap_or(&proposal.message).lines().map(str::to_owned).collect(),
        );
        message.go_to(1, usize::MAX);
        Self { proposal, message, failure: String::new() }
    }
}

impl Dialog for CommitDialog {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        let message = self.message.text();
        match key(input) {
            Some((KeyCode::Esc, _)) => {
                let typed = (message.trim() != self.proposal.message.trim())
                    .then(|| (self.proposal.subject.clone(), message));
                Reply::CloseAnd(Box::new(|app| app.unsent_message = typed))
            }
            Some((KeyCode::Char('s'), true)) => {
                let proposal = Proposal { message, ..self.proposal.clone() };
                self.failure.clear();
                Reply::Do(Box::new(|app| actions::commit::commit(app, proposal)))
            }
            _ => {
                self.message.input(input);
                Reply::Stay
            }
        }
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::fixed("ctrl-s", "commit"),
            Hint::fixed("ctrl-a", "select all"),
            Hint::fixed("esc", "cancel"),
        ]
    }

    fn fail(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, columns, changes) = (canvas.theme, columns(area, COLUMNS), &self.proposal.picks);
        let spare = usize::from(area.height).saturating_sub(2);
        let message_rows = MESSAGE_ROWS.min(spare / 3).max(1);
        let mut failure = wrap::text(&self.failure, theme.error, columns);
        // git gives its reason last.
        failure.drain(..failure.len().saturating_sub(spare.saturating_sub(message_rows + 4)));
        let room = spare.saturating_sub(message_rows + failure.len() + 2).max(1);
        let shown = if changes.len() > room { room - 1 } else { changes.len() };
        let line = |Pick { change, .. }: &Pick| {
            let style = if matches!(change.kind, ChangeKind::Deleted | ChangeKind::Conflicted) {
                theme.removed
            } else {
                theme.added
            };
            Line::from(vec![
                span(format!("{:<9}", change.kind.word()), style),
                span(truncate_start(&change.path, columns.saturating_sub(9)), Style::new()),
            ])
        };
        let mut files: Vec<Line> = changes[..shown].iter().map(line).collect();
        files.extend(
            (shown < changes.len())
                .then(|| span(format!("and {} more", changes.len() - shown), theme.dim).into()),
        );

        let title = format!("Commit {}", self.proposal.subject);
        let inside = canvas.dialog(
            area,
            &title,
            columns,
            message_rows + 1 + files.len() + failure.len() + usize::from(!failure.is_empty()),
        );
        let mut rest = inside;
        self.message.draw(canvas, take_rows(&mut rest, message_rows), true);
        canvas.rule(take_rows(&mut rest, 1), &count(changes.len(), "file"));
        canvas.lines(take_rows(&mut rest, files.len() + 1), &files);
        canvas.lines(rest, &failure);
        canvas.answers(inside, &self.hints());
    }
}
