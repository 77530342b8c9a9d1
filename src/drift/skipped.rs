//! Tells `--verbose` what a check skips or judges leniently, and why.

use log::Level;

use super::checked::CheckedFile;
use super::source::Source;
use crate::base::paths;
use crate::snapshot::genre::Leniency;
use crate::snapshot::{Kind, Node, links};

/// Logs each document that is not checked, and each folder that is not looked into.
pub fn log_skipped(source: &Source) {
    if !log::log_enabled!(Level::Info) {
        return;
    }
    let tree = &source.snapshot.tree;
    let mut folders: Vec<&str> = tree.folders().collect();
    folders.sort_unstable();
    for folder in folders {
        for node in tree.children(folder).iter() {
            let path = paths::join(folder, &node.name);
            if let Some(why) = why_skipped(source, &path, node) {
                log::info!("{}: skipped: {why}", paths::join(&source.prefix, &path));
            }
        }
    }
    for (folder, why) in tree.unreadable_folders() {
        log::warn!("{}: skipped: {why}", paths::join(&source.prefix, folder));
    }
}

fn why_skipped(source: &Source, path: &str, node: &Node) -> Option<String> {
    let is_document = !node.kind.is_folder() && paths::is_markdown(&node.name);
    let is_reserved = node.name == ".git" || node.name == ".ctxlayer";
    let is_asked_for = source.below_asked(path).is_some();
    if !(is_document || node.kind.is_folder()) || is_reserved || !is_asked_for {
        return None;
    }

    let why = if node.name.contains(char::is_control) || node.name.contains('\u{fffd}') {
        "its name cannot be written in a document"
    } else if node.ignored {
        "git ignores it"
    } else if node.link {
        "it is a symbolic link"
    } else if node.kind == Kind::Repo {
        "it is another repository"
    } else if is_document {
        return Some(source.exclusion(path)?.to_string());
    } else {
        return None;
    };
    Some(why.to_owned())
}

/// Logs why some rules spare a document, if they do.
pub fn log_leniency(checked: &CheckedFile, prefix: &str) {
    if !log::log_enabled!(Level::Info) {
        return;
    }
    let path = paths::join(prefix, &checked.file.path);
    if let Some(Leniency { genre, reason }) = Leniency::of(checked.file, checked.snapshot.layer) {
        log::info!("{path}: judged leniently, as {}: {reason}", genre.noun());
    }
    if let Some(site) = links::site_of(checked.snapshot, &checked.file.path) {
        let root = paths::join(prefix, &site.root);
        let system = site.system.name;
        log::info!("{path}: links are read as {system} reads them, by the settings in ./{root}");
    }
}
