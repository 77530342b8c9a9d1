//! One document under check, with what several rules need to know about it.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::sync::Arc;

use super::rules::stale_entry::{self, Stale};
use super::{Finding, Remedy, Rule, silence};
use crate::base::paths;
use crate::base::text::Span;
use crate::codebase::Codebase;
use crate::config::ProjectSettings;
use crate::git::Fate;
use crate::index::{Entry, Index, dialect, unnumbered};
use crate::markdown::{CodeSpan, Document, holding};
use crate::snapshot::Inventory;
use crate::snapshot::genre::Genre;
use crate::snapshot::inventory;
use crate::snapshot::mention;
use crate::snapshot::{File, Listed, Listing, Meaning, Snapshot, path_in};

pub struct CheckedFile<'a> {
    pub snapshot: &'a Snapshot,
    pub codebase: &'a Codebase,
    pub settings: &'a ProjectSettings,
    pub file: &'a Arc<File>,
    pub doc: &'a Document,
    pub genre: Genre,
    unlisted: OnceCell<Vec<String>>,
    stale: OnceCell<Vec<Stale<'a>>>,
    listings: OnceCell<Vec<Listing>>,
    name_starts: OnceCell<HashSet<usize>>,
    mentions: OnceCell<Vec<(Span, Meaning)>>,
}

impl<'a> CheckedFile<'a> {
    pub fn new(codebase: &'a Codebase, settings: &'a ProjectSettings, file: &'a Arc<File>) -> Self {
        Self {
            snapshot: &codebase.snapshot,
            codebase,
            settings,
            file,
            doc: &file.doc,
            genre: Genre::of(file, codebase.snapshot.layer),
            unlisted: OnceCell::new(),
            stale: OnceCell::new(),
            listings: OnceCell::new(),
            name_starts: OnceCell::new(),
            mentions: OnceCell::new(),
        }
    }

    pub fn finding(
        &self,
        rule: &'static Rule,
        span: Span,
        target: impl Into<String>,
        message: impl Into<String>,
    ) -> Finding {
        Finding {
            file: Some(self.file.clone()),
            span,
            ..Finding::about(rule, &self.file.path, target, message)
        }
    }

    /// Drops the findings that the document silences. No fix rewrites a record of the past or a person's notes
    /// below a MANUAL marker, and none is applied unasked to a file that could not be written back whole.
    pub fn drop_silenced(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        if findings.is_empty() {
            return findings;
        }
        silence::drop_ignored(&mut findings, self.doc);
        let manual = dialect::manual_start(self.doc);
        let writable = self
            .doc
            .text
            .check_lossless(std::path::Path::new(""))
            .is_ok();
        for finding in &mut findings {
            let frozen = self.genre == Genre::Historical && !finding.rule.fixes_historical;
            let before = finding.fixes.len();
            finding.fixes.retain(|fix| match &fix.remedy {
                Remedy::Edits(edits) => {
                    !frozen && edits.iter().all(|edit| edit.range.end <= manual)
                }
                Remedy::MoveToReadme(range) => !frozen && range.end <= manual,
                _ => true,
            });
            finding.auto &=
                finding.fixes.len() == before && writable && self.genre != Genre::Template;
        }
        findings
    }

    pub fn folder(&self) -> &'a str {
        self.file.folder()
    }

    /// A path as this document would write it.
    pub fn way_to(&self, path: &str) -> String {
        paths::relative(self.folder(), path)
    }

    /// Where a link in this document leads. As on GitHub, a leading slash is the root.
    pub fn link_target(&self, path: &str) -> String {
        paths::join(
            if path.starts_with('/') {
                ""
            } else {
                self.folder()
            },
            path,
        )
    }

    /// Whether a site generator publishes this document, with routes and anchors of its own.
    pub fn is_in_site(&self) -> bool {
        const CONFIGS: [&str; 12] = [
            "mkdocs.y",
            "docusaurus.config",
            "_config.y",
            "book.toml",
            "mint.json",
            "docs.json",
            "astro.config",
            "hugo.",
            ".vitepress",
            ".vuepress",
            "conf.py",
            "_sidebar.md",
        ];
        let is_site_root = |folder: &str| {
            self.snapshot
                .tree
                .children(folder)
                .iter()
                .any(|node| CONFIGS.iter().any(|start| node.name.starts_with(start)))
        };
        let in_content = self.folder().split(['/', '-', '_']).any(|word| {
            ["docs", "doc", "content", "pages", "website", "site", "blog"].contains(&word)
        });
        in_content && paths::ancestors(self.folder()).any(is_site_root)
    }

    pub fn index(&self) -> Option<&'a Index> {
        self.file.index.as_ref()
    }

    /// Every name in the document's inventories, with its entry.
    pub fn listed(&self) -> impl Iterator<Item = (&'a Listed, &'a Entry)> + use<'a> {
        let index = self.index();
        Inventory::of(self.snapshot, self.file)
            .listed
            .iter()
            .filter_map(move |listed| Some((listed, listed.parts(index?).1)))
    }

    /// Whether a link or a code span is an inventory's name, which `stale-entry` speaks for.
    pub fn is_listed_name(&self, start: usize) -> bool {
        let starts = || {
            self.listed()
                .map(|(listed, entry)| entry.names[listed.name].whole.start)
                .collect()
        };
        self.name_starts.get_or_init(starts).contains(&start)
    }

    /// The paths in code spans that are neither an inventory's names nor a link's label.
    pub fn mentions(&self) -> &[(Span, Meaning)] {
        self.mentions.get_or_init(|| {
            let mention = |code: &CodeSpan| {
                let path = path_in(self.doc.slice(&code.inner))?;
                let in_link =
                    holding(&self.doc.links, code.range.start, |link| &link.range).is_some();
                (!in_link && !self.is_listed_name(code.range.start)).then(|| {
                    (
                        code.inner.start..code.inner.start + path.len(),
                        mention::meaning(self.snapshot, self.folder(), path),
                    )
                })
            };
            self.doc.code_spans.iter().filter_map(mention).collect()
        })
    }

    /// Where an absent path provably is now, in another letter case or after a rename, and its fate.
    pub fn trace(&self, path: &str) -> (Option<String>, Fate) {
        let fate = self.snapshot.fate(path);
        let renamed = if let Fate::Renamed { to, .. } = &fate {
            Some(to.clone())
        } else {
            None
        };
        let renumbered = || self.renumbered(path).filter(|_| fate == Fate::Unknown);
        (
            self.snapshot
                .tree
                .in_other_case(path)
                .or(renamed)
                .or_else(renumbered),
            fate,
        )
    }

    /// The one item of a task that has this name under another number. A rebase leaves git no trace of that.
    fn renumbered(&self, path: &str) -> Option<String> {
        let (folder, name) = (paths::parent(path), paths::name(path));
        let is_numbered = |name: &str| self.snapshot.layer.is_store() && unnumbered(name) != name;
        let siblings = self.snapshot.tree.children(folder);
        let mut alike = siblings
            .iter()
            .filter(|node| is_numbered(&node.name) && unnumbered(&node.name) == unnumbered(name));
        let only = alike.next().filter(|_| {
            is_numbered(name)
                && paths::stem(unnumbered(name)).len() > 1
                && name.contains(['-', '_'])
                && alike.next().is_none()
        })?;
        Some(paths::join(folder, &only.name))
    }

    pub fn unlisted(&self) -> &[String] {
        self.unlisted
            .get_or_init(|| inventory::unlisted(self.snapshot, self.file))
    }

    pub fn stale(&self) -> &[Stale<'a>] {
        self.stale.get_or_init(|| stale_entry::investigate(self))
    }

    /// The folders whose items this numbered index speaks for.
    pub fn listings(&self) -> &[Listing] {
        self.listings.get_or_init(|| {
            if !self.index().is_some_and(Index::is_numbered) {
                return vec![];
            }
            let nested = Inventory::of(self.snapshot, self.file)
                .folders
                .iter()
                .flat_map(|folder| paths::ancestors(folder));
            let mut folders: Vec<&str> = nested
                .chain([self.folder()])
                .filter(|folder| paths::within(folder, self.folder()).is_some())
                .collect();
            folders.sort_unstable();
            folders.dedup();
            let listings = folders
                .into_iter()
                .filter(|folder| self.snapshot.tree.was_entered(folder))
                .map(|folder| Listing::of(self.snapshot, folder));
            listings
                .filter(|listing| {
                    listing
                        .index
                        .as_ref()
                        .is_some_and(|file| file.path == self.file.path)
                })
                .collect()
        })
    }

    /// Where to point a finding about something that the index lacks: the end of its first inventory.
    pub fn index_anchor(&self) -> Span {
        let Some(section) = self.index().and_then(|index| index.sections.first()) else {
            return 0..0;
        };
        crate::base::text::line_around(self.doc.source(), section.start)
    }
}
