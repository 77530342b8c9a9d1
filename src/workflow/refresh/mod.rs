//! `refresh`: the documents that a change affects. Facts are brought up to date, and the rest is listed for a person.

mod affected;
pub mod readme_review;
pub mod summary;
mod topics;

use std::collections::BTreeMap;

use rayon::prelude::*;

use self::affected::Changes;
use super::fix::fix_chosen;
use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::base::text::{Edit, apply_edits, count};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::drift::checked::CheckedFile;
use crate::drift::rules::{env_drift, stale_fact, todo_drift};
use crate::drift::{Finding, Options, Remedy, Report, Source};
use crate::generate::facts::profile;
use crate::index::blocks;
use crate::store::{Located, Workspace};

pub struct Refresh {
    /// Its findings with an automatic fix are facts to update. The others are for a person.
    pub report: Report,
    /// The changed files, by what they are about.
    pub changed: BTreeMap<&'static str, Vec<String>>,
}

pub fn refresh(workspace: &Workspace, revision: Option<&str>) -> Result<Refresh> {
    let source = Source::of(
        workspace,
        &Located::root_of(workspace.project()),
        &Options::default(),
    )?;
    let snapshot = &*source.snapshot;
    let codebase = &source.codebase;
    let repo = snapshot.repo().ok_or_else(|| {
        refusal!(
            "refresh reads what changed from git, and {} is in no repository",
            workspace.root.display()
        )
    })?;
    let set = repo.change_set(revision)?;
    let elsewhere = revision.filter(|_| set.is_elsewhere).map(|revision| {
        format!(
            "{revision} is not checked out or merged, so its commands, variables and stack are not compared"
        )
    });
    let changes = Changes::of(codebase, set);

    let mut documents = snapshot.tree.files(paths::is_markdown);
    documents.retain(|path| source.covers(path));
    let in_document = |path: &String| {
        let Ok(file) = snapshot.file_in_passing(path) else {
            return vec![];
        };
        let checked = CheckedFile::new(codebase, &source.settings, &file);
        let mut findings = facts_to_update(&checked, &changes);
        let is_updated =
            |finding: &Finding| findings.iter().any(|fact| fact.target == finding.target);
        let affected: Vec<Finding> = changes
            .affecting(&checked)
            .into_iter()
            .filter(|finding| !is_updated(finding))
            .collect();
        findings.extend(affected);
        checked.drop_silenced(findings)
    };
    let findings = source.apply_settings(documents.par_iter().flat_map_iter(in_document).collect());
    let notes = manifest_notes(codebase).chain(elsewhere).collect();
    let report = Report {
        findings,
        files: documents.len(),
        notes,
        sources: vec![source.clone()],
        baselined: 0,
    };
    Ok(Refresh {
        report,
        changed: changes.by_topic(),
    })
}

fn manifest_notes(codebase: &Codebase) -> impl Iterator<Item = String> {
    codebase
        .manifest_faults()
        .map(|(path, why)| format!("{path} {why}"))
}

fn facts_to_update(checked: &CheckedFile, changes: &Changes) -> Vec<Finding> {
    let ours: Vec<_> = blocks(checked.doc)
        .filter(|placed| profile::NAMES.contains(&placed.name))
        .collect();
    let is_outside_ours = |finding: &Finding| {
        !ours
            .iter()
            .any(|placed| placed.lines.contains(&finding.span.start))
    };
    let example = paths::join(checked.folder(), crate::codebase::profile::ENV_EXAMPLE);
    let rows = changes
        .touches(&example)
        .then(|| env_drift::check(checked))
        .into_iter()
        .flatten();
    let debts = todo_drift::in_sources(checked, &|path| changes.touches(path));
    let sections = ours
        .iter()
        .filter_map(|placed| stale_fact::finding(checked, placed));
    sections
        .chain(rows.filter(|finding| finding.auto && is_outside_ours(finding)))
        .chain(debts)
        .collect()
}

/// Plans the updates, and gives what they come from.
pub fn plan(workspace: &Workspace, revision: Option<&str>) -> Result<(Plan, Refresh)> {
    let refreshed = refresh(workspace, revision)?;
    Ok((refreshed.plan(workspace)?, refreshed))
}

impl Refresh {
    fn plan(&self, workspace: &Workspace) -> Result<Plan> {
        let chosen: Vec<_> = self
            .report
            .findings
            .iter()
            .filter(|finding| finding.auto)
            .map(|finding| (finding, &finding.fixes[0]))
            .collect();
        let mut plan = fix_chosen(workspace, &self.report, &chosen)?;
        plan.title = format!("Refresh {}", count(plan.written().count(), "document"));
        Ok(plan)
    }

    /// A finding's line once the plan is applied.
    fn updated_line(&self, finding: &Finding) -> usize {
        let updates = self
            .report
            .findings
            .iter()
            .filter(|other| other.auto && other.path == finding.path);
        let edits = updates.flat_map(|update| match &update.fixes[0].remedy {
            Remedy::Edits(edits) => &edits[..],
            _ => &[],
        });
        let above: Vec<Edit> = edits
            .filter(|edit| edit.range.end < finding.span.start)
            .cloned()
            .collect();
        let start = finding
            .file
            .as_ref()
            .map_or("", |file| &file.doc.source()[..finding.span.start]);
        apply_edits(start, &above).matches('\n').count() + 1
    }
}
