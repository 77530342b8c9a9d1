//! The commit dialog: the changes, what is left out, drift in them, and a message to edit.
//! A failure shows git's words and keeps the message.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::{Action, Checklist, Dialog, Reply, columns, key, take_rows};
use crate::base::text::{count, truncate, truncate_start};
use crate::drift::Report;
use crate::git::{ChangeKind, Content, Pick};
use crate::tui::actions;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, TextBox, span, wrap};
use crate::workflow::commit::{Held, Proposal};

const COLUMNS: usize = 76;
const MESSAGE_ROWS: usize = 5;
const MAX_WARNINGS: usize = 4;

pub struct CommitDialog {
    proposal: Proposal,
    message: TextBox,
    drift: Vec<String>,
    can_fix: bool,
    failure: String,
}

impl CommitDialog {
    pub fn new(proposal: Proposal, errors: &[Report], kept_message: Option<String>) -> Self {
        let mut message = TextBox::lines(
            kept_message
                .as_ref()
                .unwrap_or(&proposal.message)
                .lines()
                .map(str::to_owned)
                .collect(),
        );
        message.go_to(1, usize::MAX);
        let findings = || errors.iter().flat_map(|report| &report.findings);
        let drift = findings()
            .map(|finding| format!("{}:{} {}", finding.path, finding.line(), finding.message))
            .collect();
        Self {
            proposal,
            message,
            drift,
            can_fix: findings().any(|finding| finding.auto),
            failure: String::new(),
        }
    }

    /// Runs an action, and first keeps the message if the user has written it.
    fn keeping_message(
        &self,
        action: impl FnOnce(&mut crate::tui::app::App, Proposal) + 'static,
    ) -> Action {
        let (proposal, message) = (self.proposal.clone(), self.message.text());
        Box::new(move |app| {
            app.unsent_message = (message.trim() != proposal.message.trim())
                .then(|| (proposal.subject.clone(), message));
            action(app, proposal);
        })
    }

    fn warnings(&self, theme: &Theme, columns: usize) -> Vec<Line<'static>> {
        let secrets = self.proposal.held_for(Held::Secret).map(|path| {
            (
                format!("! {path} may hold a secret, and is left out"),
                theme.warning,
            )
        });
        let unstaged = Some(self.proposal.held_for(Held::Unstaged).count())
            .filter(|left| *left > 0)
            .map(|left| {
                (
                    format!("{} left out", count(left, "other change")),
                    theme.dim,
                )
            });
        let all = secrets
            .chain(
                self.drift
                    .iter()
                    .map(|error| (format!("✗ {error}"), theme.error)),
            )
            .take(MAX_WARNINGS)
            .chain(unstaged);
        all.map(|(words, style)| span(truncate(&words, columns), style).into())
            .collect()
    }
}

/// A file's line in a list of what is being committed.
pub(super) fn file_line(
    pick: &Pick,
    is_part: bool,
    theme: &Theme,
    columns: usize,
) -> Line<'static> {
    let style = if matches!(
        pick.change.kind,
        ChangeKind::Deleted | ChangeKind::Conflicted
    ) {
        theme.removed
    } else {
        theme.added
    };
    let in_part = is_part
        || matches!(pick.content, Content::Part(_))
        || (pick.content == Content::Staged && pick.change.unstaged);
    let note = if in_part { " (some lines)" } else { "" };
    let path = truncate_start(&pick.change.path, columns.saturating_sub(9 + note.len()));
    Line::from(vec![
        span(format!("{:<9}", pick.change.kind.word()), style),
        span(path, Style::new()),
        span(note, theme.dim),
    ])
}

fn choose_files(proposal: Proposal) -> Checklist {
    let all: Vec<(String, Option<Held>)> = proposal
        .paths()
        .map(|path| (path.to_owned(), None))
        .chain(
            proposal
                .held
                .iter()
                .map(|(pick, why)| (pick.change.path.clone(), Some(*why))),
        )
        .collect();
    let lines = all
        .iter()
        .map(|(path, held)| {
            (
                path.clone(),
                if *held == Some(Held::Secret) {
                    "may hold a secret"
                } else {
                    ""
                }
                .to_owned(),
            )
        })
        .collect();
    let ticked = all.iter().map(|(_, held)| held.is_none()).collect();
    let done = move |app: &mut _, ticks: Vec<bool>| {
        let mut proposal = proposal.clone();
        proposal.choose(|path| {
            all.iter()
                .zip(&ticks)
                .any(|((own, _), ticked)| *ticked && own == path)
        });
        actions::commit::show(app, proposal);
    };
    Checklist::new(
        "Files to commit",
        "Only the ticked files go into the commit.",
        lines,
        done,
    )
    .ticked(ticked)
}

impl Dialog for CommitDialog {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        let message = self.message.text();
        match key(input) {
            Some((KeyCode::Esc, _)) => Reply::CloseAnd(self.keeping_message(|_, _| ())),
            Some((KeyCode::Char('s'), true)) => {
                self.failure.clear();
                Reply::Do(self.keeping_message(|app, proposal| {
                    actions::commit::commit(app, Proposal::worded(proposal, message))
                }))
            }
            Some((KeyCode::Char('f'), true)) if self.can_fix => {
                Reply::Do(self.keeping_message(actions::commit::fix))
            }
            Some((KeyCode::Char('o'), true))
                if self.proposal.paths().count() + self.proposal.held.len() > 0 =>
            {
                Reply::Do(self.keeping_message(|app, proposal| app.open(choose_files(proposal))))
            }
            _ => {
                self.message.input(input);
                Reply::Stay
            }
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let fix = self.can_fix.then(|| Hint::fixed("ctrl-f", "fix drift"));
        [Hint::fixed("ctrl-s", "commit")]
            .into_iter()
            .chain(fix)
            .chain([
                Hint::fixed("ctrl-o", "choose files"),
                Hint::fixed("esc", "cancel"),
            ])
            .collect()
    }

    fn fail(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, columns, picks) = (canvas.theme, columns(area, COLUMNS), &self.proposal.picks);
        let spare = usize::from(area.height).saturating_sub(2);
        let message_rows = MESSAGE_ROWS.min(spare / 3).max(1);
        let mut below = self.warnings(theme, columns);
        below.extend(wrap::text(&self.failure, theme.error, columns));
        // git gives its reason last.
        below.drain(
            ..below
                .len()
                .saturating_sub(spare.saturating_sub(message_rows + 3)),
        );
        let room = spare.saturating_sub(message_rows + below.len() + 2).max(1);
        let shown = if picks.len() > room {
            room - 1
        } else {
            picks.len()
        };
        let mut files: Vec<Line> = picks[..shown]
            .iter()
            .map(|pick| file_line(pick, false, theme, columns))
            .collect();
        files.extend(
            (shown < picks.len())
                .then(|| span(format!("and {} more", picks.len() - shown), theme.dim).into()),
        );

        let rows = message_rows + 1 + files.len() + below.len() + usize::from(!below.is_empty());
        let inside = canvas.dialog(
            area,
            &format!("Commit {}", self.proposal.subject),
            columns,
            rows,
        );
        let mut rest = inside;
        self.message
            .draw(canvas, take_rows(&mut rest, message_rows), true);
        canvas.rule(take_rows(&mut rest, 1), &count(picks.len(), "file"));
        canvas.lines(take_rows(&mut rest, files.len() + 1), &files);
        canvas.lines(rest, &below);
        canvas.answers(inside, &self.hints());
    }
}
