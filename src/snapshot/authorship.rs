//! When the words of a document were written.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use memchr::memmem;

use super::Snapshot;
use super::past::{Past, first_where};
use crate::base::error::Result;
use crate::base::text::{Span, Text, line_around, one_line};
use crate::classify::words::{Joiners, has_word};
use crate::git::{History, Version};
use crate::markdown::Document;

/// How many versions from other branches may lie between two versions of one branch.
const MAX_INTERLEAVED: usize = 16;
/// Edits within this time of a document's first commit are part of writing it.
const WRITING_SECONDS: i64 = 14 * 24 * 60 * 60;
/// With fewer commits since a document was added, nobody may have had cause to edit it.
const MIN_COMMITS_SINCE: u32 = 30;

/// The versions of one document.
pub struct Authorship<'a> {
    snapshot: &'a Snapshot,
    history: &'a History,
    /// Oldest first. The last is HEAD.
    versions: Vec<Version>,
    /// The words of each version that has been read, on one line, by its revision.
    words: RefCell<HashMap<String, Rc<str>>>,
}

/// When some words came into a document.
pub struct Written<'a> {
    /// For words that are not committed, this is HEAD.
    pub past: Past<'a>,
    pub is_committed: bool,
}

impl<'a> Authorship<'a> {
    /// `None` without a history.
    pub fn of(snapshot: &'a Snapshot, document: &str) -> Result<Option<Self>> {
        let Some(history) = snapshot.history() else {
            return Ok(None);
        };
        let Some(head) = history.head_position() else {
            return Ok(None);
        };
        let path = snapshot.repo_path(document);
        let mut versions = history.versions(&path)?;
        versions.push(Version {
            position: head,
            path: versions.last().map_or(path, |last| last.path.clone()),
        });
        Ok(Some(Self {
            snapshot,
            history,
            versions,
            words: RefCell::default(),
        }))
    }

    /// Each path that the document has had, oldest first.
    pub fn names(&self) -> Vec<String> {
        let runs = self.versions.chunk_by(|a, b| a.path == b.path);
        runs.map(|run| self.snapshot.path_from_repo(&run[0].path))
            .collect()
    }

    /// Whether the project has moved on since the document was added.
    pub fn is_old(&self) -> bool {
        matches!(&self.versions[..], [first, .., head] if head.position - first.position > MIN_COMMITS_SINCE)
    }

    /// Whether nobody has edited the document since the days in which it was written. That is true
    /// of a report or a design note, and seldom of a manual.
    pub fn is_written_once(&self) -> bool {
        let time = |version: &Version| self.history.commit_at(version.position).time;
        let committed = &self.versions[..self.versions.len() - 1];
        let mut edits = committed
            .windows(2)
            .filter(|pair| pair[0].path == pair[1].path);
        !edits.any(|pair| time(&pair[1]) - time(&committed[0]) > WRITING_SECONDS)
    }

    /// The last commit that changed the words of the line at `offset`. Spacing and wrapping do not count.
    pub fn of_line(&self, doc: &Document, offset: usize) -> Result<Written<'a>> {
        let line = one_line(doc.slice(&line_around(doc.source(), offset)));
        self.when("line", &line, |words| {
            memmem::find(words.as_bytes(), line.as_bytes()).is_some()
        })
    }

    /// The commit since which the document has had this name, on whichever line.
    pub fn of_name(&self, doc: &Document, span: &Span) -> Result<Written<'a>> {
        let name = one_line(doc.slice(span));
        self.when("name", &name, |words| {
            has_word(words, &name, Joiners::Underscore)
        })
    }

    fn when(&self, kind: &str, text: &str, is_in: impl Fn(&str) -> bool) -> Result<Written<'a>> {
        let head = self.versions.len() - 1;
        // The answer stands until the document is next committed, wherever HEAD moves.
        let latest = &self.versions[head.saturating_sub(1)];
        let question = (kind, text, self.id_of(latest), &latest.path, head);
        let found = self.history.remember(question, || self.search(&is_in))?;

        let version = &self.versions[found.unwrap_or(head).min(head)];
        let past = Past {
            snapshot: self.snapshot,
            history: self.history,
            position: version.position,
            document: self.snapshot.path_from_repo(&version.path),
        };
        Ok(Written {
            past,
            is_committed: found.is_some(),
        })
    }

    /// The first version of the run that has the words up to HEAD. `None` if HEAD lacks them.
    fn search(&self, is_in: &dyn Fn(&str) -> bool) -> Result<Option<usize>> {
        let has =
            |version: &Version| Ok(is_in(&self.words_at(self.id_of(version), &version.path)?));
        let mut known = self.versions.len() - 1;
        if !has(&self.versions[known])? {
            return Ok(None);
        }
        loop {
            known = first_where(&self.versions[..known], has)?;
            let version = &self.versions[known];
            if known == 0 || self.versions[known - 1].path != version.path {
                return Ok(Some(known));
            }
            // If the commit's parent has the words too, the version before was another branch's.
            let parent = format!("{}^", self.id_of(version));
            if !self
                .words_at(&parent, &version.path)
                .is_ok_and(|words| is_in(&words))
            {
                return Ok(Some(known));
            }
            let mut earlier = (0..known).rev().take(MAX_INTERLEAVED);
            match earlier.find(|&at| has(&self.versions[at]).is_ok_and(|has| has)) {
                Some(at) => known = at,
                None => return Ok(Some(known)),
            }
        }
    }

    fn id_of(&self, version: &Version) -> &'a str {
        &self.history.commit_at(version.position).id
    }

    /// A version that is not there, or is not text, has no words.
    fn words_at(&self, revision: &str, path: &str) -> Result<Rc<str>> {
        if let Some(words) = self.words.borrow().get(revision) {
            return Ok(words.clone());
        }
        let bytes = self.history.objects.file(revision, path)?;
        let words: Rc<str> = match bytes.as_deref().map(Text::decode) {
            Some(Ok(text)) => one_line(&text.content).into(),
            Some(Err(_)) | None => "".into(),
        };
        let mut read = self.words.borrow_mut();
        read.insert(revision.to_owned(), words.clone());
        Ok(words)
    }
}
