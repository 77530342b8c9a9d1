//! Full-text search of a task, the project or the store, on every core, with hits given as they are found.

use std::io::Read;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder, WalkState};
use regex::{Regex, RegexBuilder};
use serde_json::json;

use crate::base::error::{Result, refusal, refuse};
use crate::base::text::{Span, Text, line_around};
use crate::classify;
use crate::git::Repo;
use crate::store::{Place, Workspace};

/// Of a longer line, only this much around the match is kept.
const MAX_LINE_BYTES: usize = 400;

#[derive(Clone, Debug, PartialEq)]
pub enum Reach {
    Place(Place),
    Store,
}

/// The matching lines of one file.
pub struct Hits {
    pub path: PathBuf,
    /// From the root of what was searched.
    pub name: String,
    pub lines: Vec<Hit>,
}

pub struct Hit {
    pub line: usize,
    pub text: String,
    /// The first match in `text`.
    pub found: Span,
}

/// The words as they are, and in any letter case unless they have a capital.
pub fn pattern(words: &str) -> Result<Regex> {
    if words.is_empty() {
        refuse!("there is nothing to search for");
    }
    let built = RegexBuilder::new(&regex::escape(words))
        .case_insensitive(!words.contains(char::is_uppercase))
        .build();
    built.map_err(|_| refusal!("that is too long to search for"))
}

/// Calls `found` for each file with hits, in no order. Stops early once `is_wanted` says no.
/// Ignored and binary files, likely secrets and other repositories are left out.
pub fn search(
    workspace: &Workspace,
    reach: &Reach,
    pattern: &Regex,
    is_wanted: &(dyn Fn() -> bool + Sync),
    found: &(dyn Fn(Hits) + Sync),
) -> Result<()> {
    let (root, in_store) = match reach {
        Reach::Store => (workspace.store.root.clone(), true),
        Reach::Place(Place { task: Some(id), .. }) => (workspace.store.find_task(id)?, true),
        Reach::Place(project) => (project.dir.clone(), false),
    };
    let starts = match reach {
        Reach::Store => workspace
            .store
            .domains()?
            .iter()
            .map(|domain| root.join(domain))
            .collect(),
        Reach::Place(_) => vec![root.clone()],
    };
    let Some((first, others)) = starts.split_first() else {
        return Ok(());
    };
    let mut walk = WalkBuilder::new(first);
    for start in others {
        walk.add(start);
    }
    let is_own = |entry: &DirEntry| {
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        entry.file_name() != ".git"
            && entry.file_name() != ".ctxlayer"
            && !(is_folder && Repo::at(entry.path()).is_some())
    };
    walk.hidden(in_store)
        .require_git(false)
        .ignore(false)
        .filter_entry(is_own)
        .build_parallel()
        .run(|| {
            let (mut bytes, pattern, root) = (vec![], pattern.clone(), &root);
            Box::new(move |entry| {
                let file = entry
                    .ok()
                    .filter(|entry| entry.file_type().is_some_and(|kind| kind.is_file()))
                    .map(DirEntry::into_path);
                if let Some((lines, path)) =
                    file.and_then(|path| Some((in_file(&path, &pattern, &mut bytes)?, path)))
                {
                    found(Hits {
                        name: path
                            .strip_prefix(root)
                            .unwrap_or(&path)
                            .to_string_lossy()
                            .into_owned(),
                        path,
                        lines,
                    });
                }
                if is_wanted() {
                    WalkState::Continue
                } else {
                    WalkState::Quit
                }
            })
        });
    Ok(())
}

/// Every hit, by file name.
pub fn all(workspace: &Workspace, reach: &Reach, pattern: &Regex) -> Result<Vec<Hits>> {
    let (found, gathered) = std::sync::mpsc::channel();
    search(workspace, reach, pattern, &|| true, &|hits| {
        drop(found.send(hits))
    })?;
    let mut files: Vec<Hits> = gathered.try_iter().collect();
    files.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Ok(files)
}

pub fn json(files: &[Hits]) -> serde_json::Value {
    let hits = files.iter().flat_map(|file| {
        file.lines
            .iter()
            .map(|hit| json!({"path": file.name, "line": hit.line, "text": hit.text}))
    });
    json!({"version": 1, "hits": hits.collect::<Vec<_>>()})
}

fn in_file(path: &Path, pattern: &Regex, bytes: &mut Vec<u8>) -> Option<Vec<Hit>> {
    let name = path.file_name()?.to_string_lossy();
    if classify::has_binary_extension(&name) {
        return None;
    }
    bytes.clear();
    std::fs::File::open(path)
        .ok()?
        .take(Text::MAX_BYTES)
        .read_to_end(bytes)
        .ok()?;
    // Nearly every file is plain UTF-8 without a match, and is dismissed here without a copy.
    if std::str::from_utf8(bytes)
        .is_ok_and(|plain| !pattern.is_match(plain) && !plain.contains('\0'))
        || classify::is_secret(&name)
    {
        return None;
    }
    let text = Text::decode(bytes).ok()?.content;
    let (mut hits, mut line, mut from) = (vec![], 1, 0);
    while let Some(found) = pattern.find_at(&text, from) {
        let whole = line_around(&text, found.start());
        line += text[from..found.start()].matches('\n').count();
        let start = text.ceil_char_boundary(
            whole
                .start
                .max(found.start().saturating_sub(MAX_LINE_BYTES / 2)),
        );
        let end = text
            .floor_char_boundary(whole.end.min(start + MAX_LINE_BYTES))
            .max(found.end());
        hits.push(Hit {
            line,
            text: text[start..end].to_owned(),
            found: found.start() - start..found.end() - start,
        });
        from = whole.end.max(found.end());
    }
    (!hits.is_empty()).then_some(hits)
}
