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
use super::{Screen, Selection};
use crate::drift::{Finding, Identity};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::widgets::{Canvas, Cursor, Scroll};
use crate::tui::worker::Reader;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    List,
    Detail,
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

    fn hints(&self, _: &Shared) -> Vec<(Command, &'static str)> {
        use Command::*;
        let other_lens = (
            ShowAffected,
            if self.scope == DriftScope::AllDrift {
                ""
            } else {
                "all drift"
            },
        );
        let Some(finding) = self.finding() else {
            return vec![
                (ToggleHints, ""),
                other_lens,
                (Undo, ""),
                (Commit, ""),
                (Quit, ""),
            ];
        };
        let fix = if self.marked.is_empty() {
            ""
        } else {
            "fix marked"
        };
        let offered = [
            (
                !finding.fixes.is_empty() || !self.marked.is_empty(),
                (Fix, fix),
            ),
            (finding.fixes.len() > 1, (NextFix, "")),
            (!finding.auto && finding.file.is_some(), (Draft, "")),
            (self.list.fixable > 0, (FixAll, "")),
            (self.scope != DriftScope::AllDrift, other_lens),
        ];
        let always = [
            Edit,
            Ignore,
            Mark,
            Undo,
            Regroup,
            Filter,
            ToggleHints,
            Explain,
        ]
        .map(|command| (command, ""));
        offered
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, hint)| hint)
            .chain(always)
            .chain((self.scope == DriftScope::AllDrift).then_some(other_lens))
            .collect()
    }

    fn navigate(&mut self, command: Command, _: &Shared) -> bool {
        let fixes = self
            .finding()
            .map_or(0, |finding| finding.fixes.len())
            .max(1);
        match command {
            Command::NextFix => self.candidate = (self.candidate + 1) % fixes,
            Command::PreviousFix => self.candidate = (self.candidate + fixes - 1) % fixes,
            Command::Mark => {
                if let Some(identity) = self
                    .finding()
                    .map(Finding::identity)
                    .filter(|identity| !self.marked.remove(identity))
                {
                    self.marked.insert(identity);
                }
                self.move_in(Pane::List, Command::Down);
            }
            Command::Regroup | Command::ToggleHints => {
                self.list.hints ^= command == Command::ToggleHints;
                self.list.grouping = if command == Command::Regroup {
                    self.list.grouping.next()
                } else {
                    self.list.grouping
                };
                self.rebuild(self.view.clone());
            }
            Command::ShowAffected => self.look_through(if self.scope == DriftScope::AllDrift {
                DriftScope::Affected(None)
            } else {
                DriftScope::AllDrift
            }),
            Command::Open => self.panes.focus = Pane::Detail,
            Command::Back if self.panes.focus == Pane::Detail => self.panes.focus = Pane::List,
            Command::Back if !self.marked.is_empty() => self.marked.clear(),
            Command::Back => self.set_filter(""),
            _ => {
                return self.move_in(self.panes.focus, command)
                    || self.panes.go(command, &[Pane::List, Pane::Detail]);
            }
        }
        true
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        self.panes.focus = self.panes.at(at).unwrap_or(self.panes.focus);
        if self.panes.at(at) == Some(Pane::List) && !self.cursor.click(at, self.list.rows.len()) {
            self.land(true);
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheeled(at, Pane::Detail, rows) {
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
            .map(|_| (source.snapshot.absolute(&finding.path), finding.line()));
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
