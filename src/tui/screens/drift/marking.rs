//! Marking findings, and which of them a key acts on.

use super::{DriftScreen, FIRST_FIX, Pane};
use crate::drift::{Finding, Identity};
use crate::tui::commands::Command;

impl DriftScreen {
    fn identities(&self, positions: impl IntoIterator<Item = usize>) -> Vec<Identity> {
        let Some(view) = &self.view else {
            return vec![];
        };
        let findings = positions.into_iter().map(|at| &view.report.findings[at]);
        findings.map(Finding::identity).collect()
    }

    /// The finding under the cursor, or on a title, all of its group.
    fn under_cursor(&self) -> Vec<Identity> {
        let Some(row) = self.row() else {
            return vec![];
        };
        match row.finding {
            Some(position) => self.identities([position]),
            None => self.identities(self.list.groups[row.group].findings.clone()),
        }
    }

    /// The marked findings, or else those under the cursor.
    pub(super) fn chosen(&self) -> Vec<Identity> {
        if self.marked.is_empty() {
            return self.under_cursor();
        }
        self.marked.iter().cloned().collect()
    }

    /// Whether a key acts on just the finding whose detail is shown.
    pub(super) fn is_shown_one_chosen(&self) -> bool {
        let is_shown = |identity: &Identity| self.finding().is_some_and(|it| identity.is(it));
        matches!(&self.chosen()[..], [only] if is_shown(only))
    }

    /// Each chosen finding with the index of its fix: the one being shown, or for several, the first.
    pub(super) fn chosen_fixes(&self) -> Vec<(Identity, usize)> {
        let fix = if self.is_shown_one_chosen() {
            self.fix_index
        } else {
            FIRST_FIX
        };
        self.chosen()
            .into_iter()
            .map(|identity| (identity, fix))
            .collect()
    }

    /// Marks them all, or unmarks them if all are marked.
    fn toggle(&mut self, identities: Vec<Identity>) {
        if identities
            .iter()
            .all(|identity| self.marked.contains(identity))
        {
            for identity in &identities {
                self.marked.remove(identity);
            }
        } else {
            self.marked.extend(identities);
        }
    }

    /// Moves on afterwards: to the next row, or from a title to the next group.
    pub(super) fn toggle_mark(&mut self) {
        self.toggle(self.under_cursor());
        match self.row() {
            Some(row) if row.finding.is_some() => self.move_in(Pane::List, Command::Down),
            Some(row) if row.group + 1 < self.list.groups.len() => {
                self.select(self.list.row_of_title(row.group + 1));
            }
            _ => {}
        }
    }

    pub(super) fn toggle_all_marks(&mut self) {
        self.toggle(self.identities(self.list.listed()));
    }

    pub(super) fn toggle_alike(&mut self) {
        let Some((view, shown)) = self.view.as_ref().zip(self.finding()) else {
            return;
        };
        let is_alike = |at: &usize| view.report.findings[*at].rule == shown.rule;
        self.toggle(self.identities(self.list.listed().filter(is_alike)));
    }
}
