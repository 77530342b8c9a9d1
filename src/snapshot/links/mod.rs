//! Where a link leads for its reader, and how to spell a link that leads elsewhere.
//!
//! GitHub is the default reader. A site or a vault brings the rules of its row in [`systems`].

mod elsewhere;
mod forms;
mod fragments;
mod habit;
mod in_site;
mod own_address;
mod reader;
mod renamed_heading;
mod routes;
mod site;
mod spelling;
mod systems;
mod wiki;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

pub use elsewhere::included_names;
pub use forms::needs_proof;
pub use fragments::{Destination, linked_page};
pub use habit::MIN_HABIT;
use reader::{Reader, Resolved};
pub use renamed_heading::renamed_heading;
use site::Mount;
pub use site::Site;
pub use spelling::LinkSpelling;
use spelling::Route;
pub(super) use spelling::spell;
pub use wiki::vault_of;

use super::claims::{Claim, Form, Reading, Spelling, State};
use super::key_set::KeySet;
use super::{File, Snapshot, Tree, backlinks};
use crate::base::inputs::{Derived, Recorded};
use crate::base::paths;
use crate::classify::sites;
use crate::markdown::{Link, LinkKind};

/// What is worked out once for all of a snapshot's links.
#[derive(Default)]
pub(super) struct Cache {
    markers: Arc<OnceLock<Vec<site::Marker>>>,
    sites: Derived<Vec<Site>>,
    linked: Derived<elsewhere::Places>,
    included: Derived<elsewhere::Places>,
    included_names: Derived<KeySet>,
    hosting: own_address::Hosting,
    wiki: wiki::Cache,
    /// Whether a page declares its own route.
    rerouted: Mutex<HashMap<String, Recorded<bool>>>,
    /// Whether a document or a folder has a habit.
    habits: Mutex<HashMap<(habit::Habit, String), Recorded<bool>>>,
}

impl Cache {
    /// For a snapshot with other texts in the same tree. A fix makes one for each file.
    pub fn for_same_tree(&self) -> Self {
        Self {
            markers: self.markers.clone(),
            ..Self::default()
        }
    }
}

fn all_sites(snapshot: &Snapshot) -> &[Site] {
    let Cache { sites, markers, .. } = &snapshot.links;
    sites.get_or_init(|| {
        site::find_all(
            snapshot,
            markers.get_or_init(|| site::find_markers(snapshot)),
        )
    })
}

/// The site that publishes a document: the one whose folder of pages is nearest above it.
pub fn site_of<'a>(snapshot: &'a Snapshot, document: &str) -> Option<&'a Site> {
    let sites = all_sites(snapshot).iter().rev();
    sites
        .filter_map(|site| Some((site, site.folder_of(document)?.len())))
        .max_by_key(|(_, depth)| *depth)
        .map(|(site, _)| site)
}

/// Whether a site has a folder for its pages, and a document lies in it.
pub fn is_among_pages(snapshot: &Snapshot, document: &str) -> bool {
    site_of(snapshot, document)
        .and_then(|site| site.folder_of(document))
        .is_some_and(|pages| !pages.is_empty())
}

/// A claim for each link that has a path of its own.
pub(super) fn claims(snapshot: &Snapshot, file: &File) -> Vec<Claim> {
    let reader = Reader::new(snapshot, file);
    let mut claims = vec![];
    for (position, link) in file.doc.links.iter().enumerate() {
        // A reference link has no destination of its own. Its definition is the claim.
        if let Some(span) = &link.destination_span
            && let Some(Resolved { state, readings }) = reader.resolve(link)
            && (state == State::Holds || !is_unproven(snapshot, link, &readings))
        {
            claims.push(Claim {
                span: span.clone(),
                form: Form::Link(position),
                state,
                readings,
            });
        }
    }
    claims
}

/// Whether nothing shows that a component takes this value for a path, so that a move must leave it.
fn is_unproven(snapshot: &Snapshot, link: &Link, readings: &[Reading]) -> bool {
    let was_there = |reading: &Reading| snapshot.was_ever_committed(&reading.path);
    link.kind == LinkKind::Prop && !readings.iter().any(was_there)
}

/// The paths that a link in the document at this path may mean, the likeliest first.
pub(super) fn readings(snapshot: &Snapshot, document: &str, link: &Link) -> Vec<Reading> {
    let Some(url) = link.target().filter(|url| !url.path.is_empty()) else {
        return vec![];
    };
    if forms::has_own_start(link, &url.path) {
        return forms::readings(snapshot, document, link, &url.path);
    }
    let tree = &snapshot.tree;
    let mut readings = match site_of(snapshot, document) {
        Some(site) => site.readings(tree, document, &url.path),
        None => outside_sites(tree, document, &url.path),
    };
    if sites::is_read_by_agents(document) && !url.path.starts_with(['/', '.', '@']) {
        // A path from the root is followed through a rename. Whether it holds is asked last.
        let from_root = in_site::under(&Mount::new(paths::ROOT, ""), &url.path);
        readings.extend(from_root.filter(|reading| !tree.exists(&reading.path)));
    }
    readings
}

fn outside_sites(tree: &Tree, document: &str, path: &str) -> Vec<Reading> {
    let mut readings = vec![on_github(tree, document, path)];
    if !tree.exists(&readings[0].path) && !sites::names_a_file(path) {
        let prefix = if path.starts_with('/') { "/" } else { "" };
        let route = Route {
            system: &systems::PLAIN,
            mount: Mount::new(paths::ROOT, prefix),
            has_directory_urls: false,
        };
        readings.extend(routes::readings(tree, &route, document, path));
    }
    readings
}

fn on_github(tree: &Tree, document: &str, path: &str) -> Reading {
    if path.starts_with('/') {
        return LinkSpelling::FromRoot.reading(tree.spelling(paths::normalise(path)));
    }
    LinkSpelling::Relative.reading(tree.spelling(paths::join(paths::parent(document), path)))
}

/// The file in a folder whose path ends with this one, with or without `.md`.
fn by_ending(tree: &Tree, folder: &str, path: &str) -> Option<Reading> {
    let ending = paths::normalise(path);
    let note = format!("{ending}.md");
    let mut files = tree.ending_with(&note).chain(tree.ending_with(&ending));
    let found = files.find(|file| paths::within(file, folder).is_some())?;
    Some(LinkSpelling::Ending(folder.to_owned()).reading(found))
}

/// The link to a task that a project's path leads through, if that task is there to look into.
pub fn linked_task<'a>(tree: &Tree, path: &'a str) -> Option<&'a str> {
    // The link is at `.ctxlayer/DOMAIN/TASK`.
    let (end, _) = path.match_indices('/').nth(2)?;
    let task = &path[..end];
    (task.starts_with(".ctxlayer/") && tree.exists(task)).then_some(task)
}

/// Whether a link that leads to no file would fail for its reader, even if it never led to one.
pub fn surely_fails(snapshot: &Snapshot, document: &str, link: &Link, path: &str) -> bool {
    site_of(snapshot, document)
        .is_none_or(|site| site.surely_fails(&snapshot.tree, document, link, path))
}

/// Whether a page's front matter decides the route that this reading would write for it.
pub fn is_rerouted(snapshot: &Snapshot, reading: &Reading, page: &str) -> bool {
    match &reading.spelling {
        Spelling::Link(LinkSpelling::Route(route)) => {
            paths::within(page, &route.mount.folder).is_none()
                || routes::declares_route(snapshot, route.system, page)
        }
        _ => false,
    }
}

/// Whether a reading takes its link for a route of a site that we know.
pub fn is_site_route(reading: &Reading) -> bool {
    let Spelling::Link(LinkSpelling::Route(route)) = &reading.spelling else {
        return false;
    };
    *route.system != systems::PLAIN
}

/// The documents that may name any of these paths, as a file or by a route, or that lie in one.
pub fn documents_about(snapshot: &Snapshot, targets: &[&str]) -> Vec<Arc<File>> {
    let routes: Vec<String> = targets
        .iter()
        .filter_map(|target| as_routed(snapshot, target))
        .collect();
    let mut all = targets.to_vec();
    all.extend(routes.iter().map(String::as_str));
    backlinks::documents_about(snapshot, &all)
}

/// The path of a page or a folder, with its last name as a route spells it.
fn as_routed(snapshot: &Snapshot, path: &str) -> Option<String> {
    let system = site_of(snapshot, path).map_or(&systems::PLAIN, |site| site.system);
    let (folder, name) = if snapshot.tree.was_entered(path) {
        (paths::parent(path), paths::name(path))
    } else if !paths::has_extension(path, &sites::SOURCE_EXTENSIONS) {
        return None;
    } else if system.is_index(path) {
        let folder = paths::parent(path);
        (paths::parent(folder), paths::name(folder))
    } else {
        (paths::parent(path), paths::stem(path))
    };
    Some(paths::join(folder, &system.in_route(name)))
}

/// Whether a claim holds only as a route, which shows that some site serves its page.
pub fn is_working_route(claim: &Claim) -> bool {
    let is_route =
        |reading: &Reading| matches!(reading.spelling, Spelling::Link(LinkSpelling::Route(_)));
    claim.state == State::Holds && claim.readings.iter().any(is_route)
}
