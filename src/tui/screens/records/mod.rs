//! The Records screen: decisions, learnings, blockers, design documents and the rest, beside the selected one's text.

pub mod actions;
mod draw;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::snapshot::{ListedRecord, RecordKind};
use crate::store::Place;
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::preview::{Preview, Shown};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Cursor};
use crate::tui::worker::Reader;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    List,
    Text,
}

impl Pane {
    const ORDER: [Self; 2] = [Self::List, Self::Text];
}

enum Row {
    /// With how many it has.
    Title(RecordKind, usize),
    /// A position in the records.
    Record(usize),
}

#[derive(Default)]
pub struct RecordsScreen {
    panes: Panes<Pane>,
    project: Option<Place>,
    reader: Reader<u64, Vec<ListedRecord>>,
    /// Newest first within each kind.
    records: Vec<ListedRecord>,
    /// `None` lets every status through.
    status: Option<String>,
    filter: String,
    rows: Vec<Row>,
    cursor: Cursor,
    /// The ID to select once it has been read.
    pub goal: Option<String>,
    preview: Preview,
}

impl RecordsScreen {
    pub fn record(&self) -> Option<&ListedRecord> {
        if let Row::Record(position) = self.rows.get(self.cursor.selected)? {
            self.records.get(*position)
        } else {
            None
        }
    }

    pub fn filter(&self) -> &str {
        &self.filter
    }

    pub fn set_filter(&mut self, filter: &str) {
        self.filter = filter.to_owned();
        self.rebuild(None);
    }

    fn rebuild(&mut self, records: Option<Vec<ListedRecord>>) {
        let wanted = self
            .goal
            .take_if(|_| records.is_some())
            .inspect(|_| (self.status, self.filter) = Default::default());
        let selected = wanted.or(self.record().map(|record| record.id.clone()));
        self.records = records.unwrap_or(std::mem::take(&mut self.records));
        let filter = self.filter.to_lowercase();
        let passes = |record: &ListedRecord| {
            self.status
                .as_ref()
                .is_none_or(|status| record.status_word() == *status)
                && (filter.is_empty()
                    || format!("{} {}", record.id, record.title)
                        .to_lowercase()
                        .contains(&filter))
        };
        let shown: Vec<usize> = (0..self.records.len())
            .filter(|position| passes(&self.records[*position]))
            .collect();
        let groups = shown.chunk_by(|a, b| self.records[*a].kind == self.records[*b].kind);
        self.rows = groups
            .flat_map(|group| {
                [Row::Title(self.records[group[0]].kind, group.len())]
                    .into_iter()
                    .chain(group.iter().copied().map(Row::Record))
            })
            .collect();
        let same = self.rows.iter().position(|row| matches!(row, Row::Record(position) if Some(&self.records[*position].id) == selected.as_ref()));
        self.cursor.selected = same.unwrap_or_default();
        self.leave_title(true);
    }

    fn leave_title(&mut self, downward: bool) {
        self.cursor.skip_titles(self.rows.len(), downward, |at| {
            matches!(self.rows[at], Row::Title(..))
        });
    }

    /// Each status in use, in order, and then all again.
    fn next_status(&mut self) {
        let statuses = self
            .records
            .iter()
            .map(ListedRecord::status_word)
            .filter(|status| !status.is_empty() && Some(status) > self.status.as_ref());
        self.status = statuses.min();
        self.rebuild(None);
    }

    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        match pane {
            Pane::List if self.cursor.go(command, self.rows.len()) => {
                self.leave_title(command != Command::Up)
            }
            Pane::List => return false,
            Pane::Text => return self.preview.handle(command),
        }
        true
    }
}

impl Screen for RecordsScreen {
    fn sync(&mut self, reads: &Reads, _: &Shared) {
        self.project
            .get_or_insert_with(|| reads.workspace.project());
        if let Some((epoch, records)) = self.reader.take() {
            let goal = self.goal.take_if(|_| epoch < reads.epoch);
            self.rebuild(Some(records));
            self.goal = goal;
        }
        let workspace = reads.workspace.clone();
        self.reader.ask(reads.events, reads.epoch, move |_| {
            let snapshot = workspace.project_snapshot();
            snapshot
                .iter()
                .flat_map(|snapshot| {
                    RecordKind::ALL
                        .into_iter()
                        .flat_map(|kind| ListedRecord::all(snapshot, kind).into_iter().rev())
                })
                .collect()
        });
        let text = |record: &ListedRecord| {
            Shown::Text(
                format!("{}.md", record.id),
                Arc::from(record.file.doc.slice(&record.body)),
            )
        };
        self.preview.sync(reads, self.record().map(text));
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        self.reader
            .answered()
            .is_some_and(|answered| *answered >= epoch)
            && !(self.panes.focus == Pane::Text && self.preview.is_loading())
    }

    fn is_loading(&self) -> bool {
        self.preview.is_loading()
    }

    fn groups(&self) -> Vec<Group> {
        vec![Group::Records]
    }

    fn hints(&self, _: &Shared) -> Vec<KeyHint> {
        if self.record().is_none() {
            return vec![
                Command::AddRecord.hint(),
                Command::Undo.hint(),
                Command::Quit.hint(),
            ];
        }
        vec![
            Command::Open.hint_as("read"),
            Command::AddRecord.hint(),
            Command::SetStatus.hint(),
            Command::Supersede.hint(),
            Command::NextStatus.hint(),
            Command::FilterRecords.hint(),
            Command::Edit.hint(),
            Command::Undo.hint(),
        ]
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, &Pane::ORDER);
    }

    fn open(&mut self) {
        if self.record().is_some() {
            self.panes.focus = Pane::Text;
        }
    }

    fn back(&mut self) {
        match self.panes.focus {
            Pane::Text => self.panes.focus = Pane::List,
            Pane::List => {
                self.status = None;
                self.set_filter("");
            }
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        self.panes.focus = self.panes.at(at).unwrap_or(self.panes.focus);
        if self.panes.at(at) == Some(Pane::List) && !self.cursor.click(at, self.rows.len()) {
            self.leave_title(true);
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Text, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let place = |record: &ListedRecord| {
            Some(FileLine::new(
                self.project.as_ref()?.dir.join(&record.file.path),
                record.file.doc.lines.line(record.body.start),
            ))
        };
        Selection {
            place: self.project.clone(),
            document: self.record().and_then(place),
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
