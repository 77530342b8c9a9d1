//! An index held against the tree: where each of its names leads, and what it leaves out.

use std::collections::HashSet;

use super::glob::{expand_braces, is_glob};
use super::indexes;
use super::{File, Kind, Node, Presence, Snapshot};
use crate::base::paths;
use crate::base::text::Unreadable;
use crate::classify;
use crate::index::{Claim, Coverage, Entry, Index, Name, Section, Style, dialect};

/// How many other names of a row are tried as clues to where one starts from.
const MAX_CLUES: usize = 32;

#[derive(Debug, Default)]
pub struct Inventory {
    /// For each section, the folder that its names start from; `None` when it is not an inventory after all.
    pub bases: Vec<Option<String>>,
    pub listed: Vec<Listed>,
    /// The folders in which it lists something.
    pub folders: HashSet<String>,
}

/// One name of one entry.
#[derive(Debug)]
pub struct Listed {
    pub section: usize,
    pub entry: usize,
    pub name: usize,
    pub target: Target,
}

#[derive(Debug, PartialEq)]
pub enum Target {
    /// Several for a glob or a brace set.
    Found(Vec<String>),
    /// Each folder that the name may start from with the path that gives, the likeliest first.
    Missing(Vec<(String, String)>),
    /// Nothing can be said: a placeholder, an ignored file, a path outside the tree.
    Unjudged,
}

impl Listed {
    pub fn parts<'a>(&self, index: &'a Index) -> (&'a Section, &'a Entry, &'a Name) {
        let section = &index.sections[self.section];
        let entry = &section.entries[self.entry];
        (section, entry, &entry.names[self.name])
    }

    /// The one path that the name stands for, present or not.
    pub fn path(&self) -> Option<&str> {
        match &self.target {
            Target::Found(found) if found.len() == 1 => Some(&found[0]),
            Target::Missing(expected) => expected.first().map(|(_, path)| path.as_str()),
            _ => None,
        }
    }

    pub fn found(&self) -> &[String] {
        if let Target::Found(found) = &self.target {
            found
        } else {
            &[]
        }
    }
}

impl Inventory {
    pub fn of<'a>(snapshot: &Snapshot, file: &'a File) -> &'a Inventory {
        file.inventory.get_or_init(|| {
            let mut inventory = Inventory::default();
            for (number, section) in file
                .index
                .iter()
                .flat_map(|index| index.sections.iter().enumerate())
            {
                let (base, listed) = resolve_section(snapshot, file, number, section);
                let counts =
                    section.claim == Claim::Stated || names_mostly_exist(&listed, file.folder());
                inventory.bases.push(counts.then_some(base));
                inventory
                    .listed
                    .extend(listed.into_iter().filter(|_| counts));
            }
            inventory.folders = inventory
                .listed
                .iter()
                .filter_map(Listed::path)
                .map(|path| paths::parent(path).to_owned())
                .collect();
            inventory
        })
    }
}

fn resolve_section(
    snapshot: &Snapshot,
    file: &File,
    number: usize,
    section: &Section,
) -> (String, Vec<Listed>) {
    let named_folders = section
        .folders
        .iter()
        .flat_map(|name| folders_called(snapshot, file, name));
    let mut bases: Vec<String> = [file.folder().to_owned()]
        .into_iter()
        .chain(named_folders)
        .collect();
    if bases.len() > 1 {
        let names = || section.entries.iter().flat_map(|entry| &entry.names);
        let holds = |base: &String| {
            names()
                .filter(|name| {
                    snapshot
                        .tree
                        .presence(&paths::join(base, &name.path))
                        .exists()
                })
                .count()
        };
        bases.sort_by_cached_key(|base| std::cmp::Reverse(holds(base)));
    }
    let mut listed = vec![];
    for (entry_number, entry) in section.entries.iter().enumerate() {
        for name in 0..entry.names.len() {
            listed.push(Listed {
                section: number,
                entry: entry_number,
                name,
                target: resolve(snapshot, file, &bases, entry, name),
            });
        }
    }
    (bases.swap_remove(0), listed)
}

/// The folders that a word in a heading, a sentence or a cell may mean.
fn folders_called(snapshot: &Snapshot, file: &File, word: &str) -> Vec<String> {
    let near = [word.to_owned(), word.to_lowercase()].map(|word| paths::join(file.folder(), &word));
    let mut candidates = near.to_vec();
    if word.contains('/') {
        candidates.extend(
            paths::ancestors(file.folder())
                .skip(1)
                .map(|above| paths::join(above, word)),
        );
        candidates.extend(
            snapshot
                .tree
                .ending_with(word.trim_end_matches('/'))
                .take(8),
        );
    }
    candidates.dedup();
    candidates.retain(|folder| {
        folder != file.folder()
            && !paths::leaves_root(folder)
            && snapshot.tree.presence(folder) == Presence::Folder
    });
    candidates
}

fn resolve(
    snapshot: &Snapshot,
    file: &File,
    section_bases: &[String],
    entry: &Entry,
    number: usize,
) -> Target {
    let name = &entry.names[number];
    let is_link = matches!(name.style, Style::Link { .. });
    let mut bases = if is_link {
        vec![file.folder().to_owned()]
    } else {
        section_bases.to_vec()
    };
    let literal = snapshot.tree.spelling(paths::join(&bases[0], &name.path));
    if snapshot.tree.presence(&literal).exists() && !name.path.starts_with('/') {
        return Target::Found(vec![literal]);
    }
    if !is_link {
        // In "`net/dial.js`, `dial.css`" the second name continues the first.
        let earlier = entry.names[number.saturating_sub(MAX_CLUES)..number]
            .iter()
            .map(|earlier| paths::join(&bases[0], paths::parent(&earlier.path)));
        let words = entry
            .cells
            .iter()
            .flat_map(|cell| file.doc.code_spans_in(cell))
            .take(MAX_CLUES)
            .map(|span| file.doc.slice(&span.inner));
        let in_cells = words
            .filter(|word| word.ends_with('/') && *word != name.path)
            .flat_map(|word| folders_called(snapshot, file, word));
        bases.extend(earlier.chain(in_cells).collect::<Vec<_>>());
    }
    if name.path.starts_with('/') || (!is_link && name.path.trim_end_matches('/').contains('/')) {
        bases.extend(paths::ancestors(file.folder()).skip(1).map(str::to_owned));
    }
    let Some(spellings) = expand_braces(&name.path) else {
        return Target::Unjudged;
    };
    let mut found = vec![];
    for spelling in spellings {
        match resolve_spelling(snapshot, &bases, &spelling) {
            Target::Found(paths) => found.extend(paths),
            other => return other,
        }
    }
    Target::Found(found)
}

fn resolve_spelling(snapshot: &Snapshot, bases: &[String], name: &str) -> Target {
    let candidates: Vec<(String, String)> = bases
        .iter()
        .map(|base| (base.clone(), paths::join(base, name)))
        .collect();
    for (_, path) in &candidates {
        match snapshot.tree.presence(path) {
            Presence::Unknown => return Target::Unjudged,
            Presence::Absent if is_glob(name) => match snapshot.tree.glob(path) {
                matches if matches.is_empty() => {}
                matches => return Target::Found(matches),
            },
            Presence::Absent => {}
            _ => return Target::Found(vec![snapshot.tree.spelling(path.clone())]),
        }
    }
    let elsewhere = name.starts_with(['~', '/', '@'])
        || name.contains("://")
        || (paths::leaves_root(&candidates[0].1) && snapshot.layer == super::Layer::Project);
    match elsewhere
        || classify::is_placeholder(name)
        || candidates
            .iter()
            .any(|(_, path)| snapshot.tree.is_ignored(path))
    {
        true => Target::Unjudged,
        false => Target::Missing(candidates),
    }
}

/// What an index could list and does not, in order.
pub fn unlisted(snapshot: &Snapshot, file: &File) -> Vec<String> {
    let (Some(index), inventory) = (&file.index, Inventory::of(snapshot, file)) else {
        return vec![];
    };
    let lists_own_folder = inventory
        .bases
        .iter()
        .flatten()
        .any(|base| base == file.folder());
    if index.dialect.coverage == Coverage::Nothing
        || !(lists_own_folder || index.dialect.is(&dialect::LINKS))
    {
        return vec![];
    }
    let mut covered: HashSet<String> = inventory
        .listed
        .iter()
        .flat_map(Listed::found)
        .cloned()
        .collect();
    if !index.is_numbered() {
        // Outside the context layer a file is as well found through a sentence as through a row.
        let spans = file
            .doc
            .code_spans
            .iter()
            .map(|span| file.doc.slice(&span.inner).to_owned());
        let mentions = spans.chain(
            file.doc
                .links
                .iter()
                .filter_map(|link| Some(link.local()?.path)),
        );
        covered.extend(mentions.map(|mention| paths::join(file.folder(), &mention)));
    }
    let entered: HashSet<&str> = covered
        .iter()
        .flat_map(|path| paths::ancestors(paths::parent(path)))
        .collect();
    let (mut unlisted, mut folders) = (vec![], vec![file.folder().to_owned()]);
    while let Some(folder) = folders.pop() {
        for node in snapshot
            .tree
            .children(&folder)
            .iter()
            .filter(|node| node.is_visible())
        {
            let path = paths::join(&folder, &node.name);
            let descend = snapshot.tree.was_entered(&path)
                && match index.dialect.coverage {
                    Coverage::EveryFileBelow => !covered.contains(&path),
                    _ => {
                        index.is_numbered()
                            && entered.contains(&*path)
                            && indexes::own(snapshot, &path).is_none()
                    }
                };
            if descend {
                folders.push(path);
            } else if !covered.contains(&path)
                && !entered.contains(&*path)
                && is_promised(
                    snapshot,
                    index.dialect.coverage,
                    index.is_numbered(),
                    &path,
                    node,
                )
            {
                unlisted.push(path);
            }
        }
    }
    unlisted.sort_unstable();
    unlisted
}

/// What a new index of a folder would be expected to list, in order.
pub fn listable(snapshot: &Snapshot, folder: &str, coverage: Coverage) -> Vec<String> {
    let mut all = vec![];
    for node in snapshot
        .tree
        .children(folder)
        .iter()
        .filter(|node| node.is_visible())
    {
        let path = paths::join(folder, &node.name);
        if coverage == Coverage::EveryFileBelow && snapshot.tree.was_entered(&path) {
            all.extend(listable(snapshot, &path, coverage));
        } else if is_promised(snapshot, coverage, false, &path, node) {
            all.push(path);
        }
    }
    all
}

fn is_promised(
    snapshot: &Snapshot,
    coverage: Coverage,
    numbered: bool,
    path: &str,
    node: &Node,
) -> bool {
    if node.kind == Kind::Dangling || indexes::is_an_index(snapshot, path) {
        return false;
    }
    match coverage {
        Coverage::MarkdownFiles => {
            paths::is_markdown(path) && !node.name.to_lowercase().starts_with("readme")
        }
        Coverage::AllButBinaries if node.kind == Kind::File => {
            !classify::has_binary_extension(path) && snapshot.text(path) != Err(Unreadable::Binary)
        }
        // git keeps no empty folder, so a row for one would be stale in every clone.
        _ => numbered || !is_hollow(snapshot, path),
    }
}

/// Whether a folder holds no file that git would keep.
fn is_hollow(snapshot: &Snapshot, folder: &str) -> bool {
    snapshot.tree.was_entered(folder)
        && snapshot
            .tree
            .children(folder)
            .iter()
            .all(|node| node.ignored || is_hollow(snapshot, &paths::join(folder, &node.name)))
}

/// Whether a table that does not call itself an inventory behaves like one.
fn names_mostly_exist(listed: &[Listed], folder: &str) -> bool {
    let here = listed
        .iter()
        .filter(|name| {
            name.found()
                .iter()
                .any(|path| paths::within(path, folder).is_some())
        })
        .count();
    here >= 2 && here * 2 > listed.len()
}
