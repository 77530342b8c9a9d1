//! The folders that get no new index: one there would be served or break a build, or would say nothing.

use super::{Snapshot, inventory, links};
use crate::base::paths;
use crate::classify::{code, file_types, packaged};
use crate::index::Coverage;

/// Whether a folder, or one above it, is served or read whole by a tool.
pub fn is_served_or_packaged(snapshot: &Snapshot, folder: &str) -> bool {
    paths::ancestors(folder).any(|above| !above.is_empty() && is_taken_whole(snapshot, above))
        || links::is_among_pages(snapshot, &paths::join(folder, "page.md"))
}

fn is_taken_whole(snapshot: &Snapshot, folder: &str) -> bool {
    let has = |folder: &str, name: &str| snapshot.tree.node(&paths::join(folder, name)).is_some();
    let is_beside = |name: &str| {
        paths::ancestors(paths::parent(folder))
            .take(2)
            .any(|above| has(above, name))
    };
    let holds_a_program = || {
        snapshot
            .tree
            .children(folder)
            .iter()
            .any(|node| file_types::is_server_code(&node.name))
    };
    let name = paths::name(folder);
    packaged::is_bundle(folder)
        || packaged::files_that_claim(name).any(is_beside)
        // Xcode copies all of a target's folder, and fails on two files of one name.
        || snapshot.tree.node(&format!("{folder}.xcodeproj")).is_some()
        || has(folder, packaged::DRIZZLE_JOURNAL)
        || (packaged::is_usually_served(name) && !holds_a_program())
        || (code::is_migration(name) && !has(folder, "README.md"))
}

/// The one item of a folder that holds nothing else, if that is a folder too.
pub fn only_subfolder(snapshot: &Snapshot, folder: &str) -> Option<String> {
    let mut items = inventory::listable(snapshot, folder, Coverage::AllButBinaries);
    items
        .pop()
        .filter(|only| items.is_empty() && snapshot.tree.was_entered(only))
}
