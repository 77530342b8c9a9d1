//! Finds the note that a wiki link names, and spells a link to another.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::reader::Resolved;
use super::systems::Trait;
use super::{LinkSpelling, site_of};
use crate::base::inputs::Derived;
use crate::base::paths;
use crate::classify::sites;
use crate::snapshot::claims::{Reading, State};
use crate::snapshot::{Layer, Snapshot};

const NOTE_EXTENSIONS: [&str; 2] = ["md", "mdx"];

/// Files by the name that a wiki link gives them.
#[derive(Default, PartialEq)]
struct Names(HashMap<String, Vec<String>>);

#[derive(Default)]
pub(super) struct Cache {
    /// Enough for a name with no extension, and much quicker to list.
    notes: Tables,
    files: Tables,
}

#[derive(Default)]
struct Tables {
    present: Derived<Arc<Names>>,
    /// All that git has seen. Read only when a link fails.
    past: Derived<Names>,
}

/// What it takes to write a wiki link that names one file and no other.
#[derive(Clone, PartialEq)]
pub struct WikiName {
    /// The folder in which names are looked for.
    top: String,
    /// The file that the link was read to mean. Its name is free once it has moved.
    meant: String,
    names: Arc<Names>,
}

impl fmt::Debug for WikiName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a wiki name under {:?}", self.top)
    }
}

impl Names {
    fn of(files: impl Iterator<Item = String>) -> Self {
        let mut names: HashMap<String, Vec<String>> = HashMap::new();
        for file in files {
            names.entry(key(paths::name(&file))).or_default().push(file);
        }
        Self(names)
    }

    /// The files under `top` whose path ends as `written` does.
    fn matching(&self, top: &str, written: &str) -> impl Iterator<Item = &String> {
        let files = self.0.get(&key(paths::name(written))).into_iter().flatten();
        files.filter(move |file| paths::within(file, top).is_some() && is_named(file, written))
    }
}

/// The form in which paths are compared.
fn key(path: &str) -> String {
    without_note_ending(path).to_lowercase()
}

fn without_note_ending(path: &str) -> &str {
    match path.rsplit_once('.') {
        Some((bare, extension)) if NOTE_EXTENSIONS.contains(&extension) => bare,
        _ => path,
    }
}

fn is_named(file: &str, written: &str) -> bool {
    paths::ends_with_names(&key(file), &key(&paths::normalise(written)))
}

fn is_relative(written: &str) -> bool {
    written.starts_with("./") || written.starts_with("../")
}

/// The vault that holds a document.
pub fn vault_of<'a>(snapshot: &'a Snapshot, document: &str) -> Option<&'a str> {
    let site = site_of(snapshot, document)?;
    site.system.has(Trait::ShortestPath).then_some(&site.root)
}

/// One link's search for its note.
struct Search<'a> {
    snapshot: &'a Snapshot,
    document: &'a str,
    written: &'a str,
    top: &'a str,
    present: &'a Arc<Names>,
    tables: &'a Tables,
    /// Whether a file belongs in `tables`.
    keep: fn(&str) -> bool,
}

impl<'a> Search<'a> {
    fn new(snapshot: &'a Snapshot, document: &'a str, written: &'a str) -> Self {
        // A domain's top folders are its tasks, and each names its notes by itself.
        let task = document
            .split_once('/')
            .filter(|_| snapshot.layer == Layer::Domain);
        let top = vault_of(snapshot, document).or(task.map(|(task, _)| task));
        let cache = &snapshot.links.wiki;
        let (tables, keep): (_, fn(&str) -> bool) =
            match paths::extension(without_note_ending(written)) {
                Some(_) => (&cache.files, |file| paths::extension(file).is_some()),
                None => (&cache.notes, |file| {
                    paths::has_extension(file, &NOTE_EXTENSIONS)
                }),
            };
        let list = || Arc::new(Names::of(snapshot.tree.files(keep).into_iter()));
        Self {
            snapshot,
            document,
            written,
            top: top.unwrap_or(paths::ROOT),
            present: tables.present.get_or_init(list),
            tables,
            keep,
        }
    }

    /// The file that the whole path leads to from the page or the top, or else all that end so.
    fn among(&self, names: &Names) -> Vec<Reading> {
        let beside = paths::join(paths::parent(self.document), self.written);
        let exactly = |path: &str| {
            let found = names.matching(paths::ROOT, path);
            Vec::from_iter(found.filter(|file| key(file) == key(path)).cloned())
        };
        let mut files = exactly(&beside);
        if files.is_empty() && !is_relative(self.written) {
            files = exactly(&paths::join(self.top, self.written));
            if files.is_empty() {
                files.extend(names.matching(self.top, self.written).cloned());
            }
        }
        files.into_iter().map(|file| self.reading(file)).collect()
    }

    fn in_the_past(&self) -> Vec<Reading> {
        let snapshot = self.snapshot;
        let Some(history) = snapshot.history() else {
            return vec![];
        };
        self.among(self.tables.past.get_or_init(|| {
            let files = history
                .files_under(paths::ROOT)
                .filter(|(path, _)| (self.keep)(path));
            Names::of(files.map(|(path, _)| snapshot.path_from_repo(path)))
        }))
    }

    fn reading(&self, path: String) -> Reading {
        let name = WikiName {
            top: self.top.to_owned(),
            meant: path.clone(),
            names: self.present.clone(),
        };
        LinkSpelling::Wiki(name).reading(path)
    }
}

/// The files that a wiki link names, or else those that it ever named.
pub(super) fn readings(snapshot: &Snapshot, document: &str, written: &str) -> Vec<Reading> {
    let search = Search::new(snapshot, document, written);
    let present = search.among(search.present);
    if present.is_empty() {
        return search.in_the_past();
    }
    present
}

/// `None` if several files have the name, and outside a vault if none ever had.
pub(super) fn resolve(snapshot: &Snapshot, document: &str, written: &str) -> Option<Resolved> {
    let search = Search::new(snapshot, document, written);
    let present = search.among(search.present);
    if !present.is_empty() {
        let [only] = present.try_into().ok()?;
        return Some(Resolved::one(State::Holds, only));
    }
    let mut readings = search.in_the_past();
    if readings.is_empty() {
        let mut path = paths::join(vault_of(snapshot, document)?, written);
        if !sites::names_a_file(written) {
            path.push_str(".md");
        }
        readings.push(search.reading(path));
    }
    let is_hidden =
        |it: &Reading| snapshot.tree.exists(&it.path) || snapshot.tree.is_ignored(&it.path);
    let state = State::Fails;
    (!readings.iter().any(is_hidden)).then_some(Resolved { state, readings })
}

impl WikiName {
    /// As much of the target's path as `old` has, and more if another file ends the same.
    pub(super) fn spell(&self, old: &str, document: &str, target: &str) -> Option<String> {
        let like_old = |path: &str| {
            let keeps_ending = without_note_ending(old) != old;
            if keeps_ending {
                path
            } else {
                without_note_ending(path)
            }
            .to_owned()
        };
        let folder = paths::parent(document);
        if is_relative(old) {
            if key(&paths::join(folder, old)) == key(target) {
                return Some(old.to_owned());
            }
            return Some(like_old(&paths::relative(folder, target)));
        }
        let is_sure = |text: &str| {
            let mut files = self.names.matching(&self.top, text);
            key(&paths::join(folder, text)) == key(target)
                || files.all(|file| file == target || *file == self.meant)
        };
        let whole = paths::within(target, &self.top);
        if is_named(target, old) && (target == self.meant || whole.is_none() || is_sure(old)) {
            return Some(old.to_owned());
        }
        let whole = whole?;
        if old.starts_with('/') {
            return Some(format!("/{}", like_old(whole)));
        }
        let tails = whole.rmatch_indices('/').map(|(at, _)| &whole[at + 1..]);
        let mut tails = tails.skip(old.matches('/').count());
        Some(like_old(tails.find(|tail| is_sure(tail)).unwrap_or(whole)))
    }
}
