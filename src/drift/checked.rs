//! One document under check, with what several rules need to know about it.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use super::code_names::CodeNames;
use super::finding::{Finding, Fix, Remedy};
use super::rule::{Rule, Severity};
use super::stale::{StaleEntry, stale_entries};
use super::{own_names, silence};
use crate::base::paths;
use crate::base::text::{Span, line_around};
use crate::classify::{folders, genres};
use crate::codebase::Codebase;
use crate::config::ProjectSettings;
use crate::index::{Entry, Index, dialect};
use crate::markdown::{Document, holding};
use crate::snapshot::claims::{self, Claim, State};
use crate::snapshot::genre::Genre;
use crate::snapshot::{
    Authorship, File, Inventory, Item, Listed, Listing, Snapshot, inventory, links,
};

/// A document being checked. It caches the results that several rules share.
pub struct CheckedFile<'a> {
    pub snapshot: &'a Snapshot,
    pub codebase: &'a Codebase,
    pub settings: &'a ProjectSettings,
    pub file: &'a Arc<File>,
    pub doc: &'a Document,
    pub genre: Genre,
    // Each of these is worked out when a rule first asks for it.
    unlisted: OnceCell<Vec<String>>,
    stale: OnceCell<Vec<StaleEntry<'a>>>,
    listings: OnceCell<Vec<Listing>>,
    listed_names: OnceCell<Vec<Span>>,
    code_names: OnceCell<CodeNames>,
    own_names: OnceCell<Vec<String>>,
    authorship: OnceCell<Option<Authorship<'a>>>,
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
            listed_names: OnceCell::new(),
            code_names: OnceCell::new(),
            own_names: OnceCell::new(),
            authorship: OnceCell::new(),
        }
    }

    /// A finding at a place in this document.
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

    /// Drops the findings that the document silences, and the fixes that may not be applied to it.
    pub fn drop_silenced_and_unsafe_fixes(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        if findings.is_empty() {
            return findings;
        }
        silence::drop_ignored(&mut findings, self.doc);

        let manual_start = dialect::manual_start(self.doc);
        let can_be_written_back = self.doc.text.check_lossless(Path::new("")).is_ok();
        let allows_auto = can_be_written_back && self.genre != Genre::Template;
        for finding in &mut findings {
            let is_read_only = self.genre == Genre::Historical && !finding.rule.fixes_historical;
            let offered = finding.fixes.len();
            finding
                .fixes
                .retain(|fix| is_allowed(fix, is_read_only, manual_start));
            if !allows_auto || finding.fixes.len() < offered {
                finding.auto = false;
            }
        }
        findings
    }

    pub fn folder(&self) -> &'a str {
        self.file.folder()
    }

    /// A path from the root, as this document would write it.
    pub fn relative_path(&self, path: &str) -> String {
        paths::relative(self.folder(), path)
    }

    /// Where a link in this document leads. As on GitHub, a leading slash is the root.
    pub fn link_target(&self, path: &str) -> String {
        let base = if path.starts_with('/') {
            paths::ROOT
        } else {
            self.folder()
        };
        paths::join(base, path)
    }

    pub fn index(&self) -> Option<&'a Index> {
        self.file.index.as_ref()
    }

    /// Every name in the document's inventories, with its entry.
    pub fn listed(&self) -> impl Iterator<Item = (&'a Listed, &'a Entry)> + use<'a> {
        let index = self.index();
        let inventory = Inventory::of(self.snapshot, self.file);
        inventory.listed.iter().filter_map(move |listed| {
            let entry = listed.entry(index?);
            Some((listed, entry))
        })
    }

    /// Whether `offset` is in a name of an inventory. Those are left to `stale-entry`.
    pub fn is_listed_name(&self, offset: usize) -> bool {
        let names = self.listed_names.get_or_init(|| {
            let mut names: Vec<Span> = self
                .listed()
                .map(|(listed, entry)| entry.names[listed.name_index].whole.clone())
                .collect();
            names.sort_by_key(|name| name.start);
            names
        });
        holding(names, offset, |name| name).is_some()
    }

    /// The document's claims about paths, apart from the names in its inventories.
    pub fn claims(&self) -> impl Iterator<Item = &'a Claim> {
        let claims = claims::of(self.snapshot, self.file).iter();
        claims.filter(|claim| !self.is_listed_name(claim.span.start))
    }

    pub fn failing_claims(&self) -> impl Iterator<Item = &'a Claim> {
        self.claims().filter(|claim| claim.state == State::Fails)
    }

    pub fn code_names(&self) -> &CodeNames {
        self.code_names
            .get_or_init(|| CodeNames::of(self.codebase, self.doc, self.genre))
    }

    /// Whether the project's folder, its remote, its package or the title of its README has this name.
    pub fn is_own_name(&self, name: &str) -> bool {
        let name = own_names::letters_of(name);
        let own_names = self.own_names.get_or_init(|| own_names::all(self));
        !name.is_empty() && own_names.contains(&name)
    }

    /// When the document's lines were written. `None` if the history cannot tell.
    pub fn authorship(&self) -> Option<&Authorship<'a>> {
        let authorship = self.authorship.get_or_init(|| {
            Authorship::of(self.snapshot, &self.file.path).unwrap_or_else(|error| {
                self.snapshot.note_history_gap(&error);
                None
            })
        });
        authorship.as_ref()
    }

    /// Whether the document is a page of a site, and so written for the project's users.
    pub fn is_in_published_manual(&self) -> bool {
        self.genre == Genre::Other && links::site_of(self.snapshot, &self.file.path).is_some()
    }

    /// Whether the document may be a note of its time: a design, or an old page that nobody edits or leads to.
    pub fn is_left_alone(&self) -> bool {
        if self.is_for_an_older_release() {
            return true;
        }
        if self.genre != Genre::Other {
            return false;
        }
        let path = &self.file.path;
        if genres::is_among_designs(path) {
            return true;
        }
        let Some(authorship) = self.authorship().filter(|authorship| authorship.is_old()) else {
            return false;
        };
        let is_orphan = || {
            !self.folder().is_empty()
                && !self.is_in_published_manual()
                && !self.codebase.is_page_named(path)
        };
        authorship.is_written_once() || is_orphan()
    }

    /// Whether the page is a frozen copy of a manual, or lies in a manual's `v2/`, beside a `v3/`.
    pub fn is_for_an_older_release(&self) -> bool {
        if self
            .folder()
            .split('/')
            .any(|name| name == "versioned_docs")
        {
            return true;
        }
        let major = |name: &str| name.strip_prefix('v')?.parse::<u32>().ok();
        paths::ancestors(self.folder()).any(|folder| {
            let manual = paths::parent(folder);
            let Some(own) = major(paths::name(folder)) else {
                return false;
            };
            let siblings = self.snapshot.tree.children(manual);
            folders::is_documentation(manual)
                && siblings.iter().any(|node| major(&node.name) > Some(own))
        })
    }

    pub fn doubt_if_left_alone(&self, finding: Finding) -> Finding {
        if finding.severity == Severity::Hint || !self.is_left_alone() {
            return finding;
        }
        finding.doubted("This page may be a note of its time, which nobody keeps up")
    }

    /// The paths that this index should list, and does not.
    pub fn unlisted(&self) -> &[String] {
        self.unlisted
            .get_or_init(|| inventory::unlisted(self.snapshot, self.file))
    }

    /// The entries of this index whose targets are missing.
    pub fn stale(&self) -> &[StaleEntry<'a>] {
        self.stale
            .get_or_init(|| stale_entries(self.snapshot, self.file, &|| self.unlisted()))
    }

    /// The folders whose items this numbered index lists.
    pub fn listings(&self) -> &[Listing] {
        self.listings.get_or_init(|| self.find_listings())
    }

    /// The listings of the folders that have no indexing conventions of their own.
    pub fn standard_listings(&self) -> impl Iterator<Item = &Listing> {
        self.listings()
            .iter()
            .filter(|listing| listing.conventions.is_none())
    }

    fn find_listings(&self) -> Vec<Listing> {
        if !self.index().is_some_and(Index::is_numbered) {
            return vec![];
        }
        let mut folders = vec![self.folder()];
        for folder in &Inventory::of(self.snapshot, self.file).folders {
            folders.extend(paths::ancestors(folder));
        }
        folders.retain(|folder| paths::within(folder, self.folder()).is_some());
        folders.sort_unstable();
        folders.dedup();

        folders
            .into_iter()
            .filter(|folder| self.snapshot.tree.was_entered(folder))
            .map(|folder| Listing::of(self.snapshot, folder))
            .filter(|listing| self.is_index_of(listing))
            .collect()
    }

    fn is_index_of(&self, listing: &Listing) -> bool {
        listing
            .index
            .as_ref()
            .is_some_and(|index| index.path == self.file.path)
    }

    /// The position for a finding about something missing from the index: the first line of its
    /// first inventory.
    pub fn index_anchor(&self) -> Span {
        let Some(section) = self.index().and_then(|index| index.sections.first()) else {
            return 0..0;
        };
        line_around(self.doc.source(), section.start)
    }

    /// The position for a finding about an item's ID: the ID cell of its row, if there is one.
    pub fn id_anchor(&self, listing: &Listing, item: &Item) -> Span {
        let id_cell = listing
            .entry(item)
            .and_then(|(_, _, entry)| entry.id.clone());
        id_cell.unwrap_or_else(|| self.index_anchor())
    }
}

/// No fix rewrites a historical document, or a person's notes below a MANUAL marker.
fn is_allowed(fix: &Fix, is_read_only: bool, manual_start: usize) -> bool {
    match &fix.remedy {
        Remedy::Edits(edits) => {
            !is_read_only && edits.iter().all(|edit| edit.range.end <= manual_start)
        }
        Remedy::MoveToReadme(range) => !is_read_only && range.end <= manual_start,
        Remedy::Renumber(_)
        | Remedy::Index(_)
        | Remedy::Scaffold(_)
        | Remedy::Relink { .. }
        | Remedy::Changelog => true,
    }
}
