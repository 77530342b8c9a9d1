//! Instructions that an agent cuts off or skips.

use crate::agents::{Agent, Entry, Loss, Machine, Outcome, losses};
use crate::codebase::Codebase;
use crate::drift::finding::Finding;
use crate::drift::instructions::{agents_in_use, finding_at_line};
use crate::drift::rule::{Check, Rule, Severity};
use crate::snapshot::Snapshot;

pub static RULE: Rule = Rule {
    id: "over-budget",
    severity: Severity::Warning,
    summary: "An agent cuts an instruction file off, or skips it, for its size",
    explanation: "The agent says nothing, and works without the rest. Codex stops after 32 KiB of AGENTS.md files, counted from the \
        root down to the folder that it starts in; the project's `.codex/config.toml` can raise that. Claude Code skips a \
        file over 4 MiB. Only agents whose files the project has are judged, and nobody's own settings count.\n\n\
        There is no fix. Shorten the file or those above it; `ctx load FOLDER` shows them.",
    check: Check::Tree(check),
    ..Rule::DEFAULT
};

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let mut findings = vec![];
    for agent in agents_in_use(snapshot) {
        for Loss { entry, .. } in losses(snapshot, agent, Machine::Any) {
            if let Some(finding) = report(snapshot, agent, &entry) {
                findings.push(finding);
            }
        }
    }
    findings
}

fn report(snapshot: &Snapshot, agent: Agent, entry: &Entry) -> Option<Finding> {
    let agent = agent.name();
    if let Outcome::Cut { line } = entry.outcome {
        let lost = entry.lost();
        let message =
            format!("{agent} reaches its size limit here, and never reads the last {lost}");
        return finding_at_line(&RULE, snapshot, entry, line, message);
    }
    let message = format!("{agent} skips this file: {}", entry.reason());
    finding_at_line(&RULE, snapshot, entry, 1, message)
}
