//! The key hints of the Drift screen.

use super::DriftScreen;
use crate::drift::line_removal;
use crate::tui::commands::Command;
use crate::tui::screens::KeyHint;
use crate::tui::shared::{DriftScope, Shared};

/// The commands that work while the check goes on.
const WHILE_CHECKING: [Command; 5] = [
    Command::Edit,
    Command::Mark,
    Command::Regroup,
    Command::Filter,
    Command::Explain,
];

impl DriftScreen {
    pub(super) fn key_hints(&self, shared: &Shared) -> Vec<KeyHint> {
        if self.awaited().is_some() {
            return WHILE_CHECKING.map(Command::hint).into();
        }
        let shows_all = self.scope == DriftScope::AllDrift;
        let other_scope = if shows_all {
            Command::ShowAffected.hint()
        } else {
            Command::ShowAffected.hint_as("all drift")
        };
        let Some(finding) = self.finding() else {
            return vec![
                Command::Commit.hint(),
                Command::ToggleHints.hint(),
                other_scope,
                Command::Undo.hint(),
                Command::Quit.hint(),
            ];
        };
        if !self.marked.is_empty() {
            return vec![
                Command::Fix.hint_as("fix marked"),
                Command::Ignore.hint(),
                Command::DeleteLine.hint_as("delete lines"),
                Command::Mark.hint(),
                Command::Back.hint_as("unmark"),
                Command::MarkAll.hint(),
            ];
        }

        let is_on_title = self.row().is_some_and(|row| row.finding.is_none());
        let offers = [
            (is_on_title, Command::Open.hint_as("fold")),
            (
                is_on_title || !finding.fixes.is_empty(),
                Command::Fix.hint(),
            ),
            (finding.fixes.len() > 1, Command::NextFix.hint()),
            (self.list.fixable > 0, Command::FixAll.hint()),
            (!shared.last_written.is_empty(), Command::Commit.hint()),
            (!shows_all, other_scope),
            (true, Command::MarkAlike.hint()),
            (true, Command::Ignore.hint()),
            (
                line_removal::is_possible(finding),
                Command::DeleteLine.hint(),
            ),
            (true, Command::Edit.hint()),
            (true, Command::Mark.hint()),
            (
                !finding.auto && finding.file.is_some(),
                Command::Draft.hint(),
            ),
            (true, Command::Undo.hint()),
            (true, Command::Regroup.hint()),
            (true, Command::Filter.hint()),
            (true, Command::MarkAll.hint()),
            (true, Command::ToggleHints.hint()),
            (true, Command::Explain.hint()),
            (shows_all, other_scope),
        ];
        let offered = offers.into_iter().filter(|(applies, _)| *applies);
        offered.map(|(_, hint)| hint).collect()
    }
}
