//! The texts that a generator gives, and the plan and the counts that come of them.

use std::collections::BTreeMap;

use super::outcome::Outcome;
use super::page::dated_today;
use crate::base::error::Result;
use crate::base::text::{Text, count};
use crate::change::Plan;
use crate::codebase::Codebase;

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

impl Generated {
    pub(super) fn take(&mut self, path: &str, outcome: Outcome) {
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
