//! Listing submodules, and updating git's staging area when one is added, moved or removed.

use std::path::Path;

use git2::{Config, ConfigEntry};

use super::program::{self, Terminal};
use super::stage::Staging;
use super::{Change, Repo};
use crate::base::error::{Result, refuse};

/// The file mode that git gives a submodule.
const SUBMODULE_MODE: &str = "160000";

/// A section of `.gitmodules`.
#[derive(Clone, Debug)]
pub struct Submodule {
    pub name: String,
    pub path: String,
}

impl Submodule {
    /// Reads the setting `submodule.NAME.path`.
    fn from_setting(setting: &ConfigEntry) -> Option<Self> {
        let key = setting.name().ok()?;
        let name = key.strip_prefix("submodule.")?.strip_suffix(".path")?;
        let path = setting.value().ok()?;
        Some(Self {
            name: name.into(),
            path: path.into(),
        })
    }
}

impl Repo {
    /// The submodules that `.gitmodules` lists, as far as it can be read.
    pub fn submodules(&self) -> Vec<Submodule> {
        let file = self.root.join(".gitmodules");
        if !file.is_file() {
            return vec![];
        }
        let log_failure =
            |error: &git2::Error| log::warn!("cannot read {}: {}", file.display(), error.message());
        let Ok(config) = Config::open(&file).inspect_err(log_failure) else {
            return vec![];
        };
        let Ok(mut settings) = config
            .entries(Some(r"^submodule\..*\.path$"))
            .inspect_err(log_failure)
        else {
            return vec![];
        };

        let mut modules = vec![];
        while let Some(Ok(setting)) = settings.next() {
            if let Some(module) = Submodule::from_setting(setting) {
                modules.push(module);
            }
        }
        modules
    }

    /// How many submodules a clone or a pull has left as empty folders.
    pub fn count_empty_submodules(&self) -> usize {
        self.submodules()
            .iter()
            .filter(|module| is_empty_folder(&self.root.join(&module.path)))
            .count()
    }

    /// Fills the empty submodules, and those inside them.
    pub fn initialise_submodules(&self) -> Result<()> {
        let mut git = program::command(&self.root);
        git.args(["submodule", "update", "--init", "--recursive"]);
        program::run(&mut git, Terminal::Interactive)?;
        Ok(())
    }

    /// Whether a changed path is a submodule, or was one in the last commit.
    pub fn is_submodule(&self, path: &str) -> bool {
        if !self.root.join(".gitmodules").exists() {
            return false;
        }
        let on_disk = self.root.join(path);
        if on_disk.exists() {
            return on_disk.is_dir();
        }
        self.has_committed_submodule(path)
    }

    /// Whether a change adds a repository or a work tree that `.gitmodules` does not list.
    /// git would store only the ID of its commit, and a clone would get an empty folder.
    pub fn is_stray_repo(&self, change: &Change) -> bool {
        let folder = self.root.join(&change.exact_path);
        if folder.is_symlink() || Repo::at(&folder).is_none() {
            return false;
        }
        if self
            .submodules()
            .iter()
            .any(|module| module.path == change.path)
        {
            return false;
        }
        !self.has_committed_submodule(&change.path)
    }

    pub(super) fn check_no_stray_repo<'a>(
        &self,
        changes: impl IntoIterator<Item = &'a Change>,
    ) -> Result<()> {
        for change in changes {
            if self.is_stray_repo(change) {
                refuse!(
                    "{} is a repository of its own, so a clone would get an empty folder; \
                     add it with `git submodule add`, or ignore it",
                    change.path
                );
            }
        }
        Ok(())
    }

    fn has_committed_submodule(&self, path: &str) -> bool {
        self.answer(["ls-tree", "HEAD", "--", &program::literal(path)])
            .is_some_and(|entry| entry.starts_with(SUBMODULE_MODE))
    }

    /// `git submodule add` for a clone that is already in place and in `.gitmodules`.
    pub fn staging_to_add_submodule(&self, module: &Submodule, url: &str) -> Staging {
        let Submodule { name, path } = module;
        let pathspec = program::literal(path);
        let unstage = ["reset", "--quiet", "--", &pathspec, ".gitmodules"];

        let mut staging = Staging::new(self);
        staging.push_forward(&unstage);
        staging.push_forward(&[
            "submodule",
            "--quiet",
            "add",
            "--name",
            name,
            "--",
            url,
            path,
        ]);
        staging.push_backward(&unstage);
        staging.push_backward(&["config", "--remove-section", &format!("submodule.{name}")]);
        staging
    }

    /// Moves a submodule's entry in the staging area, or with no new path removes it.
    /// `None` if no submodule is staged at `old`.
    pub fn staging_to_move_submodule(&self, old: &str, new: Option<&str>) -> Option<Staging> {
        let entry = self.staged_entry(old)?;
        if entry.mode != SUBMODULE_MODE {
            return None;
        }
        let entry_at = |path: &str| format!("{SUBMODULE_MODE},{},{path}", entry.id);

        let mut staging = Staging::new(self);
        staging.push_forward(&["update-index", "--force-remove", "--", old]);
        if let Some(new) = new {
            staging.push_forward(&["update-index", "--add", "--cacheinfo", &entry_at(new)]);
            staging.push_backward(&["update-index", "--force-remove", "--", new]);
        }
        staging.push_backward(&["update-index", "--add", "--cacheinfo", &entry_at(old)]);
        Some(staging)
    }
}

fn is_empty_folder(path: &Path) -> bool {
    path.read_dir()
        .is_ok_and(|mut entries| entries.next().is_none())
}
