//! The ways in which a link may spell a path, and writing another path in the same way.

use super::site::Mount;
use super::systems::System;
use super::wiki::WikiName;
use crate::base::paths;
use crate::classify::sites;
use crate::markdown::Link;
use crate::snapshot::claims::{Reading, Spelling};

/// How a link's path is read.
#[derive(Clone, Debug, PartialEq)]
pub enum LinkSpelling {
    Relative,
    /// With a leading slash, as on GitHub.
    FromRoot,
    /// A file's path from another folder than the page's.
    Under(Mount),
    /// A file's path from the page's URL, which is a folder of its own.
    BelowPage(&'static System),
    Route(Route),
    /// The end of a path in the vault at this folder, with or without `.md`.
    Ending(String),
    Wiki(WikiName),
    /// We know where it leads, but not how to write another. It holds the target as the link sees
    /// it: from the root if the link has a leading slash, and else from the page.
    Inexact(String),
}

/// A page's address on its site.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub system: &'static System,
    /// Its prefix is empty for a relative route.
    pub mount: Mount,
    pub has_directory_urls: bool,
}

impl LinkSpelling {
    pub(super) fn reading(self, path: String) -> Reading {
        Reading {
            path,
            spelling: Spelling::Link(self),
        }
    }
}

/// A reading that a move can keep, but never rewrite.
pub(super) fn inexact(written: &str, document: &str, target: String) -> Reading {
    LinkSpelling::Inexact(as_seen(written, document, &target)).reading(target)
}

fn as_seen(written: &str, document: &str, target: &str) -> String {
    if written.starts_with('/') {
        return target.to_owned();
    }
    paths::relative(paths::parent(document), target)
}

/// The path that makes a link in `document` lead to `target`. It is the link's own, if that does.
pub(in crate::snapshot) fn spell(
    spelling: &LinkSpelling,
    link: &Link,
    document: &str,
    target: &str,
) -> Option<String> {
    let old = link.target()?.path;
    match spelling {
        LinkSpelling::Relative => Some(from_folder(paths::parent(document), old, target)),
        LinkSpelling::BelowPage(system) => {
            Some(from_folder(&page_as_folder(system, document), old, target))
        }
        LinkSpelling::FromRoot if paths::normalise(&old) == target => Some(old),
        LinkSpelling::FromRoot => Some(format!("/{target}")),
        LinkSpelling::Under(mount) => with_mount(mount, &old, document, target, |mount| {
            under(mount, &old, target)
        }),
        LinkSpelling::Route(route) => with_mount(&route.mount, &old, document, target, |mount| {
            let mount = mount.clone();
            Route { mount, ..*route }.spell(&old, document, target)
        }),
        LinkSpelling::Ending(_) if sites::is_named_by_ending(target, &old) => Some(old),
        LinkSpelling::Ending(vault) => {
            // Only the whole path is sure to name no other note.
            let whole = paths::within(target, vault)?;
            let bare = whole.strip_suffix(".md").filter(|_| !old.ends_with(".md"));
            Some(bare.unwrap_or(whole).to_owned())
        }
        LinkSpelling::Wiki(name) => name.spell(&old, document, target),
        LinkSpelling::Inexact(seen) => (as_seen(&old, document, target) == *seen).then_some(old),
    }
}

fn from_folder(folder: &str, old: String, target: &str) -> String {
    if paths::join(folder, &old) == target {
        return old;
    }
    paths::relative(folder, target)
}

/// Writes the link for its mount. If the mount's folder moved, with the page, the link stays.
fn with_mount(
    mount: &Mount,
    old: &str,
    document: &str,
    target: &str,
    write: impl Fn(&Mount) -> Option<String>,
) -> Option<String> {
    if paths::within(target, &mount.folder).is_some() {
        return write(mount);
    }
    if paths::within(document, &mount.folder).is_some() {
        return None;
    }
    paths::ancestors(paths::parent(target))
        .filter_map(|folder| write(&Mount::new(folder, &mount.prefix)))
        .find(|new| new == old)
}

fn under(mount: &Mount, old: &str, target: &str) -> Option<String> {
    if paths::join(&mount.folder, mount.rest_of(old)?) == target {
        return Some(old.to_owned());
    }
    let rest = paths::within(target, &mount.folder)?;
    Some(format!("{}{rest}", mount.prefix))
}

/// The folder that a browser takes a page for, where pages have directory URLs.
pub(super) fn page_as_folder(system: &System, page: &str) -> String {
    if system.is_index(page) {
        return paths::parent(page).to_owned();
    }
    paths::join(paths::parent(page), paths::stem(page))
}

impl Route {
    /// The route that a link's path names, from the top of the mount.
    pub(super) fn named_by(&self, written: &str, document: &str) -> Option<String> {
        let route = if self.mount.prefix.is_empty() {
            paths::join(&self.start(document)?, written)
        } else {
            paths::normalise(self.mount.rest_of(written)?)
        };
        let route = route.strip_suffix(".html").unwrap_or(&route);
        let is_index = paths::name(route) == "index" && !self.system.index_stems.is_empty();
        let route = if is_index {
            paths::parent(route)
        } else {
            route
        };
        (!paths::leaves_root(route)).then(|| route.to_owned())
    }

    /// Where a relative route in a page starts from.
    fn start(&self, document: &str) -> Option<String> {
        let page = paths::within(document, &self.mount.folder)?;
        let route = self.system.route(page);
        if self.has_directory_urls || self.system.is_index(page) {
            return Some(route);
        }
        Some(paths::parent(&route).to_owned())
    }

    fn spell(&self, old: &str, document: &str, target: &str) -> Option<String> {
        if !paths::has_extension(target, &sites::SOURCE_EXTENSIONS) {
            return None;
        }
        let page = paths::within(target, &self.mount.folder)?;
        let mut route = self.system.route(page);
        if self.named_by(old, document).as_ref() == Some(&route) {
            return Some(old.to_owned());
        }

        let is_index = self.system.is_index(page);
        if old.ends_with(".html") && (is_index || self.has_directory_urls) {
            route = paths::join(&route, "index.html");
        } else if old.ends_with(".html") {
            route.push_str(".html");
        }
        let mut new = if self.mount.prefix.is_empty() {
            paths::relative(&self.start(document)?, &route)
        } else {
            format!("{}{route}", self.mount.prefix)
        };
        // Without directory URLs, a trailing slash is what tells a folder's page from another.
        if !self.has_directory_urls && !new.ends_with(".html") {
            if !is_index && old.ends_with('/') {
                return None;
            }
            if is_index && !new.ends_with('/') {
                new.push('/');
            }
        }
        Some(new)
    }
}
