//! Writing a project's indexes and its feature map from facts. What a person wrote stays, and nothing is invented.

pub mod changelog;
mod dialects;
pub mod facts;
pub mod handover;
mod map;
mod page;
pub mod scaffold;
pub mod subject;
pub mod template;
mod words;

use std::collections::{BTreeMap, HashSet};

use rayon::prelude::*;

pub use dialects::{WRITABLE, file_name};
pub use map::map;
pub use words::{is_only_names, own_words};

use self::page::{Page, dated_today};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{Text, count};
use crate::change::Plan;
use crate::classify;
use crate::codebase::Codebase;
use crate::index::{Dialect, dialect};
use crate::snapshot::Inventory;
use crate::snapshot::{Kind, Snapshot};

/// The new text of each file, and what a person should look at.
#[derive(Default)]
pub struct Generated {
    pub texts: BTreeMap<String, Text>,
    /// A path, and a sentence about it.
    pub flagged: Vec<(String, String)>,
    /// How many folders have their index, and how many should.
    pub coverage: Option<(usize, usize)>,
}

/// What a run of `index` or `map` comes to.
#[derive(Clone, Default)]
pub struct Tally {
    pub created: usize,
    pub updated: usize,
    pub flagged: Vec<(String, String)>,
    pub coverage: Option<(usize, usize)>,
}

enum Outcome {
    /// With what a person should know. The text may be as it was.
    Written(Text, Vec<String>),
    /// With why, as words that follow the file's name.
    Skipped(String),
}

/// Writes or updates the indexes of one dialect in the folders that `covers` takes, which start at `top`.
pub fn indexes(
    codebase: &Codebase,
    dialect: &Dialect,
    top: &str,
    covers: &(dyn Fn(&str) -> bool + Sync),
    rebuild: bool,
    progress: &Progress,
) -> Generated {
    let snapshot = &*codebase.snapshot;
    if [&dialect::AGENTS, &dialect::MODULE]
        .iter()
        .any(|with_imports| dialect.is(with_imports))
    {
        codebase.parse_sources(progress);
    }
    let own_file = |folder: &str| snapshot.file(&paths::join(folder, file_name(dialect))).ok();
    let is_wanted = |folder: &&str| {
        let is_new_here = || {
            paths::within(folder, top).is_some_and(|below| {
                below.is_empty() || (classify::is_own(below) && !dialect.is(&dialect::SUMMARY))
            })
        };
        let has_own = own_file(folder).is_some_and(|file| file.is_in(dialect));
        covers(folder)
            && (has_own || (is_new_here() && dialects::wants_page(codebase, dialect, folder)))
    };
    let folders: HashSet<&str> = snapshot.tree.folders().filter(is_wanted).collect();
    let has_page = |folder: &str| {
        own_file(folder).is_some()
            || (folders.contains(folder)
                && snapshot
                    .tree
                    .in_other_case(&paths::join(folder, file_name(dialect)))
                    .is_none())
    };
    progress.expect(folders.len());
    let write = |folder: &&str| {
        let page = dialects::page(codebase, dialect, folder, &has_page);
        let outcome = settle(codebase, &page, dialect, rebuild);
        progress.step();
        (page.path, outcome)
    };
    let mut generated = Generated::default();
    folders
        .par_iter()
        .map(write)
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|(path, outcome)| generated.take(&path, outcome));
    generated.coverage = Some((generated.texts.len(), folders.len()));
    if dialect.is(&dialect::MODULE) && top.is_empty() && covers("") && !folders.is_empty() {
        let map = dialects::module_map(codebase);
        generated.take(&map.path, settle(codebase, &map, &dialect::AGENTS, rebuild));
    }
    generated
}

/// The dialect that most of a project's indexes are in.
pub fn dialect_in_use(snapshot: &Snapshot) -> Option<&'static Dialect> {
    let paths = snapshot.tree.files(dialect::is_index_name);
    let files = paths
        .iter()
        .filter(|path| !classify::is_foreign(path))
        .filter_map(|path| snapshot.file(path).ok());
    // Every instruction file reads as `agents`, so there only one that lists its folder under its own name counts.
    let dialect_of = |file: std::sync::Arc<crate::snapshot::File>| {
        let dialect = file.index.as_ref()?.dialect;
        let lists = || {
            paths::name(&file.path) == file_name(dialect)
                && Inventory::of(snapshot, &file)
                    .folders
                    .contains(file.folder())
        };
        (!dialect.is(&dialect::AGENTS) || lists()).then_some(dialect)
    };
    let used: Vec<&Dialect> = files.filter_map(dialect_of).collect();
    let uses = |dialect: &&Dialect| used.iter().filter(|own| own.is(dialect)).count();
    WRITABLE
        .into_iter()
        .rev()
        .filter(|dialect| uses(dialect) > 0)
        .max_by_key(uses)
}

fn settle(codebase: &Codebase, page: &Page, dialect: &Dialect, rebuild: bool) -> Outcome {
    let snapshot = &*codebase.snapshot;
    let skip = |why: &str| Outcome::Skipped(why.to_owned());
    let Some(node) = snapshot.tree.node(&page.path) else {
        return match snapshot.tree.in_other_case(&page.path) {
            Some(other) => skip(&format!(
                "would differ only in letter case from {}",
                paths::name(&other)
            )),
            None => Outcome::Written(Text::new(page.write(codebase)), vec![]),
        };
    };
    let file = match snapshot.file(&page.path) {
        _ if node.link || node.kind != Kind::File => return skip("is a link or a folder"),
        Ok(file) => file,
        Err(why) => return skip(&format!("cannot be read: {why}")),
    };
    // Any instruction file reads as `agents`, and only a Parent tag makes it that dialect's own.
    let is_plain_instructions =
        |other: &Dialect| other.is(&dialect::AGENTS) && dialect::parent_tag(&file.doc).is_none();
    if let Some(other) = file
        .index
        .as_ref()
        .map(|index| index.dialect)
        .filter(|other| !other.is(dialect) && !is_plain_instructions(other))
    {
        return skip(&format!("is an index in the {} dialect", other.name));
    }
    if file.doc.ends_in_an_open_fence() {
        return skip("ends inside a code block that is never closed");
    }
    let (content, notes) = page.merge(codebase, &file, rebuild);
    let text = file.doc.text.with_content(content);
    match text.foreign_character() {
        Some(character) => skip(&format!(
            "is saved as {}, which has no \"{character}\"",
            text.form()
        )),
        None => Outcome::Written(text, notes),
    }
}

impl Generated {
    fn take(&mut self, path: &str, outcome: Outcome) {
        match outcome {
            Outcome::Written(text, notes) => {
                self.texts.insert(path.to_owned(), text);
                self.flagged
                    .extend(notes.into_iter().map(|note| (path.to_owned(), note)));
            }
            Outcome::Skipped(why) => self
                .flagged
                .push((path.to_owned(), format!("{why}, so it is not written"))),
        }
    }

    /// `disk` is the snapshot of the files as they are.
    pub fn into_plan(mut self, disk: &Codebase, title: impl Into<String>) -> Result<(Plan, Tally)> {
        let (mut plan, mut tally) = (
            Plan::new(title),
            Tally {
                coverage: self.coverage,
                ..Tally::default()
            },
        );
        let ignored: Vec<&String> = self
            .texts
            .keys()
            .filter(|path| {
                disk.snapshot.tree.node(path).is_none() && disk.snapshot.tree.is_ignored(path)
            })
            .collect();
        self.flagged.extend(ignored.first().map(|path| {
            (
                path.to_string(),
                format!(
                    "git ignores {} of the new files, this one among them",
                    ignored.len()
                ),
            )
        }));
        for (path, text) in self.texts {
            let old = disk
                .snapshot
                .tree
                .node(&path)
                .map(|_| disk.snapshot.require_file(&path))
                .transpose()?;
            if old
                .as_ref()
                .is_none_or(|old| old.doc.source() != text.content)
            {
                *if old.is_some() {
                    &mut tally.updated
                } else {
                    &mut tally.created
                } += 1;
                plan.put(
                    disk.snapshot.absolute(&path),
                    old.as_ref().map(|old| &old.doc.text),
                    dated_today(&text.content),
                )?;
            }
        }
        self.flagged.extend(
            disk.troubled_files()
                .into_iter()
                .map(|(path, trouble)| (path, trouble.words().to_owned())),
        );
        self.flagged.extend(disk.manifest_faults());
        self.flagged.sort();
        self.flagged.dedup();
        disk.save_caches();
        Ok((
            plan,
            Tally {
                flagged: self.flagged,
                ..tally
            },
        ))
    }
}

impl Tally {
    pub fn sentence(&self) -> String {
        let flagged = self.flagged.chunk_by(|a, b| a.0 == b.0).count();
        let coverage = self
            .coverage
            .map(|(covered, all)| format!(" Coverage: {covered} of {}.", count(all, "folder")));
        format!(
            "Files: {} created, {} updated, {flagged} flagged.{}",
            self.created,
            self.updated,
            coverage.unwrap_or_default()
        )
    }
}
