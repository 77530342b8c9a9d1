//! Two people each added the next document: keeping both rows, and renumbering the local one.

use std::collections::BTreeMap;

use super::mapping::Mapping;
use super::{Start, carry_out, operations};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits};
use crate::change::Plan;
use crate::git::{self, ChangeKind, Repo, Underway};
use crate::index::{Entry, Id};
use crate::snapshot::Listing;
use crate::snapshot::{File, Layer, Snapshot};
use crate::store::Workspace;

/// Whether a pull has left conflicts, and all of them are in index files.
pub fn has_index_conflicts(repo: &Repo) -> bool {
    conflicts(repo).is_ok_and(|paths| {
        !paths.is_empty()
            && paths
                .iter()
                .all(|path| paths::name(path).eq_ignore_ascii_case("index.md"))
    })
}

fn conflicts(repo: &Repo) -> Result<Vec<String>> {
    let changes = if repo.underway().is_some() {
        repo.changes(&[])?
    } else {
        vec![]
    };
    Ok(changes
        .into_iter()
        .filter(|change| change.kind == ChangeKind::Conflicted)
        .map(|change| change.path)
        .collect())
}

/// Resolves and stages every conflict of a repository, provided that each is only rows that both sides added.
pub fn resolve_conflicts(workspace: &Workspace, repo: &Repo) -> Result<Plan> {
    let layer = if repo.root == workspace.root {
        Layer::Project
    } else {
        Layer::Domain
    };
    let (disk, conflicted) = (
        Snapshot::take(&repo.root, layer, &workspace.dirs.cache)?,
        conflicts(repo)?,
    );
    if conflicted.is_empty() {
        refuse!("there is no conflict to resolve");
    }
    let (mut pending, mut local_items) = (BTreeMap::new(), vec![]);
    for path in &conflicted {
        let (text, added) = keep_both(repo, path).ok_or_else(|| {
            refusal!(
                "the conflict in {path} is more than rows that both sides added; resolve it in an editor"
            )
        })?;
        pending.insert(path.clone(), text);
        local_items.extend(added);
    }
    let (merged, mut mapping) = (disk.with_texts(pending.clone()), Mapping::default());
    let folders: std::collections::BTreeSet<&str> =
        local_items.iter().map(|path| paths::parent(path)).collect();
    for listing in folders
        .into_iter()
        .map(|folder| Listing::of(&merged, folder))
    {
        let (local, others): (Vec<_>, Vec<_>) = listing
            .items
            .iter()
            .filter(|item| item.id.is_some())
            .partition(|item| local_items.contains(&item.path));
        if local
            .iter()
            .any(|item| others.iter().any(|other| other.id == item.id))
        {
            let mut next = Id::after(others.iter().filter_map(|item| item.id));
            local.iter().for_each(|item| {
                operations::assign(&merged, &listing, item, next.take(), &mut mapping)
            });
        }
    }
    operations::check_names_are_free(&merged, &mapping)?;
    let title = match mapping.moves.iter().next() {
        Some((path, (_, name))) if mapping.moves.len() == 1 => {
            format!(
                "Keep both rows, and renumber your {} to {name}",
                paths::name(path)
            )
        }
        _ => "Keep the rows of both sides, and renumber yours".into(),
    };
    let mut plan = carry_out(
        &Start {
            disk: &disk,
            snapshot: &merged,
            pending: pending.keys().collect(),
        },
        &mapping,
        title,
        vec![],
    )?;

    // A file with other uncommitted work in it gets its links updated and stays unstaged.
    let busy: Vec<String> = repo
        .changes(&[])?
        .into_iter()
        .filter(|change| change.unstaged && change.kind != ChangeKind::Conflicted)
        .map(|change| change.path)
        .collect();
    let written = plan
        .written()
        .filter_map(|path| path.strip_prefix(&disk.tree.root).ok()?.to_str())
        .filter(|path| !busy.iter().any(|busy| busy == path));
    let moved = mapping.moves.keys().map(String::as_str);
    let touched: Vec<String> = written
        .chain(moved)
        .flat_map(|path| [path.to_owned(), mapping.path(path)])
        .filter(|path| !conflicted.contains(path))
        .collect();
    plan.stage(repo.resolving(&conflicted, &touched));
    Ok(plan)
}

/// The other side's index with the local side's other edits and new rows, and the paths of those rows.
fn keep_both(repo: &Repo, path: &str) -> Option<(Text, Vec<String>)> {
    let side = |stage: &str| {
        repo.checked_out(stage, path)
            .and_then(|bytes| Text::decode(&bytes).ok())
            .map(|text| File::parse(path, text))
    };
    // A rebase replays the local commits onto the remote's, so there the sides change places.
    let (local, remote) = if repo.underway()? == Underway::Rebase {
        (side(":3")?, side(":2")?)
    } else {
        (side(":2")?, side(":3")?)
    };
    let base = side(":1");
    let is_in = |file: &File, entry: &Entry| entries(file).any(|other| name(other) == name(entry));
    let added: Vec<&Entry> = entries(&local)
        .filter(|entry| base.as_ref().is_none_or(|base| !is_in(base, entry)))
        .collect();
    let removals: Vec<Edit> = added
        .iter()
        .map(|entry| Edit::remove_lines(local.doc.source(), entry.range.clone()))
        .collect();
    let rest = apply_edits(local.doc.source(), &removals);
    // When both sides created the file, it has no common past, and the titles that we write are the same.
    let base_text = base.as_ref().map_or_else(
        || without_rows(&remote),
        |base| base.doc.source().to_owned(),
    );
    let merged = String::from_utf8(git::merge(
        base_text.as_bytes(),
        rest.as_bytes(),
        remote.doc.source().as_bytes(),
    )?)
    .ok()?;
    let merged = File::parse(path, remote.doc.text.with_content(merged));

    let section = merged
        .index
        .as_ref()
        .filter(|index| index.is_numbered())?
        .sections
        .first()?;
    let end = merged.doc.tables[section.columns.as_ref()?.table].end();
    let own: Vec<&Entry> = added
        .into_iter()
        .filter(|entry| !is_in(&merged, entry))
        .collect();
    let rows: Vec<Edit> = own
        .iter()
        .map(|entry| Edit::add_line_after(merged.doc.source(), end, local.doc.slice(&entry.range)))
        .collect();
    let paths = own
        .iter()
        .map(|entry| paths::join(paths::parent(path), name(entry)))
        .collect();
    Some((
        merged
            .doc
            .text
            .with_content(apply_edits(merged.doc.source(), &rows)),
        paths,
    ))
}

fn entries(file: &File) -> impl Iterator<Item = &Entry> {
    file.index
        .iter()
        .flat_map(|index| &index.sections)
        .flat_map(|section| &section.entries)
}

fn name(entry: &Entry) -> &str {
    entry
        .names
        .first()
        .map_or("", |name| name.path.trim_end_matches('/'))
}

fn without_rows(file: &File) -> String {
    apply_edits(
        file.doc.source(),
        &entries(file)
            .map(|entry| Edit::remove_lines(file.doc.source(), entry.range.clone()))
            .collect::<Vec<_>>(),
    )
}
