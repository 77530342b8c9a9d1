//! The commit dialog: the changes, what is left out, drift in them, and a message to edit.
//! If the commit fails, the dialog shows git's error and keeps the message.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::checklist::Checkbox;
use super::keys::{has_ctrl, key_code};
use super::{Action, Checklist, Dialog, FRAME_ROWS, Reply, fit_columns, keep_last, take_rows};
use crate::base::text::{count, truncate, truncate_start};
use crate::drift::Report;
use crate::edit::typing::Caret;
use crate::git::{ChangeKind, Content, Pick};
use crate::tui::actions;
use crate::tui::app::{App, UnsentMessage};
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Focus, TextBox, span, wrap};
use crate::workflow::commit::{Held, Proposal};

const COLUMNS: usize = 76;
const MESSAGE_ROWS: usize = 5;
const MAX_WARNINGS: usize = 4;
/// The rule above the files, and the blank row below them.
const SEPARATOR_ROWS: usize = 2;
/// The width of the word before a file's path, such as "modified".
const KIND_COLUMNS: usize = 9;

pub struct CommitDialog {
    proposal: Proposal,
    message: TextBox,
    /// The drift errors in the files, a line for each.
    drift: Vec<String>,
    /// Whether any of those errors has an automatic fix.
    can_fix: bool,
    failure: String,
}

impl CommitDialog {
    /// A `kept_message`, which the user typed earlier, replaces the proposed one.
    pub fn new(proposal: Proposal, errors: &[Report], kept_message: Option<String>) -> Self {
        let text = kept_message.as_ref().unwrap_or(&proposal.message);
        let mut message = TextBox::lines(text.lines().map(str::to_owned).collect());
        // The cursor starts at the end of the first line.
        message.move_to(Caret::new(0, usize::MAX));

        let mut drift = vec![];
        let mut can_fix = false;
        for finding in errors.iter().flat_map(|report| &report.findings) {
            let line = finding.line();
            drift.push(format!("{}:{line} {}", finding.path, finding.message));
            can_fix |= finding.auto;
        }
        Self {
            proposal,
            message,
            drift,
            can_fix,
            failure: String::new(),
        }
    }

    /// Wraps an action so that it first keeps the message, if the user has changed it.
    fn keeping_message(&self, action: impl FnOnce(&mut App, Proposal) + 'static) -> Action {
        let proposal = self.proposal.clone();
        let message = self.message.text();
        Box::new(move |app| {
            app.unsent_message = if message.trim() == proposal.message.trim() {
                None
            } else {
                Some(UnsentMessage {
                    place_name: proposal.place_name.clone(),
                    text: message,
                })
            };
            action(app, proposal);
        })
    }

    fn commit(&mut self) -> Reply {
        self.failure.clear();
        let message = self.message.text();
        Reply::Do(self.keeping_message(|app, proposal| {
            actions::commit::commit(app, proposal.with_message(message));
        }))
    }

    fn has_files_to_choose(&self) -> bool {
        self.proposal.paths().next().is_some() || !self.proposal.held.is_empty()
    }

    /// The secrets, the drift errors, and how many other changes are left out.
    fn warnings(&self, theme: &Theme, columns: usize) -> Vec<Line<'static>> {
        let line = |words: String, style| Line::from(span(truncate(&words, columns), style));
        let mut lines = vec![];
        for warning in held_warnings(&self.proposal).into_iter().take(MAX_WARNINGS) {
            lines.push(line(warning, theme.warning));
        }
        for error in self.drift.iter().take(MAX_WARNINGS - lines.len()) {
            lines.push(line(format!("✗ {error}"), theme.error));
        }

        let others = self.proposal.held_for(Held::Unstaged).count()
            + self.proposal.held_for(Held::Hidden).count();
        if others > 0 {
            let words = format!("{} left out", count(others, "other change"));
            lines.push(line(words, theme.dim));
        }
        lines
    }

    /// The files in at most `rows` lines. If they do not all fit, the last line counts the rest.
    fn file_lines(&self, theme: &Theme, columns: usize, rows: usize) -> Vec<Line<'static>> {
        let picks = &self.proposal.picks;
        let shown = if picks.len() > rows {
            rows - 1
        } else {
            picks.len()
        };
        let mut lines = vec![];
        for pick in &picks[..shown] {
            lines.push(file_line(pick, Portion::of(pick), theme, columns));
        }
        if shown < picks.len() {
            let words = format!("and {} more", picks.len() - shown);
            lines.push(span(words, theme.dim).into());
        }
        lines
    }
}

/// How much of a file's change goes into a commit.
#[derive(Clone, Copy)]
pub(super) enum Portion {
    Whole,
    SomeLines,
}

impl Portion {
    pub(super) fn of(pick: &Pick) -> Self {
        match pick.content {
            Content::Part(_) => Self::SomeLines,
            Content::Staged if pick.change.unstaged => Self::SomeLines,
            _ => Self::Whole,
        }
    }
}

/// A file's line in a list of what is being committed.
pub(super) fn file_line(
    pick: &Pick,
    portion: Portion,
    theme: &Theme,
    columns: usize,
) -> Line<'static> {
    let style = match pick.change.kind {
        ChangeKind::Deleted | ChangeKind::Conflicted => theme.removed,
        _ => theme.added,
    };
    let note = match portion {
        Portion::Whole => "",
        Portion::SomeLines => " (some lines)",
    };
    let room = columns.saturating_sub(KIND_COLUMNS + note.len());
    Line::from(vec![
        span(format!("{:<KIND_COLUMNS$}", pick.change.kind.word()), style),
        span(truncate_start(&pick.change.path, room), Style::new()),
        span(note, theme.dim),
    ])
}

/// A line for each likely secret and each nested repository.
pub(super) fn held_warnings(proposal: &Proposal) -> Vec<String> {
    let mut warnings = vec![];
    for reason in [Held::Secret, Held::Repository] {
        for path in proposal.held_for(reason) {
            warnings.push(format!(
                "! {path} {}, and is left out",
                reason.explanation()
            ));
        }
    }
    warnings
}

/// Opens a checklist of the files, with those that are left out unticked at its end.
fn choose_files(app: &mut App, proposal: Proposal) {
    let mut options = vec![];
    for path in proposal.paths() {
        options.push((file_checkbox(path, None), path.to_owned()));
    }
    for (pick, reason) in &proposal.held {
        let path = &pick.change.path;
        options.push((file_checkbox(path, Some(*reason)), path.clone()));
    }

    let done = move |app: &mut App, chosen: Vec<String>| {
        let mut proposal = proposal.clone();
        proposal.choose(|path| chosen.iter().any(|ticked| ticked == path));
        actions::commit::show(app, proposal);
    };
    app.open(Checklist::of(
        "Files to commit",
        "Only the ticked files go into the commit.",
        options,
        done,
    ));
}

fn file_checkbox(path: &str, held: Option<Held>) -> Checkbox {
    let detail = held.map_or("", Held::explanation);
    Checkbox {
        label: path.to_owned(),
        detail: detail.to_owned(),
        is_ticked: held.is_none(),
    }
}

impl Dialog for CommitDialog {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        match key_code(input) {
            Some(KeyCode::Esc) => Reply::CloseAnd(self.keeping_message(|_, _| ())),
            Some(KeyCode::Char('s')) if has_ctrl(input) => self.commit(),
            Some(KeyCode::Char('f')) if has_ctrl(input) && self.can_fix => {
                Reply::Do(self.keeping_message(actions::commit::fix))
            }
            Some(KeyCode::Char('o')) if has_ctrl(input) && self.has_files_to_choose() => {
                Reply::Do(self.keeping_message(choose_files))
            }
            _ => {
                self.message.input(input);
                Reply::Stay
            }
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::fixed("ctrl-s", "commit")];
        if self.can_fix {
            hints.push(Hint::fixed("ctrl-f", "fix drift"));
        }
        hints.push(Hint::fixed("ctrl-o", "choose files"));
        hints.push(Hint::fixed("esc", "cancel"));
        hints
    }

    fn try_show_error(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let columns = fit_columns(area, COLUMNS);
        let max_rows = usize::from(area.height).saturating_sub(FRAME_ROWS);
        let message_rows = (max_rows / 3).clamp(1, MESSAGE_ROWS);

        // The notes and the files share the rows below the message. The files get at least one.
        let shared_rows = max_rows.saturating_sub(message_rows + SEPARATOR_ROWS);
        let mut notes = self.warnings(theme, columns);
        notes.extend(wrap::text(&self.failure, theme.error, columns));
        keep_last(&mut notes, shared_rows.saturating_sub(1));
        let file_rows = (shared_rows - notes.len()).max(1);
        let files = self.file_lines(theme, columns, file_rows);

        // A rule comes before the files, and a blank row before the notes.
        let mut rows = message_rows + 1 + files.len();
        if !notes.is_empty() {
            rows += 1 + notes.len();
        }
        let title = format!("Commit {}", self.proposal.place_name);
        let inside = canvas.dialog(area, &title, columns, rows);

        let mut rest = inside;
        let message_area = take_rows(&mut rest, message_rows);
        self.message.draw(canvas, message_area, Focus::Focused);
        let file_count = count(self.proposal.picks.len(), "file");
        canvas.rule(take_rows(&mut rest, 1), &file_count);
        canvas.lines(take_rows(&mut rest, files.len() + 1), &files);
        canvas.lines(rest, &notes);
        canvas.border_hints(inside, &self.hints());
    }
}
