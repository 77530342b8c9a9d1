//! The folders that a tool reads whole, packs or serves, by their names.

use crate::base::paths;

/// Drizzle reads every file beside this one as a snapshot.
pub const DRIZZLE_JOURNAL: &str = "_journal.json";

/// Apple's tools take a folder with one of these endings for one file, and a `conf.d` is read whole.
const BUNDLE_EXTENSIONS: [&str; 11] = [
    "xcodeproj",
    "xcworkspace",
    "xcassets",
    "xcdatamodeld",
    "xcframework",
    "framework",
    "bundle",
    "lproj",
    "playground",
    "docc",
    "d",
];
const SERVED_NAMES: [&str; 8] = [
    "public",
    "static",
    "assets",
    "wwwroot",
    "www",
    "htdocs",
    "public_html",
    "webapp",
];

/// A folder's name, and the files that show it to be a tool's own when they lie beside it or one step up.
const CLAIMED: [(&str, &str); 9] = [
    (
        "res",
        "AndroidManifest.xml build.gradle build.gradle.kts java kotlin",
    ),
    ("resources", "java kotlin scala groovy"),
    ("templates", "Chart.yaml"),
    ("crds", "Chart.yaml"),
    ("web", "pubspec.yaml"),
    ("storage", "artisan"),
    ("lang", "artisan"),
    ("pages", "astro.config.mjs astro.config.ts astro.config.js"),
    (
        "content",
        "astro.config.mjs astro.config.ts content.config.ts nuxt.config.ts",
    ),
];

pub fn is_bundle(folder: &str) -> bool {
    paths::has_extension(folder, &BUNDLE_EXTENSIONS) || folder.ends_with("src/main/res")
}

/// Code may have a module of such a name too.
pub fn is_usually_served(name: &str) -> bool {
    SERVED_NAMES.contains(&name)
}

pub fn files_that_claim(name: &str) -> impl Iterator<Item = &'static str> {
    let rows = CLAIMED.iter().filter(move |(claimed, _)| *claimed == name);
    rows.flat_map(|(_, files)| files.split(' '))
}
