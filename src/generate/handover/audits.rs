//! Which audits a project needs, and running those that the user's own settings name a command for.

use std::collections::BTreeMap;
use std::time::Duration;

use super::scores::{self, Axis, FOLDER, report_name, report_path};
use crate::base::error::{At, Result, cause, refusal, refuse};
use crate::base::paths;
use crate::base::program::Program;
use crate::codebase::Codebase;
use crate::config::Audit;
use crate::snapshot::Snapshot;

/// After the first run of an audit.
const MAX_RETRIES: usize = 5;
/// A passing report younger than this is not made again.
const FRESH: Duration = Duration::from_secs(24 * 3600);

pub struct Audits<'a> {
    snapshot: &'a Snapshot,
    commands: BTreeMap<Audit, Program>,
    pub is_web: bool,
    pub axes: Vec<Axis>,
}

impl<'a> Audits<'a> {
    /// Reads the reports as they are.
    pub fn of(codebase: &'a Codebase, commands: BTreeMap<Audit, Program>) -> Result<Self> {
        let snapshot = &*codebase.snapshot;
        let root = &snapshot.tree.root;
        let has_report = |audit: &Audit| report_path(root, *audit).symlink_metadata().is_ok();
        let is_web = codebase.has_front_end("") || has_report(&Audit::Seo);
        let needed: &[Audit] = if is_web {
            &[Audit::Seo, Audit::Harden, Audit::Validate]
        } else {
            &[Audit::Cso]
        };
        let audits = [Audit::Seo, Audit::Harden, Audit::Cso, Audit::Validate]
            .into_iter()
            .filter(|audit| needed.contains(audit) || has_report(audit));
        if !audits
            .clone()
            .any(|audit| has_report(&audit) || commands.contains_key(&audit))
        {
            let names: Vec<String> = needed
                .iter()
                .filter(|audit| **audit != Audit::Validate)
                .map(|audit| report_name(*audit))
                .collect();
            refuse!(
                "there are no audits to go by: this project needs {} in {FOLDER}/, with a line such as \"Score: 18/20\"\n\
                 write the reports, or name the commands that do under `audits` in your settings",
                names.join(" and ")
            );
        }
        Ok(Self {
            snapshot,
            commands,
            is_web,
            axes: audits.flat_map(|audit| scores::read(root, audit)).collect(),
        })
    }

    pub fn pass(&self) -> bool {
        self.axes.iter().all(Axis::passes)
    }

    /// Runs each audit of the source until it passes, stalls or runs out of tries. `say` gets a line per run.
    pub fn improve(&mut self, say: &dyn Fn(&str)) -> Result<()> {
        for audit in [Audit::Seo, Audit::Harden, Audit::Cso] {
            let age = report_path(&self.snapshot.tree.root, audit)
                .metadata()
                .and_then(|file| file.modified())
                .map(|time| time.elapsed().unwrap_or_default());
            if !self.can_run(audit) || (self.passes(audit) && age.is_ok_and(|age| age < FRESH)) {
                continue;
            }
            for run in 1..=1 + MAX_RETRIES {
                let work = self.fingerprint();
                let has_improved = self.run(audit, run, say)?;
                match () {
                    _ if self.passes(audit) => break,
                    _ if run > MAX_RETRIES => say(&format!(
                        "{audit:?} is still below the bar after {run} runs."
                    )),
                    _ if !has_improved && work == self.fingerprint() => {
                        say(&format!(
                            "{} has stalled: no better score, and no changed file.",
                            report_name(audit)
                        ));
                        break;
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn passes(&self, audit: Audit) -> bool {
        self.axes
            .iter()
            .filter(|axis| axis.audit == audit)
            .all(Axis::passes)
    }

    pub fn can_run(&self, audit: Audit) -> bool {
        self.commands.contains_key(&audit) && self.axes.iter().any(|axis| axis.audit == audit)
    }

    /// Gives whether any of its scores rose. A failing exit code is no error, since many audits give one for findings.
    pub fn run(&mut self, audit: Audit, run: usize, say: &dyn Fn(&str)) -> Result<bool> {
        let (root, Some(program)) = (&self.snapshot.tree.root, self.commands.get(&audit)) else {
            return Ok(false);
        };
        let mut command = program.command(root);
        command
            .env("CTX_REPORT", report_path(root, audit))
            .env("CTX_RUN", run.to_string())
            .stdout(std::io::stderr());
        let (folder, setting) = (
            root.join(FOLDER),
            format!("audits.{audit:?}").to_lowercase(),
        );
        std::fs::create_dir_all(&folder).at("create", &folder)?;
        let written = || {
            report_path(root, audit)
                .metadata()
                .and_then(|file| file.modified())
                .ok()
        };
        let (before, passed) = (written(), self.passes(audit));
        let status = command.status().map_err(|error| {
            refusal!(
                "cannot start {}, your {setting}: {}",
                program.name,
                cause(&error)
            )
        })?;
        if passed && !status.success() && written() == before {
            refuse!(
                "{}, your {setting}, ended with {status} and wrote no report; --skip-audits goes by what is there",
                program.name
            );
        }
        let mut has_improved = false;
        for (axis, new) in self
            .axes
            .iter_mut()
            .filter(|axis| axis.audit == audit)
            .zip(scores::read(root, audit))
        {
            has_improved |= new.score() > axis.score();
            *axis = Axis {
                before: axis.before.or(axis.score()),
                ..new
            };
            let exit = if status.success() {
                String::new()
            } else {
                format!(" ({} ended with {status})", program.name)
            };
            say(&format!(
                "{}, run {run}: {}{exit}",
                axis.name,
                axis.verdict()
            ));
        }
        Ok(has_improved)
    }

    /// Each file that differs from HEAD, but for the reports, with a digest of its content. HEAD itself has no name.
    pub fn fingerprint(&self) -> BTreeMap<String, u64> {
        let digest = xxhash_rust::xxh3::xxh3_64;
        let Some(repo) = self.snapshot.repo() else {
            return BTreeMap::new();
        };
        let changed = repo
            .changes(&[])
            .unwrap_or_default()
            .into_iter()
            .map(|change| self.snapshot.of_repo(&change.path));
        let files = changed.filter(|path| paths::within(path, FOLDER).is_none());
        let digests = files.map(|path| {
            (
                path.clone(),
                digest(&std::fs::read(self.snapshot.absolute(&path)).unwrap_or_default()),
            )
        });
        digests
            .chain([(
                String::new(),
                digest(repo.head_id().unwrap_or_default().as_bytes()),
            )])
            .collect()
    }
}
