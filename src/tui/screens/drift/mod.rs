//! The Drift screen: the findings, grouped and filtered, beside everything about the selected one.

pub mod actions;
mod detail;
mod draw;
mod list;
mod timeline;

use std::collections::HashSet;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use self::list::{List, Row};
use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::drift::{Finding, Identity};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::widgets::{Canvas, Cursor, Scroll};
use crate::tui::worker::Reader;

/// In the hint bar whenever a finding is selected.
const ALWAYS_HINTED: [Command; 8] = [
    Command::Edit,
    Command::Ignore,
    Command::Mark,
    Command::Undo,
    Command::Regroup,
    Command::Filter,
    Command::ToggleHints,
    Command::Explain,
];

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    List,
    Detail,
}

impl Pane {
    const ORDER: [Self; 2] = [Self::List, Self::Detail];
}

/// The check's epoch, the finding, its candidate fix, and the width.
type DetailQuestion = (u64, usize, usize, u16);

#[derive(Default)]
pub struct DriftScreen {
    panes: Panes<Pane>,
    /// The check that the list was made from. `None` before the first one ends.
    view: Option<Arc<DriftView>>,
    pub scope: DriftScope,
    affected_reader: Reader<(DriftScope, u64), DriftView>,
    list: List,
    cursor: Cursor,
    marked: HashSet<Identity>,
    candidate: usize,
    detail: Vec<Line<'static>>,
    detail_reader: Reader<DetailQuestion, Vec<Line<'static>>>,
    scroll: Scroll,
}

impl DriftScreen {
    fn position(&self) -> Option<usize> {
        self.list.rows.get(self.cursor.selected)?.finding()
    }

    pub fn finding(&self) -> Option<&Finding> {
        self.view.as_ref()?.report.findings.get(self.position()?)
    }

    pub fn view(&self) -> Option<&Arc<DriftView>> {
        self.view.as_ref()
    }

    /// The marked findings with their first fix, or else the selected one with the fix on show.
    pub fn chosen(&self) -> Vec<(Identity, usize)> {
        match self.marked.is_empty() {
            true => self
                .finding()
                .map(|finding| (finding.identity(), self.candidate))
                .into_iter()
                .collect(),
            false => self
                .marked
                .iter()
                .map(|identity| (identity.clone(), 0))
                .collect(),
        }
    }

    /// Which findings the list lets through.
    pub fn narrowing(&self) -> (bool, String) {
        (self.list.hints, self.list.filter.clone())
    }

    pub fn look_through(&mut self, scope: DriftScope) {
        let list = List {
            hints: scope != DriftScope::AllDrift,
            ..List::default()
        };
        *self = Self {
            scope,
            list,
            ..Self::default()
        };
    }

    pub fn set_filter(&mut self, filter: &str) {
        self.list.filter = filter.to_owned();
        self.rebuild(self.view.clone());
    }

    /// Marks or unmarks the selected finding, and moves to the next.
    fn toggle_mark(&mut self) {
        if let Some(identity) = self.finding().map(Finding::identity) {
            let was_marked = self.marked.remove(&identity);
            if !was_marked {
                self.marked.insert(identity);
            }
        }
        self.move_in(Pane::List, Command::Down);
    }

    /// How many fixes there are to step through, which is at least one.
    fn candidates(&self) -> usize {
        let fixes = self.finding().map_or(0, |finding| finding.fixes.len());
        fixes.max(1)
    }

    fn next_fix(&mut self) {
        self.candidate = (self.candidate + 1) % self.candidates();
    }

    fn previous_fix(&mut self) {
        let candidates = self.candidates();
        self.candidate = (self.candidate + candidates - 1) % candidates;
    }

    fn next_grouping(&mut self) {
        self.list.grouping = self.list.grouping.next();
        self.rebuild(self.view.clone());
    }

    fn toggle_hints(&mut self) {
        self.list.hints = !self.list.hints;
        self.rebuild(self.view.clone());
    }

    fn toggle_affected(&mut self) {
        let other = match self.scope {
            DriftScope::AllDrift => DriftScope::Affected(None),
            DriftScope::Affected(_) => DriftScope::AllDrift,
        };
        self.look_through(other);
    }

    /// Lists the findings afresh, and stays on the same one if it is still there.
    fn rebuild(&mut self, view: Option<Arc<DriftView>>) {
        let selected = self.finding().map(Finding::identity);
        self.view = view;
        let Some(report) = self.view.as_ref().map(|view| &view.report) else {
            return;
        };
        self.list.build(report);
        if !self.marked.is_empty() {
            self.marked = report
                .findings
                .iter()
                .map(Finding::identity)
                .filter(|identity| self.marked.contains(identity))
                .collect();
        }
        let is_same = |row: &Row| {
            row.finding()
                .zip(selected.as_ref())
                .is_some_and(|(at, selected)| selected.is(&report.findings[at]))
        };
        let rows = self
            .list
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| is_same(row));
        match rows
            .map(|(at, _)| at)
            .min_by_key(|at| at.abs_diff(self.cursor.selected))
        {
            Some(at) => self.cursor.selected = at,
            None => self.land(true),
        }
    }

    /// Moves off a group's title, and starts the new finding's detail from its top.
    fn land(&mut self, downward: bool) {
        self.cursor
            .skip_titles(self.list.rows.len(), downward, |at| {
                self.list.rows[at].finding().is_none()
            });
        (self.candidate, self.scroll.offset) = (0, 0);
    }

    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        match pane {
            Pane::List if self.cursor.go(command, self.list.rows.len()) => {
                self.land(command != Command::Up)
            }
            Pane::List => return false,
            Pane::Detail => return self.scroll.go(command),
        }
        true
    }
}

impl Screen for DriftScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        if self.scope != DriftScope::AllDrift {
            self.affected_reader
                .take()
                .into_iter()
                .for_each(|(_, view)| self.rebuild(Some(Arc::new(view))));
            let workspace = reads.workspace.clone();
            self.affected_reader.ask(
                reads.events,
                (self.scope.clone(), reads.epoch),
                move |(scope, epoch)| DriftView::read(&workspace, scope, *epoch),
            );
        } else if shared.drift.as_ref().map(Arc::as_ptr) != self.view.as_ref().map(Arc::as_ptr) {
            self.rebuild(shared.drift.clone());
        }
        self.detail_reader
            .take()
            .into_iter()
            .for_each(|(_, lines)| self.detail = lines);
        if let (Some(view), Some(position), 1..) =
            (self.view.clone(), self.position(), self.scroll.area.width)
        {
            let (theme, workspace) = (reads.theme.clone(), reads.workspace.clone());
            self.detail_reader.ask(
                reads.events,
                (view.epoch, position, self.candidate, self.scroll.area.width),
                move |&(_, position, candidate, columns)| {
                    detail::lines(
                        &workspace,
                        &view.report,
                        &view.report.findings[position],
                        candidate,
                        &theme,
                        columns.into(),
                    )
                },
            );
        }
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        self.view.as_ref().is_some_and(|view| view.epoch >= epoch)
    }

    fn is_loading(&self) -> bool {
        self.detail_reader.is_waiting()
    }

    fn groups(&self) -> Vec<Group> {
        vec![Group::Drift]
    }

    fn hints(&self, _: &Shared) -> Vec<KeyHint> {
        let shows_all = self.scope == DriftScope::AllDrift;
        let other_scope = if shows_all {
            Command::ShowAffected.hint()
        } else {
            Command::ShowAffected.hint_as("all drift")
        };
        let Some(finding) = self.finding() else {
            return vec![
                Command::ToggleHints.hint(),
                other_scope,
                Command::Undo.hint(),
                Command::Commit.hint(),
                Command::Quit.hint(),
            ];
        };

        let mut hints = vec![];
        if !self.marked.is_empty() {
            hints.push(Command::Fix.hint_as("fix marked"));
        } else if !finding.fixes.is_empty() {
            hints.push(Command::Fix.hint());
        }
        if finding.fixes.len() > 1 {
            hints.push(Command::NextFix.hint());
        }
        if !finding.auto && finding.file.is_some() {
            hints.push(Command::Draft.hint());
        }
        if self.list.fixable > 0 {
            hints.push(Command::FixAll.hint());
        }
        if !shows_all {
            hints.push(other_scope);
        }
        hints.extend(ALWAYS_HINTED.map(Command::hint));
        if shows_all {
            hints.push(other_scope);
        }
        hints
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, &Pane::ORDER);
    }

    fn open(&mut self) {
        self.panes.focus = Pane::Detail;
    }

    fn back(&mut self) {
        if self.panes.focus == Pane::Detail {
            self.panes.focus = Pane::List;
        } else if self.marked.is_empty() {
            self.set_filter("");
        } else {
            self.marked.clear();
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        self.panes.focus = self.panes.at(at).unwrap_or(self.panes.focus);
        if self.panes.at(at) == Some(Pane::List) && !self.cursor.click(at, self.list.rows.len()) {
            self.land(true);
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Detail, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let Some((view, finding)) = self.view.as_ref().zip(self.finding()) else {
            return Selection::default();
        };
        let source = &view.report.sources[finding.source];
        let document = finding
            .file
            .as_ref()
            .map(|_| FileLine::new(source.snapshot.absolute(&finding.path), finding.line()));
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
