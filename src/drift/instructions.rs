//! Helpers shared by the rules about agents' instruction files.

use super::finding::Finding;
use super::rule::Rule;
use super::silence;
use crate::agents::{Agent, Entry};
use crate::base::disk_paths::DiskPath;
use crate::base::paths;
use crate::base::text::span_in;
use crate::snapshot::{Layer, Snapshot};

/// The agents that a project has files for. A task has none.
pub fn agents_in_use(snapshot: &Snapshot) -> Vec<Agent> {
    if snapshot.layer != Layer::Project {
        return vec![];
    }
    Agent::ALL
        .into_iter()
        .filter(|agent| agent.is_used_in(snapshot))
        .collect()
}

/// A finding at a line of an instruction file. It is `None` when a comment there silences it, and
/// when the file cannot be read, which `unreadable-file` reports.
pub fn finding_at_line(
    rule: &'static Rule,
    snapshot: &Snapshot,
    entry: &Entry,
    line: usize,
    message: String,
) -> Option<Finding> {
    let path = real_path(snapshot, entry).unwrap_or_else(|| entry.name(&snapshot.tree.root));
    let file = snapshot.file(&path).ok()?;
    let source = file.doc.source();
    let span = match file.doc.lines.get(source, line) {
        Some(text) => span_in(source, text),
        None => 0..0,
    };

    let mut findings = vec![Finding {
        span,
        file: Some(file.clone()),
        ..Finding::about(rule, &path, paths::name(&path), message)
    }];
    silence::drop_ignored(&mut findings, &file.doc);
    findings.pop()
}

/// The file's path from the root, after symbolic links are resolved.
fn real_path(snapshot: &Snapshot, entry: &Entry) -> Option<String> {
    let real = entry.path.canonical().ok()?;
    real.below(&snapshot.tree.root)
}
