//! `index`: making indexes match the disk, also where a check would leave the choice to a person.

use super::check::{Options, Report, Scope, Source};
use super::fix::mended_texts;
use super::rules;
use super::{Finding, check};
use crate::author::{self, Draft};
use crate::change::Plan;
use crate::error::{Result, refuse};
use crate::project::{Layer, Snapshot};
use crate::store::{Located, Workspace};
use crate::text::{Text, apply_edits, paths};

/// Adds and removes rows, and in a task writes the indexes that are missing. Descriptions stay, unless
/// with `rebuild` a file has words of its own. The text around a table is never touched.
pub fn reindex(workspace: &Workspace, at: &Located, rebuild: bool) -> Result<Plan> {
    let about_entries =
        rules::ALL.iter().copied().filter(|rule| rule.is_about_entries() || rule.id == "duplicate-entry");
    let options = Options { rules: about_entries.collect(), without_baseline: true, ..Options::default() };
    let report = check(workspace, &Scope::Path(at.clone()), &options)?;
    let Source { snapshot, .. } = &report.sources[0];
    let mut texts: std::collections::BTreeMap<String, Text> = settled(&report, &options).collect();

    let folders: Vec<&str> =
        snapshot.tree.folders().filter(|folder| paths::within(folder, &at.path).is_some()).collect();
    let indexes: Vec<String> =
        folders.iter().filter_map(|folder| Some(snapshot.own_index(folder)?.path.clone())).collect();
    if snapshot.layer == Layer::Project && indexes.is_empty() && snapshot.tree.was_entered(&at.path) {
        refuse!("there is no index to update in {}", at.absolute().display());
    }
    if rebuild {
        for rewrite in [author::own_descriptions, author::sorted_rows] {
            let current = snapshot.with_texts(texts.clone());
            let files = indexes.iter().filter_map(|path| current.file(path).ok());
            texts.extend(files.map(|file| {
                (
                    file.path.clone(),
                    file.doc.text.with_content(apply_edits(file.doc.source(), &rewrite(&current, &file))),
                )
            }));
        }
    }
    let mut draft = Draft::new(snapshot);
    for folder in folders.iter().filter(|folder| needs_an_index(snapshot, folder, &at.path)) {
        author::write_index(&mut draft, &snapshot.listing(folder), None, "")?;
    }
    let mut plan = draft.into_plan(if rebuild { "Rebuild the indexes" } else { "Update the indexes" })?;
    for (path, text) in texts {
        plan.rewrite(
            snapshot.absolute(&path),
            &snapshot.file(&path).map_err(|why| why.at(path.as_ref()))?.doc.text,
            text.content,
        )?;
    }
    Ok(plan)
}

fn settled<'a>(report: &'a Report, options: &'a Options) -> impl Iterator<Item = (String, Text)> {
    fn choose(finding: &Finding) -> Option<usize> {
        let numbered = finding.file.as_ref()?.index.as_ref()?.is_numbered();
        match finding.rule.id {
            _ if finding.severity == super::Severity::Hint => None,
            _ if finding.auto => Some(0),
            "stale-entry" if numbered => {
                finding.fixes.iter().position(|fix| fix.label == rules::stale_entry::REMOVE)
            }
            "id-mismatch" => Some(0),
            _ => None,
        }
    }
    mended_texts(report, options, &choose)
        .0
        .into_iter()
        .map(|(_, file, content)| (file.path.clone(), file.doc.text.with_content(content)))
}

/// The folder that was asked for, and below it those whose items are numbered.
fn needs_an_index(snapshot: &Snapshot, folder: &str, asked: &str) -> bool {
    let children = snapshot.tree.children(folder);
    let visible = || children.iter().filter(|node| node.is_visible());
    let numbered =
        visible().filter(|node| snapshot.id_in_name(&paths::join(folder, &node.name)).is_some()).count();
    let is_docs = snapshot.folder_for("", "docs").as_deref() == Some(folder) && visible().next().is_some();
    let is_hidden = folder.split('/').any(|name| name.starts_with('.'));
    snapshot.layer == Layer::Task
        && !is_hidden
        && snapshot.governing_index(folder).is_none()
        && (folder == asked || is_docs || numbered * 2 > visible().count())
}
