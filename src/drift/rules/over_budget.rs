//! Instructions that an agent cuts off or skips.

use super::{Check, Rule};
use crate::agents::{Agent, Entry, Fate, Machine, losses};
use crate::base::paths;
use crate::base::text::span_in;
use crate::codebase::Codebase;
use crate::drift::{Finding, Severity, silence};
use crate::snapshot::{Layer, Snapshot};

pub static RULE: Rule = Rule::new(
    "over-budget",
    Severity::Warning,
    Check::Tree(check),
    "An agent cuts an instruction file off, or skips it, for its size",
    "The agent says nothing, and works without the rest. Codex stops after 32 KiB of AGENTS.md files, counted from the \
     root down to the folder that it starts in; the project's `.codex/config.toml` can raise that. Claude Code skips a \
     file over 4 MiB. Only agents whose files the project has are judged, and nobody's own settings count.\n\n\
     There is no fix. Shorten the file or those above it; `ctx load FOLDER` shows them.",
);

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let finding = |agent: Agent, entry: Entry| {
        let (line, what) = match entry.fate {
            Fate::Cut { line } => (
                line,
                format!(
                    "reaches its size limit here, and never reads the last {}",
                    entry.lost()
                ),
            ),
            _ => (1, format!("skips this file: {}", entry.reason())),
        };
        at_line(
            &RULE,
            snapshot,
            &entry,
            line,
            format!("{} {what}", agent.name()),
        )
    };
    let used = Agent::ALL
        .into_iter()
        .filter(|agent| snapshot.layer == Layer::Project && agent.is_used_in(snapshot));
    used.flat_map(|agent| {
        losses(snapshot, agent, Machine::Any)
            .into_iter()
            .filter_map(move |(_, entry)| finding(agent, entry))
    })
    .collect()
}

/// A finding in an instruction file, under its real name. `None` when a comment there silences it, or
/// `unreadable-file` speaks for the file.
pub(super) fn at_line(
    rule: &'static Rule,
    snapshot: &Snapshot,
    entry: &Entry,
    line: usize,
    message: String,
) -> Option<Finding> {
    let real = entry.path.canonicalize().ok().and_then(|real| {
        Some(
            real.strip_prefix(&snapshot.tree.root)
                .ok()?
                .to_str()?
                .to_owned(),
        )
    });
    let path = real.unwrap_or(entry.name(&snapshot.tree.root));
    let finding = Finding::about(rule, &path, paths::name(&path), message);
    let file = snapshot.file(&path).ok()?;
    let span = file
        .doc
        .lines
        .get(file.doc.source(), line)
        .map_or(0..0, |text| span_in(file.doc.source(), text));
    let mut findings = vec![Finding {
        span,
        file: Some(file.clone()),
        ..finding
    }];
    silence::drop_ignored(&mut findings, &file.doc);
    findings.pop()
}
