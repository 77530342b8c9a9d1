//! A parsed markdown file, with its index and cached anchors.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::Inventory;
use super::claims::Claim;
use crate::base::inputs::Derived;
use crate::base::paths;
use crate::base::text::Text;
use crate::index::{Dialect, Index};
use crate::markdown::{Anchor, Document, SiteAnchors, SlugStyle, anchor_key};

#[derive(Debug)]
pub struct File {
    /// Relative to the snapshot's root.
    pub path: String,
    pub doc: Document,
    /// `None` when the file is not an index.
    pub index: Option<Index>,
    /// Filled in by [`Inventory::of`].
    pub(super) inventory: Derived<Inventory>,
    /// Filled in by [`super::claims::of`].
    pub(super) claims: Derived<Vec<Claim>>,
    anchors: OnceLock<AnchorTable>,
    site_anchors: [OnceLock<Box<SiteAnchors>>; SlugStyle::COUNT],
}

#[derive(Debug)]
struct AnchorTable {
    anchors: Vec<Anchor>,
    /// The same names, in the form in which links are compared with them.
    keys: HashSet<String>,
}

impl File {
    pub fn parse(path: &str, text: Text) -> Self {
        let doc = if paths::has_extension(path, &["mdx"]) {
            Document::parse_mdx(text)
        } else {
            Document::parse(text)
        };
        Self::new(path, Index::read(path, &doc), doc)
    }

    /// Only the text and its lines, which is all that a printed report needs.
    pub fn unparsed(path: &str, text: Text) -> Self {
        Self::new(path, None, Document::unparsed(text))
    }

    fn new(path: &str, index: Option<Index>, doc: Document) -> Self {
        Self {
            path: path.to_owned(),
            index,
            doc,
            inventory: Derived::new(),
            claims: Derived::new(),
            anchors: OnceLock::new(),
            site_anchors: Default::default(),
        }
    }

    pub fn folder(&self) -> &str {
        paths::parent(&self.path)
    }

    /// Whether the file is an index written in this dialect.
    pub fn has_dialect(&self, dialect: &Dialect) -> bool {
        self.index
            .as_ref()
            .is_some_and(|index| index.dialect.is(dialect))
    }

    pub fn anchors(&self) -> &[Anchor] {
        &self.anchor_table().anchors
    }

    /// Whether a link that ends in `#fragment` leads somewhere in the file.
    pub fn has_anchor(&self, fragment: &str) -> bool {
        self.anchor_table().keys.contains(&anchor_key(fragment))
    }

    /// The same on a site that makes its slugs in this style.
    pub fn has_site_anchor(&self, style: SlugStyle, fragment: &str) -> bool {
        self.site_anchors[style as usize]
            .get_or_init(|| Box::new(self.doc.site_anchors(style)))
            .has(fragment)
    }

    fn anchor_table(&self) -> &AnchorTable {
        self.anchors.get_or_init(|| {
            let anchors = self.doc.anchors();
            let keys = anchors
                .iter()
                .map(|anchor| anchor_key(&anchor.name))
                .collect();
            AnchorTable { anchors, keys }
        })
    }
}
