//! The blocks of facts that generated files hold, each made from the code by its name.

mod features;
mod files;
mod modules;
pub mod profile;

pub use features::details;
pub use files::is_mostly_code;
pub use modules::is_module;

use crate::base::paths;
use crate::codebase::Codebase;
use crate::codebase::source::Trouble;
use crate::git::Fate;
use crate::index::{Block, Merged, Placed, Surroundings};
use crate::markdown::escape::{code, code_cell};
use crate::snapshot::File;

/// Brings a block of a file up to date. `None` for one that is not ours.
pub fn merge(codebase: &Codebase, file: &File, placed: &Placed, rebuild: bool) -> Option<Merged> {
    let snapshot = &*codebase.snapshot;
    // A manifest that is being edited would seem to have lost everything.
    if profile::NAMES.contains(&placed.name)
        && codebase
            .packages_of(&file.path)
            .any(|package| package.fault.is_some())
    {
        return None;
    }
    // A block names a file from its own folder or from the root.
    let bases = [file.folder(), ""];
    let successor = |name: &str| {
        bases
            .iter()
            .find_map(|base| match snapshot.fate(&paths::join(base, name)) {
                Fate::Renamed { to, .. } => {
                    Some(paths::styled_like(name, &paths::relative(base, &to)))
                }
                _ => None,
            })
    };
    let is_in_doubt = |name: &str| {
        bases.iter().any(|base| {
            codebase.facts(&paths::join(base, name)).trouble == Some(Trouble::Malformed)
        })
    };
    Some(block(codebase, &file.path, placed.name)?.merge(
        &file.doc,
        placed,
        &Surroundings {
            successor: &successor,
            is_in_doubt: &is_in_doubt,
            rebuild,
        },
    ))
}

/// The block called `name` in the file at `path`, as it should be now. `None` for a name that is not ours.
pub fn block(codebase: &Codebase, path: &str, name: &str) -> Option<Block> {
    let snapshot = &*codebase.snapshot;
    let folder = paths::parent(path);
    Some(match name {
        _ if profile::NAMES.contains(&name) => return profile::block(codebase, path, name),
        "key-facts" => files::key_facts(snapshot, folder),
        "documents" => files::documents(codebase, folder),
        "sources" => files::sources(codebase, folder),
        "duplicates" => files::duplicates(snapshot, folder),
        "fan" => modules::fan(codebase, folder),
        "public-api" => modules::public_api(codebase, folder),
        "dependencies" => modules::dependencies(codebase, folder),
        "dependents" => modules::dependents(codebase, folder),
        "packages" => Block::list(codebase.graph().external(folder).map(|name| code(name))),
        "tests" => modules::tests(codebase, folder),
        "modules" => modules::map(codebase),
        _ => return features::block(codebase, name),
    })
}

/// A folder's path as a code span. The root is `./`.
fn folder_code(folder: &str) -> String {
    code(&format!(
        "{}/",
        if folder.is_empty() { "." } else { folder }
    ))
}

/// "`a`, `b` and 3 more".
pub fn some_of<'a>(names: impl IntoIterator<Item = &'a str>, most: usize) -> String {
    let mut seen = std::collections::HashSet::new();
    let names: Vec<&str> = names
        .into_iter()
        .filter(|name| seen.insert(*name))
        .collect();
    let shown = if names.len() > most + 1 {
        most
    } else {
        names.len()
    };
    let listed = names[..shown]
        .iter()
        .map(|name| code(name))
        .collect::<Vec<_>>()
        .join(", ");
    if shown < names.len() {
        format!("{listed} and {} more", names.len() - shown)
    } else {
        listed
    }
}
