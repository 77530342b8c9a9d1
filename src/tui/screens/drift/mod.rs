//! The Drift screen: the findings, grouped and filtered, beside everything about the selected one.

pub mod actions;
mod detail;
mod draw;
mod list;
mod listing;
mod timeline;

use std::collections::HashSet;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use self::detail::Detail;
use self::list::List;
use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::base::error::{Result, refuse};
use crate::drift::{Awaited, Finding, Identity, Report};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::widgets::{Canvas, Cursor, Scroll};
use crate::tui::worker::Reader;

/// The index of a finding's first fix.
const FIRST_FIX: usize = 0;

/// The commands that are in the hint bar whenever a finding is selected.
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
    detail: Vec<Line<'static>>,
    detail_reader: Reader<DetailQuestion, Vec<Line<'static>>>,
    scroll: Scroll,
}

impl DriftScreen {
    /// Returns the index of the selected finding in the report.
    fn position(&self) -> Option<usize> {
        self.list.rows.get(self.cursor.selected)?.finding()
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

    /// Returns the findings to fix, each with the index of its fix. Marked findings use their first
    /// fix. If none is marked, the selected finding uses the fix being shown.
    fn chosen(&self) -> Vec<(Identity, usize)> {
        if !self.marked.is_empty() {
            return self
                .marked
                .iter()
                .map(|marked| (marked.clone(), FIRST_FIX))
                .collect();
        }
        match self.finding() {
            Some(finding) => vec![(finding.identity(), self.fix_index)],
            None => vec![],
        }
    }

    pub fn shows_hints(&self) -> bool {
        self.list.include_hints
    }

    /// The words that a finding must mention to be listed.
    pub fn filter(&self) -> &str {
        &self.list.filter
    }

    /// Switches to `scope` and resets the screen, including its filter and marks.
    pub fn set_scope(&mut self, scope: DriftScope) {
        let list = List {
            include_hints: scope != DriftScope::AllDrift,
            ..List::default()
        };
        *self = Self {
            scope,
            list,
            ..Self::default()
        };
    }

    fn set_filter(&mut self, filter: &str) {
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
        self.list.include_hints = !self.list.include_hints;
        self.rebuild(self.view.clone());
    }

    fn toggle_affected(&mut self) {
        let other = match self.scope {
            DriftScope::AllDrift => DriftScope::Affected(None),
            DriftScope::Affected(_) => DriftScope::AllDrift,
        };
        self.set_scope(other);
    }

    /// Rebuilds the list from `view`, keeping the same finding selected if it is still there.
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
        match selected.and_then(|identity| self.nearest_row_of(&identity, report)) {
            Some(row) => self.cursor.selected = row,
            None => self.after_move(Command::Down),
        }
    }

    /// Returns the row of the finding with this identity. If several match, the row nearest to the
    /// cursor wins.
    fn nearest_row_of(&self, identity: &Identity, report: &Report) -> Option<usize> {
        let rows = &self.list.rows;
        let is_match = |at: &usize| {
            let position = rows[*at].finding();
            position.is_some_and(|position| identity.is(&report.findings[position]))
        };
        (0..rows.len())
            .filter(is_match)
            .min_by_key(|at| at.abs_diff(self.cursor.selected))
    }

    /// Moves the cursor off a group's title, and resets the detail pane for the new finding.
    fn after_move(&mut self, movement: Command) {
        let rows = &self.list.rows;

        self.cursor
            .skip_titles(rows.len(), movement, |at| rows[at].finding().is_none());
        self.fix_index = FIRST_FIX;
        self.scroll.offset = 0;
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        match pane {
            Pane::List => {
                if self.cursor.go(command, self.list.rows.len()) {
                    self.after_move(command);
                }
            }
            Pane::Detail => {
                self.scroll.go(command);
            }
        }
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
        if self.awaited().is_some() {
            let commands = [
                Command::Edit,
                Command::Mark,
                Command::Regroup,
                Command::Filter,
                Command::Explain,
            ];
            return commands.map(Command::hint).into();
        }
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
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        self.panes.focus = pane;
        if pane == Pane::List {
            let was_selected = self.cursor.click(at, self.list.rows.len());
            if !was_selected {
                self.after_move(Command::Down);
            }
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
