//! What a failed gate leaves: a roadmap, and tasks. Both only ever gain lines.

use super::scores::{Axis, FOLDER, report_path};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits, line_around, one_line, today};
use crate::change::Plan;
use crate::markdown::{Document, table_head, table_row};
use crate::snapshot::Snapshot;

const MAX_ISSUES: usize = 10;

/// Gives the roadmap's path too.
pub fn roadmap(snapshot: &Snapshot, axes: &[Axis]) -> Result<(Plan, String)> {
    let (path, mut plan) = (
        format!("{FOLDER}/HANDOVER-ROADMAP.md"),
        Plan::new("Write the handover roadmap"),
    );
    let row = |axis: &Axis| {
        table_row([
            axis.name,
            &axis
                .before
                .map(|score| score.to_string())
                .unwrap_or_default(),
            &axis.verdict(),
        ])
    };
    let failing: Vec<&Axis> = axes.iter().filter(|axis| !axis.passes()).collect();
    let task = |axis: &Axis| format!("Bring {} to 17/20 before the handover", axis.name);
    let mut body = format!(
        "{}\n{}\n",
        table_head(&["Audit", "Before", "Now"]),
        axes.iter().map(row).collect::<Vec<_>>().join("\n")
    );
    let mut quoted = vec![];
    for axis in &failing {
        body += &format!("\n- [ ] {} ({})\n", task(axis), axis.verdict());
        if !quoted.contains(&axis.audit) {
            body.extend(
                open_issues(snapshot, axis)
                    .iter()
                    .map(|issue| format!("  - {issue}\n")),
            );
            quoted.push(axis.audit);
        }
    }

    let old = Text::read_optional(&snapshot.absolute(&path))?;
    let doc = Document::parse(old.clone().unwrap_or(Text::new(
        "# Handover roadmap\n\nEvery score must reach 17/20. The latest attempt comes first.\n",
    )));
    let (section, latest) = (
        format!("## {}\n\n{body}", today()),
        doc.headings.iter().find(|heading| heading.level == 2),
    );
    if !latest.is_some_and(|latest| {
        doc.slice(&doc.section(latest))
            .replace("[x]", "[ ]")
            .contains(&body)
    }) {
        let edit = match latest {
            Some(latest) => Edit::insert(
                line_around(doc.source(), latest.range.start).start,
                section + "\n",
            ),
            None => Edit::append_block(doc.source(), &section),
        };
        plan.put(
            snapshot.absolute(&path),
            old.as_ref(),
            apply_edits(doc.source(), &[edit]),
        )?;
    }

    let todo = snapshot.absolute(".claude/tasks/TODO.md");
    let old = Text::read_optional(&todo)?;
    let content = old.as_ref().map_or("# Tasks\n", |old| &old.content);
    let tasks: String = failing
        .iter()
        .map(|axis| format!("- [ ] {}\n", task(axis)))
        .filter(|line| !content.contains(line.trim_end()))
        .collect();
    if !tasks.is_empty() {
        plan.put(
            todo,
            old.as_ref(),
            apply_edits(content, &[Edit::append_block(content, &tasks)]),
        )?;
    }
    Ok((plan, path))
}

/// A report's own words: its open boxes, and the items under a heading about what is left.
fn open_issues(snapshot: &Snapshot, axis: &Axis) -> Vec<String> {
    const LEFT: [&str; 8] = [
        "issue",
        "remaining",
        "finding",
        "problem",
        "problème",
        "restant",
        "todo",
        "recommand",
    ];
    let path = report_path(&snapshot.tree.root, axis.audit);
    let Ok(doc) = Text::read(&path).map(Document::parse) else {
        return vec![];
    };
    let issue = |item: &crate::markdown::Item| {
        let words = one_line(
            &doc.source()[item.content
                ..line_around(doc.source(), item.content)
                    .end
                    .max(item.content)],
        );
        let is_left = doc.headings_above(item.range.start).any(|heading| {
            LEFT.iter()
                .any(|word| heading.text.to_lowercase().contains(word))
        });
        words
            .strip_prefix("[ ] ")
            .or((is_left && !words.to_lowercase().starts_with("[x]")).then_some(&words))
            .map(str::to_owned)
    };
    let name = path.to_string_lossy();
    let link = format!("All that it found is in [{0}]({0})", paths::name(&name));
    doc.items
        .iter()
        .filter(|item| !item.nested)
        .filter_map(issue)
        .take(MAX_ISSUES)
        .chain([link])
        .collect()
}
