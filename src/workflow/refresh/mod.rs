//! `refresh`: the documents that a change affects. Facts are brought up to date, and the rest is
//! listed for a person.

mod affected;
mod changes;
pub mod readme_review;
mod removed_names;
pub mod summary;
mod topics;

use std::collections::BTreeMap;

use rayon::prelude::*;

use self::changes::Changes;
use super::fix::{Chosen, fix_chosen};
use crate::base::error::{Result, refuse};
use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::base::text::{apply_edits, count};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::codebase::profile::ENV_EXAMPLE;
use crate::drift::checked::CheckedFile;
use crate::drift::rules::{env_drift, stale_fact, todo_drift};
use crate::drift::{Finding, Options, Remedy, Report, Source};
use crate::generate::facts::{self, profile};
use crate::index::{BlockLocation, blocks};
use crate::store::{Located, Workspace};

pub struct Refresh {
    /// Its findings with an automatic fix are facts to update. The others are for a person.
    pub report: Report,
    /// The changed files, by what they are about.
    pub changed: BTreeMap<&'static str, Vec<String>>,
}

/// Finds what the changes of `revision` affect. Without one, takes what is not committed.
pub fn refresh(workspace: &Workspace, revision: Option<&str>) -> Result<Refresh> {
    let source = project_source(workspace)?;
    let Some(repo) = source.snapshot.repo() else {
        refuse!(
            "refresh reads what changed from git, and {} is in no repository",
            workspace.root.display()
        )
    };
    let set = repo.change_set(revision)?;
    let changes = Changes::of(&source.codebase, &set);

    let documents = source.documents(&Options::default());
    let findings = documents
        .par_iter()
        .flat_map_iter(|path| findings_in(&source, path, &changes))
        .collect();

    let mut notes = manifest_notes(&source.codebase);
    notes.extend(source.snapshot.history_failure());
    if set.ends_outside_head
        && let Some(revision) = revision
    {
        notes.push(format!(
            "{revision} is not checked out or merged, so its commands, variables and stack are not compared"
        ));
    }
    let report = Report {
        findings: source.apply_settings(findings),
        files: documents.len(),
        notes,
        sources: vec![source],
        ..Report::default()
    };
    Ok(Refresh {
        report,
        changed: changes.by_topic(),
    })
}

fn project_source(workspace: &Workspace) -> Result<Source> {
    let root = Located::root_of(workspace.project());
    Source::of(workspace, &root, &Options::default())
}

/// A sentence for each manifest that cannot be read.
fn manifest_notes(codebase: &Codebase) -> Vec<String> {
    codebase
        .manifest_faults()
        .map(|FileNote { path, sentence }| format!("{path} {sentence}"))
        .collect()
}

fn findings_in(source: &Source, path: &str, changes: &Changes) -> Vec<Finding> {
    let file = match source.snapshot.file_uncached(path) {
        Ok(file) => file,
        Err(why) => {
            log::warn!("{path}: skipped: {why}");
            return vec![];
        }
    };
    let checked = CheckedFile::new(&source.codebase, &source.settings, &file);
    let mut findings = facts_to_update(&checked, changes);

    // A fact that is updated automatically needs no review.
    let mut to_review = affected::findings(source, &checked, changes);
    to_review.retain(|finding| findings.iter().all(|fact| fact.target != finding.target));
    findings.extend(to_review);
    checked.drop_silenced_and_unsafe_fixes(findings)
}

/// Stale generated blocks, rows for environment variables, and the list of TODOs.
fn facts_to_update(checked: &CheckedFile, changes: &Changes) -> Vec<Finding> {
    // The map needs every source parsed, so it waits for a change to one.
    let changes_code = changes.code().next().is_some() || changes.touches_a_schema();
    let generated: Vec<BlockLocation> = blocks(checked.doc)
        .filter(|block| {
            profile::has_block(block.name) || (changes_code && facts::is_of_the_map(block.name))
        })
        .collect();
    let mut findings: Vec<Finding> = generated
        .iter()
        .filter_map(|block| stale_fact::check_section(checked, block))
        .collect();

    if changes.touches(&paths::join(checked.folder(), ENV_EXAMPLE)) {
        for finding in env_drift::check(checked) {
            let offset = finding.span.start;
            let is_generated = generated.iter().any(|block| block.lines.contains(&offset));
            if finding.auto && !is_generated {
                findings.push(finding);
            }
        }
    }

    findings.extend(todo_drift::check_sources(checked, &|path| {
        changes.touches(path)
    }));
    findings
}

/// Plans the automatic updates, and returns the plan with the refresh that it is based on.
pub fn plan(workspace: &Workspace, revision: Option<&str>) -> Result<(Plan, Refresh)> {
    let mut refreshed = refresh(workspace, revision)?;
    Ok((refreshed.plan(workspace)?, refreshed))
}

impl Refresh {
    /// The findings that the plan fixes.
    fn updates(&self) -> impl Iterator<Item = &Finding> {
        self.report.findings.iter().filter(|finding| finding.auto)
    }

    /// An update that cannot be made along with the others is left for a person.
    fn plan(&mut self, workspace: &Workspace) -> Result<Plan> {
        let chosen: Vec<_> = self
            .updates()
            .map(|update| (update, &update.fixes[0]))
            .collect();
        let Chosen { mut plan, skipped } = fix_chosen(workspace, &self.report, &chosen)?;

        let updates = self
            .report
            .findings
            .iter_mut()
            .filter(|finding| finding.auto);
        for (position, update) in updates.enumerate() {
            update.auto = !skipped.contains(&position);
        }
        plan.title = format!("Refresh {}", count(plan.written().count(), "document"));
        Ok(plan)
    }

    /// A finding's line once the plan is applied.
    fn updated_line(&self, finding: &Finding) -> usize {
        let offset = finding.span.start;
        let mut edits_above = vec![];
        for update in self.updates() {
            if update.path == finding.path
                && let Remedy::Edits(edits) = &update.fixes[0].remedy
            {
                edits_above.extend(edits.iter().filter(|edit| edit.range.end < offset).cloned());
            }
        }
        let text_above = match &finding.file {
            Some(file) => &file.doc.source()[..offset],
            None => "",
        };
        apply_edits(text_above, &edits_above).matches('\n').count() + 1
    }
}
