//! The other places where a document is read: through a symbolic link, as a copy, or included.

use std::collections::HashMap;

use regex::Regex;

use super::site::link_target;
use crate::base::inputs::KeyKind;
use crate::base::paths;
use crate::base::text::pattern;
use crate::snapshot::key_set::{Gatherer, KeySet, exact_key};
use crate::snapshot::{File, Snapshot};

/// For each document, the other paths at which it is shown.
pub(super) type Places = HashMap<String, Vec<String>>;

/// The symbolic links to a document, and the document of the same name above that it is a copy of.
pub(super) fn twins(snapshot: &Snapshot, file: &File) -> Vec<String> {
    let linked = snapshot.links.linked.get_or_init(|| find_linked(snapshot));
    let mut twins = linked.get(&file.path).cloned().unwrap_or_default();
    for folder in paths::ancestors(file.folder()).skip(1) {
        let other = paths::join(folder, paths::name(&file.path));
        if snapshot.text_unless_link(&other).as_deref() == Some(file.doc.source()) {
            twins.push(other);
        }
    }
    twins
}

fn find_linked(snapshot: &Snapshot) -> Places {
    let mut places = Places::new();
    for (folder, node) in snapshot.tree.nodes() {
        if !node.link || !paths::is_markdown(&node.name) {
            continue;
        }
        let path = paths::join(folder, &node.name);
        if let Some(real) = link_target(&snapshot.tree, &path) {
            places.entry(real).or_default().push(path);
        }
    }
    for links in places.values_mut() {
        links.sort_unstable();
    }
    places
}

/// The pages of a site that include a document.
pub(super) fn includers<'a>(snapshot: &'a Snapshot, document: &str) -> &'a [String] {
    if super::all_sites(snapshot).is_empty() {
        return &[];
    }
    // The list below rests on every page, so an edit of any would repeat the check of whoever asked.
    if !included_names(snapshot).has(exact_key(paths::name(document))) {
        return &[];
    }
    let included = snapshot
        .links
        .included
        .get_or_init(|| find_included(snapshot));
    included.get(document).map_or(&[], Vec::as_slice)
}

/// The file names in all directives that include a page.
pub fn included_names(snapshot: &Snapshot) -> &KeySet {
    let names = &snapshot.links.included_names;
    names.get_or_init(|| KeySet::of(snapshot, &INCLUDED_NAMES))
}

static INCLUDED_NAMES: Gatherer = Gatherer {
    cache_name: "included-v1",
    kind: KeyKind::IncludedPage,
    watches: is_page,
    reads: |_| true,
    add_name: |_, _| {},
    add_text: |_, text, keys| {
        for found in directive().captures_iter(text) {
            let name = found[1].trim_start_matches("@site");
            keys.insert(exact_key(paths::name(name)));
        }
    },
};

fn is_page(name: &str) -> bool {
    paths::has_extension(name, &["md", "mdx", "rst"])
}

fn directive() -> &'static Regex {
    pattern!(
        r#"(?:\{\{ ?#include|--8<--|\{%-? *include[a-z_-]*|@include:|<!-- *include:?|\{include\}|include::|\{!|\{\{[<%] *(?:include|readfile)|import [A-Za-z0-9_]+ from)[ \t]*(?:file=)?["']?([^ \t\r\n"']+\.mdx?)"#
    )
}

fn find_included(snapshot: &Snapshot) -> Places {
    let mut places = Places::new();
    for page in snapshot.tree.files(is_page) {
        let Some(site) = super::site_of(snapshot, &page) else {
            continue;
        };
        let Some(text) = snapshot.text_unless_link(&page) else {
            continue;
        };
        for found in directive().captures_iter(&text) {
            let name = found[1].trim_start_matches("@site");
            let starts = [paths::parent(&page), &site.root, paths::ROOT];
            let starts = starts.into_iter().chain(site.folder_of(&page));
            let mut candidates = starts.map(|start| paths::join(start, name));
            if let Some(path) = candidates.find(|path| *path != page && snapshot.tree.exists(path))
            {
                places.entry(path).or_default().push(page.clone());
            }
        }
    }
    places
}
