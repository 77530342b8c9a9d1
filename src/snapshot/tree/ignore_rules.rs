//! git's ignore rules, as they apply in one folder.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::base::hash::digest;
use crate::base::inputs::{self, Observation};
use crate::base::stamp::Stamp;
use crate::base::text::Text;
use crate::git::{Repo, TrackedPaths};

/// What git ignores in a folder: the untracked paths that an ignore file matches.
#[derive(Clone, Debug, Default)]
pub struct IgnoreRules {
    /// The start of a chain of ignore files, which subfolders share.
    nearest: Option<Arc<IgnoreFile>>,
    tracked: Option<Arc<Tracked>>,
    /// In an ignored folder that has tracked files, everything else is ignored, whatever the patterns say.
    in_ignored_folder: bool,
}

#[derive(Debug)]
struct IgnoreFile {
    patterns: Gitignore,
    /// Of its text, and that of the outer files.
    digest: u64,
    /// The file to fall back on when none of the patterns matches.
    outer: Option<Arc<IgnoreFile>>,
}

/// A repository's tracked paths, which are not read until a pattern matches something.
#[derive(Debug)]
struct Tracked {
    repo: Repo,
    /// Of the staging area, taken before `paths` is read.
    stamp: OnceLock<Stamp>,
    paths: OnceLock<TrackedPaths>,
    /// git's words, if the staging area was needed and could not be read.
    failure: OnceLock<String>,
}

impl Tracked {
    fn covers(&self, path: &Path) -> bool {
        let Ok(relative) = path.strip_prefix(&self.repo.root) else {
            return false;
        };
        inputs::note(Observation::Staging(self.stamp()));
        self.paths.get_or_init(|| self.read()).covers(relative)
    }

    /// False unless the paths have been read already. It takes no note, and is for the walk alone.
    fn is_known_to_cover(&self, path: &Path) -> bool {
        let root = self.repo.root.as_os_str().as_encoded_bytes();
        let below = path.as_os_str().as_encoded_bytes().strip_prefix(root);
        match (self.paths.get(), below) {
            (Some(paths), Some([b'/', relative @ ..])) => paths.has_file(relative),
            _ => false,
        }
    }

    fn stamp(&self) -> Stamp {
        let take = || Stamp::of_path(&self.repo.staging_file());
        *self.stamp.get_or_init(take)
    }

    fn read(&self) -> TrackedPaths {
        self.repo.tracked_paths().unwrap_or_else(|error| {
            let root = self.repo.root.display();
            log::warn!("cannot list the tracked files of {root}, so ignore rules apply to them too: {error}");
            self.failure.get_or_init(|| error.to_string());
            TrackedPaths::default()
        })
    }
}

impl IgnoreRules {
    /// The rules that `root` inherits: the excludes files, and parent folders' `.gitignore`.
    pub fn above(root: &Path, repo: Option<&Repo>) -> Self {
        let Some(repo) = repo else {
            return Self::default();
        };
        let tracked = Tracked {
            repo: repo.clone(),
            stamp: OnceLock::new(),
            paths: OnceLock::new(),
            failure: OnceLock::new(),
        };
        let mut rules = Self {
            tracked: Some(Arc::new(tracked)),
            ..Self::default()
        };
        for file in repo.excludes_files() {
            rules = rules.with_file(&repo.root, &file);
        }

        let folders_above: Vec<&Path> = root
            .ancestors()
            .skip(1)
            .take_while(|folder| folder.starts_with(&repo.root))
            .collect();
        for folder in folders_above.into_iter().rev() {
            rules = rules.with_gitignore(folder);
        }
        rules
    }

    /// Adds a folder's `.gitignore`, which takes precedence over the rules so far.
    pub fn with_gitignore(self, folder: &Path) -> Self {
        self.with_file(folder, &folder.join(".gitignore"))
    }

    /// The rules that a subfolder inherits.
    pub fn entering(&self, subfolder: &Path) -> Self {
        Self {
            in_ignored_folder: self.matches(subfolder, true),
            ..self.clone()
        }
    }

    /// A file that cannot be read adds nothing.
    pub fn with_file(self, folder: &Path, file: &Path) -> Self {
        if !file.is_file() {
            return self;
        }
        match read_patterns(folder, file) {
            Ok(read) => self.with_patterns(read),
            Err(reason) => {
                log::warn!(
                    "the ignore rules in {} do not apply: {reason}",
                    file.display()
                );
                self
            }
        }
    }

    fn with_patterns(self, file: IgnoreFile) -> Self {
        let file = IgnoreFile {
            digest: digest((file.digest, self.digest())),
            outer: self.nearest,
            ..file
        };
        Self {
            nearest: Some(Arc::new(file)),
            ..self
        }
    }

    /// Equal for rules that match the same paths.
    pub fn digest(&self) -> u64 {
        let files = self.nearest.as_ref().map(|file| file.digest);
        digest((files, self.in_ignored_folder))
    }

    pub fn staging_stamp(&self) -> Option<Stamp> {
        Some(self.tracked.as_ref()?.stamp())
    }

    /// Where the first failure to read the staging area is kept, for all the folders of a tree.
    pub fn staging_failure(&self) -> Option<&OnceLock<String>> {
        Some(&self.tracked.as_ref()?.failure)
    }

    pub fn ignores_folder(&self, path: &Path) -> bool {
        self.ignores(path, true)
    }

    pub fn ignores_file(&self, path: &Path) -> bool {
        self.ignores(path, false)
    }

    pub fn ignores(&self, path: &Path, is_dir: bool) -> bool {
        self.matches(path, is_dir) && !self.is_tracked(path)
    }

    /// The same for what the walk finds. Most of that is tracked, which is quicker to see than that no pattern matches.
    pub fn ignores_found(&self, path: &Path, is_dir: bool) -> bool {
        let tracked = self.tracked.as_ref();
        !tracked.is_some_and(|tracked| tracked.is_known_to_cover(path))
            && self.ignores(path, is_dir)
    }

    fn is_tracked(&self, path: &Path) -> bool {
        let tracked = self.tracked.as_ref();
        tracked.is_some_and(|tracked| tracked.covers(path))
    }

    /// Whether git would ignore the path if it were not tracked.
    pub fn matches(&self, path: &Path, is_dir: bool) -> bool {
        if self.in_ignored_folder {
            return true;
        }
        let mut next = &self.nearest;
        while let Some(file) = next {
            match file.patterns.matched(path, is_dir) {
                Match::Ignore(_) => return true,
                Match::Whitelist(_) => return false,
                Match::None => next = &file.outer,
            }
        }
        false
    }
}

fn read_patterns(folder: &Path, file: &Path) -> Result<IgnoreFile, String> {
    let text = Text::read(file).map_err(|error| error.to_string())?;
    let mut builder = GitignoreBuilder::new(folder);
    for (position, line) in text.content.lines().enumerate() {
        // As in git, a line that is not a pattern is skipped and the others still apply.
        if builder.add_line(None, line).is_err() {
            log::info!(
                "line {} of {} is not a pattern",
                position + 1,
                file.display()
            );
        }
    }
    Ok(IgnoreFile {
        patterns: builder.build().map_err(|error| error.to_string())?,
        digest: digest((folder, &text.content)),
        outer: None,
    })
}
