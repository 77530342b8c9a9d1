//! The files that one agent has loaded so far, and the steps that all agents share.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use globset::GlobSet;
use serde_json::Value;
use walkdir::{DirEntry, WalkDir};

use super::entry::{Entry, Outcome};
use super::imports::{Import, ImportSyntax};
use super::limit::Limit;
use super::load_rules::{LoadRules, front_matter_value, import_target};
use super::profile::Profile;
use crate::base::disk_paths::DiskPath;
use crate::base::json::json_with_comments;
use crate::base::paths;
use crate::base::text::{Text, Unreadable, count, size};
use crate::classify::folders;
use crate::classify::genres;
use crate::git::Repo;
use crate::markdown::Document;
use crate::snapshot::{Presence, Snapshot};

/// Gemini loads a file again for each import of it, so a few files could give millions.
const MAX_ENTRIES: usize = 1000;
/// How deep a folder of rules is searched.
const MAX_RULE_DEPTH: usize = 8;
const RULE_FOLDERS: [&str; 3] = [".claude/rules", ".cursor/rules", ".github/instructions"];
/// A folder's instruction files that are hidden, or in a hidden folder.
const HIDDEN_FILES: [&str; 3] = [
    ".cursorrules",
    ".claude/CLAUDE.md",
    ".github/copilot-instructions.md",
];

/// Which machine the agent runs on.
#[derive(Clone, Copy, PartialEq)]
pub enum Machine {
    /// This machine: includes the user's own files and settings, and the folders above the project.
    This,
    /// Any machine: includes only the project, so the result is the same for everyone.
    Any,
}

/// The instruction files found so far while following one agent's loading steps.
pub struct Chain<'a> {
    snapshot: &'a Snapshot,
    /// The folder where the agent starts.
    pub start: PathBuf,
    pub machine: Machine,
    pub entries: Vec<Entry>,
    pub limit: Option<Limit>,
    pub notes: Vec<String>,
    /// The files that the agent's settings keep from loading, by their absolute paths.
    pub excluded: GlobSet,
    /// The real path of each entry.
    seen: HashSet<PathBuf>,
    /// The real path of each entry that is loaded.
    loaded: HashSet<PathBuf>,
    /// The paths that have been listed as too deep.
    too_deep: HashSet<PathBuf>,
    /// The real path of each import so far, or `None` if it names no file.
    resolved: HashMap<PathBuf, Option<PathBuf>>,
}

/// The path with symbolic links resolved, or as it is when that fails.
pub fn real_path(path: &Path) -> PathBuf {
    path.canonical().unwrap_or_else(|_| path.to_owned())
}

/// Finding and reading files.
impl<'a> Chain<'a> {
    pub fn new(snapshot: &'a Snapshot, folder: &str, machine: Machine) -> Self {
        Self {
            snapshot,
            start: snapshot.absolute(folder),
            machine,
            entries: vec![],
            limit: None,
            notes: vec![],
            excluded: GlobSet::empty(),
            seen: HashSet::new(),
            loaded: HashSet::new(),
            too_deep: HashSet::new(),
            resolved: HashMap::new(),
        }
    }

    pub fn root(&self) -> &'a Path {
        &self.snapshot.tree.root
    }

    /// The folder of the agent's own settings, on this machine.
    pub fn home(&self, profile: &Profile) -> Option<PathBuf> {
        if self.machine == Machine::Any {
            return None;
        }
        (profile.home)()
    }

    /// The repository's main checkout, or else the project's root.
    pub fn main_checkout(&self) -> PathBuf {
        match self.snapshot.repo() {
            Some(repo) => repo.main_checkout().unwrap_or_else(|| repo.root.clone()),
            None => self.root().to_owned(),
        }
    }

    /// The folders from `top` down to the start.
    pub fn folders_from(&self, top: &Path) -> Vec<PathBuf> {
        let mut folders = vec![];
        for folder in self.start.ancestors() {
            let is_visible = self.machine == Machine::This || folder.starts_with(self.root());
            if !is_visible || !folder.starts_with(top) {
                break;
            }
            folders.push(folder.to_owned());
        }
        folders.reverse();
        folders
    }

    pub fn project_folders(&self) -> Vec<PathBuf> {
        self.folders_from(self.root())
    }

    /// The folders from the nearest ancestor that contains one of `markers` (such as `.git`) down to
    /// the start. If no ancestor has a marker, only the start.
    pub fn folders_from_marker(&self, markers: &[String]) -> Vec<PathBuf> {
        for folder in self.start.ancestors() {
            if markers.iter().any(|marker| folder.join(marker).exists()) {
                return self.folders_from(folder);
            }
        }
        self.folders_from(&self.start)
    }

    /// The path from the project's root, if it is in the project.
    fn in_project(&self, path: &Path) -> Option<String> {
        path.below(self.root())
    }

    pub fn is_file(&self, path: &Path) -> bool {
        let Some(in_project) = self.in_project(path) else {
            return self.machine == Machine::This && path.is_file();
        };
        if self.snapshot.tree.presence(&in_project) != Presence::File {
            return false;
        }
        let is_broken_link = !path.is_file() && path.is_symlink();
        !is_broken_link
    }

    /// Whether the guard refuses a file that seems to be the project's.
    fn is_refused(&self, path: &Path) -> bool {
        self.in_project(path)
            .is_some_and(|in_project| self.snapshot.refusal_of(&in_project).is_some())
    }

    /// On this machine the agent follows any link, so what it finds there is measured. It is never shown.
    pub fn may_measure(&self, path: &Path) -> bool {
        self.machine == Machine::This || self.in_project(path).is_some() && !self.is_refused(path)
    }

    pub fn text(&self, path: &Path) -> Result<Text, Unreadable> {
        match self.in_project(path) {
            Some(in_project) if !self.is_refused(path) => self.snapshot.text(&in_project),
            _ if self.may_measure(path) => Text::read(path),
            _ => self.snapshot.guard().text(path),
        }
    }

    /// A settings file in JSON, which may have comments. Null if it cannot be read.
    pub fn json(&self, path: &Path) -> Value {
        let Ok(text) = self.text(path) else {
            return Value::Null;
        };
        json_with_comments(&text.content).unwrap_or_else(|error| {
            log::warn!("{} is not used: {error}", path.display());
            Value::Null
        })
    }

    /// A value in a file's front matter.
    pub fn setting(&self, path: &Path, key: &str) -> Option<String> {
        let text = self.text(path).ok()?;
        front_matter_value(&text.content, key)
    }

    /// The markdown files in and below a folder, sorted by name. Unreadable entries are skipped.
    pub fn markdown_below(&self, folder: &Path) -> Vec<PathBuf> {
        let walk = WalkDir::new(folder)
            .follow_links(true)
            .max_depth(MAX_RULE_DEPTH)
            .sort_by_file_name();
        let found = walk.into_iter().filter_map(Result::ok).take(MAX_ENTRIES);
        found
            .filter(is_markdown_file)
            .map(DirEntry::into_path)
            .collect()
    }

    /// The paths where any agent could find instructions in a folder. Some may not exist.
    pub fn instruction_files_in(&self, folder: &Path) -> Vec<PathBuf> {
        let in_project = self.in_project(folder).unwrap_or_default();
        let children = self.snapshot.tree.children(&in_project);
        let mut files: Vec<PathBuf> = children
            .iter()
            .filter(|node| is_instructions(self.snapshot, &in_project, &node.name))
            .map(|node| folder.join(&node.name))
            .collect();
        files.extend(HIDDEN_FILES.map(|name| folder.join(name)));
        for rules in RULE_FOLDERS {
            files.extend(self.markdown_below(&folder.join(rules)));
        }
        files
    }
}

/// Whether a folder's file of this name is written for an agent, as a page called `gemini.md` is not.
pub fn is_instructions(snapshot: &Snapshot, folder: &str, name: &str) -> bool {
    if !genres::is_instruction_name_in_other_case(name) {
        return genres::is_instruction_file(name);
    }
    let file = snapshot.file(&paths::join(folder, name));
    file.is_ok_and(|file| genres::is_instruction_document(&file.path, &file.doc))
}

fn is_markdown_file(found: &DirEntry) -> bool {
    found.file_type().is_file() && paths::is_markdown(&found.file_name().to_string_lossy())
}

/// Adding to the chain.
impl Chain<'_> {
    /// Adds an entry. `depth` is the number of imports that lead to the file.
    pub fn push(&mut self, path: &Path, depth: usize, mut outcome: Outcome, text: String) {
        let is_refused = self.is_refused(path);
        // The reason would quote the file's front matter.
        if is_refused && let Outcome::OnDemand(when) = &mut outcome {
            *when = "when its own settings say so".into();
        }
        let entry = Entry {
            path: path.to_owned(),
            depth,
            outcome,
            is_refused,
            bytes: path.metadata().map_or(0, |file| file.len()),
            text,
        };
        let real = real_path(path);
        if entry.is_loaded() {
            self.loaded.insert(real.clone());
        }
        self.seen.insert(real);
        self.entries.push(entry);
    }

    /// Lists a file that is not loaded, unless it is absent or listed already.
    pub fn list_unloaded(&mut self, path: &Path, outcome: Outcome) {
        if self.is_file(path) && !self.seen.contains(&real_path(path)) {
            self.push(path, 0, outcome, String::new());
        }
    }

    /// Loads a file and its imports, unless it is absent or loaded already.
    pub fn load(&mut self, path: &Path, load_rules: &LoadRules) {
        self.load_imported(path, load_rules, &[]);
    }

    /// `importers` are the real paths of the files that led here, so that a cycle ends.
    fn load_imported(&mut self, path: &Path, load_rules: &LoadRules, importers: &[PathBuf]) {
        if self.entries.len() >= MAX_ENTRIES {
            return;
        }
        let Some(real) = self.resolve(path) else {
            return;
        };
        let depth = importers.len();
        let may_repeat = load_rules.repeats_imports && depth > 0;
        if importers.contains(&real) || (!may_repeat && self.loaded.contains(&real)) {
            return;
        }
        if depth > load_rules.max_depth && !self.too_deep.insert(path.to_owned()) {
            return;
        }

        // The file may already be listed as too deep, if a longer chain of imports reached it first.
        if self.seen.contains(&real) {
            self.entries
                .retain(|entry| entry.is_loaded() || entry.path != path);
        }
        let doc = match self.read(path, load_rules, importers) {
            Ok(doc) => doc,
            Err(outcome) => {
                self.push(path, depth, outcome, String::new());
                return;
            }
        };
        self.push(path, depth, Outcome::Loaded, load_rules.text_of(&doc));

        let mut importers = importers.to_vec();
        importers.push(real);
        let folder = path.parent().unwrap_or(path);
        let Some(syntax) = load_rules.imports else {
            return;
        };
        let mut is_file = |written: &str| self.resolve(&import_target(folder, written)).is_some();
        for import in syntax.imports_in(&doc, &mut is_file) {
            let target = import_target(folder, &import.path);
            if import.skipped.is_some() {
                self.list_skipped(&target, depth + 1, syntax, &import);
            } else {
                self.load_imported(&target, load_rules, &importers);
            }
        }
    }

    fn list_skipped(&mut self, target: &Path, depth: usize, syntax: ImportSyntax, import: &Import) {
        let Some(skip) = import
            .skipped
            .filter(|_| !self.seen.contains(&real_path(target)))
        else {
            return;
        };
        self.push(
            target,
            depth,
            Outcome::NotImported(skip.reason()),
            String::new(),
        );
        if syntax.rests_on_one_report(skip) {
            self.note(
                "That a colon or a comma after an import stops it rests on one user's report.",
            );
        }
    }

    /// Adds a note, unless it is there.
    pub fn note(&mut self, words: &str) {
        if !self.notes.iter().any(|known| known == words) {
            self.notes.push(words.to_owned());
        }
    }

    /// The real path of a file. The disk is asked once, however often the file is imported.
    fn resolve(&mut self, path: &Path) -> Option<PathBuf> {
        if let Some(known) = self.resolved.get(path) {
            return known.clone();
        }
        let real = self.is_file(path).then(|| real_path(path));
        self.resolved.insert(path.to_owned(), real.clone());
        real
    }

    /// Parses the file. The error is the reason why the agent does not load it.
    fn read(
        &self,
        path: &Path,
        load_rules: &LoadRules,
        importers: &[PathBuf],
    ) -> Result<Document, Outcome> {
        if self.excluded.is_match(path) || self.excluded.is_match(real_path(path)) {
            return Err(Outcome::Unread("the settings exclude it".into()));
        }
        if importers.len() > load_rules.max_depth {
            let why = format!("imports go only {} deep", load_rules.max_depth);
            return Err(Outcome::Missed(why));
        }
        if load_rules.imports_stay_in_project && self.leaves_project(path, importers) {
            let why = "it is imported from outside the project";
            return Err(Outcome::Missed(why.into()));
        }
        if let Some(most) = load_rules.max_bytes
            && path.metadata().is_ok_and(|file| file.len() > most)
        {
            return Err(Outcome::Skipped(format!("it is over {}", size(most))));
        }
        match self.text(path) {
            Ok(text) => Ok(Document::parse(text)),
            Err(why) => Err(Outcome::Unread(why.to_string())),
        }
    }

    /// Whether imports have led out of the project that they began in. The user's own file has its
    /// repository for a project, or else its folder.
    fn leaves_project(&self, path: &Path, importers: &[PathBuf]) -> bool {
        let Some(folder) = importers.first().and_then(|first| first.parent()) else {
            return false;
        };
        let repo = Repo::discover(folder).map(|repo| repo.root);
        let usual = if folder.starts_with(self.root()) {
            self.root()
        } else {
            folder
        };
        !real_path(path).starts_with(repo.as_deref().unwrap_or(usual))
    }

    /// Adds a note on how many files of these names lie below the start.
    pub fn note_deeper(&mut self, names: &[&str], what_happens: &str) {
        let start = self.in_project(&self.start).unwrap_or_default();
        let deeper = names
            .iter()
            .flat_map(|name| self.snapshot.tree.ending_with(name))
            .filter(|path| is_deeper(path, &start))
            .count();
        if deeper > 0 {
            let files = count(deeper, "more file");
            self.notes
                .push(format!("{files} in deeper folders: {what_happens}."));
        }
    }

    /// Records the recommended maximum of lines per file, and the length of the longest file.
    pub fn advise_lines(&mut self, most: u64) {
        let lengths = self.entries.iter().map(|entry| entry.text.lines().count());
        let longest = lengths.max().unwrap_or(0);
        self.limit = Some(Limit::advised_lines(longest as u64, most));
    }
}

/// Whether a file belongs to a folder below `start`. One in `.claude` belongs to `start` itself.
fn is_deeper(path: &str, start: &str) -> bool {
    match paths::within(paths::parent(path), start) {
        None | Some("" | ".claude") => false,
        Some(_) => !folders::is_vendored_or_fixture(path),
    }
}
