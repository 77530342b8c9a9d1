//! The blocks of facts that generated files hold, each made from the code by its name.

mod features;
mod files;
mod modules;

pub use features::details;
pub use files::is_mostly_code;
pub use modules::is_module;

use crate::index::Block;
use crate::markdown::escape;
use crate::project::Snapshot;

/// The block called `name` in the file at `path`, as it should be now. `None` for a name that is not ours.
pub fn block(snapshot: &Snapshot, path: &str, name: &str) -> Option<Block> {
    let folder = crate::text::paths::parent(path);
    Some(match name {
        "build" | "test" => {
            Block::List(snapshot.commands_for(name).iter().map(|command| code(command)).collect())
        }
        "key-facts" => files::key_facts(snapshot, folder),
        "documents" => files::documents(snapshot, folder),
        "sources" => files::sources(snapshot, folder),
        "duplicates" => files::duplicates(snapshot, folder),
        "fan" => modules::fan(snapshot, folder),
        "public-api" => modules::public_api(snapshot, folder),
        "dependencies" => modules::dependencies(snapshot, folder),
        "dependents" => modules::dependents(snapshot, folder),
        "packages" => Block::List(snapshot.graph().external(folder).map(|name| code(name)).collect()),
        "tests" => modules::tests(snapshot, folder),
        "modules" => modules::map(snapshot),
        _ => return features::block(snapshot, name),
    })
}

fn code(text: &str) -> String {
    escape::code(text)
}

fn code_cell(text: &str) -> String {
    if text.is_empty() { String::new() } else { code(text).replace('|', "\\|") }
}

/// "`a`, `b` and 3 more".
pub fn some_of<'a>(names: impl IntoIterator<Item = &'a str>, most: usize) -> String {
    let mut seen = std::collections::HashSet::new();
    let names: Vec<&str> = names.into_iter().filter(|name| seen.insert(*name)).collect();
    let shown = if names.len() > most + 1 { most } else { names.len() };
    let listed = names[..shown].iter().map(|name| code(name)).collect::<Vec<_>>().join(", ");
    if shown < names.len() { format!("{listed} and {} more", names.len() - shown) } else { listed }
}
