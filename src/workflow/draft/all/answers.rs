//! The answers that have come for one document. They outlive a failure, a Ctrl-C and an undo.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use super::blanks::Blank;
use crate::base::stored::{self, Stored};
use crate::snapshot::Snapshot;
use crate::store::Workspace;

const FOLDER: &str = "drafts";

#[derive(Default, Deserialize, Serialize)]
pub struct Answers {
    /// By the blank's key.
    answers: BTreeMap<String, Answer>,
}

#[derive(Deserialize, Serialize)]
struct Answer {
    /// Empty if the agent had nothing to say, so that it is not asked again.
    words: String,
    /// A hash of the files that the words are about.
    about: String,
}

impl Stored for Answers {
    const VERSION: u32 = 1;
}

impl Answers {
    pub fn path(workspace: &Workspace, snapshot: &Snapshot, document: &str) -> PathBuf {
        let name = stored::name_for(&snapshot.absolute(document));
        workspace.dirs.state.join(FOLDER).join(name)
    }

    /// `None` too if a file has changed since the words were written.
    pub fn words_for(&self, snapshot: &Snapshot, blank: &Blank) -> Option<&str> {
        let answer = self.answers.get(&blank.key)?;
        (answer.about == fingerprint(snapshot, blank)).then_some(&answer.words)
    }

    pub fn keep(&mut self, snapshot: &Snapshot, blank: &Blank, words: String) {
        let about = fingerprint(snapshot, blank);
        self.answers
            .insert(blank.key.clone(), Answer { words, about });
    }
}

/// A folder, and a file that is not quoted, count by their names alone.
fn fingerprint(snapshot: &Snapshot, blank: &Blank) -> String {
    let mut hash = Xxh3::new();
    for text in blank
        .about
        .iter()
        .filter_map(|path| snapshot.quotable_text(path).ok())
    {
        hash.update(text.content.as_bytes());
    }
    format!("{:016x}", hash.digest())
}
