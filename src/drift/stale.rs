//! The entries of an index whose targets are missing, and what became of each target.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::base::paths;
use crate::git::Fate;
use crate::index::Index;
use crate::snapshot::{File, Inventory, Listed, Snapshot, Target, numbering};

pub struct StaleEntry<'a> {
    pub listed: &'a Listed,
    /// The folder that the name starts from.
    pub base: &'a str,
    /// The missing path, from the root.
    pub path: &'a str,
    pub fate: Fate,
    /// The target's new path, if that is certain.
    pub successor: Option<String>,
    /// Whether the same index has an entry for the successor too.
    pub is_successor_listed: bool,
}

/// `unlisted` gives the paths that the index leaves out. It is costly, and called only when needed.
pub fn stale_entries<'a, 'u>(
    snapshot: &'a Snapshot,
    file: &'a File,
    unlisted: &'u dyn Fn() -> &'u [String],
) -> Vec<StaleEntry<'a>> {
    let Some(index) = &file.index else {
        return vec![];
    };
    let search = Search {
        snapshot,
        index,
        listed: &Inventory::of(snapshot, file).listed,
        unlisted,
        unlisted_by_id: OnceCell::new(),
        listed_paths: OnceCell::new(),
    };
    search
        .listed
        .iter()
        .filter_map(|listed| search.stale_entry(listed))
        .collect()
}

/// A search of one index for where its missing targets went.
struct Search<'a, 'u> {
    snapshot: &'a Snapshot,
    index: &'a Index,
    listed: &'a [Listed],
    unlisted: &'u dyn Fn() -> &'u [String],
    unlisted_by_id: OnceCell<HashMap<IdInFolder, Vec<&'u str>>>,
    listed_paths: OnceCell<HashSet<&'a str>>,
}

#[derive(Eq, Hash, PartialEq)]
struct IdInFolder {
    folder: String,
    number: u32,
}

impl IdInFolder {
    fn of(snapshot: &Snapshot, path: &str) -> Option<Self> {
        let id = numbering::id_in_name(snapshot, path)?;
        Some(Self {
            folder: paths::parent(path).to_owned(),
            number: id.number,
        })
    }
}

impl<'a, 'u> Search<'a, 'u> {
    fn stale_entry(&self, listed: &'a Listed) -> Option<StaleEntry<'a>> {
        let Target::Missing(candidates) = &listed.target else {
            return None;
        };
        // Use the first candidate that git knows, or else the first of all, which is the likeliest.
        let mut chosen = &candidates[0];
        let mut fate = Fate::Unknown;
        for candidate in candidates {
            let (_, path) = candidate;
            fate = self.snapshot.fate(path);
            if fate != Fate::Unknown {
                chosen = candidate;
                break;
            }
        }

        let (base, path) = chosen;
        let successor = self.successor(path, &fate);
        let is_successor_listed = successor.as_deref().is_some_and(|to| self.is_listed(to));
        Some(StaleEntry {
            listed,
            base,
            path,
            fate,
            successor,
            is_successor_listed,
        })
    }

    fn successor(&self, path: &str, fate: &Fate) -> Option<String> {
        if let Some(respelled) = self.snapshot.tree.in_other_case(path) {
            return Some(respelled);
        }
        match fate {
            Fate::Renamed { to, .. } => Some(to.clone()),
            // Git saw no rename, so the ID alone proves nothing: the content must be alike too.
            Fate::Deleted {
                resembles,
                rename_ruled_out: true,
                ..
            } => {
                let sibling = self.sibling_with_same_id(path);
                if sibling == *resembles { sibling } else { None }
            }
            Fate::Deleted { .. } | Fate::Unknown => self.sibling_with_same_id(path),
        }
    }

    /// The one unlisted item in the same folder that has this path's ID.
    fn sibling_with_same_id(&self, path: &str) -> Option<String> {
        let id = IdInFolder::of(self.snapshot, path)?;
        let by_id = self.unlisted_by_id.get_or_init(|| self.group_unlisted());
        match by_id.get(&id)?[..] {
            [only] => Some(only.to_owned()),
            _ => None,
        }
    }

    fn group_unlisted(&self) -> HashMap<IdInFolder, Vec<&'u str>> {
        let mut by_id: HashMap<_, Vec<&str>> = HashMap::new();
        if !self.index.follows_numbering() {
            return by_id;
        }
        for path in (self.unlisted)() {
            if let Some(id) = IdInFolder::of(self.snapshot, path) {
                by_id.entry(id).or_default().push(path);
            }
        }
        by_id
    }

    /// Whether the index names this path other than by a glob.
    fn is_listed(&self, path: &str) -> bool {
        let paths = self.listed_paths.get_or_init(|| {
            let by_name = self.listed.iter().filter(|listed| !self.is_glob(listed));
            by_name.filter_map(Listed::path).collect()
        });
        paths.contains(path)
    }

    fn is_glob(&self, listed: &Listed) -> bool {
        let name = listed.name(self.index);
        name.path.contains('*')
    }
}
