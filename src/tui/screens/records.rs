//! The Records screen: decisions, learnings, blockers, design documents and the rest, beside the selected one's text.

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::panes::Panes;
use super::{Screen, Selection};
use crate::snapshot::{ListedRecord, RecordKind};
use crate::store::Place;
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::preview::{Preview, Shown};
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cursor, Pane as Frame, span};
use crate::tui::worker::Reader;

const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 120;
const DATES_FROM_COLUMNS: u16 = 70;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    List,
    Text,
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

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, focused) = (canvas.theme, self.panes.focus == Pane::List);
        let narrowing = self
            .status
            .iter()
            .cloned()
            .chain((!self.filter.is_empty()).then(|| format!("/{}", self.filter)))
            .collect::<Vec<_>>()
            .join(" ");
        let inside = canvas.pane(
            area,
            Frame {
                title: "Records",
                note: Line::from(span(&narrowing, theme.accent)),
                focused,
            },
        );
        match (self.rows.is_empty(), self.reader.answered()) {
            (_, None) => canvas.empty(inside, "Reading…", &[]),
            (true, _) if narrowing.is_empty() => canvas.empty(
                inside,
                "This project has no records yet: no decisions, learnings, blockers, design docs or specs.",
                &[(Command::AddRecord, "add the first")],
            ),
            (true, _) => canvas.empty(inside, "No record matches.", &[(Command::Back, "show all")]),
            _ => {}
        }
        self.cursor.draw(
            canvas,
            inside,
            self.rows.len(),
            focused,
            |canvas, row, position| match self.rows[position] {
                Row::Title(kind, members) => canvas.spread(
                    inside,
                    row,
                    vec![span(kind.plural(), Style::new().bold())],
                    vec![span(members.to_string(), theme.dim)],
                ),
                Row::Record(position) => {
                    let record = &self.records[position];
                    let id = (!record.id.ends_with(".md") || record.title.is_empty())
                        .then(|| span(format!("{} ", record.id), theme.accent));
                    let date = record
                        .date
                        .get(..10)
                        .filter(|_| inside.width >= DATES_FROM_COLUMNS)
                        .map(|date| span(format!("  {date}"), theme.dim));
                    let left = [span(" ", Style::new())]
                        .into_iter()
                        .chain(id)
                        .chain([span(&record.title, Style::new())])
                        .collect();
                    canvas.spread(
                        inside,
                        row,
                        left,
                        [span(
                            record.status_word(),
                            status_style(&record.status_word(), theme),
                        )]
                        .into_iter()
                        .chain(date)
                        .collect(),
                    );
                }
            },
        );
    }
}

fn status_style(status: &str, theme: &Theme) -> Style {
    match status {
        "open" | "ouvert" | "correct" => theme.error,
        "proposed" | "proposé" | "draft" | "upstream" => theme.warning,
        "superseded" | "remplacé" | "deprecated" | "déprécié" | "rejected" => theme.dim,
        _ => theme.good,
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

    fn hints(&self, _: &Shared) -> Vec<(Command, &'static str)> {
        use Command::*;
        let commands = if self.record().is_some() {
            &[
                Open,
                AddRecord,
                SetStatus,
                Supersede,
                NextStatus,
                FilterRecords,
                Edit,
                Undo,
            ][..]
        } else {
            &[AddRecord, Undo, Quit]
        };
        commands
            .iter()
            .map(|command| (*command, if *command == Open { "read" } else { "" }))
            .collect()
    }

    fn navigate(&mut self, command: Command, _: &Shared) -> bool {
        match command {
            Command::NextStatus => self.next_status(),
            Command::Open if self.record().is_some() => self.panes.focus = Pane::Text,
            Command::Back if self.panes.focus == Pane::Text => self.panes.focus = Pane::List,
            Command::Back => {
                self.status = None;
                self.set_filter("");
            }
            _ => {
                return self.move_in(self.panes.focus, command)
                    || self.panes.go(command, &[Pane::List, Pane::Text]);
            }
        }
        true
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        self.panes.focus = self.panes.at(at).unwrap_or(self.panes.focus);
        if self.panes.at(at) == Some(Pane::List) && !self.cursor.click(at, self.rows.len()) {
            self.leave_title(true);
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheeled(at, Pane::Text, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let place = |record: &ListedRecord| {
            Some((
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
        let [list, text] = match area.width {
            _ if self.rows.is_empty() => [area, Rect::ZERO],
            SIDE_BY_SIDE_FROM_COLUMNS.. => Layout::horizontal([Constraint::Fill(1); 2]).areas(area),
            _ => Layout::vertical([
                Constraint::Length((self.rows.len().min(100) as u16 + 2).min(area.height / 2)),
                Constraint::Fill(1),
            ])
            .areas(area),
        };
        self.panes.focus = if self.rows.is_empty() {
            Pane::List
        } else {
            self.panes.focus
        };
        for (pane, area) in
            self.panes
                .arrange(area, shared, &[(Pane::List, list), (Pane::Text, text)])
        {
            match (pane, self.record().map(|record| record.file.path.clone())) {
                (Pane::Text, Some(title)) => {
                    self.preview
                        .draw(canvas, area, &title, pane == self.panes.focus)
                }
                _ => self.draw_list(canvas, area),
            }
        }
    }
}
