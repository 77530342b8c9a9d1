//! An instruction file that the agent it is meant for never reads.

use super::over_budget::at_line;
use super::{Check, Rule};
use crate::agents::{Agent, Entry, Fate, Machine};
use crate::codebase::Codebase;
use crate::drift::{Finding, Severity};
use crate::snapshot::Layer;

pub static RULE: Rule = Rule::new(
    "unloaded-instructions",
    Severity::Hint,
    Check::Tree(check),
    "An agent that the project uses never reads an instruction file",
    "Its words have no effect. A rule may have the wrong extension, an import may lie too deep, an override may hide it, \
     or it is an AGENTS.md beside a CLAUDE.md that neither imports, names nor repeats it. Only agents whose files the \
     project has are judged, as they start in the project's root.\n\n\
     There is no fix. `ctx load FOLDER` shows what each agent reads in any folder.",
);

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let mut findings = vec![];
    for agent in Agent::ALL
        .into_iter()
        .filter(|agent| snapshot.layer == Layer::Project && agent.is_used_in(snapshot))
    {
        let load = agent.load(snapshot, "", Machine::Any);
        let is_told = |missed: &Entry| {
            let name = missed.name(&snapshot.tree.root);
            let own = snapshot
                .text(&name)
                .map(|text| text.content)
                .unwrap_or_default();
            name == "AGENTS.md"
                && load.entries.iter().any(|entry| {
                    entry.is_loaded() && (entry.text.contains(&name) || entry.text == own)
                })
        };
        for entry in load
            .entries
            .iter()
            .filter(|entry| matches!(entry.fate, Fate::Missed(_)) && !is_told(entry))
        {
            let message = format!(
                "{} never reads {}: {}",
                agent.name(),
                entry.name(&snapshot.tree.root),
                entry.reason()
            );
            findings.extend(at_line(&RULE, snapshot, entry, 1, message));
        }
    }
    findings
}
