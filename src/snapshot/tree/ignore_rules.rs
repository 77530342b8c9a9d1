//! git's ignore rules, as they apply in one folder.

use std::path::Path;
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::base::text::Text;
use crate::git::Repo;

/// The ignore files that apply in a folder, as a chain that its subfolders share.
#[derive(Clone, Debug, Default)]
pub struct IgnoreRules {
    nearest: Option<Arc<IgnoreFile>>,
}

#[derive(Debug)]
struct IgnoreFile {
    patterns: Gitignore,
    /// The rules to fall back on when none of the patterns matches.
    outer: IgnoreRules,
}

impl IgnoreRules {
    /// The rules that `root` inherits: global ones, `info/exclude`, and parent folders' `.gitignore`.
    pub fn above(root: &Path, repo: Option<&Repo>) -> Self {
        let Some(repo) = repo else {
            return Self::default();
        };
        let (global, _bad_lines) = GitignoreBuilder::new(&repo.root).build_global();
        let mut rules = Self::default()
            .with_patterns(global)
            .with_file(&repo.root, &repo.common_dir().join("info/exclude"));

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

    /// A file that cannot be read adds nothing.
    pub fn with_file(self, folder: &Path, file: &Path) -> Self {
        let Ok(text) = Text::read(file) else {
            return self;
        };
        let mut builder = GitignoreBuilder::new(folder);
        for line in text.content.lines() {
            // As in git, a line that is not a pattern is skipped and the others still apply.
            let _ = builder.add_line(None, line);
        }
        match builder.build() {
            Ok(patterns) => self.with_patterns(patterns),
            Err(_) => self,
        }
    }

    fn with_patterns(self, patterns: Gitignore) -> Self {
        let file = IgnoreFile {
            patterns,
            outer: self,
        };
        Self {
            nearest: Some(Arc::new(file)),
        }
    }

    pub fn ignores_folder(&self, path: &Path) -> bool {
        self.ignores(path, true)
    }

    pub fn ignores_file(&self, path: &Path) -> bool {
        self.ignores(path, false)
    }

    pub fn ignores(&self, path: &Path, is_dir: bool) -> bool {
        let Some(file) = &self.nearest else {
            return false;
        };
        match file.patterns.matched(path, is_dir) {
            Match::Ignore(_) => true,
            Match::Whitelist(_) => false,
            Match::None => file.outer.ignores(path, is_dir),
        }
    }
}
