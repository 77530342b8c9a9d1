//! One folder of a tree, and the nodes in it.

use std::collections::HashMap;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use super::ignore_rules::IgnoreRules;

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Kind {
    File,
    Folder,
    /// A submodule or a nested clone: a single item whose contents are not checked for drift.
    Repo,
    /// A link that points nowhere.
    Dangling,
}

impl Kind {
    pub fn is_folder(self) -> bool {
        matches!(self, Self::Folder | Self::Repo)
    }
}

/// One name in a folder.
#[derive(Clone, Debug, Hash)]
pub struct Node {
    pub name: String,
    /// For a link, the kind of what it points to.
    pub kind: Kind,
    /// Whether it is a symbolic link.
    pub link: bool,
    /// Whether it is a pipe, a socket or a device.
    pub special: bool,
    pub ignored: bool,
}

impl Node {
    /// Whether an index could be expected to list it.
    pub fn is_visible(&self) -> bool {
        !self.ignored && !self.name.starts_with('.')
    }

    /// Whether it is a file, and not a link to one.
    pub fn is_plain_file(&self) -> bool {
        self.kind == Kind::File && !self.link
    }
}

#[derive(Debug)]
pub struct Folder {
    /// Sorted by name.
    pub children: Vec<Node>,
    pub rules: IgnoreRules,
    /// Why it could not be read.
    pub error: Option<String>,
    /// Each child's position by its name in lower case, or `None` for a name that several share.
    by_lower_case: OnceLock<HashMap<String, Option<usize>>>,
}

/// A copy is made in order to be changed, so it starts without the cached positions.
impl Clone for Folder {
    fn clone(&self) -> Self {
        Self::new(
            self.children.clone(),
            self.rules.clone(),
            self.error.clone(),
        )
    }
}

impl Folder {
    pub fn new(children: Vec<Node>, rules: IgnoreRules, error: Option<String>) -> Self {
        Self {
            children,
            rules,
            error,
            by_lower_case: OnceLock::new(),
        }
    }

    /// The child with this name, however its accents are composed.
    pub fn child(&self, name: &str) -> Option<&Node> {
        if let Ok(position) = self.search(name) {
            return Some(&self.children[position]);
        }
        if name.is_ascii() {
            return None;
        }
        // macOS stores "é" as two characters where a document has one.
        self.children
            .iter()
            .find(|node| node.name.nfc().eq(name.nfc()))
    }

    /// The child with this name, or else the only one that has it in another letter case.
    pub fn child_in_any_case(&self, name: &str) -> Option<&Node> {
        if let Ok(position) = self.search(name) {
            return Some(&self.children[position]);
        }
        let position = *self.by_lower_case().get(&name.to_lowercase())?;
        Some(&self.children[position?])
    }

    /// Adds a child, unless one has its name already.
    pub fn add(&mut self, node: Node) {
        if let Err(position) = self.search(&node.name) {
            self.children.insert(position, node);
        }
    }

    /// `Ok` with a name's position, or `Err` with the position to insert it at.
    fn search(&self, name: &str) -> Result<usize, usize> {
        self.children
            .binary_search_by(|node| node.name.as_str().cmp(name))
    }

    fn by_lower_case(&self) -> &HashMap<String, Option<usize>> {
        self.by_lower_case.get_or_init(|| {
            let mut positions = HashMap::new();
            for (position, node) in self.children.iter().enumerate() {
                positions
                    .entry(node.name.to_lowercase())
                    .and_modify(|shared| *shared = None)
                    .or_insert(Some(position));
            }
            positions
        })
    }
}
