//! Full-text search of a task, the project or the store, on every core, with hits given as they are found.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use rayon::prelude::*;
use regex::{Regex, RegexBuilder};
use serde_json::{Value, json};

use super::{Place, Workspace};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, cause, refusal, refuse};
use crate::base::text::{Span, Text, Unreadable, line_around};
use crate::classify::file_types;
use crate::guard::{self, Guard};
use crate::snapshot::Tree;

/// A longer line is cut to this many bytes around the match.
const MAX_LINE_BYTES: usize = 400;

/// What is searched.
#[derive(Clone, Debug, PartialEq)]
pub enum Reach {
    Place(Place),
    Store,
}

impl Reach {
    fn is_in_store(&self) -> bool {
        match self {
            Self::Place(place) => place.task.is_some(),
            Self::Store => true,
        }
    }

    /// The folder that hits are named from.
    fn root(&self, workspace: &Workspace) -> Result<PathBuf> {
        match self {
            Self::Place(Place { task: Some(id), .. }) => {
                // The walk follows no link, but for the one that it starts at.
                let folder = workspace.store.find_task(id)?;
                let checked = workspace.guard().check_folder(&folder);
                checked.map_err(|why| why.at(&folder))?;
                Ok(folder)
            }
            Self::Place(project) => Ok(project.dir.clone()),
            Self::Store => Ok(workspace.store.root.clone()),
        }
    }
}

/// The matching lines of one file.
pub struct Hits {
    pub path: PathBuf,
    /// The path from the root of the search.
    pub name: String,
    pub lines: Vec<Hit>,
}

/// The whole result of a search.
pub struct Found {
    /// Sorted by name.
    pub files: Vec<Hits>,
    /// A sentence for each file or folder that could not be searched.
    pub unreadable: Vec<String>,
}

/// One matching line.
pub struct Hit {
    pub line: usize,
    pub text: String,
    /// The first match in `text`.
    pub found: Span,
}

/// A pattern that matches `words` literally. It ignores case unless they contain a capital letter.
pub fn pattern(words: &str) -> Result<Regex> {
    if words.is_empty() {
        refuse!("there is nothing to search for");
    }
    RegexBuilder::new(&regex::escape(words))
        .case_insensitive(!words.contains(char::is_uppercase))
        .build()
        .map_err(|_| refusal!("that is too long to search for"))
}

/// Calls `found` for each file with hits, in any order. Stops early once `is_wanted` returns false.
/// Ignored, binary and unreadable files, likely secrets and other repositories are left out.
/// Returns a sentence for each file or folder that could not be read.
pub fn search(
    workspace: &Workspace,
    reach: &Reach,
    pattern: &Regex,
    is_wanted: &(dyn Fn() -> bool + Sync),
    found: &(dyn Fn(Hits) + Sync),
) -> Result<Vec<String>> {
    let root = reach.root(workspace)?;
    let mut starts = vec![];
    if *reach == Reach::Store {
        // Each domain is a repository or a link, which a walk from the store's root would skip.
        for domain in workspace.store.domains()? {
            starts.push(root.join(domain));
        }
    } else {
        starts.push(root.clone());
    }

    let (failures, failed) = mpsc::channel();
    let new_searcher = || Searcher {
        root: &root,
        pattern: pattern.clone(),
        buffer: vec![],
        failures: failures.clone(),
    };
    let mut files = vec![];
    let mut unreadable = vec![];
    let walk = |start: &PathBuf| {
        Tree::walk(start).map(|tree| (files_to_search(&tree, start, reach), tree))
    };
    let walked: Vec<_> = starts.par_iter().map(walk).collect();
    for (start, walked) in starts.iter().zip(walked) {
        match walked {
            Ok((in_tree, tree)) => {
                files.extend(in_tree);
                for (folder, why) in tree.unreadable_folders() {
                    unreadable.push(format!(
                        "cannot search {}: {why}",
                        start.join(folder).display()
                    ));
                }
            }
            Err(error) => unreadable.push(error.to_string()),
        }
    }

    let wanted = files.into_par_iter().take_any_while(|_| is_wanted());
    wanted.for_each_init(new_searcher, |searcher, path| {
        if let Some(hits) = searcher.search(path) {
            found(hits);
        }
    });
    unreadable.extend(failed.try_iter());
    unreadable.sort_unstable();
    Ok(unreadable)
}

/// All hits, sorted by file name.
pub fn all(workspace: &Workspace, reach: &Reach, pattern: &Regex) -> Result<Found> {
    let (sender, receiver) = mpsc::channel();
    let collect = |hits| {
        // The receiver outlives the search, so this cannot fail.
        let _ = sender.send(hits);
    };
    let unreadable = search(workspace, reach, pattern, &|| true, &collect)?;

    let mut files: Vec<Hits> = receiver.try_iter().collect();
    files.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Ok(Found { files, unreadable })
}

pub fn json(found: &Found) -> Value {
    let mut hits = vec![];
    for file in &found.files {
        for hit in &file.lines {
            hits.push(json!({"path": file.name, "line": hit.line, "text": hit.text}));
        }
    }
    let mut json = json!({"version": 1, "hits": hits});
    if !found.unreadable.is_empty() {
        json["unreadable"] = json!(found.unreadable);
    }
    json
}

/// The files that git does not ignore, named from `start`. Hidden ones are skipped only in the store.
fn files_to_search(tree: &Tree, start: &Path, reach: &Reach) -> Vec<PathBuf> {
    let mut files = vec![];
    // Opening a named pipe would wait for ever.
    for (folder, node) in tree.nodes() {
        if node.is_plain_file() && !node.special {
            files.push(Path::new(folder).join(&node.name));
        }
    }
    for file in tree.unlistable_files().iter().filter(|file| file.is_file()) {
        files.push(file.strip_prefix(&tree.root).unwrap_or(file).to_owned());
    }
    if reach.is_in_store() {
        files.retain(|file| {
            !file
                .iter()
                .any(|name| name.as_encoded_bytes().starts_with(b"."))
        });
    }
    files.iter().map(|file| start.join(file)).collect()
}

/// The state of one search thread.
struct Searcher<'a> {
    root: &'a Path,
    /// A copy of its own, so that threads do not compete for the pattern's cache.
    pattern: Regex,
    /// Reused for the content of each file.
    buffer: Vec<u8>,
    failures: mpsc::Sender<String>,
}

impl Searcher<'_> {
    fn fail(&self, sentence: String) {
        // The receiver outlives the search, so this cannot fail.
        let _ = self.failures.send(sentence);
    }

    /// `None` for anything but a file with hits.
    fn search(&mut self, path: PathBuf) -> Option<Hits> {
        let text = self.text_worth_searching(&path)?;
        let lines = hits_in(&text, &self.pattern);
        if lines.is_empty() {
            return None;
        }
        let relative = path.strip_prefix(self.root).unwrap_or(&path);
        let name = relative.with_slashes().into_owned();
        Some(Hits { path, name, lines })
    }

    fn text_worth_searching(&mut self, path: &Path) -> Option<String> {
        let name = path.file_name()?.to_string_lossy();
        if file_types::has_binary_extension(&name) {
            return None;
        }
        if let Err(error) = self.read(path) {
            self.fail(format!(
                "cannot search {}: {}",
                path.display(),
                cause(&error)
            ));
            return None;
        }

        // Nearly every file is plain UTF-8 without a match, and is dismissed here without a copy.
        // A file with a zero byte may be UTF-16, which must be decoded first.
        let cannot_match = str::from_utf8(&self.buffer)
            .is_ok_and(|plain| !self.pattern.is_match(plain) && !plain.contains('\0'));
        if cannot_match {
            return None;
        }
        match self.quotable_text(path) {
            Ok(text) => Some(text.content),
            Err(why) => {
                log::info!("{} is not searched: {why}", path.display());
                None
            }
        }
    }

    /// The text in the buffer, which was read from `path`.
    fn quotable_text(&self, path: &Path) -> Result<Text, Unreadable> {
        let text = Text::decode(&self.buffer)?;
        let relative = path.strip_prefix(self.root).unwrap_or(path);
        guard::check_quotable(&relative.with_slashes(), &text)?;
        Guard::around(self.root).check_hard_links(path)?;
        Ok(text)
    }

    fn read(&mut self, path: &Path) -> io::Result<usize> {
        self.buffer.clear();
        File::open(path)?
            .take(Text::MAX_BYTES)
            .read_to_end(&mut self.buffer)
    }
}

/// The first match on each line.
fn hits_in(text: &str, pattern: &Regex) -> Vec<Hit> {
    let mut hits = vec![];
    let mut line = 1;
    let mut from = 0;
    while let Some(found) = pattern.find_at(text, from) {
        line += text[from..found.start()].matches('\n').count();
        let whole_line = line_around(text, found.start());
        let shown = excerpt(text, &whole_line, &found.range());
        hits.push(Hit {
            line,
            found: found.start() - shown.start..found.end() - shown.start,
            text: text[shown].to_owned(),
        });
        from = whole_line.end.max(found.end());
    }
    hits
}

/// The part of a line to show, which always holds the whole match.
fn excerpt(text: &str, line: &Span, found: &Span) -> Span {
    let earliest = found.start.saturating_sub(MAX_LINE_BYTES / 2);
    let start = text.ceil_char_boundary(line.start.max(earliest));
    let end = text.floor_char_boundary(line.end.min(start + MAX_LINE_BYTES));
    start..end.max(found.end)
}
