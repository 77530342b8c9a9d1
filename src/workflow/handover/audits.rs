//! Running the audits that the user's own settings name a command for.

use std::collections::BTreeMap;
use std::process::ExitStatus;
use std::time::{Duration, SystemTime};

use xxhash_rust::xxh3::xxh3_64;

use super::{Deployment, User};
use crate::base::error::{At, Result, cause, refusal, refuse};
use crate::base::paths;
use crate::base::program::Program;
use crate::codebase::Codebase;
use crate::config::Audit;
use crate::generate::handover::Audits;
use crate::generate::handover::scores::{self, Axis, REPORTS_FOLDER, report_name, report_path};
use crate::snapshot::Snapshot;

/// The first run of an audit, and five more tries.
const MAX_RUNS: usize = 6;
/// An audit is not run again if its passing report is younger than this.
const MAX_REPORT_AGE: Duration = Duration::from_secs(24 * 3600);

/// Runs the audit commands, and repeats the failing ones.
pub struct Runner<'a> {
    pub codebase: &'a Codebase,
    pub commands: &'a BTreeMap<Audit, Program>,
    /// The scores, which are updated after each run.
    pub audits: &'a mut Audits,
    pub user: &'a dyn User,
}

impl Runner<'_> {
    /// Audits the source, and then the live site once that is deployed.
    pub fn run_all(&mut self) -> Result<()> {
        let before = self.fingerprint();
        for audit in [Audit::Seo, Audit::Harden, Audit::Cso] {
            if self.can_run(audit) && !self.passed_recently(audit) {
                self.run_until_passing(audit)?;
            }
        }

        let after = self.fingerprint();
        let has_changed = after != before;
        if has_changed {
            let mut message =
                "The audits changed the project. Review, commit and deploy that.".to_owned();
            for (path, digest) in &after.files {
                if before.files.get(path) != Some(digest) {
                    message += &format!("\n  {path}");
                }
            }
            self.user.say(&message);
        }

        let source_passes = self
            .audits
            .axes
            .iter()
            .all(|axis| axis.passes() || axis.audit == Audit::Validate);
        let needs_deployment = has_changed || self.can_run(Audit::Validate);
        if !(self.audits.is_web && source_passes && needs_deployment) {
            return Ok(());
        }
        self.say_how_to_deploy();
        // Changes that the audits just made cannot be deployed yet.
        let presumed = if has_changed {
            Deployment::Skipped
        } else {
            Deployment::Live
        };
        if self.user.ask_about_deployment(presumed)? == Deployment::Live {
            self.run(Audit::Validate, 1)?;
        }
        Ok(())
    }

    fn say_how_to_deploy(&self) {
        for artifact in self.codebase.deploy_artifacts(paths::ROOT) {
            let line = format!(
                "It deploys with {} ({}). {}",
                artifact.tool, artifact.name, artifact.command
            );
            self.user.say(line.trim_end());
        }
    }

    fn can_run(&self, audit: Audit) -> bool {
        self.commands.contains_key(&audit)
            && self.audits.axes.iter().any(|axis| axis.audit == audit)
    }

    fn passed_recently(&self, audit: Audit) -> bool {
        let Some(written) = self.report_time(audit) else {
            return false;
        };
        self.audits.passes(audit) && written.elapsed().unwrap_or_default() < MAX_REPORT_AGE
    }

    fn report_time(&self, audit: Audit) -> Option<SystemTime> {
        let report = report_path(&self.codebase.snapshot.tree.root, audit);
        report.metadata().and_then(|file| file.modified()).ok()
    }

    /// Runs an audit until it passes, stalls or runs out of tries.
    fn run_until_passing(&mut self, audit: Audit) -> Result<()> {
        for run in 1..=MAX_RUNS {
            let before = self.fingerprint();
            let has_improved = self.run(audit, run)?;
            if self.audits.passes(audit) {
                break;
            }
            if run == MAX_RUNS {
                self.user.say(&format!(
                    "{} is still below the bar after {run} runs.",
                    audit.label()
                ));
            } else if !has_improved && before == self.fingerprint() {
                self.user.say(&format!(
                    "{} has stalled: no better score, and no changed file.",
                    report_name(audit)
                ));
                break;
            }
        }
        Ok(())
    }

    /// Runs an audit once, and gives whether any of its scores rose.
    fn run(&mut self, audit: Audit, run: usize) -> Result<bool> {
        let Some(program) = self.commands.get(&audit) else {
            return Ok(false);
        };
        let status = self.execute(program, audit, run)?;
        let exit = if status.success() {
            String::new()
        } else {
            format!(" ({} ended with {status})", program.name)
        };

        let new_axes = scores::read(&self.codebase.snapshot, audit);
        let axes = self
            .audits
            .axes
            .iter_mut()
            .filter(|axis| axis.audit == audit);
        let mut has_improved = false;
        for (axis, new) in axes.zip(new_axes) {
            has_improved |= new.score() > axis.score();
            *axis = Axis {
                before: axis.before.or(axis.score()),
                ..new
            };
            self.user.say(&format!(
                "{}, run {run}: {}{exit}",
                axis.name,
                axis.verdict()
            ));
        }
        Ok(has_improved)
    }

    /// A failing exit code alone is no error, since many audits give one for findings.
    fn execute(&self, program: &Program, audit: Audit, run: usize) -> Result<ExitStatus> {
        let root = &self.codebase.snapshot.tree.root;
        let mut command = program.command(root);
        command
            .env("CTX_REPORT", report_path(root, audit))
            .env("CTX_RUN", run.to_string())
            .stdout(std::io::stderr());
        let folder = root.join(REPORTS_FOLDER);
        std::fs::create_dir_all(&folder).at("create", &folder)?;

        let setting = format!("audits.{}", audit.label().to_lowercase());
        let written_before = self.report_time(audit);
        let status = command.status().map_err(|error| {
            refusal!(
                "cannot start {}, your {setting}: {}",
                program.name,
                cause(&error)
            )
        })?;

        // An old passing report must not stand in for a run that failed.
        let failed_without_report = !status.success() && self.report_time(audit) == written_before;
        if failed_without_report && self.audits.passes(audit) {
            refuse!(
                "{}, your {setting}, ended with {status} and wrote no report; --skip-audits goes by what is there",
                program.name
            );
        }
        Ok(status)
    }

    fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(&self.codebase.snapshot)
    }
}

/// Enough of the project's state to tell whether an audit changed it.
#[derive(Default, PartialEq)]
struct Fingerprint {
    head: Option<String>,
    /// A digest of each file that differs from HEAD, except the audit reports.
    files: BTreeMap<String, u64>,
}

/// A deleted file counts as empty, and one that cannot be read as the reason why.
fn content_hash(snapshot: &Snapshot, path: &str) -> u64 {
    match snapshot.guard().optional_bytes(&snapshot.absolute(path)) {
        Ok(content) => xxh3_64(&content.unwrap_or_default()),
        Err(error) => xxh3_64(error.to_string().as_bytes()),
    }
}

impl Fingerprint {
    fn of(snapshot: &Snapshot) -> Self {
        let Some(repo) = snapshot.repo() else {
            return Self::default();
        };
        let changes = repo.changes(&[]).unwrap_or_else(|error| {
            log::warn!("cannot tell whether an audit changed a file: {error}");
            vec![]
        });
        let mut files = BTreeMap::new();
        for change in changes {
            let path = snapshot.path_from_repo(&change.path);
            if !path.is_empty() && paths::within(&path, REPORTS_FOLDER).is_none() {
                let hash = content_hash(snapshot, &path);
                files.insert(path, hash);
            }
        }
        Self {
            head: repo.head_id(),
            files,
        }
    }
}
