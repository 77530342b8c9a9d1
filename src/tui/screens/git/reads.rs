//! Starting the Git screen's background reads, and collecting their results.

use super::GitScreen;
use super::diff::{Diff, DiffSource};
use super::status::Status;
use crate::git::Repo;
use crate::tui::Reads;
use crate::tui::commands::Command;
use crate::tui::shared::Shared;
use crate::workflow::commit::Extent;

#[derive(Clone, PartialEq)]
pub struct StatusQuestion {
    extent: Extent,
    epoch: u64,
}

#[derive(Clone, PartialEq)]
pub struct LogQuestion {
    repo: Repo,
    only_path: Option<String>,
    epoch: u64,
}

#[derive(Clone, PartialEq)]
pub struct DiffQuestion {
    repo: Repo,
    source: DiffSource,
    columns: usize,
    epoch: u64,
}

impl GitScreen {
    pub(super) fn wanted_extent(&self, reads: &Reads, shared: &Shared) -> Extent {
        let active = shared.active().map(|id| &id.domain);
        match self.domain.as_ref().or(active) {
            Some(domain) if !self.on_project => Extent::Domain(domain.clone()),
            _ => Extent::Place(reads.workspace.project()),
        }
    }

    /// Switches to another repository, and clears the status, log and diff of the previous one.
    pub(super) fn switch_to(&mut self, extent: &Extent) {
        if self.extent.as_ref() == Some(extent) {
            return;
        }
        self.extent = Some(extent.clone());
        self.status = Status::default();
        self.log.clear();
        self.log_problem = None;
        self.diff = Diff::default();
    }

    pub(super) fn take_answers(&mut self, extent: &Extent) {
        if let Some((question, status)) = self.status_reader.take()
            && question.extent == *extent
        {
            self.changes.selected = self.row_to_select(&status).unwrap_or_default();
            self.status = status;
            self.skip_title(Command::Down);
        }
        if let Some((_, log)) = self.log_reader.take() {
            self.log_problem = log.as_ref().err().map(ToString::to_string);
            self.log = log.unwrap_or_default();
        }
        if let Some((question, diff)) = self.diff_reader.take() {
            if self.diff.is_of(&question.source) {
                self.hunk = self.hunk.min(diff.hunks.len().saturating_sub(1));
            } else {
                self.hunk = 0;
                self.scroll.offset = 0;
            }
            self.scroll.length = diff.lines.len();
            self.diff = diff;
        }
    }

    /// Returns the row to select in a new status. That is the same file if it is still on the same
    /// side, or else the file that took its place, so that Space stages one file after another.
    fn row_to_select(&self, status: &Status) -> Option<usize> {
        let selected = self.selected_file()?;
        let old_files = self.status.files_on(selected.side);
        let files_above = old_files
            .filter(|(row, _)| *row < self.changes.selected)
            .count();

        let files: Vec<_> = status.files_on(selected.side).collect();
        let same = files
            .iter()
            .find(|(_, file)| file.change.path == selected.change.path);
        let (row, _) = same.or(files.get(files_above)).or(files.last())?;
        Some(*row)
    }

    pub(super) fn ask_for_status(&mut self, reads: &Reads, extent: Extent) {
        let workspace = reads.workspace.clone();
        let question = StatusQuestion {
            extent,
            epoch: reads.epoch,
        };
        self.status_reader
            .ask(reads.events, question, move |asked| {
                Status::read(&workspace, &asked.extent)
            });
    }

    pub(super) fn ask_for_log(&mut self, reads: &Reads) {
        let Some(repo) = self.repo() else { return };
        let question = LogQuestion {
            repo,
            only_path: self.history_path.clone(),
            epoch: reads.epoch,
        };
        self.log_reader.ask(reads.events, question, |asked| {
            asked.repo.log(asked.only_path.as_deref())
        });
    }

    pub(super) fn ask_for_diff(&mut self, reads: &Reads) {
        let Some(repo) = self.repo() else { return };
        let Some(source) = self.diff_source() else {
            return;
        };
        let columns = usize::from(self.scroll.area.width);
        // The pane has no width until it is first drawn.
        if columns == 0 {
            return;
        }

        let theme = reads.theme.clone();
        let question = DiffQuestion {
            repo,
            source,
            columns,
            epoch: reads.epoch,
        };
        self.diff_reader.ask(reads.events, question, move |asked| {
            Diff::read(&asked.repo, &asked.source, &theme, asked.columns)
        });
    }

    /// Whether the status is of the repository being shown, at `epoch` or later.
    pub(super) fn has_status(&self, epoch: u64) -> bool {
        let Some(answered) = self.status_reader.answered() else {
            return false;
        };
        answered.epoch >= epoch && Some(&answered.extent) == self.extent.as_ref()
    }

    /// Whether the diff is of what is selected, at `epoch` or later.
    pub(super) fn has_diff(&self, epoch: u64) -> bool {
        let Some(answered) = self.diff_reader.answered() else {
            return false;
        };
        answered.epoch >= epoch && Some(&answered.source) == self.diff_source().as_ref()
    }
}
