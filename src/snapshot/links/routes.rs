//! Finds the page behind a route, and the routes that pages and redirects declare.

use super::site::Site;
use super::spelling::{LinkSpelling, Route};
use super::systems::{System, Trait};
use crate::base::inputs::Recorded;
use crate::base::paths;
use crate::base::text::pattern;
use crate::classify::sites::{self, SOURCE_EXTENSIONS};
use crate::markdown::front_matter;
use crate::snapshot::claims::Reading;
use crate::snapshot::{Snapshot, Tree};

/// The page that has a route, or else each file that would have it.
pub(super) fn readings(tree: &Tree, route: &Route, document: &str, written: &str) -> Vec<Reading> {
    let Some(named) = route.named_by(written, document) else {
        return vec![];
    };
    let reading = |page: String| LinkSpelling::Route(route.clone()).reading(page);
    let path = paths::join(&route.mount.folder, &named);
    let mut stems = vec![];
    if !named.is_empty() {
        stems.push(path.clone());
    }
    let index_stems = route.system.index_stems.iter();
    stems.extend(index_stems.map(|stem| paths::join(&path, stem)));

    let mut pages = vec![];
    for stem in stems {
        for extension in SOURCE_EXTENSIONS {
            let page = format!("{stem}.{extension}");
            if tree.node(&page).is_some() {
                return vec![reading(page)];
            }
            pages.push(page);
        }
    }
    match find_renamed(tree, route, &named) {
        Some(page) => vec![reading(page)],
        None => pages.into_iter().map(reading).collect(),
    }
}

/// The page of a route whose names are not those on disk, as `intro` is not `01-intro.md`.
fn find_renamed(tree: &Tree, route: &Route, named: &str) -> Option<String> {
    let system = route.system;
    if !system.has(Trait::LowerCase) && !system.has(Trait::NumberPrefixes) {
        return None;
    }
    let page_in = |folder: &str| {
        let children = tree.children(folder);
        let mut pages = children.iter().map(|node| paths::join(folder, &node.name));
        pages.find(|page| {
            let rest = paths::within(page, &route.mount.folder);
            paths::has_extension(page, &SOURCE_EXTENSIONS)
                && rest.is_some_and(|rest| system.route(rest) == named)
        })
    };
    let parent = folder_at(tree, system, &route.mount.folder, paths::parent(named))?;
    page_in(&parent).or_else(|| page_in(&folder_at(tree, system, &parent, paths::name(named))?))
}

fn folder_at(tree: &Tree, system: &System, top: &str, route: &str) -> Option<String> {
    let mut folder = top.to_owned();
    for name in route.split('/').filter(|name| !name.is_empty()) {
        let children = tree.children(&folder);
        let child = children
            .iter()
            .find(|node| node.kind.is_folder() && system.in_route(&node.name) == name)?;
        folder = paths::join(&folder, &child.name);
    }
    Some(folder)
}

/// Whether a page's front matter has a say in its route.
pub(super) fn declares_route(snapshot: &Snapshot, system: &System, page: &str) -> bool {
    if system.route_keys.is_empty() {
        return false;
    }
    if let Ok(known) = snapshot.links.rerouted.lock()
        && let Some(answer) = known.get(page)
    {
        return *answer.get();
    }
    let is_key = |line: &str| {
        let key = line.split([':', '=']).next().unwrap_or_default();
        system.route_keys.contains(&key.trim_end())
    };
    // A page that cannot be read may declare anything.
    let answer = Recorded::of(|| {
        let text = snapshot.text(page).ok();
        text.is_none_or(|text| head_of(&text.content).lines().any(is_key))
    });
    if let Ok(mut known) = snapshot.links.rerouted.lock() {
        known.insert(page.to_owned(), answer.clone());
    }
    answer.into_value()
}

/// A page's front matter, in YAML or TOML.
fn head_of(source: &str) -> &str {
    if let Some(yaml) = front_matter(source) {
        return &source[yaml];
    }
    let toml = source.strip_prefix("+++");
    toml.and_then(|rest| rest.split("+++").next()).unwrap_or("")
}

impl Site {
    /// Whether a redirect, or another page's front matter, may still serve a route whose page is gone.
    pub(super) fn may_still_serve(&self, snapshot: &Snapshot, route: &str) -> bool {
        // Most redirects are in the settings, which saves reading every page.
        let has_redirects = pattern!("(?i-u)redirect|alias").is_match(&self.settings);
        (has_redirects && names_route(&self.settings, route))
            || names_route(
                self.declared.get_or_init(|| self.read_declared(snapshot)),
                route,
            )
    }

    fn read_declared(&self, snapshot: &Snapshot) -> String {
        let mut declared = String::new();
        let keep =
            |name: &str| sites::holds_redirects(name) || paths::has_extension(name, &["md", "mdx"]);
        for path in snapshot.tree.files(keep) {
            let is_page = paths::has_extension(&path, &["md", "mdx"]);
            if is_page && self.folder_of(&path).is_none() {
                continue;
            }
            let Some(text) = snapshot.text_unless_link(&path) else {
                continue;
            };
            if !is_page {
                declared.extend([&text, "\n"]);
                continue;
            }
            let is_about_routes = |line: &&str| {
                let mut keys = self.system.route_keys.iter().chain(&["alias", "redirect"]);
                line.contains('/') || keys.any(|key| line.starts_with(key))
            };
            for line in head_of(&text).lines().filter(is_about_routes) {
                declared.extend([line, "\n"]);
            }
        }
        declared
    }
}

/// Whether text that declares routes has this one, its last name or a pattern for it.
fn names_route(declared: &str, route: &str) -> bool {
    let is_name_part = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
    let is_named = |text: &str| {
        declared.match_indices(text).any(|(at, _)| {
            let after = declared[at + text.len()..].trim_start_matches('/');
            !declared[..at].ends_with(is_name_part) && !after.starts_with(is_name_part)
        })
    };
    // A slug gives only the last name, and a pattern only the first ones.
    let has_pattern = |folder: &str| {
        let wildcards = ["*", ":", "("].map(|mark| format!("{folder}/{mark}"));
        !folder.is_empty() && wildcards.iter().any(|start| declared.contains(start))
    };
    let name = paths::name(route);
    is_named(route)
        || is_named(&format!(" {name}"))
        || is_named(&format!("\"{name}"))
        || is_named(&format!("'{name}"))
        || paths::ancestors(route).any(has_pattern)
        || declared.contains("createRedirects")
}
