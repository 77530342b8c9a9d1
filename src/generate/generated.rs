//! A generator's output, and how it becomes a plan and a tally.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::outcome::Outcome;
use crate::base::error::Result;
use crate::base::file_note::FileNote;
use crate::base::text::{Edit, Text, apply_edits, count, span_in, today};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::snapshot::Snapshot;

/// How many lines at the top of a file are searched for its "last updated" date.
const HEADER_LINES: usize = 12;

/// The new text of each file, and the warnings about them.
#[derive(Default)]
pub struct Generated {
    pub texts: BTreeMap<String, Text>,
    /// Warnings for the user.
    pub flagged: Vec<FileNote>,
    pub coverage: Option<FolderCoverage>,
}

/// How many folders have their index, and how many should.
#[derive(Clone, Copy)]
pub struct FolderCoverage {
    pub indexed: usize,
    pub wanted: usize,
}

/// What a run of `index` or `map` has done.
#[derive(Clone, Default)]
pub struct Tally {
    pub created: usize,
    pub updated: usize,
    /// Warnings for the user, sorted.
    pub flagged: Vec<FileNote>,
    pub coverage: Option<FolderCoverage>,
}

impl Generated {
    pub(super) fn add(&mut self, path: &str, outcome: Outcome) {
        match outcome {
            Outcome::Written { text, notes } => {
                self.texts.insert(path.to_owned(), text);
                for note in notes {
                    self.flagged.push(FileNote::new(path, note));
                }
            }
            Outcome::Skipped { why } => {
                let note = format!("{why}, so it is not written");
                self.flagged.push(FileNote::new(path, note));
            }
        }
    }

    /// Plans the files whose text differs from `disk`, and counts them.
    pub fn into_plan(mut self, disk: &Codebase, title: impl Into<String>) -> Result<(Plan, Tally)> {
        let snapshot = &disk.snapshot;
        self.flag_ignored_files(snapshot);
        let mut tally = Tally {
            flagged: self.flagged,
            coverage: self.coverage,
            ..Tally::default()
        };

        let mut plan = Plan::new(title);
        for (path, text) in self.texts {
            let absolute = snapshot.absolute(&path);
            if snapshot.tree.node(&path).is_none() {
                plan.put(absolute, None, dated_today(&text.content))?;
                tally.created += 1;
                continue;
            }
            let old = snapshot.require_file(&path)?;
            if old.doc.source() != text.content {
                plan.put(absolute, Some(&old.doc.text), dated_today(&text.content))?;
                tally.updated += 1;
            }
        }

        for (path, trouble) in disk.troubled_files() {
            tally
                .flagged
                .push(FileNote::new(path, trouble.description()));
        }
        tally.flagged.extend(disk.manifest_faults());
        tally.flagged.extend(snapshot.refusals());
        tally.flagged.sort();
        tally.flagged.dedup();
        disk.save_caches();
        Ok((plan, tally))
    }

    /// Flags the first of the new files that git ignores.
    fn flag_ignored_files(&mut self, snapshot: &Snapshot) {
        let ignored: Vec<&String> = self
            .texts
            .keys()
            .filter(|path| snapshot.tree.node(path).is_none() && snapshot.tree.is_ignored(path))
            .collect();
        if let Some(first) = ignored.first() {
            let note = format!(
                "git ignores {} of the new files, this one among them",
                ignored.len()
            );
            self.flagged.push(FileNote::new(first.to_string(), note));
        }
    }
}

impl Tally {
    pub fn sentence(&self) -> String {
        let Self {
            created, updated, ..
        } = self;
        let flagged = self.flagged.chunk_by(|a, b| a.path == b.path).count();
        let mut sentence =
            format!("Files: {created} created, {updated} updated, {flagged} flagged.");
        match self.coverage {
            Some(FolderCoverage { wanted: 0, .. }) => {
                sentence += " No folder here has enough of its own to need an index of this kind.";
            }
            Some(FolderCoverage { indexed, wanted }) => {
                sentence += &format!(" Coverage: {indexed} of {}.", count(wanted, "folder"));
            }
            None => {}
        }
        sentence
    }
}

/// The text with the "last updated" date in its header set to today.
fn dated_today(text: &str) -> String {
    match text.lines().take(HEADER_LINES).find_map(date_written) {
        Some(date) => apply_edits(text, &[Edit::replace(span_in(text, date), today())]),
        None => text.to_owned(),
    }
}

/// The date in a line such as `<!-- Updated: 2026-03-02 -->` or `> Last indexed: 2026-03-02`.
fn date_written(line: &str) -> Option<&str> {
    if !line.starts_with(['<', '>']) {
        return None;
    }
    let (_, rest) = line
        .split_once("Updated: ")
        .or(line.split_once("Last indexed: "))?;
    rest.get(.."YYYY-MM-DD".len())
        .filter(|date| date.parse::<Date>().is_ok())
}
