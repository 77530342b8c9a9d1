//! `refresh`: the documents that a change affects. Facts are brought up to date, and the rest is listed for a person.

mod affected;
pub mod audit;
mod topics;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use self::affected::Changes;
use super::check::{Options, Report, Source};
use super::rules::{env_drift, stale_fact, todo_drift};
use super::subject::Subject;
use super::{Finding, fix_chosen};
use crate::author::generate::facts::profile;
use crate::change::Plan;
use crate::error::{Result, refusal};
use crate::index::blocks;
use crate::store::{Located, Workspace};
use crate::text::{count, paths};

pub struct Refresh {
    /// Its findings with an automatic fix are facts to update. The others are for a person.
    pub report: Report,
    /// The changed files, by what they are about.
    pub changed: BTreeMap<&'static str, Vec<String>>,
}

pub fn refresh(workspace: &Workspace, revision: Option<&str>) -> Result<Refresh> {
    let source = Source::of(workspace, &Located::root_of(workspace.project()), &Options::default())?;
    let snapshot = &*source.snapshot;
    let repo = snapshot.repo().ok_or_else(|| {
        refusal!("refresh reads what changed from git, and {} is in no repository", workspace.root.display())
    })?;
    let changes = Changes::of(snapshot, repo.change_set(revision)?);

    let mut documents = snapshot.tree.files(paths::is_markdown);
    documents.retain(|path| source.covers(path));
    let in_document = |path: &String| {
        let Ok(file) = snapshot.file_in_passing(path) else { return vec![] };
        let subject = Subject::new(snapshot, &source.settings, &file);
        let mut findings = facts_to_update(&subject, &changes);
        let is_updated = |finding: &Finding| findings.iter().any(|fact| fact.target == finding.target);
        let affected: Vec<Finding> =
            changes.affecting(&subject).into_iter().filter(|finding| !is_updated(finding)).collect();
        findings.extend(affected);
        subject.sift(findings)
    };
    let findings = source.settle(documents.par_iter().flat_map_iter(in_document).collect());
    let notes = snapshot.manifest_faults().map(|(path, why)| format!("{path} {why}")).collect();
    let report =
        Report { findings, files: documents.len(), notes, sources: vec![source.clone()], baselined: 0 };
    Ok(Refresh { report, changed: changes.by_topic() })
}

fn facts_to_update(subject: &Subject, changes: &Changes) -> Vec<Finding> {
    let ours: Vec<_> = blocks(subject.doc).filter(|placed| profile::NAMES.contains(&placed.name)).collect();
    let is_outside_ours =
        |finding: &Finding| !ours.iter().any(|placed| placed.lines.contains(&finding.span.start));
    let example = paths::join(subject.folder(), crate::project::profile::ENV_EXAMPLE);
    let rows = changes.touches(&example).then(|| env_drift::check(subject)).into_iter().flatten();
    let debts = todo_drift::in_sources(subject, &|path| changes.touches(path));
    let sections = ours.iter().filter_map(|placed| stale_fact::finding(subject, placed));
    sections.chain(rows.filter(|finding| finding.auto && is_outside_ours(finding))).chain(debts).collect()
}

impl Refresh {
    pub fn plan(&self, workspace: &Workspace) -> Result<Plan> {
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
}

impl Finding {
    /// The heading that it stands under. Empty above the first.
    pub fn section(&self) -> String {
        let heading = |file: &Arc<crate::project::File>| {
            Some(file.doc.headings_above(self.span.start).next()?.text.clone())
        };
        self.file.as_ref().and_then(heading).unwrap_or_default()
    }
}
