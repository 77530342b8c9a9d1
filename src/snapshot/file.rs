//! A parsed markdown file, with what is worked out from it once.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::inventory;
use crate::base::paths;
use crate::base::text::Text;
use crate::index::{Dialect, Index};
use crate::markdown::{Anchors, Document, anchor_key};

/// A parsed markdown file.
#[derive(Debug)]
pub struct File {
    pub path: String,
    pub doc: Document,
    pub index: Option<Index>,
    pub(super) inventory: OnceLock<inventory::Inventory>,
    anchors: OnceLock<(Anchors, HashSet<String>)>,
}

impl File {
    pub fn parse(path: &str, text: Text) -> Self {
        let doc = Document::parse(text);
        Self {
            path: path.to_owned(),
            index: Index::read(path, &doc),
            doc,
            inventory: OnceLock::new(),
            anchors: OnceLock::new(),
        }
    }

    pub fn folder(&self) -> &str {
        paths::parent(&self.path)
    }

    pub fn is_in(&self, dialect: &Dialect) -> bool {
        self.index
            .as_ref()
            .is_some_and(|index| index.dialect.is(dialect))
    }

    pub fn anchors(&self) -> &Anchors {
        &self.anchors_and_keys().0
    }

    pub fn has_anchor(&self, fragment: &str) -> bool {
        self.anchors_and_keys().1.contains(&anchor_key(fragment))
    }

    fn anchors_and_keys(&self) -> &(Anchors, HashSet<String>) {
        self.anchors.get_or_init(|| {
            let anchors = self.doc.anchors();
            let keys = anchors.iter().map(|(name, _)| anchor_key(name)).collect();
            (anchors, keys)
        })
    }
}
