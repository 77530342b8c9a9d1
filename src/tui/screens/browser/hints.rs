//! The key hints for the table and the preview.

use super::Browser;
use crate::snapshot::State;
use crate::tui::commands::Command;
use crate::tui::preview::Target;
use crate::tui::screens::KeyHint;

impl Browser {
    pub fn table_hints(&self) -> Vec<KeyHint> {
        let Some(row) = self.row() else {
            return vec![
                Command::AddDoc.hint(),
                Command::AddFolder.hint(),
                Command::Back.hint(),
                Command::Commit.hint(),
                Command::Jump.hint(),
            ];
        };
        if !self.marked.is_empty() {
            return vec![
                Command::Move.hint_as("move marked"),
                Command::Delete.hint_as("delete marked"),
                Command::MarkItem.hint(),
                Command::Back.hint_as("unmark"),
            ];
        }

        let mut commands = vec![];
        if matches!(row.item.state, State::Unlisted | State::Missing) {
            commands.push(Command::Fix);
        }
        if self.is_tree() {
            commands.extend([Command::Open, Command::AddDoc, Command::Edit]);
        } else {
            commands.extend([Command::Open, Command::Edit, Command::EditIndex]);
        }
        commands.extend([
            Command::Commit,
            Command::Search,
            Command::Rename,
            Command::Move,
            Command::MoveDown,
            Command::Delete,
            Command::MarkItem,
            Command::Describe,
            Command::Draft,
            Command::Copy,
            Command::Jump,
            Command::Undo,
        ]);
        commands.into_iter().map(Command::hint).collect()
    }

    pub fn preview_hints(&self) -> Vec<KeyHint> {
        let mut hints = vec![];
        if matches!(self.preview.selected(), Some(Target::Reference(_))) {
            hints.push(Command::Open.hint_as("follow"));
        }
        if self.preview.shows_a_box() {
            hints.push(Command::Tick.hint());
        }
        if self.preview.is_searching() {
            hints.push(Command::NextMatch.hint());
        }
        hints.extend([Command::Back.hint(), Command::Edit.hint()]);
        if self.preview.has_targets() {
            hints.push(Command::NextLink.hint());
        }
        hints.extend([
            Command::FindInPage.hint(),
            Command::Outline.hint(),
            Command::Zoom.hint(),
            Command::ShowSource.hint(),
            Command::Backlinks.hint(),
            Command::Copy.hint(),
            Command::EditOutside.hint(),
        ]);
        hints
    }
}
