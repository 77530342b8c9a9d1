//! The texts that a generator gives, and the plan and the counts that come of them.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::outcome::Outcome;
use crate::base::error::Result;
use crate::base::file_note::FileNote;
use crate::base::text::{Edit, Text, apply_edits, count, span_in, today};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::snapshot::Snapshot;

/// A file says when it was last written within this many lines of its top.
const HEADER_LINES: usize = 12;

/// The new text of each file, and what a person should look at.
#[derive(Default)]
pub struct Generated {
    pub texts: BTreeMap<String, Text>,
    /// What a person should look at.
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
    /// As in [`Generated`], and sorted.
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

    /// `disk` has the files as they are. One whose text stays the same is not in the plan.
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
        if let Some(FolderCoverage { indexed, wanted }) = self.coverage {
            sentence += &format!(" Coverage: {indexed} of {}.", count(wanted, "folder"));
        }
        sentence
    }
}

/// Sets the date on which a file says that it was last written.
fn dated_today(text: &str) -> String {
    match text.lines().take(HEADER_LINES).find_map(date_written) {
        Some(date) => apply_edits(text, &[Edit::replace(span_in(text, date), today())]),
        None => text.to_owned(),
    }
}

/// The date in a comment or a quotation that says when a file was last written.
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
