//! Filling every blank below a folder, with one call of the agent for each document.
//!
//! Answers are checked and kept as they come. The plan is made from those that are kept, so asking
//! needs no lock, and can stop at any moment.

mod answers;
mod blanks;
mod brief;
mod checking;
mod material;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use self::answers::Answers;
use self::blanks::Blank;
use self::checking::Checker;
pub use self::material::MATERIAL_BYTES;
use super::UsersAgent;
use super::cells::{self, Cells};
use crate::base::error::{At, Error, Result, refuse};
use crate::base::paths;
use crate::base::stored::Stored;
use crate::base::text::{Text, count};
use crate::change::Plan;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::edit::edited_text;
use crate::index::dialect;
use crate::snapshot::{File, Snapshot};
use crate::store::{Located, Workspace};

/// A document with more blanks than this takes several calls.
const MAX_BLANKS_PER_CALL: usize = 100;
const CALLS_AT_ONCE: usize = 3;

/// The blanks at or below one path.
pub struct Drafting<'a> {
    workspace: &'a Workspace,
    codebase: Codebase,
    /// Those with any blank, in the order in which they are asked about.
    documents: Vec<Arc<File>>,
}

/// A document's blanks that have no answer yet.
pub struct Pending {
    pub document: String,
    pub blanks: usize,
    pub calls: usize,
}

/// One call of the agent.
pub struct Call {
    pub document: String,
    pub brief: String,
}

impl<'a> Drafting<'a> {
    pub fn of(workspace: &'a Workspace, at: &Located) -> Result<Self> {
        let codebase = Codebase::new(workspace.snapshot(&at.place)?);
        let snapshot = &codebase.snapshot;
        let mut documents = vec![];
        for path in snapshot.tree.files(paths::is_markdown) {
            let is_ours = paths::within(&path, &at.path).is_some()
                && !folders::is_vendored_or_fixture(&path)
                && snapshot.tree.node(&path).is_some_and(|node| !node.link);
            match snapshot.quotable_file(&path) {
                Ok(file) if is_ours && !blanks::of(snapshot, &file).is_empty() => {
                    documents.push(file);
                }
                Err(why) if is_ours => log::info!("{path} is not drafted: {why}"),
                _ => {}
            }
        }
        documents.sort_by_key(|file| turn(file));
        Ok(Self {
            workspace,
            codebase,
            documents,
        })
    }

    fn snapshot(&self) -> &Snapshot {
        &self.codebase.snapshot
    }

    fn answers(&self, document: &str) -> Answers {
        Answers::load(&Answers::path(self.workspace, self.snapshot(), document)).unwrap_or_default()
    }

    pub fn has_blanks(&self) -> bool {
        !self.documents.is_empty()
    }

    /// Makes the next run ask about everything anew.
    pub fn forget_answers(&self) -> Result<()> {
        for file in &self.documents {
            let path = Answers::path(self.workspace, self.snapshot(), &file.path);
            match fs::remove_file(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                outcome => outcome.at("remove", &path)?,
            }
        }
        Ok(())
    }

    fn unanswered<'f>(&self, file: &'f File) -> Vec<Blank<'f>> {
        let answers = self.answers(&file.path);
        let mut blanks = blanks::of(self.snapshot(), file);
        blanks.retain(|blank| answers.words_for(self.snapshot(), blank).is_none());
        blanks
    }

    pub fn pending(&self) -> Vec<Pending> {
        let mut pending = vec![];
        for file in &self.documents {
            let blanks = self.unanswered(file).len();
            if blanks > 0 {
                let calls = blanks.div_ceil(MAX_BLANKS_PER_CALL);
                pending.push(Pending {
                    document: file.path.clone(),
                    blanks,
                    calls,
                });
            }
        }
        pending
    }

    /// `current` has the words that have come so far, so that a folder is told of its children's.
    fn calls_for(
        &self,
        current: &Codebase,
        file: &File,
        material_bytes: usize,
    ) -> Result<Vec<Call>> {
        let blanks = self.unanswered(file);
        let mut calls = vec![];
        for batch in blanks.chunks(MAX_BLANKS_PER_CALL) {
            let brief = brief::write(current, file, &Vec::from_iter(batch), material_bytes)?;
            calls.push(Call {
                document: file.path.clone(),
                brief,
            });
        }
        Ok(calls)
    }

    /// The first call that is left, for an agent that asks by itself.
    pub fn next_call(&self, material_bytes: usize) -> Result<Option<Call>> {
        let Some(file) = self
            .documents
            .iter()
            .find(|file| !self.unanswered(file).is_empty())
        else {
            return Ok(None);
        };
        Ok(self
            .calls_for(
                &self.codebase.with_texts(self.texts()),
                file,
                material_bytes,
            )?
            .into_iter()
            .next())
    }

    /// Checks and keeps the words for a document. Returns a sentence about each that is refused.
    pub fn accept(&self, document: &str, brief: &str, cells: &Cells) -> Result<Vec<String>> {
        let Some(file) = self.documents.iter().find(|file| file.path == document) else {
            refuse!("{document} has no gap to fill");
        };
        let checker = Checker {
            codebase: &self.codebase,
            file,
            brief,
        };
        let blanks = blanks::of(self.snapshot(), file);
        let mut answers = self.answers(document);
        let mut refused = vec![];
        for (key, answer) in cells {
            let Some(blank) = blanks.iter().find(|blank| blank.key == *key) else {
                refused.push(format!("{document} has no gap named \"{key}\"."));
                continue;
            };
            match checker.words(blank, answer) {
                Ok(words) => answers.keep(self.snapshot(), blank, words),
                Err(why) => refused.push(format!("{document}, {key}: not taken, since {why}.")),
            }
        }
        let path = Answers::path(self.workspace, self.snapshot(), document);
        answers.try_save(&path).at("write", &path)?;
        Ok(refused)
    }

    /// Makes each call that is left, and returns a sentence about each answer that was not taken.
    /// It stops at the first program that fails, since the next would most likely fail too.
    pub fn ask(
        &self,
        agent: &UsersAgent,
        cancelled: &AtomicBool,
        after_call: &(dyn Fn() + Sync),
    ) -> Result<Vec<String>> {
        let notes = Mutex::new(vec![]);
        for together in self.documents.chunk_by(|a, b| turn(a) == turn(b)) {
            let current = self.codebase.with_texts(self.texts());
            let waiting = Mutex::new(together.iter());
            let take = || {
                waiting
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .next()
            };
            let work = || -> Result<()> {
                while let Some(file) = take() {
                    for call in self.calls_for(&current, file, MATERIAL_BYTES)? {
                        let more = self
                            .make(agent, call, cancelled)
                            .inspect_err(|_| while take().is_some() {})?;
                        notes
                            .lock()
                            .unwrap_or_else(PoisonError::into_inner)
                            .extend(more);
                        after_call();
                    }
                }
                Ok(())
            };
            thread::scope(|scope| {
                let threads: Vec<_> = (0..CALLS_AT_ONCE).map(|_| scope.spawn(work)).collect();
                threads
                    .into_iter()
                    .try_for_each(|thread| thread.join().unwrap_or(Err(Error::Cancelled)))
            })?;
        }
        let mut notes = notes.into_inner().unwrap_or_else(PoisonError::into_inner);
        notes.sort();
        Ok(notes)
    }

    fn make(&self, agent: &UsersAgent, call: Call, cancelled: &AtomicBool) -> Result<Vec<String>> {
        if cancelled.load(Ordering::Relaxed) {
            return Err(Error::Cancelled);
        }
        let answer = agent.ask(self.workspace, call.brief.clone(), cancelled)?;
        let is_key = |key: &str| {
            call.brief
                .contains(&format!("{}: \"\"", serde_json::Value::from(key)))
        };
        match cells::filled(&answer, is_key) {
            Ok(cells) => self.accept(&call.document, &call.brief, &cells),
            Err(why) => Ok(vec![format!("{}: {why}.", call.document)]),
        }
    }

    /// Each document that has answers, with them filled in.
    fn texts(&self) -> BTreeMap<String, Text> {
        let snapshot = self.snapshot();
        let mut texts = BTreeMap::new();
        for file in &self.documents {
            let answers = self.answers(&file.path);
            let mut edits = vec![];
            for blank in blanks::of(snapshot, file) {
                if let Some(words) = answers
                    .words_for(snapshot, &blank)
                    .filter(|it| !it.is_empty())
                {
                    edits.extend(blank.edits(&file.doc, words));
                }
            }
            if !edits.is_empty() {
                let filled = File::parse(&file.path, edited_text(&file.doc, &edits));
                let last_edit = Vec::from_iter(blanks::without_request(snapshot, &filled));
                texts.insert(file.path.clone(), edited_text(&filled.doc, &last_edit));
            }
        }
        texts
    }

    /// One plan that writes every answer that is kept.
    pub fn plan(&self) -> Result<Plan> {
        let texts = self.texts();
        let mut plan = Plan::new(format!(
            "Write the missing words of {}",
            count(texts.len(), "document")
        ));
        for (path, text) in texts {
            if let Some(character) = text.unencodable_character() {
                plan.warnings.push(format!(
                    "{path} is saved as {}, which has no \"{character}\", so it is left as it is.",
                    text.storage_name()
                ));
                continue;
            }
            let old = self.snapshot().require_file(&path)?;
            plan.rewrite(self.snapshot().absolute(&path), &old.doc.text, text.content)?;
        }
        Ok(plan)
    }
}

/// Indexes come from the deepest up, and then the documents that are about them all.
fn turn(file: &File) -> Reverse<Option<usize>> {
    let lists_a_folder = file.index.is_some() && !file.has_dialect(&dialect::MAP);
    Reverse(lists_a_folder.then(|| file.path.matches('/').count()))
}

/// "3 calls for 41 gaps in 3 documents".
pub fn cost(pending: &[Pending]) -> String {
    let calls = count(pending.iter().map(|it| it.calls).sum(), "call");
    let blanks = count(pending.iter().map(|it| it.blanks).sum(), "gap");
    format!(
        "{calls} for {blanks} in {}",
        count(pending.len(), "document")
    )
}
