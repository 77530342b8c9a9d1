//! The findings that a project has accepted for now, so that it can gate on new drift only.
//!
//! A finding is known by its path, rule and target, so moving its line changes nothing.

use std::collections::BTreeMap;
use std::iter;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::finding::Finding;
use super::report::Report;
use super::rule::{Rule, Severity};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Text, count};
use crate::change::Plan;

const VERSION: u32 = 1;

/// An accepted finding, as the file stores it.
#[derive(Clone, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
struct AcceptedFinding {
    path: String,
    rule: String,
    target: String,
}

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

    /// Whether a check with these rules looked at its path and rule. No rules means all of them.
    fn was_checked(&self, report: &Report, rules: &[&Rule]) -> bool {
        let is_path_checked = report.sources.iter().any(|source| {
            let folder = paths::join(&source.prefix, &source.within);
            paths::within(&self.path, &folder).is_some()
        });
        let is_rule_checked = rules.is_empty() || rules.iter().any(|rule| rule.id == self.rule);
        is_path_checked && is_rule_checked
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

    /// Accepts these findings of one root.
    pub(super) fn of(findings: &[Finding]) -> Self {
        Self::counting(
            findings
                .iter()
                .map(|finding| AcceptedFinding::of(finding, paths::ROOT)),
        )
    }

    fn counting(findings: impl IntoIterator<Item = AcceptedFinding>) -> Self {
        let mut counts = BTreeMap::new();
        for known in findings {
            *counts.entry(known).or_default() += 1;
        }
        Self { counts }
    }

    /// Drops each finding as many times as it is accepted. `prefix` is that of their source.
    pub(super) fn drop_known(&self, findings: &mut Vec<Finding>, prefix: &str) {
        if self.counts.is_empty() {
            return;
        }
        let mut seen: BTreeMap<AcceptedFinding, usize> = BTreeMap::new();
        findings.retain(|finding| {
            let known = AcceptedFinding::of(finding, prefix);
            let accepted = self.counts.get(&known).copied().unwrap_or(0);
            let times_seen = seen.entry(known).or_default();
            *times_seen += 1;
            *times_seen > accepted
        });
    }

    /// Plans the baseline that accepts a report's errors and warnings. What the old one says about
    /// paths and rules that the report did not look at stays.
    pub fn plan_write(report: &Report, root: &Path, rules: &[&Rule]) -> Result<Plan> {
        let mut findings = vec![];
        for finding in &report.findings {
            if finding.severity != Severity::Hint {
                findings.push(AcceptedFinding::of(
                    finding,
                    &report.sources[finding.source].prefix,
                ));
            }
        }
        // A baseline that cannot be loaded is replaced.
        if let Ok(old) = Self::load(root) {
            for (known, times) in old.counts {
                if !known.was_checked(report, rules) {
                    findings.extend(iter::repeat_n(known, times));
                }
            }
        }
        findings.sort();

        let accepted = count(findings.len(), "finding");
        let mut plan = Plan::new(format!("Accept {accepted} in the baseline"));
        let path = root.join(Self::FILE);
        let old_text = Text::read_optional(&path)?;
        plan.put(path, old_text.as_ref(), to_json(&findings))?;
        Ok(plan)
    }
}

/// One finding to a line keeps the file's diffs and merges small.
fn to_json(findings: &[AcceptedFinding]) -> String {
    let lines: Vec<String> = findings
        .iter()
        .filter_map(|known| serde_json::to_string(known).ok())
        .map(|json| format!("\n  {json}"))
        .collect();
    let list = lines.join(",");
    format!("{{\"version\": {VERSION}, \"findings\": [{list}\n]}}\n")
}
