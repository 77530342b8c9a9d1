//! The Drift screen: the findings, grouped and filtered, beside the selected one's document and fix.

pub mod actions;
mod detail;
mod draw;
mod hints;
mod list;
mod listing;
mod marking;
mod rows;
mod summary;
mod timeline;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use self::detail::Detail;
pub use self::list::Filter;
use self::list::{List, Row};
use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::base::error::{Result, refuse};
use crate::drift::{Awaited, Finding, Identity, Report};
use crate::store::Place;
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::preview::{Preview, Shown};
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::widgets::{Canvas, Cursor, Scroll};
use crate::tui::worker::Reader;

/// The index of a finding's first fix.
const FIRST_FIX: usize = 0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    List,
    Document,
    Detail,
}

#[derive(Clone, PartialEq)]
struct AffectedQuestion {
    scope: DriftScope,
    epoch: u64,
}

#[derive(Clone, PartialEq)]
struct DetailQuestion {
    /// The epoch of the check.
    epoch: u64,
    /// An early report has the epoch of the whole one that follows it.
    awaited: Option<Awaited>,
    /// The finding's position in the report.
    position: usize,
    fix_index: usize,
    columns: usize,
    rows: usize,
}

/// Where the cursor was, to find its way back in a new list.
struct Bookmark {
    /// `None` on a title.
    finding: Option<Identity>,
    title: String,
    group: usize,
    /// The finding's position in its group.
    place: usize,
}

impl Bookmark {
    /// The finding's group and its place there. Of several that are alike, the nearest.
    fn find(&self, list: &List, report: &Report) -> Option<(usize, usize)> {
        let identity = self.finding.as_ref()?;
        list.groups
            .iter()
            .enumerate()
            .find_map(|(position, group)| {
                let places = 0..group.findings.len();
                let same = places.filter(|at| identity.is(&report.findings[group.findings[*at]]));
                Some((position, same.min_by_key(|at| at.abs_diff(self.place))?))
            })
    }
}

#[derive(Default)]
pub struct DriftScreen {
    panes: Panes<Pane>,
    /// The check that the list was made from. `None` before the first one ends.
    view: Option<Arc<DriftView>>,
    pub scope: DriftScope,
    affected_reader: Reader<AffectedQuestion, DriftView>,
    list: List,
    cursor: Cursor,
    marked: HashSet<Identity>,
    /// The index of the fix being shown, among the selected finding's fixes.
    fix_index: usize,
    document: Preview,
    detail: Vec<Line<'static>>,
    detail_reader: Reader<DetailQuestion, Vec<Line<'static>>>,
    scroll: Scroll,
}

impl DriftScreen {
    fn row(&self) -> Option<Row> {
        self.list.rows.get(self.cursor.selected).copied()
    }

    /// The position in the report of the finding being shown. For a title, that is its group's first.
    fn position(&self) -> Option<usize> {
        let row = self.row()?;
        row.finding
            .or(self.list.groups[row.group].findings.first().copied())
    }

    fn pane_order(&self) -> &'static [Pane] {
        match self.finding() {
            None => &[Pane::List],
            Some(finding) if finding.file.is_none() => &[Pane::List, Pane::Detail],
            Some(_) => &[Pane::List, Pane::Document, Pane::Detail],
        }
    }

    fn finding(&self) -> Option<&Finding> {
        self.view.as_ref()?.report.findings.get(self.position()?)
    }

    pub fn view(&self) -> Option<&Arc<DriftView>> {
        self.view.as_ref()
    }

    /// What the check waits for, if only its quick findings are listed.
    fn awaited(&self) -> Option<Awaited> {
        self.view.as_ref()?.awaited
    }

    /// Refuses a key that writes while findings and fixes may still change. Were it to wait, it
    /// would apply a fix that nobody has seen.
    pub fn require_whole_report(&self) -> Result<()> {
        if self.awaited().is_some() {
            refuse!("Still checking, so nothing was changed. The fixes come with the rest.");
        }
        Ok(())
    }

    /// The selected finding, with the check that it comes from.
    pub fn finding_with_view(&self) -> Option<(Finding, Arc<DriftView>)> {
        Some((self.finding()?.clone(), self.view.clone()?))
    }

    pub fn filter(&self) -> &Filter {
        &self.list.filter
    }

    /// The project, or else the first task, that holds one of these files.
    pub fn place_of(&self, files: &[PathBuf]) -> Option<Place> {
        let sources = &self.view.as_ref()?.report.sources;
        let mut places = sources.iter().map(|source| &source.place);
        let place = places.find(|place| files.iter().any(|file| file.starts_with(&place.dir)));
        place.cloned()
    }

    /// Switches to `scope` and resets the screen, including its filter and marks.
    pub fn set_scope(&mut self, scope: DriftScope) {
        *self = Self::default();
        self.list.filter.include_hints = scope != DriftScope::AllDrift;
        self.scope = scope;
    }

    fn set_filter(&mut self, words: &str) {
        words.clone_into(&mut self.list.filter.words);
        self.rebuild(self.view.clone());
    }

    /// How many fixes there are to step through, which is at least one.
    fn fix_count(&self) -> usize {
        let fixes = self.finding().map_or(0, |finding| finding.fixes.len());
        fixes.max(1)
    }

    fn next_fix(&mut self) {
        self.fix_index = (self.fix_index + 1) % self.fix_count();
    }

    fn previous_fix(&mut self) {
        let fix_count = self.fix_count();
        self.fix_index = (self.fix_index + fix_count - 1) % fix_count;
    }

    fn next_grouping(&mut self) {
        self.list.grouping = self.list.grouping.next();
        self.rebuild(self.view.clone());
    }

    fn toggle_hints(&mut self) {
        self.list.filter.include_hints ^= true;
        self.rebuild(self.view.clone());
    }

    fn toggle_affected(&mut self) {
        let other = match self.scope {
            DriftScope::AllDrift => DriftScope::Affected(None),
            DriftScope::Affected(_) => DriftScope::AllDrift,
        };
        self.set_scope(other);
    }

    /// Rebuilds the list from `view`. The cursor stays on its finding, or else in its group.
    fn rebuild(&mut self, view: Option<Arc<DriftView>>) {
        let bookmark = self.bookmark();
        self.view = view.clone();
        let Some(report) = view.as_ref().map(|view| &view.report) else {
            return;
        };
        self.list.build(report);
        if !self.marked.is_empty() {
            let listed = self.list.listed().map(|at| report.findings[at].identity());
            self.marked = listed
                .filter(|identity| self.marked.contains(identity))
                .collect();
        }

        let Some(bookmark) = bookmark else {
            return self.select_in_group(0, 0);
        };
        let groups = &self.list.groups;
        if let Some((group, place)) = bookmark.find(&self.list, report) {
            self.list.set_open(group, true);
            self.cursor.selected = self.list.row_of_title(group) + 1 + place;
            return;
        }
        let same_group = groups
            .iter()
            .position(|group| group.title == bookmark.title);
        match (same_group, &bookmark.finding) {
            (Some(group), None) => self.select(self.list.row_of_title(group)),
            (Some(group), Some(_)) => self.select_in_group(group, bookmark.place),
            (None, _) => {
                self.select_in_group(bookmark.group.min(groups.len().saturating_sub(1)), 0);
            }
        }
    }

    fn bookmark(&mut self) -> Option<Bookmark> {
        let row = self.row()?;
        self.list.hold(row.group);
        let below_title = self.cursor.selected - self.list.row_of_title(row.group);
        Some(Bookmark {
            finding: row.finding.and(self.finding()).map(Finding::identity),
            title: self.list.groups[row.group].title.clone(),
            group: row.group,
            place: below_title.saturating_sub(1),
        })
    }

    /// Opens a group, and selects the finding at `place` in it, or its last.
    fn select_in_group(&mut self, group: usize, place: usize) {
        let Some(last) = self.list.groups.get(group).map(|it| it.findings.len() - 1) else {
            return self.select(0);
        };
        self.list.set_open(group, true);
        self.select(self.list.row_of_title(group) + 1 + place.min(last));
    }

    fn select(&mut self, row: usize) {
        self.cursor.selected = row;
        self.fix_index = FIRST_FIX;
        self.scroll.offset = 0;
    }

    fn fold_all(&mut self) {
        if let Some(row) = self.row() {
            self.list.toggle_all();
            self.select(self.list.row_of_title(row.group));
        }
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        match pane {
            Pane::List => {
                if self.cursor.go(command, self.list.rows.len()) {
                    self.select(self.cursor.selected);
                }
            }
            Pane::Document => {
                self.document.handle(command);
            }
            Pane::Detail => {
                self.scroll.go(command);
            }
        }
    }

    fn sync_document(&mut self, reads: &Reads) {
        let view = self.view.clone();
        let in_document = self.finding().filter(|finding| finding.file.is_some());
        let shown = view.as_ref().zip(in_document);
        let shown = shown.map(|(view, finding)| Shown::File(view.report.absolute(finding)));
        self.document.shows_hints = self.list.filter.include_hints;
        self.document.select_finding(self.position());
        self.document.sync_with_drift(reads, shown, view.as_ref());
    }

    /// Rebuilds the list whenever the app's background drift check has a new result.
    fn sync_all_drift(&mut self, shared: &Shared) {
        let newest = shared.drift.as_ref().or(shared.early_drift.as_ref());
        if newest.map(Arc::as_ptr) != self.view.as_ref().map(Arc::as_ptr) {
            self.rebuild(newest.cloned());
        }
    }

    fn sync_affected(&mut self, reads: &Reads) {
        if let Some((_, view)) = self.affected_reader.take() {
            self.rebuild(Some(Arc::new(view)));
        }
        let workspace = reads.workspace.clone();
        let question = AffectedQuestion {
            scope: self.scope.clone(),
            epoch: reads.epoch,
        };
        self.affected_reader
            .ask(reads.events, question, move |asked| {
                DriftView::read(&workspace, &asked.scope, asked.epoch)
            });
    }

    fn ask_for_detail(&mut self, reads: &Reads) {
        let Some(view) = self.view.clone() else {
            return;
        };
        let Some(position) = self.position() else {
            return;
        };
        let columns = usize::from(self.scroll.area.width);
        // The pane has no width until it is first drawn.
        if columns == 0 {
            return;
        }

        let theme = reads.theme.clone();
        let workspace = reads.workspace.clone();
        let question = DetailQuestion {
            epoch: view.epoch,
            awaited: view.awaited,
            position,
            fix_index: self.fix_index,
            columns,
            rows: usize::from(self.scroll.area.height),
        };
        self.detail_reader
            .ask(reads.events, question, move |asked| {
                let detail = Detail {
                    workspace: &workspace,
                    report: &view.report,
                    finding: &view.report.findings[asked.position],
                    fix_index: asked.fix_index,
                    theme: &theme,
                    columns: asked.columns,
                    rows: asked.rows,
                };
                detail.lines()
            });
    }
}

impl Screen for DriftScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        match self.scope {
            DriftScope::AllDrift => self.sync_all_drift(shared),
            DriftScope::Affected(_) => self.sync_affected(reads),
        }
        if let Some((_, lines)) = self.detail_reader.take() {
            self.detail = lines;
        }
        self.ask_for_detail(reads);
        self.sync_document(reads);
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        self.view.as_ref().is_some_and(|view| view.epoch >= epoch)
    }

    fn is_loading(&self) -> bool {
        self.detail_reader.is_waiting() || self.document.is_loading()
    }

    fn groups(&self) -> Vec<Group> {
        vec![Group::Drift]
    }

    fn hints(&self, shared: &Shared) -> Vec<KeyHint> {
        self.key_hints(shared)
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, self.pane_order());
    }

    fn step(&mut self, step: PaneStep) {
        let Some(row) = self.row().filter(|_| self.panes.focus == Pane::List) else {
            return self.switch_pane(step);
        };
        match (step, row.finding) {
            (PaneStep::Next, None) => self.select_in_group(row.group, 0),
            (PaneStep::Next, Some(_)) => self.switch_pane(step),
            (PaneStep::Previous, _) => {
                self.list.set_open(row.group, false);
                self.select(self.list.row_of_title(row.group));
            }
        }
    }

    fn open(&mut self) {
        match self.row() {
            Some(row) if row.finding.is_none() && self.panes.focus == Pane::List => {
                self.list
                    .set_open(row.group, !self.list.groups[row.group].is_open);
            }
            _ => self.panes.focus = Pane::Detail,
        }
    }

    fn back(&mut self) {
        if self.panes.focus != Pane::List {
            self.panes.focus = Pane::List;
        } else if self.marked.is_empty() {
            self.list.filter.within = None;
            self.set_filter("");
        } else {
            self.marked.clear();
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        self.panes.focus = pane;
        if pane != Pane::List {
            return false;
        }
        let was_selected = self.cursor.click(at, self.list.rows.len());
        if !was_selected {
            self.select(self.cursor.selected);
        }
        was_selected && self.row().is_some_and(|row| row.finding.is_none())
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        let Some(pane) = self.panes.at(at) else {
            return;
        };
        let steps = if pane == Pane::List { 1 } else { rows };
        for _ in 0..steps {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let Some((view, finding)) = self.view.as_ref().zip(self.finding()) else {
            return Selection::default();
        };
        let source = &view.report.sources[finding.source];
        let mut document = None;
        if finding.file.is_some() {
            let path = source.snapshot.absolute(&finding.path);
            document = Some(FileLine::new(path, finding.line()));
        }
        Selection {
            place: Some(source.place.clone()),
            document,
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
