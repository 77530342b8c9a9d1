//! Submodules: the text that records them, and the commands that keep git's staging area in step.

use super::Repo;
pub use super::gitmodules::{with_added, with_path, with_work_tree};
use super::program::{self, Terminal};
pub use super::stage::Staging;
use crate::base::error::Result;

#[derive(Clone, Debug)]
pub struct Submodule {
    pub name: String,
    pub path: String,
}

impl Repo {
    /// As `.gitmodules` lists them.
    pub fn submodules(&self) -> Vec<Submodule> {
        let file = self.root.join(".gitmodules");
        let mut found = vec![];
        let Some(config) = file
            .is_file()
            .then(|| git2::Config::open(&file).ok())
            .flatten()
        else {
            return found;
        };
        let Ok(entries) = config.entries(Some(r"^submodule\..*\.path$")) else {
            return found;
        };
        let _ = entries.for_each(|entry| {
            let name = entry
                .name()
                .ok()
                .and_then(|key| key.strip_prefix("submodule.")?.strip_suffix(".path"));
            found.extend(name.zip(entry.value().ok()).map(|(name, path)| Submodule {
                name: name.into(),
                path: path.into(),
            }));
        });
        found
    }

    /// How many submodules a clone or a pull has left as empty folders.
    pub fn empty_submodules(&self) -> usize {
        let is_empty = |module: &Submodule| {
            self.root
                .join(&module.path)
                .read_dir()
                .is_ok_and(|mut entries| entries.next().is_none())
        };
        self.submodules().into_iter().filter(is_empty).count()
    }

    pub fn initialise_submodules(&self) -> Result<()> {
        program::run(
            program::command(&self.root).args(["submodule", "update", "--init", "--recursive"]),
            Terminal::Shared,
        )
        .map(drop)
    }

    /// `git submodule add` for a clone that is already in place and in `.gitmodules`.
    pub fn adding(&self, module: &Submodule, url: &str) -> Staging {
        let (path, section) = (
            program::literal(&module.path),
            format!("submodule.{}", module.name),
        );
        let unstage = ["reset", "--quiet", "--", &path, ".gitmodules"];
        let add = [
            "submodule",
            "--quiet",
            "add",
            "--name",
            &module.name,
            "--",
            url,
            &module.path,
        ];
        Staging::new(
            self,
            &[&unstage, &add],
            &[&unstage, &["config", "--remove-section", &section]],
        )
    }

    /// Whether a path is a submodule, or was one in the last commit.
    pub fn is_submodule(&self, path: &str) -> bool {
        let was_one = || {
            self.answer(["ls-tree", "HEAD", "--", path])
                .is_some_and(|entry| entry.starts_with("160000"))
        };
        self.root.join(".gitmodules").exists()
            && (self.root.join(path).is_dir() || (!self.root.join(path).exists() && was_one()))
    }

    /// Moves a submodule's entry in the staging area, or with no new path removes it.
    pub fn restaging(&self, old: &str, new: Option<&str>) -> Option<Staging> {
        let (_, commit) = self
            .staged_entry(old)
            .filter(|(mode, _)| mode == "160000")?;
        let [at_old, at_new] =
            [old, new.unwrap_or(old)].map(|path| format!("160000,{commit},{path}"));
        let (remove, add) = (
            |path| ["update-index", "--force-remove", "--", path],
            |entry| ["update-index", "--add", "--cacheinfo", entry],
        );
        Some(match new {
            Some(new) => Staging::new(
                self,
                &[&remove(old), &add(&at_new)],
                &[&remove(new), &add(&at_old)],
            ),
            None => Staging::new(self, &[&remove(old)], &[&add(&at_old)]),
        })
    }
}
