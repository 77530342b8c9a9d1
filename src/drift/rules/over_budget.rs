//! Instructions that an agent cuts off or skips.

use std::collections::BTreeMap;
use std::path::PathBuf;

use indoc::indoc;

use crate::agents::{Agent, Entry, Loss, Machine, Outcome, losses};
use crate::base::text::{count, size};
use crate::codebase::Codebase;
use crate::drift::finding::Finding;
use crate::drift::instructions::{agents_in_use, finding_at_line};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::Snapshot;

pub static RULE: Rule = Rule {
    id: "over-budget",
    severity: Severity::Warning,
    summary: "An agent cuts an instruction file off, or skips it, for its size",
    explanation: "The agent says nothing, and works without the rest of its instructions.\n\n\
        Codex stops after 32 KiB of AGENTS.md files, counted from the root down to the folder that it starts \
        in; the project's `.codex/config.toml` can raise that. Claude Code skips a file over 4 MiB. Files \
        that one large file above them crowds out are reported once, on that file. Only agents whose files \
        the project has are judged, nobody's own settings count, and a skill's folder is passed over.\n\n\
        There is no fix. Shorten the file or those above it; `ctx load FOLDER` shows them.",
    example: Example {
        script: indoc! {"
            yes 'Keep amounts in cents.' | head -n 2000 > AGENTS.md
        "},
        finding: "AGENTS.md:1425:1: warning[over-budget] Codex reaches its size limit here, and never reads the last 12.9 KiB",
    },
    check: Check::Tree(check),
    ..Rule::DEFAULT
};

/// The files that are lost because of one file: a large parent, or else the lost file itself.
struct Cause {
    parent: Option<Entry>,
    losses: Vec<Loss>,
}

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let mut findings = vec![];
    for agent in agents_in_use(snapshot) {
        let mut by_cause: BTreeMap<PathBuf, Cause> = BTreeMap::new();
        for loss in losses(snapshot, agent, Machine::Any) {
            let parent = loss.crowded_out_by(snapshot, agent, Machine::Any);
            let path = parent.as_ref().unwrap_or(&loss.entry).path.clone();
            let cause = by_cause.entry(path).or_insert(Cause {
                parent,
                losses: vec![],
            });
            cause.losses.push(loss);
        }
        for Cause { parent, losses } in by_cause.values() {
            findings.extend(match parent {
                Some(parent) if losses.len() > 1 => report_parent(snapshot, agent, parent, losses),
                _ => report(snapshot, agent, &losses[0], parent.as_ref()),
            });
        }
    }
    findings
}

fn report_parent(
    snapshot: &Snapshot,
    agent: Agent,
    parent: &Entry,
    losses: &[Loss],
) -> Option<Finding> {
    let agent = agent.name();
    let message = format!(
        "this file's {} leave too little room: {agent} cuts or skips {} below it",
        size(parent.bytes),
        count(losses.len(), "file")
    );
    let first = &losses[0];
    let reason = format!(
        "Started in {}/, {agent} never reads {} of {}",
        first.folder,
        first.entry.lost(),
        first.entry.name(&snapshot.tree.root)
    );
    Some(finding_at_line(&RULE, snapshot, parent, 1, message)?.because(reason))
}

fn report(
    snapshot: &Snapshot,
    agent: Agent,
    loss: &Loss,
    parent: Option<&Entry>,
) -> Option<Finding> {
    let agent = agent.name();
    let entry = &loss.entry;
    let finding = if let Outcome::Cut { line } = entry.outcome {
        let lost = entry.lost();
        let message =
            format!("{agent} reaches its size limit here, and never reads the last {lost}");
        finding_at_line(&RULE, snapshot, entry, line, message)?
    } else {
        let message = format!("{agent} skips this file: {}", entry.reason());
        finding_at_line(&RULE, snapshot, entry, 1, message)?
    };

    let mut reason = format!("It has {}", size(entry.bytes));
    if let Some(parent) = parent {
        let name = parent.name(&snapshot.tree.root);
        reason += &format!(", and {name} loads before it with {}", size(parent.bytes));
    } else if !loss.folder.is_empty() {
        reason += &format!(", and loads last when {agent} starts in {}/", loss.folder);
    }
    Some(finding.because(reason))
}
