//! The blocks of facts in generated files. Each submodule builds some blocks and lists them in its `FACTS`.

pub(super) mod details;
pub(super) mod files;
pub(super) mod hub;
pub(super) mod modules;
pub mod profile;

use std::collections::HashSet;

use crate::base::paths;
use crate::codebase::Codebase;
use crate::codebase::Trouble;
use crate::git::Fate;
use crate::index::{Block, BlockLocation, MergeContext, MergeMode, Merged};
use crate::markdown::escape::code;
use crate::snapshot::{File, Snapshot};

/// For `Block::table`: the column whose text the user may edit, and that an update keeps.
const SECOND_COLUMN_EDITABLE: Option<usize> = Some(1);
const THIRD_COLUMN_EDITABLE: Option<usize> = Some(2);

/// One kind of block.
#[derive(Clone, Copy)]
pub struct Fact {
    /// The name in the block's marker. Users' files contain these names, so they must never change.
    pub name: &'static str,
    /// Makes the block that is about a folder.
    make: fn(&Codebase, &str) -> Block,
}

impl Fact {
    const fn new(name: &'static str, make: fn(&Codebase, &str) -> Block) -> Self {
        Self { name, make }
    }

    /// `None` for an unknown name.
    fn named(name: &str) -> Option<&'static Self> {
        let tables: [&[Self]; 5] = [
            &profile::FACTS,
            &files::FACTS,
            &modules::FACTS,
            &hub::FACTS,
            &details::FACTS,
        ];
        tables.into_iter().flatten().find(|fact| fact.name == name)
    }

    fn is_from_profile(&self) -> bool {
        profile::has_block(self.name)
    }

    /// The block as it should be in the file at `path`.
    pub fn block(&self, codebase: &Codebase, path: &str) -> Block {
        let folder = if self.is_from_profile() {
            profile::folder_described(codebase, path)
        } else {
            paths::parent(path)
        };
        (self.make)(codebase, folder)
    }
}

/// Whether the block of this name is part of the feature map.
pub fn is_of_the_map(name: &str) -> bool {
    hub::FACTS
        .iter()
        .chain(&details::FACTS)
        .any(|fact| fact.name == name)
}

/// Updates one block of a file. `None` if the block's name is unknown, or its manifest cannot be parsed.
pub fn merge(
    codebase: &Codebase,
    file: &File,
    location: &BlockLocation,
    mode: MergeMode,
) -> Option<Merged> {
    let fact = Fact::named(location.name)?;
    // A manifest that cannot be parsed yields no facts, and merging those would empty the block.
    if fact.is_from_profile()
        && codebase
            .packages_of(&file.path)
            .any(|package| package.fault.is_some())
    {
        return None;
    }

    // A block names a file from its own folder or from the root.
    let bases = [file.folder(), paths::ROOT];
    let context = MergeContext {
        successor: &|name| {
            bases
                .iter()
                .find_map(|base| new_name(&codebase.snapshot, base, name))
        },
        is_in_doubt: &|name| bases.iter().any(|base| is_malformed(codebase, base, name)),
        mode,
    };
    let block = fact.block(codebase, &file.path);
    Some(block.merge(&file.doc, location, &context))
}

/// The new name of a file that git saw renamed, relative to `base` and written in the style of `name`.
fn new_name(snapshot: &Snapshot, base: &str, name: &str) -> Option<String> {
    let Fate::Renamed { to, .. } = snapshot.fate(&paths::join(base, name)) else {
        return None;
    };
    Some(paths::styled_like(name, &paths::relative(base, &to)))
}

fn is_malformed(codebase: &Codebase, base: &str, name: &str) -> bool {
    codebase.facts(&paths::join(base, name)).trouble == Some(Trouble::Malformed)
}

/// A folder's path as a code span. The root is `./`.
fn folder_code(folder: &str) -> String {
    if folder.is_empty() {
        return code("./");
    }
    code(&format!("{folder}/"))
}

/// Each name once, in the order in which they first come.
pub(super) fn distinct<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    names
        .into_iter()
        .filter(|name| seen.insert(*name))
        .collect()
}

/// Formats names as "`a`, `b` and 3 more". One name over `limit` is shown too, since "and 1 more" is no shorter.
pub(super) fn some_of<'a>(names: impl IntoIterator<Item = &'a str>, limit: usize) -> String {
    let names = distinct(names);
    if names.len() <= limit + 1 {
        return code_list(&names);
    }
    format!(
        "{} and {} more",
        code_list(&names[..limit]),
        names.len() - limit
    )
}

fn code_list(names: &[&str]) -> String {
    let spans: Vec<String> = names.iter().map(|name| code(name)).collect();
    spans.join(", ")
}
