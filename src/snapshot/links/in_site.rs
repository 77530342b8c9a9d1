//! What a link in a site's page may mean.

use super::site::{Mount, Site};
use super::spelling::{LinkSpelling, Route, page_as_folder};
use super::systems::Trait;
use super::{on_github, routes};
use crate::base::paths;
use crate::base::text::pattern;
use crate::classify::sites;
use crate::markdown::{Link, LinkKind};
use crate::snapshot::Tree;
use crate::snapshot::claims::Reading;

/// How Docusaurus names its own root in a link.
const SITE_ALIAS: &str = "@site/";

impl Site {
    /// The readings that we can also write, the likeliest first.
    pub(super) fn readings(&self, tree: &Tree, page: &str, path: &str) -> Vec<Reading> {
        if path.starts_with(SITE_ALIAS) {
            return Vec::from_iter(under(&Mount::new(&self.root, SITE_ALIAS), path));
        }
        let is_file = sites::names_a_file(path);
        let mut readings = vec![];
        if !is_file && self.maps_routes {
            for route in self.routes(page, path) {
                readings.extend(routes::readings(tree, &route, page, path));
            }
        }

        if path.starts_with('/') {
            if paths::extension(path).is_some() {
                let mounts = self.assets.iter().chain(&self.mounts);
                readings.extend(mounts.filter_map(|mount| under(mount, path)));
            }
            if is_file {
                let own = self.folder_of(page).map(|folder| Mount::new(folder, "/"));
                readings.extend(own.and_then(|mount| under(&mount, path)));
                readings.push(on_github(tree, page, path));
            }
            return readings;
        }

        let plain = on_github(tree, page, path);
        if is_file || !self.has_directory_urls || self.folder_of(&plain.path).is_none() {
            readings.push(plain);
        }
        if is_file && self.has_directory_urls && !paths::is_markdown(path) {
            let below = paths::join(&page_as_folder(self.system, page), path);
            readings.push(LinkSpelling::BelowPage(self.system).reading(below));
        }
        if is_file && self.system.has(Trait::BareFromTop) && !path.starts_with('.') {
            for top in self.folder_of(page).into_iter().chain([self.root.as_str()]) {
                readings.extend(under(&Mount::new(top, ""), path));
            }
        }
        readings
    }

    fn routes(&self, page: &str, path: &str) -> Vec<Route> {
        let route = |mount: Mount| Route {
            system: self.system,
            mount,
            has_directory_urls: self.has_directory_urls,
        };
        if path.starts_with('/') {
            return self.mounts.iter().cloned().map(route).collect();
        }
        let own = self.folder_of(page).map(|folder| Mount::new(folder, ""));
        own.into_iter().map(route).collect()
    }

    /// In a vault, the file whose path ends as the link does, in any letter case.
    pub(super) fn by_ending(&self, tree: &Tree, path: &str) -> Option<Reading> {
        if !self.system.has(Trait::ShortestPath) {
            return None;
        }
        let exact = super::by_ending(tree, &self.root, path);
        exact.or_else(|| {
            let name = paths::name(path).to_lowercase();
            let note = format!("{name}.md");
            let is_named = |other: &str| {
                other.eq_ignore_ascii_case(&name) || other.eq_ignore_ascii_case(&note)
            };
            let found = tree.files(is_named).into_iter().find(|file| {
                paths::within(file, &self.root).is_some() && sites::is_named_by_ending(file, path)
            })?;
            Some(LinkSpelling::Ending(self.root.clone()).reading(found))
        })
    }

    /// The file that the site serves in place of a missing one.
    pub(super) fn stand_in(&self, tree: &Tree, missing: &str) -> Option<String> {
        let mut others = self.originals(missing);
        if paths::is_markdown(missing) {
            let (folder, stem) = (paths::parent(missing), paths::stem(missing));
            // A folder's README is built as its index.
            if stem == "index" && self.system.index_stems.contains(&"README") {
                others.push(paths::join(folder, "README.md"));
            }
            // A page that became MDX keeps its address.
            others.push(paths::join(folder, &format!("{stem}.mdx")));
            // `page.en.md` is built as `page.md`.
            if self.is_translated {
                let children = tree.children(folder);
                let names = children.iter().map(|node| node.name.as_str());
                let names = names.filter(|name| paths::stem(paths::stem(name)) == stem);
                others.extend(names.map(|name| paths::join(folder, name)));
            }
        }
        // A relative URL may climb out of the pages, into the files that are served beside them.
        if let Some(rest) = self
            .folder_of(missing)
            .and_then(|top| paths::within(missing, top))
        {
            let assets = self.assets.iter();
            others.extend(assets.map(|mount| paths::join(&mount.folder, rest)));
        }
        others.into_iter().find(|other| tree.exists(other))
    }

    /// Where a translation's path would be in the default language.
    fn originals(&self, path: &str) -> Vec<String> {
        let mut originals = vec![];
        let translated =
            pattern!("i18n/[^/]+/docusaurus-plugin-content-([a-z]+)/(?:current/)?(.*)");
        if let Some(parts) = translated.captures(path) {
            let folder = match &parts[1] {
                "docs" if parts[2].starts_with("version-") => "versioned_docs",
                "pages" => "src/pages",
                other => other,
            };
            originals.push(paths::join(&paths::join(&self.root, folder), &parts[2]));
            if let Some(main) = self.mounts.first() {
                originals.push(paths::join(&main.folder, &parts[2]));
            }
        }
        for folder in paths::ancestors(paths::parent(path)) {
            let Some(rest) = paths::within(path, folder) else {
                continue;
            };
            if sites::is_language(paths::name(folder)) {
                let above = paths::parent(folder);
                originals.push(paths::join(&paths::join(above, "en"), rest));
                originals.extend(self.is_translated.then(|| paths::join(above, rest)));
            }
        }
        originals
    }

    /// Whether a link that leads to no file must fail on the site too, whatever its history.
    pub(super) fn surely_fails(&self, tree: &Tree, page: &str, link: &Link, path: &str) -> bool {
        if path.starts_with('/') || !sites::names_a_file(path) || sites::is_partial(page) {
            return false;
        }
        let target = paths::join(paths::parent(page), path);
        let is_left_to_browser = matches!(link.kind, LinkKind::Html | LinkKind::Prop)
            || (self.system.has(Trait::RawAssets) && !paths::is_markdown(path));
        if is_left_to_browser && tree.ending_with(paths::name(path)).next().is_some() {
            return false;
        }
        let Some(rest) = self
            .folder_of(&target)
            .and_then(|top| paths::within(&target, top))
        else {
            // The site's host may serve other sites beside it, but a wrong way to one of our files is a mistake.
            let tail = path.trim_start_matches(['.', '/']);
            return tree.ending_with(tail).next().is_some();
        };
        // A page that the menu lists and the repository lacks is made by the build.
        let is_listed = self.settings.contains(rest)
            || self
                .settings
                .contains(&format!("\"/{}\"", rest.trim_end_matches(".md")));
        !self.generates(tree) && !is_listed
    }
}

pub(super) fn under(mount: &Mount, path: &str) -> Option<Reading> {
    let target = paths::join(&mount.folder, mount.rest_of(path)?);
    Some(LinkSpelling::Under(mount.clone()).reading(target))
}
