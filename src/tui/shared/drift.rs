//! A drift check as the screens show it, with the findings counted by file and folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::DocumentDrift;
use crate::base::error::Result;
use crate::base::paths;
use crate::drift::{self, Awaited, Options, Report, Scope, Severity};
use crate::store::Workspace;
use crate::workflow::refresh::refresh;

/// A count of findings. Hints are not counted.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
}

/// Which findings the Drift screen lists.
#[derive(Clone, Default, PartialEq)]
pub enum DriftScope {
    #[default]
    AllDrift,
    /// The documents affected by a revision, or by the uncommitted changes if it is `None`.
    Affected(Option<String>),
}

impl DriftScope {
    pub fn report(&self, workspace: &Workspace) -> Result<Report> {
        match self {
            Self::AllDrift => {
                drift::check(workspace, &Scope::Workspace(vec![]), &Options::default())
            }
            Self::Affected(revision) => Ok(refresh(workspace, revision.as_deref())?.report),
        }
    }
}

#[derive(Default)]
pub struct DriftView {
    pub report: Report,
    /// Why there is no report.
    pub problem: Option<String>,
    pub epoch: u64,
    /// What the check still waits for. `None` once the report is whole.
    pub awaited: Option<Awaited>,
    pub(super) total: Tally,
    /// By absolute path. A folder's tally takes in all that is below it.
    tallies: HashMap<PathBuf, Tally>,
    documents: HashMap<PathBuf, Arc<DocumentDrift>>,
}

impl DriftView {
    pub fn read(workspace: &Workspace, scope: &DriftScope, epoch: u64) -> Self {
        Self::of(scope.report(workspace), epoch, None)
    }

    /// Reads all drift. If that takes long, `show` is given the quick findings in the meantime.
    pub(super) fn read_showing_early(
        workspace: &Workspace,
        epoch: u64,
        show: impl Fn(Self) + Send + 'static,
    ) -> Self {
        let show_report = move |report, awaited| show(Self::of(Ok(report), epoch, Some(awaited)));
        let scope = Scope::Workspace(vec![]);
        Self::of(
            drift::check_showing_early(workspace, &scope, show_report),
            epoch,
            None,
        )
    }

    fn of(report: Result<Report>, epoch: u64, awaited: Option<Awaited>) -> Self {
        match report {
            Ok(report) => Self {
                total: Tally {
                    errors: report.count(Severity::Error),
                    warnings: report.count(Severity::Warning),
                },
                tallies: tallies_by_path(&report),
                documents: DocumentDrift::all_of(&report, awaited.is_none()),
                report,
                problem: None,
                awaited,
                epoch,
            },
            Err(error) => Self {
                problem: Some(error.to_string()),
                epoch,
                ..Self::default()
            },
        }
    }

    pub fn in_document(&self, path: &Path) -> Option<&Arc<DocumentDrift>> {
        self.documents.get(path)
    }

    pub(super) fn tally(&self, path: &Path) -> Tally {
        self.tallies.get(path).copied().unwrap_or_default()
    }
}

fn tallies_by_path(report: &Report) -> HashMap<PathBuf, Tally> {
    let mut tallies: HashMap<PathBuf, Tally> = HashMap::new();
    for finding in &report.findings {
        if finding.severity == Severity::Hint {
            continue;
        }
        let root = &report.sources[finding.source].place.dir;
        for path in paths::ancestors(&finding.path) {
            let tally = tallies.entry(root.join(path)).or_default();
            if finding.severity == Severity::Error {
                tally.errors += 1;
            } else {
                tally.warnings += 1;
            }
        }
    }
    tallies
}
