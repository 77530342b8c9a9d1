//! The findings that a project has accepted for now, so that it can gate on new drift only.
//!
//! A finding is identified by its path, rule and target, so moving its line changes nothing.

use std::collections::BTreeMap;
use std::iter;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::finding::Finding;
use super::redaction::redact;
use super::report::Report;
use super::rule::{Rule, Severity};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::count;
use crate::change::Plan;
use crate::guard::{self, Guard};

const VERSION: u32 = 1;

/// An accepted finding, as the file stores it.
#[derive(Clone, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
struct AcceptedFinding {
    path: String,
    rule: String,
    target: String,
}

/// The contents of the baseline file.
#[derive(Deserialize, Serialize)]
struct Stored {
    version: u32,
    #[serde(default)]
    findings: Vec<AcceptedFinding>,
}

#[derive(Default)]
pub struct Baseline {
    /// How many times each finding is accepted.
    counts: BTreeMap<AcceptedFinding, usize>,
}

impl AcceptedFinding {
    fn of(finding: &Finding, prefix: &str) -> Self {
        Self {
            path: paths::join(prefix, &finding.path),
            rule: finding.rule.id.to_owned(),
            target: finding.target.clone(),
        }
    }

    /// Whether the report covers this finding's path and rule. Empty `rules` means every rule.
    fn was_checked(&self, report: &Report, rules: &[&Rule]) -> bool {
        let is_path_checked = report.sources.iter().any(|source| {
            let in_source = paths::within(&self.path, &source.prefix);
            in_source.is_some_and(|path| source.below_asked(path).is_some())
        });
        let is_rule_checked = rules.is_empty() || rules.iter().any(|rule| rule.id == self.rule);
        is_path_checked && is_rule_checked
    }
}

impl Baseline {
    pub const FILE: &str = ".ctx-tui-baseline.json";

    pub fn load(guard: &Guard, root: &Path) -> Result<Self> {
        let path = root.join(Self::FILE);
        let Some(text) = guard.optional_text(&path)? else {
            return Ok(Self::default());
        };
        let mut stored: Stored = serde_json::from_str(&text.content).map_err(|error| {
            refusal!(
                "{} is not a baseline ({}); mend it, or delete it and write it again with `check --write-baseline`",
                path.display(),
                guard::unless_secret(&error.to_string())
            )
        })?;
        if stored.version > VERSION {
            refuse!(
                "{} has version {}, and this ctx-tui reads up to {VERSION}; upgrade it",
                path.display(),
                stored.version
            );
        }
        // An earlier release stored a target with its credential.
        for accepted in &mut stored.findings {
            redact(&mut accepted.target);
        }
        Ok(Self::from_findings(stored.findings))
    }

    /// A baseline that accepts these findings, which all come from one root.
    pub(super) fn of(findings: &[Finding]) -> Self {
        Self::from_findings(
            findings
                .iter()
                .map(|finding| AcceptedFinding::of(finding, paths::ROOT)),
        )
    }

    fn from_findings(findings: impl IntoIterator<Item = AcceptedFinding>) -> Self {
        let mut counts = BTreeMap::new();
        for accepted in findings {
            *counts.entry(accepted).or_default() += 1;
        }
        Self { counts }
    }

    /// Drops each finding as many times as it is accepted. Their paths start at `prefix`.
    pub(super) fn drop_accepted(&self, findings: &mut Vec<Finding>, prefix: &str) {
        if self.counts.is_empty() {
            return;
        }
        let mut seen: BTreeMap<AcceptedFinding, usize> = BTreeMap::new();
        findings.retain(|finding| {
            let accepted = AcceptedFinding::of(finding, prefix);
            let times_accepted = self.counts.get(&accepted).copied().unwrap_or(0);
            let times_seen = seen.entry(accepted).or_default();
            *times_seen += 1;
            let is_new = *times_seen > times_accepted;
            if !is_new {
                log::info!(
                    "{}:{}: {} is not reported: the baseline, or the --since revision, has it",
                    paths::join(prefix, &finding.path),
                    finding.line(),
                    finding.rule.id
                );
            }
            is_new
        });
    }

    /// Plans the baseline that accepts a report's errors and warnings. Old entries are kept
    /// if the report did not check their path or rule.
    pub fn plan_write(
        guard: &Guard,
        report: &Report,
        root: &Path,
        rules: &[&Rule],
    ) -> Result<Plan> {
        // Without history some findings are not found, and their entries would be dropped.
        if let Some(error) = report.history_errors.first() {
            refuse!("the baseline is not written from half a check: {error}");
        }
        if report
            .sources
            .iter()
            .any(|source| !source.location.is_empty())
        {
            refuse!("each project has a baseline of its own; name the paths of one");
        }
        let mut findings = vec![];
        for finding in &report.findings {
            if finding.severity != Severity::Hint {
                findings.push(AcceptedFinding::of(
                    finding,
                    &report.sources[finding.source].prefix,
                ));
            }
        }
        for (accepted, times) in Self::load(guard, root)?.counts {
            if !accepted.was_checked(report, rules) {
                findings.extend(iter::repeat_n(accepted, times));
            }
        }
        findings.sort();

        let total = count(findings.len(), "finding");
        let mut plan = Plan::new(format!("Accept {total} in the baseline"));
        let path = root.join(Self::FILE);
        let old_text = guard.optional_text(&path)?;
        plan.put(path, old_text.as_ref(), to_json(&findings))?;
        Ok(plan)
    }
}

/// One finding to a line keeps the file's diffs and merges small.
fn to_json(findings: &[AcceptedFinding]) -> String {
    let lines: Vec<String> = findings
        .iter()
        .filter_map(|accepted| serde_json::to_string(accepted).ok())
        .map(|json| format!("\n  {json}"))
        .collect();
    let list = lines.join(",");
    format!("{{\"version\": {VERSION}, \"findings\": [{list}\n]}}\n")
}
