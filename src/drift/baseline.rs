//! The findings that a project has accepted for now, so that it can gate on new drift only.
//!
//! A finding is known by its path, rule and target, and not by its line, so moving lines changes nothing.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Finding, Report, Severity};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Text, count};
use crate::change::Plan;

const VERSION: u32 = 1;

#[derive(Clone, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
struct Known {
    path: String,
    rule: String,
    target: String,
}

#[derive(Deserialize, Serialize)]
struct Stored {
    version: u32,
    #[serde(default)]
    findings: Vec<Known>,
}

/// How many times each finding is accepted.
#[derive(Default)]
pub struct Baseline(BTreeMap<Known, usize>);

impl Known {
    fn of(finding: &Finding, prefix: &str) -> Self {
        Self {
            path: paths::join(prefix, &finding.path),
            rule: finding.rule.id.to_owned(),
            target: finding.target.clone(),
        }
    }
}

impl Baseline {
    pub const FILE: &str = ".ctx-tui-baseline.json";

    pub fn load(root: &Path) -> Result<Self> {
        let path = root.join(Self::FILE);
        let Some(text) = Text::read_optional(&path)? else {
            return Ok(Self::default());
        };
        let stored: Stored = serde_json::from_str(&text.content).map_err(|error| {
            refusal!(
                "{} is not a baseline ({error}); write it again with `check --write-baseline`",
                path.display()
            )
        })?;
        if stored.version > VERSION {
            refuse!(
                "{} has version {}, and this ctx-tui reads up to {VERSION}; upgrade it",
                path.display(),
                stored.version
            );
        }
        Ok(Self::counting(stored.findings))
    }

    fn counting(findings: impl IntoIterator<Item = Known>) -> Self {
        let mut counts = BTreeMap::new();
        findings
            .into_iter()
            .for_each(|known| *counts.entry(known).or_default() += 1);
        Self(counts)
    }

    /// Accepts these findings of one root.
    pub(super) fn of<'a>(findings: impl Iterator<Item = &'a Finding>) -> Self {
        Self::counting(findings.map(|finding| Known::of(finding, "")))
    }

    pub(super) fn drop_known(&self, findings: &mut Vec<Finding>, prefix: &str) {
        if self.0.is_empty() {
            return;
        }
        let mut met: BTreeMap<Known, usize> = BTreeMap::new();
        findings.retain(|finding| {
            let known = Known::of(finding, prefix);
            let allowed = self.0.get(&known).copied().unwrap_or_default();
            *met.entry(known)
                .and_modify(|times| *times += 1)
                .or_insert(1)
                > allowed
        });
    }

    /// Plans the baseline that accepts a report's errors and warnings. What the old one says about
    /// paths and rules that the report did not look at stays.
    pub fn write(report: &Report, root: &Path, rules: &[&super::Rule]) -> Result<Plan> {
        let looked_at = |known: &Known| {
            let in_source = |source: &super::Source| {
                paths::within(&known.path, &paths::join(&source.prefix, &source.within)).is_some()
            };
            report.sources.iter().any(in_source)
                && (rules.is_empty() || rules.iter().any(|rule| rule.id == known.rule))
        };
        let old = Self::load(root)
            .unwrap_or_default()
            .0
            .into_iter()
            .filter(|(known, _)| !looked_at(known));
        let firm = report
            .findings
            .iter()
            .filter(|finding| finding.severity != Severity::Hint);
        let mut findings: Vec<Known> = firm
            .map(|finding| Known::of(finding, &report.sources[finding.source].prefix))
            .collect();
        findings.extend(old.flat_map(|(known, times)| std::iter::repeat_n(known, times)));
        findings.sort();
        // One finding to a line keeps the file's diffs and merges small.
        let lines: Vec<String> = findings
            .iter()
            .filter_map(|known| serde_json::to_string(known).ok())
            .map(|json| format!("\n  {json}"))
            .collect();
        let (path, mut plan) = (
            root.join(Self::FILE),
            Plan::new(format!(
                "Accept {} in the baseline",
                count(findings.len(), "finding")
            )),
        );
        let old = Text::read_optional(&path)?;
        plan.put(
            path,
            old.as_ref(),
            format!(
                "{{\"version\": {VERSION}, \"findings\": [{}\n]}}\n",
                lines.join(",")
            ),
        )?;
        Ok(plan)
    }
}
