//! The Records screen: decisions, learnings, blockers, design documents and the rest, beside the selected one's text.

pub mod actions;
mod draw;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::snapshot::{ListedRecord, RecordKind};
use crate::store::{Place, Workspace};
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
    /// The heading above the records of one kind.
    Title { kind: RecordKind, count: usize },
    /// An index into `RecordsScreen::records`.
    Record(usize),
}

#[derive(Default)]
pub struct RecordsScreen {
    panes: Panes<Pane>,
    project: Option<Place>,
    /// Its question is the epoch, so the records are read again whenever the disk changes.
    reader: Reader<u64, Found>,
    /// Newest first within each kind.
    records: Vec<ListedRecord>,
    /// What could not be read, and may hold more records.
    problems: Vec<String>,
    /// If set, only records with this status are listed.
    status: Option<String>,
    /// Text that a record's ID or title must hold.
    filter: String,
    rows: Vec<Row>,
    cursor: Cursor,
    /// The ID to select once it has been read.
    pub pending_selection: Option<String>,
    preview: Preview,
}

impl RecordsScreen {
    pub fn record(&self) -> Option<&ListedRecord> {
        self.record_in(self.rows.get(self.cursor.selected)?)
    }

    fn record_in(&self, row: &Row) -> Option<&ListedRecord> {
        match row {
            Row::Record(position) => self.records.get(*position),
            Row::Title { .. } => None,
        }
    }

    fn selected_id(&self) -> Option<String> {
        self.record().map(|record| record.id.clone())
    }

    pub fn filter(&self) -> &str {
        &self.filter
    }

    pub fn set_filter(&mut self, filter: &str) {
        self.filter = filter.to_owned();
        self.rebuild_rows(self.selected_id());
    }

    /// Takes the records that were read. The selection stays on the same ID.
    fn set_records(&mut self, records: Vec<ListedRecord>) {
        let selected = self.selected_id();
        self.records = records;
        self.rebuild_rows(selected);
    }

    /// Selects the pending record, and clears the filters that might hide it.
    fn apply_pending_selection(&mut self) {
        let Some(pending_selection) = self.pending_selection.take() else {
            return;
        };
        self.status = None;
        self.filter.clear();
        self.rebuild_rows(Some(pending_selection));
    }

    /// Lists the matching records under their titles, and selects the one with this ID or the first.
    fn rebuild_rows(&mut self, id: Option<String>) {
        let matching = self.matching_positions();
        self.rows.clear();
        for group in matching.chunk_by(|a, b| self.records[*a].kind == self.records[*b].kind) {
            self.rows.push(Row::Title {
                kind: self.records[group[0]].kind,
                count: group.len(),
            });
            self.rows.extend(group.iter().copied().map(Row::Record));
        }

        self.cursor.selected = id.and_then(|id| self.row_of(&id)).unwrap_or_default();
        self.skip_title(Command::Down);
    }

    /// The positions of the records that the status and the filter let through.
    fn matching_positions(&self) -> Vec<usize> {
        let filter = self.filter.to_lowercase();
        let mut positions = vec![];
        for (position, record) in self.records.iter().enumerate() {
            if let Some(status) = &self.status
                && record.status_word() != *status
            {
                continue;
            }
            if filter.is_empty() || searched_text(record).contains(&filter) {
                positions.push(position);
            }
        }
        positions
    }

    fn row_of(&self, id: &str) -> Option<usize> {
        let has_id = |record: &ListedRecord| record.id == id;
        self.rows
            .iter()
            .position(|row| self.record_in(row).is_some_and(has_id))
    }

    /// Moves the cursor off a title: up after `Command::Up`, and otherwise down.
    fn skip_title(&mut self, movement: Command) {
        let is_title = |row: usize| matches!(self.rows[row], Row::Title { .. });
        self.cursor.skip_titles(self.rows.len(), movement, is_title);
    }

    /// Narrows to the next status in use, in alphabetical order. After the last it shows all again.
    fn next_status(&mut self) {
        let statuses = self.records.iter().map(ListedRecord::status_word);
        let current = self.status.as_deref().unwrap_or_default();
        self.status = statuses.filter(|status| status.as_str() > current).min();
        self.rebuild_rows(self.selected_id());
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        match pane {
            Pane::List => {
                if self.cursor.go(command, self.rows.len()) {
                    self.skip_title(command);
                }
            }
            Pane::Text => {
                self.preview.handle(command);
            }
        }
    }

    /// Where the selected record's text starts.
    fn document(&self) -> Option<FileLine> {
        let record = self.record()?;
        let path = self.project.as_ref()?.dir.join(&record.file.path);
        let line = record.file.doc.lines.line(record.body.start);
        Some(FileLine::new(path, line))
    }
}

#[derive(Default)]
struct Found {
    /// By kind, and newest first.
    records: Vec<ListedRecord>,
    problems: Vec<String>,
}

fn read_records(workspace: &Workspace) -> Found {
    let mut found = Found::default();
    let snapshot = match workspace.project_snapshot() {
        Ok(snapshot) => snapshot,
        Err(error) => {
            found.problems.push(error.to_string());
            return found;
        }
    };
    for kind in RecordKind::ALL {
        let oldest_first = ListedRecord::all(&snapshot, kind);
        found.records.extend(oldest_first.into_iter().rev());
        found
            .problems
            .extend(ListedRecord::unreadable(&snapshot, kind));
    }
    found
}

/// Returns the text that the filter is matched against.
fn searched_text(record: &ListedRecord) -> String {
    format!("{} {}", record.id, record.title).to_lowercase()
}

fn preview_of(record: &ListedRecord) -> Shown {
    let text = record.file.doc.slice(&record.body);
    Shown::Text(format!("{}.md", record.id), Arc::from(text))
}

impl Screen for RecordsScreen {
    fn sync(&mut self, reads: &Reads, _: &Shared) {
        self.project
            .get_or_insert_with(|| reads.workspace.project());
        if let Some((epoch, found)) = self.reader.take() {
            self.problems = found.problems;
            self.set_records(found.records);
            // An older read may be from before the new record was written.
            if epoch >= reads.epoch {
                self.apply_pending_selection();
            }
        }

        let workspace = reads.workspace.clone();
        self.reader
            .ask(reads.events, reads.epoch, move |_| read_records(&workspace));
        self.preview.sync(reads, self.record().map(preview_of));
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        let has_records = self.reader.answered().is_some_and(|read| *read >= epoch);
        let waits_for_text = self.panes.focus == Pane::Text && self.preview.is_loading();
        has_records && !waits_for_text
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
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        self.panes.focus = pane;
        if pane == Pane::List {
            let was_selected = self.cursor.click(at, self.rows.len());
            if !was_selected {
                self.skip_title(Command::Down);
            }
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Text, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        Selection {
            place: self.project.clone(),
            document: self.document(),
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
