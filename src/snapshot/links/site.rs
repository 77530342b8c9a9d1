//! Finds the sites of a project, and reads from their settings where the pages are.

use super::systems::{SYSTEMS, System, Trait};
use crate::base::disk_paths::DiskPath;
use crate::base::inputs::Derived;
use crate::base::paths;
use crate::base::text::pattern;
use crate::classify::folders;
use crate::markdown::SlugStyle;
use crate::snapshot::{Snapshot, Tree};

const SETTINGS_EXTENSIONS: [&str; 8] = ["js", "mjs", "cjs", "ts", "mts", "toml", "yaml", "yml"];

/// A site or a vault. Its paths start from the snapshot's root.
pub struct Site {
    pub system: &'static System,
    pub root: String,
    /// The folders of pages whose routes we know.
    pub(super) mounts: Vec<Mount>,
    /// The other folders of pages.
    unrouted: Vec<String>,
    pub(super) assets: Vec<Mount>,
    /// The text of its settings files.
    pub(super) settings: String,
    pub(super) maps_routes: bool,
    pub(super) has_directory_urls: bool,
    pub(super) is_translated: bool,
    pub slugs: SlugStyle,
    generates: Derived<bool>,
    /// The front matter of the pages that declare routes. Read only when a route seems lost.
    pub(super) declared: Derived<String>,
}

/// A folder, and how a link to what it holds starts: `/`, `/docs/` or `@site/`.
#[derive(Clone, Debug, PartialEq)]
pub struct Mount {
    pub folder: String,
    pub prefix: String,
}

impl Mount {
    pub fn new(folder: &str, prefix: &str) -> Self {
        Self {
            folder: folder.to_owned(),
            prefix: prefix.to_owned(),
        }
    }

    /// What follows the prefix in a link's path, if it starts with it.
    pub fn rest_of<'a>(&self, path: &'a str) -> Option<&'a str> {
        let is_top = self.prefix.strip_suffix('/') == Some(path);
        path.strip_prefix(&self.prefix).or(is_top.then_some(""))
    }
}

/// A file or folder that shows a site to be there.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Marker {
    /// Its system's position in the table.
    system: usize,
    root: String,
    path: String,
}

/// Every site of a project, in the order of the table.
pub(super) fn find_all(snapshot: &Snapshot, markers: &[Marker]) -> Vec<Site> {
    let mut sites = vec![];
    for same_site in markers.chunk_by(|a, b| (a.system, &a.root) == (b.system, &b.root)) {
        let Marker { system, root, .. } = &same_site[0];
        let files = same_site.iter().map(|marker| marker.path.clone());
        sites.extend(Site::read(snapshot, &SYSTEMS[*system], root, files));
    }
    sites
}

/// Sorted. They follow from the tree's names alone.
pub(super) fn find_markers(snapshot: &Snapshot) -> Vec<Marker> {
    let markers = markers_by_first_byte();
    let mut found = vec![];
    for folder in snapshot.tree.folders() {
        // Ignored names count too, since a vault's settings are often ignored.
        for node in snapshot.tree.children(folder).iter() {
            let first = node.name.bytes().next().unwrap_or_default();
            for &(system, marker) in &markers[usize::from(first)] {
                if let Some(root) = root_marked_by(marker, folder, &node.name) {
                    found.push(Marker {
                        system,
                        root: root.to_owned(),
                        path: paths::join(folder, &node.name),
                    });
                }
            }
        }
    }
    found.retain(|marker| !folders::is_vendored_or_fixture(&marker.root));
    found.sort_unstable();
    found
}

/// Each marker with its system's position. Every name of the tree is looked up in this.
fn markers_by_first_byte() -> Vec<Vec<(usize, &'static str)>> {
    let mut markers = vec![vec![]; 256];
    for (position, system) in SYSTEMS.iter().enumerate() {
        for &marker in system.markers {
            markers[usize::from(paths::name(marker).as_bytes()[0])].push((position, marker));
        }
    }
    markers
}

fn root_marked_by<'a>(marker: &str, folder: &'a str, name: &str) -> Option<&'a str> {
    if marker.ends_with('.') {
        return (name.starts_with(marker) && !paths::is_markdown(name)).then_some(folder);
    }
    if marker.ends_with('-') {
        let is_settings = paths::has_extension(name, &["yml", "yaml"]);
        return (name.starts_with(marker) && is_settings).then_some(folder);
    }
    match marker.split_once('/') {
        Some(names) => (names == (paths::name(folder), name)).then(|| paths::parent(folder)),
        None => (marker == name).then_some(folder),
    }
}

impl Site {
    /// `None` if the marker is something else's file of the same name.
    fn read(
        snapshot: &Snapshot,
        system: &'static System,
        root: &str,
        markers: impl Iterator<Item = String>,
    ) -> Option<Self> {
        let others = system.settings.iter().map(|name| paths::join(root, name));
        let settings = read_settings(snapshot, markers.chain(others));
        let lower = settings.to_lowercase();
        if !system.proofs.is_empty() && !system.proofs.iter().any(|word| lower.contains(word)) {
            return None;
        }

        let tree = &snapshot.tree;
        let existing = |name: &&str| real_folder(tree, &paths::join(root, name));
        let is_remapped = |word: &&str| settings.contains(word) || existing(word).is_some();
        let has_own_slugs = lower.contains("slugify") || lower.contains("autoheadingidtype");
        let assets = system.assets.iter().filter_map(existing);
        let assets = assets.map(|folder| Mount::new(&folder, "/")).collect();
        let site = Self {
            system,
            root: root.to_owned(),
            mounts: below_base(mounts(tree, system, root, &settings), &settings),
            unrouted: system.unrouted.iter().filter_map(existing).collect(),
            assets: below_base(assets, &settings),
            maps_routes: !system.remaps.iter().any(is_remapped),
            has_directory_urls: has_directory_urls(system, &settings),
            is_translated: ["i18n", "languages", "locales"]
                .iter()
                .any(|key| settings.contains(key)),
            slugs: if has_own_slugs {
                SlugStyle::Letters
            } else {
                system.slugs
            },
            generates: Derived::new(),
            declared: Derived::new(),
            settings,
        };
        let has_pages = site.folders().next().is_some();
        has_pages.then_some(site)
    }

    /// Every folder of pages.
    pub(super) fn folders(&self) -> impl Iterator<Item = &str> {
        let routed = self.mounts.iter().map(|mount| mount.folder.as_str());
        routed.chain(self.unrouted.iter().map(String::as_str))
    }

    /// The innermost folder of pages that holds a path. No site publishes a hidden folder.
    pub(super) fn folder_of(&self, path: &str) -> Option<&str> {
        let is_shown = |rest: &str| !rest.split('/').any(|name| name.starts_with('.'));
        self.folders()
            .filter(|folder| paths::within(path, folder).is_some_and(is_shown))
            .max_by_key(|folder| folder.len())
    }

    /// Whether the build adds pages, or resolves links in a way of its own.
    pub(super) fn generates(&self, tree: &Tree) -> bool {
        let is_used = |word: &&str| {
            let is_in_site = |path: String| paths::within(&path, &self.root).is_some();
            self.settings.contains(word)
                || (word.contains('.') && tree.ending_with(word).any(is_in_site))
        };
        *self
            .generates
            .get_or_init(|| self.system.generators.iter().any(is_used))
    }
}

/// The text of these files, and of the settings files in these folders, without comment lines.
fn read_settings(snapshot: &Snapshot, places: impl Iterator<Item = String>) -> String {
    let mut files = vec![];
    for place in places {
        if !snapshot.tree.was_entered(&place) {
            files.push(place);
            continue;
        }
        for folder in [paths::join(&place, "config"), place] {
            if !snapshot.tree.was_entered(&folder) {
                continue;
            }
            let children = snapshot.tree.children(&folder);
            let inside = children.iter().map(|node| paths::join(&folder, &node.name));
            files.extend(inside.filter(|path| paths::has_extension(path, &SETTINGS_EXTENSIONS)));
        }
    }

    let mut settings = String::new();
    for file in files {
        let Some(text) = snapshot.text_unless_link(&file) else {
            continue;
        };
        for line in text.lines().map(str::trim) {
            if !line.starts_with('#') && !line.starts_with("//") {
                settings.extend([line, "\n"]);
            }
        }
    }
    settings
}

/// Each plain value of a key. Settings come as YAML with tags, TOML, JSON and JavaScript, and only
/// running them would tell more.
fn values<'a>(settings: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    settings.match_indices(key).filter_map(move |(at, _)| {
        if settings[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            return None;
        }
        let rest = settings[at + key.len()..].trim_start_matches(['"', '\'', ' ']);
        let rest = rest.strip_prefix([':', '='])?.trim_start_matches(' ');
        match rest.strip_prefix(['"', '\'']) {
            Some(quoted) => quoted.split(['"', '\'', '\n']).next(),
            None => rest
                .split([' ', ',', '\n'])
                .find(|_| !rest.starts_with('\n')),
        }
    })
}

fn mounts(tree: &Tree, system: &System, root: &str, settings: &str) -> Vec<Mount> {
    let keys = system.content_keys.iter();
    let mut named: Vec<&str> = keys.flat_map(|key| values(settings, key)).collect();
    let existing = |name: &str| real_folder(tree, &paths::join(root, name));
    // A plugin may have a setting of the same name, for a folder that holds no pages.
    let is_hidden = |name: &str| paths::name(&paths::join(root, name)).starts_with('.');
    named.retain(|name| !name.starts_with('/') && !is_hidden(name) && existing(name).is_some());
    named.dedup();

    let default_language = values(settings, "defaultContentLanguage").next();
    let mut mounts = vec![];
    for (position, &(folder, start)) in system.content.iter().enumerate() {
        let mut names = vec![folder];
        let mut start = start;
        if position == 0 {
            start = values(settings, "routeBasePath").next().unwrap_or(start);
            // Where folders have routes of their own, a named one may be a further set of pages.
            if !named.is_empty() && system.content.len() == 1 {
                names.clear();
            }
            names.extend(named.iter().filter(|name| !system.unrouted.contains(name)));
            names.retain(|name| existing(name).is_some());
            names.dedup();
        }
        for (order, name) in names.iter().enumerate() {
            // Of several folders, one is the main one, and the others are served under their names.
            let own_name = paths::name(name.trim_end_matches('/'));
            let is_main = match default_language {
                Some(language) if names.len() > 1 => own_name == language,
                _ => order == 0,
            };
            let prefix = as_prefix(if is_main { start } else { own_name });
            mounts.extend(existing(name).map(|folder| Mount { folder, prefix }));
        }
    }
    // Of a folder for each language, the default one is served from the top.
    if let Some(main) = mounts.first().filter(|_| settings.contains("languages")) {
        let folder = paths::join(&main.folder, default_language.unwrap_or("en"));
        if tree.was_entered(&folder) {
            mounts.push(Mount::new(&folder, &main.prefix));
        }
    }
    mounts
}

/// The mounts, and each again below the path at which the site is published.
fn below_base(mut mounts: Vec<Mount>, settings: &str) -> Vec<Mount> {
    let keys = ["baseUrl", "baseURL", "baseurl", "base", "site_url"];
    let Some(url) = keys.iter().find_map(|key| values(settings, key).next()) else {
        return mounts;
    };
    let base = pattern!("^[a-z]+://[^/]*").replace(url, "");
    let base = base.trim_end_matches('/');
    if base.starts_with('/') {
        for mount in mounts.clone() {
            mounts.push(Mount::new(
                &mount.folder,
                &format!("{base}{}", mount.prefix),
            ));
        }
    }
    mounts
}

fn as_prefix(start: &str) -> String {
    match start.trim_matches('/') {
        "" => "/".to_owned(),
        start => format!("/{start}/"),
    }
}

fn has_directory_urls(system: &System, settings: &str) -> bool {
    let keys = ["use_directory_urls", "trailingSlash"];
    match keys.iter().find_map(|key| values(settings, key).next()) {
        Some("true" | "always") => true,
        Some("false" | "never") => false,
        _ => system.has(Trait::DirectoryUrls),
    }
}

/// The folder at this path, or the one that a symbolic link there leads to.
fn real_folder(tree: &Tree, path: &str) -> Option<String> {
    if tree.was_entered(path) {
        return Some(path.to_owned());
    }
    link_target(tree, path).filter(|real| tree.was_entered(real))
}

/// Where a symbolic link leads, if that is in the tree.
pub(super) fn link_target(tree: &Tree, path: &str) -> Option<String> {
    if !tree.node(path)?.link {
        return None;
    }
    let real = tree.observed(path).canonical().ok()?;
    real.below(&tree.root)
}
