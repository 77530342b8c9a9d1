//! The roadmap and the tasks that are written when a score is too low. Existing lines are never changed.

use super::scores::{Axis, REPORTS_FOLDER, report_path};
use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits, line_around, one_line, today};
use crate::change::Plan;
use crate::classify::client_text::is_about_open_issues;
use crate::classify::secrets;
use crate::markdown::{Document, Item, table_head, table_row};
use crate::snapshot::Snapshot;

const NEW_ROADMAP: &str =
    "# Handover roadmap\n\nEvery score must reach 17/20. The latest attempt comes first.\n";
const TASKS_FILE: &str = ".claude/tasks/TODO.md";
/// How many issues are quoted from one report.
const MAX_ISSUES: usize = 10;

pub fn roadmap_path() -> String {
    format!("{REPORTS_FOLDER}/HANDOVER-ROADMAP.md")
}

/// Plans the roadmap and the tasks, and gives the roadmap's path.
pub fn roadmap(snapshot: &Snapshot, axes: &[Axis]) -> Result<(Plan, String)> {
    let path = roadmap_path();
    let mut plan = Plan::new("Write the handover roadmap");
    add_attempt(&mut plan, snapshot, &path, &attempt(snapshot, axes))?;
    add_tasks(&mut plan, snapshot, axes)?;
    Ok((plan, path))
}

fn failing(axes: &[Axis]) -> impl Iterator<Item = &Axis> {
    axes.iter().filter(|axis| !axis.passes())
}

fn task_line(axis: &Axis) -> String {
    format!("- [ ] Bring {} to 17/20 before the handover", axis.name)
}

/// The roadmap's text for this attempt: a table of the scores, and a task for each failing score.
fn attempt(snapshot: &Snapshot, axes: &[Axis]) -> String {
    let head = table_head(&["Audit", "Before", "Now"]);
    let rows: Vec<String> = axes.iter().map(score_row).collect();
    let mut text = format!("{head}\n{}\n", rows.join("\n"));

    // SEO and GEO share a report, which is quoted once.
    let mut quoted = vec![];
    for axis in failing(axes) {
        text += &format!("\n{} ({})\n", task_line(axis), axis.verdict());
        if !quoted.contains(&axis.audit) {
            for issue in open_issues(snapshot, axis) {
                text += &format!("  - {issue}\n");
            }
            quoted.push(axis.audit);
        }
    }
    text
}

fn score_row(axis: &Axis) -> String {
    let before = axis
        .before
        .map(|score| score.to_string())
        .unwrap_or_default();
    table_row([axis.name, &before, &axis.verdict()])
}

/// Puts the attempt first in the roadmap, unless the latest one says the same.
fn add_attempt(plan: &mut Plan, snapshot: &Snapshot, path: &str, attempt: &str) -> Result<()> {
    let path = snapshot.absolute(path);
    let old = snapshot.guard().optional_text(&path)?;
    let doc = Document::parse(old.clone().unwrap_or(Text::new(NEW_ROADMAP)));
    let section = format!("## {}\n\n{attempt}", today());

    let edit = match doc.headings.iter().find(|heading| heading.level == 2) {
        Some(latest) => {
            let unticked = doc.slice(&doc.section(latest)).replace("[x]", "[ ]");
            if unticked.contains(attempt) {
                return Ok(());
            }
            let line = line_around(doc.source(), latest.range.start);
            Edit::insert(line.start, section + "\n")
        }
        None => Edit::append_block(doc.source(), &section),
    };
    plan.put(path, old.as_ref(), apply_edits(doc.source(), &[edit]))
}

/// Adds a task for each failing score that has no open one yet.
fn add_tasks(plan: &mut Plan, snapshot: &Snapshot, axes: &[Axis]) -> Result<()> {
    let path = snapshot.absolute(TASKS_FILE);
    let old = snapshot.guard().optional_text(&path)?;
    let content = old.as_ref().map_or("# Tasks\n", |old| &old.content);

    let mut tasks = String::new();
    for line in failing(axes).map(task_line) {
        if !content.contains(&line) {
            tasks += &format!("{line}\n");
        }
    }
    if tasks.is_empty() {
        return Ok(());
    }
    let edit = Edit::append_block(content, &tasks);
    plan.put(path, old.as_ref(), apply_edits(content, &[edit]))
}

/// The open issues quoted from a report, and then a link to it. Empty if the report cannot be read.
fn open_issues(snapshot: &Snapshot, axis: &Axis) -> Vec<String> {
    let path = report_path(&snapshot.tree.root, axis.audit);
    let Ok(report) = snapshot.guard().text(&path).map(Document::parse) else {
        return vec![];
    };
    let top_items = report.items.iter().filter(|item| !item.nested);
    let mut issues: Vec<String> = top_items
        .filter_map(|item| open_issue(&report, item))
        .take(MAX_ISSUES)
        .collect();

    let path = path.with_slashes();
    let name = paths::name(&path);
    issues.push(format!("All that it found is in [{name}]({name})"));
    issues
}

/// The first line of a list item, if it is an open issue: it starts with `[ ]`, or it is under a heading about open
/// issues and is not ticked.
fn open_issue(report: &Document, item: &Item) -> Option<String> {
    let line_end = line_around(report.source(), item.content).end;
    let words = one_line(&report.source()[item.content..line_end.max(item.content)]);
    // A security audit may quote the very key that it found.
    if secrets::holds_secret(words.as_bytes()) {
        return None;
    }
    if let Some(words) = words.strip_prefix("[ ] ") {
        return Some(words.to_owned());
    }
    if words.to_lowercase().starts_with("[x]") {
        return None;
    }
    let mut headings = report.headings_above(item.range.start);
    if headings.any(|heading| is_about_open_issues(&heading.text)) {
        return Some(words);
    }
    None
}
