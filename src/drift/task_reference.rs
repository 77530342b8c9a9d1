//! A project's references into its linked tasks, of which the project's history knows nothing.

use super::checked::CheckedFile;
use super::finding::Finding;
use super::rule::Rule;
use crate::base::paths;
use crate::index::unnumbered;
use crate::snapshot::claims::{Claim, Reading};
use crate::snapshot::{Tree, links};

/// The finding for a failing claim, if it leads into a task that is linked here.
pub fn judge(checked: &CheckedFile, claim: &Claim, rule: &'static Rule) -> Option<Finding> {
    let tree = &checked.snapshot.tree;
    let mut readings = claim.readings.iter();
    let (reading, task) =
        readings.find_map(|it| Some((it, links::linked_task(tree, &it.path)?)))?;
    let written = checked.doc.slice(&claim.span);
    let finding = checked.finding(
        rule,
        claim.span.clone(),
        written,
        format!("{written} does not exist"),
    );
    let Some(path) = renumbered(tree, task, &reading.path) else {
        let rest = paths::relative(task, &reading.path);
        return Some(finding.because(format!("The task at {task} is linked, and has no {rest}")));
    };
    let reason = format!("{path} is the only item of that name");
    let to = Reading {
        path,
        spelling: reading.spelling.clone(),
    };
    let shown = claim.spell(checked.doc, &checked.file.path, &to);
    let label = format!("Point to {}", shown.as_ref().unwrap_or(&to.path));
    let edits = claim.repoint(checked.doc, &checked.file.path, &to);
    Some(finding.fixed_by(label, edits).because(reason))
}

/// The path in a task that differs from a missing one only in the numbers of its names.
fn renumbered(tree: &Tree, task: &str, missing: &str) -> Option<String> {
    let mut path = task.to_owned();
    for name in paths::within(missing, task)?.split('/') {
        let children = tree.children(&path);
        let is_distinctive = paths::stem(unnumbered(name)).len() > 1 && name.contains(['-', '_']);
        let mut alike = children.iter().filter(|node| {
            node.name == name || (is_distinctive && unnumbered(&node.name) == unnumbered(name))
        });
        let only = alike.next().filter(|_| alike.next().is_none())?;
        path = paths::join(&path, &only.name);
    }
    Some(path)
}
