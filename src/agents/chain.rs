//! The files that one agent has taken so far, and the steps that all agents share.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Entry, Fate, Limit, Machine};
use crate::base::paths;
use crate::base::text::{Edit, Text, Unreadable, apply_edits, count};
use crate::classify;
use crate::markdown::Document;
use crate::snapshot::genre::is_instruction_file;
use crate::snapshot::{Presence, Snapshot};

/// Gemini takes a file again for each import of it, so a few files could give millions.
const MAX_ENTRIES: usize = 1000;
const RULE_FOLDERS: [&str; 3] = [".claude/rules", ".cursor/rules", ".github/instructions"];

/// How an agent reads a file.
#[derive(Default)]
pub struct Reading {
    /// How many imports deep it goes.
    pub hops: usize,
    pub imports_stay_in_project: bool,
    pub repeats_imports: bool,
    pub strips_comments: bool,
    /// A larger file is skipped whole.
    pub max_bytes: Option<u64>,
}

pub struct Chain<'a> {
    pub snapshot: &'a Snapshot,
    /// Where the agent starts.
    pub start: PathBuf,
    pub machine: Machine,
    pub entries: Vec<Entry>,
    pub notes: Vec<String>,
    /// The real path of each entry.
    met: HashSet<PathBuf>,
}

pub fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or(path.to_owned())
}

impl<'a> Chain<'a> {
    pub fn new(snapshot: &'a Snapshot, folder: &str, machine: Machine) -> Self {
        Self {
            snapshot,
            start: snapshot.absolute(folder),
            machine,
            entries: vec![],
            notes: vec![],
            met: HashSet::new(),
        }
    }

    pub fn root(&self) -> &'a Path {
        &self.snapshot.tree.root
    }

    /// The agent's own folder: where a variable says, or else `usual` in the home folder.
    pub fn home(&self, variable: &str, usual: &str) -> Option<PathBuf> {
        let stated = std::env::var_os(variable)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from);
        stated
            .or_else(|| Some(std::env::home_dir()?.join(usual)))
            .filter(|_| self.machine == Machine::This)
    }

    /// From `top` down to the start.
    pub fn folders_from(&self, top: &Path) -> Vec<PathBuf> {
        let is_seen = |folder: &&Path| {
            folder.starts_with(top)
                && (self.machine == Machine::This || folder.starts_with(self.root()))
        };
        let mut folders: Vec<PathBuf> = self
            .start
            .ancestors()
            .take_while(is_seen)
            .map(Path::to_owned)
            .collect();
        folders.reverse();
        folders
    }

    pub fn project_folders(&self) -> Vec<PathBuf> {
        self.folders_from(self.root())
    }

    /// From the nearest folder that holds one of `markers`. With none, the start alone.
    pub fn folders_from_marker(&self, markers: &[String]) -> Vec<PathBuf> {
        let marked = self
            .start
            .ancestors()
            .find(|folder| markers.iter().any(|marker| folder.join(marker).exists()));
        self.folders_from(marked.unwrap_or(&self.start))
    }

    fn in_project(&self, path: &Path) -> Option<String> {
        Some(path.strip_prefix(self.root()).ok()?.to_str()?.to_owned())
    }

    pub fn is_file(&self, path: &Path) -> bool {
        match self.in_project(path) {
            Some(own) => {
                self.snapshot.tree.presence(&own) == Presence::File
                    && (path.is_file() || !path.is_symlink())
            }
            None => self.machine == Machine::This && path.is_file(),
        }
    }

    pub fn text(&self, path: &Path) -> Result<Text, Unreadable> {
        self.in_project(path)
            .map_or_else(|| Text::read(path), |own| self.snapshot.text(&own))
    }

    /// A settings file in JSON, which may have whole lines of comment.
    pub fn json(&self, path: &Path) -> serde_json::Value {
        let text = self.text(path).map(|text| text.content).unwrap_or_default();
        serde_json::from_str(
            &text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect::<String>(),
        )
        .unwrap_or_default()
    }

    /// The markdown files in and below a folder, by name.
    pub fn markdown_below(&self, folder: &Path) -> Vec<PathBuf> {
        let files = walkdir::WalkDir::new(folder)
            .follow_links(true)
            .max_depth(8)
            .sort_by_file_name()
            .into_iter()
            .flatten()
            .take(MAX_ENTRIES);
        files
            .filter(|file| {
                file.file_type().is_file()
                    && paths::is_markdown(&file.file_name().to_string_lossy())
            })
            .map(|file| file.into_path())
            .collect()
    }

    /// A folder's instructions for any agent.
    pub fn instruction_files_in(&self, folder: &Path) -> Vec<PathBuf> {
        let own = self.in_project(folder).unwrap_or_default();
        let children = self.snapshot.tree.children(&own);
        let named = children
            .iter()
            .filter(|node| is_instruction_file(&node.name))
            .map(|node| folder.join(&node.name));
        let nested = [
            ".cursorrules",
            ".claude/CLAUDE.md",
            ".github/copilot-instructions.md",
        ]
        .map(|name| folder.join(name));
        named
            .chain(nested)
            .chain(
                RULE_FOLDERS
                    .iter()
                    .flat_map(|rules| self.markdown_below(&folder.join(rules))),
            )
            .collect()
    }

    pub fn push(&mut self, path: &Path, depth: usize, fate: Fate, text: String) {
        self.met.insert(real(path));
        self.entries.push(Entry {
            path: path.to_owned(),
            depth,
            fate,
            bytes: path.metadata().map_or(0, |file| file.len()),
            text,
        });
    }

    /// Lists a file that is not loaded, unless it is absent or listed already.
    pub fn pass(&mut self, path: &Path, fate: Fate) {
        if self.is_file(path) && !self.met.contains(&real(path)) {
            self.push(path, 0, fate, String::new());
        }
    }

    /// Loads a file and its imports, unless it is absent or loaded already.
    pub fn take(&mut self, path: &Path, reading: &Reading) {
        self.follow(path, reading, &[]);
    }

    /// `importers` are the real paths that led here, so that a cycle ends.
    fn follow(&mut self, path: &Path, reading: &Reading, importers: &[PathBuf]) {
        let (own, depth) = (real(path), importers.len());
        let is_taken = || {
            self.met.contains(&own)
                && self
                    .entries
                    .iter()
                    .any(|entry| entry.is_loaded() && real(&entry.path) == own)
        };
        if !self.is_file(path)
            || importers.contains(&own)
            || self.entries.len() >= MAX_ENTRIES
            || (!(reading.repeats_imports && depth > 0) && is_taken())
        {
            return;
        }
        // It may have been out of reach by a longer way.
        self.entries
            .retain(|entry| entry.is_loaded() || entry.path != path);
        let is_outside = || {
            importers
                .first()
                .is_some_and(|first| first.starts_with(self.root()))
                && !own.starts_with(self.root())
        };
        let too_large = reading
            .max_bytes
            .filter(|most| path.metadata().is_ok_and(|file| file.len() > *most));
        let read = match too_large {
            _ if depth > reading.hops => Err(Fate::Missed(format!(
                "imports go only {} deep",
                reading.hops
            ))),
            _ if reading.imports_stay_in_project && is_outside() => Err(Fate::Missed(
                "it is imported from outside the project".into(),
            )),
            Some(most) => Err(Fate::Skipped(format!(
                "it is over {}",
                crate::base::text::size(most)
            ))),
            None => self
                .text(path)
                .map(Document::parse)
                .map_err(|why| Fate::Unread(why.to_string())),
        };
        let doc = match read {
            Ok(doc) => doc,
            Err(fate) => return self.push(path, depth, fate, String::new()),
        };
        self.push(
            path,
            depth,
            Fate::Loaded,
            if reading.strips_comments {
                without_comments(&doc)
            } else {
                doc.source().to_owned()
            },
        );
        let importers = [importers, &[own]].concat();
        for written in doc.mentions_with_at().filter(|_| reading.hops > 0) {
            let written = doc.slice(&written).split('#').next().unwrap_or_default();
            let target = match paths::in_home(written) {
                Some(in_home) => in_home,
                None if written.starts_with('/') => written.into(),
                None => paths::resolve(path.parent().unwrap_or(path), &paths::join("", written)),
            };
            self.follow(&target, reading, &importers);
        }
    }

    /// Notes the files of these names that lie below the start.
    pub fn note_deeper(&mut self, names: &[&str], what_happens: &str) {
        let own = self.in_project(&self.start).unwrap_or_default();
        let is_deeper = |path: &String| {
            paths::within(paths::parent(path), &own)
                .is_some_and(|rest| !rest.is_empty() && rest != ".claude")
                && !classify::is_foreign(path)
        };
        let deeper = names
            .iter()
            .flat_map(|name| self.snapshot.tree.ending_with(name))
            .filter(is_deeper)
            .count();
        self.notes.extend((deeper > 0).then(|| {
            format!(
                "{} in deeper folders: {what_happens}.",
                count(deeper, "more file")
            )
        }));
    }

    pub fn advised_lines(&self, most: u64) -> Option<Limit> {
        let longest = self
            .entries
            .iter()
            .map(|entry| entry.text.lines().count())
            .max()
            .unwrap_or_default();
        Some(Limit {
            used: longest as u64,
            most,
            unit: "lines",
        })
    }

    /// A value of a file's front matter on one line. Globs are often written bare there, which is not YAML.
    pub fn setting(&self, path: &Path, key: &str) -> Option<String> {
        let source = self.text(path).ok()?.content;
        let mut lines = source[crate::markdown::split_front_matter(&source).0?].lines();
        let first = lines.find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
        let items = lines.map_while(|line| line.trim_start().strip_prefix("- "));
        let values = [first].into_iter().chain(items).map(|value| {
            value
                .trim()
                .trim_matches(['[', ']'])
                .replace(['"', '\''], "")
        });
        Some(
            values
                .filter(|value| !value.is_empty())
                .collect::<Vec<_>>()
                .join(", "),
        )
        .filter(|value| !value.is_empty())
    }
}

/// Without front matter, and without the comments that stand on lines of their own.
fn without_comments(doc: &Document) -> String {
    let source = doc.source();
    let comment = |html: &crate::base::text::Span| {
        let inside = doc.slice(html).trim();
        let is_alone = doc.slice(html).ends_with('\n') || html.end == source.len();
        (is_alone && inside.starts_with("<!--") && inside.ends_with("-->"))
            .then(|| Edit::replace(html.clone(), ""))
    };
    let front_matter = Edit::replace(0..crate::markdown::split_front_matter(source).1, "");
    apply_edits(
        source,
        &doc.html
            .iter()
            .filter_map(comment)
            .chain([front_matter])
            .collect::<Vec<_>>(),
    )
}
