//! Names the links, to a restored item and in it, that later changes have left pointing elsewhere.

use std::path::Path;

use walkdir::WalkDir;

use super::restoring::Folder;
use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::base::paths;
use crate::guard::Guard;
use crate::snapshot::claims::{self, State};
use crate::snapshot::{File, Snapshot, backlinks};
use crate::store::{Surroundings, Workspace};

/// A sentence for each such link. The item is at `kept` in the trash, and comes back as `name`.
pub fn notes(
    workspace: &Workspace,
    folder: &Folder,
    kept: &Path,
    name: &str,
) -> Result<Vec<String>> {
    let Surroundings { snapshot, top } = workspace.surroundings(&folder.place)?;
    let old_path = paths::join(&top, &folder.item);
    let new_path = paths::join(paths::parent(&old_path), name);
    let shown = |path: &str| workspace.short_name(&snapshot.absolute(path));

    let mut notes = vec![];
    if new_path != old_path {
        for link in backlinks(&snapshot, &old_path) {
            notes.push(format!(
                "{}:{} still refers to {}, and not to {name}.",
                shown(&link.path),
                link.line,
                paths::name(&old_path)
            ));
        }
    }
    for file in documents_in(kept, &new_path) {
        for (line, target) in broken_links(&snapshot, &file, &new_path) {
            notes.push(format!(
                "{}:{line} links to {}, which is not there.",
                shown(&file.path),
                shown(target)
            ));
        }
    }
    Ok(notes)
}

/// The documents of an item in the trash, by the paths that they will have.
fn documents_in(kept: &Path, item: &str) -> Vec<File> {
    let guard = Guard::around(kept);
    let walk = WalkDir::new(kept).follow_root_links(false);
    let mut documents = vec![];
    for entry in walk.sort_by_file_name().into_iter().flatten() {
        let inside = entry.path().strip_prefix(kept).unwrap_or(entry.path());
        let path = paths::join(item, &inside.with_slashes());
        if !entry.file_type().is_file() || !paths::is_markdown(&path) {
            continue;
        }
        match guard.quotable_text(entry.path()) {
            Ok(text) => documents.push(File::parse(&path, text)),
            Err(why) => log::warn!("the links in {path} are not checked: {why}"),
        }
    }
    documents
}

/// The line and the target of each link that leads out of the item, to nothing.
fn broken_links<'a>(snapshot: &Snapshot, file: &'a File, item: &str) -> Vec<(usize, &'a str)> {
    let mut broken = vec![];
    for claim in claims::of(snapshot, file) {
        if claim.state == State::Fails
            && let Some(target) = claim.target()
            && paths::within(&target.path, item).is_none()
        {
            broken.push((file.doc.lines.line(claim.span.start), target.path.as_str()));
        }
    }
    broken
}
