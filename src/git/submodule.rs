//! Submodules: the text that records them, and the commands that keep git's staging area in step.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Repo;
use super::program::{self, Terminal};
use crate::base::error::Result;

#[derive(Clone, Debug)]
pub struct Submodule {
    pub name: String,
    pub path: String,
}

/// A change to the staging area, as git commands that make it and others that take it back.
/// Running either list twice does no harm.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Staging {
    repo: PathBuf,
    forward: Vec<Vec<String>>,
    backward: Vec<Vec<String>>,
}

impl Staging {
    fn new(repo: &Repo, forward: &[&[&str]], backward: &[&[&str]]) -> Self {
        let owned = |commands: &[&[&str]]| {
            commands
                .iter()
                .map(|words| words.iter().map(|word| word.to_string()).collect())
                .collect()
        };
        Self {
            repo: repo.root.clone(),
            forward: owned(forward),
            backward: owned(backward),
        }
    }

    pub fn inverse(self) -> Self {
        Self {
            forward: self.backward,
            backward: self.forward,
            ..self
        }
    }

    pub fn run(&self) -> Result<()> {
        let run = |words: &Vec<String>| match program::run(
            program::command(&self.repo).args(words),
            Terminal::Withheld,
        ) {
            // Removing a setting that is not there is what was wanted.
            Err(_) if words[0] == "config" => Ok(()),
            outcome => outcome.map(drop),
        };
        self.forward.iter().try_for_each(run)
    }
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
            self.line(["ls-tree", "HEAD", "--", path])
                .is_some_and(|entry| entry.starts_with("160000"))
        };
        self.root.join(".gitmodules").exists()
            && (self.root.join(path).is_dir() || (!self.root.join(path).exists() && was_one()))
    }

    /// Marks conflicts as resolved, and stages the other paths that resolving them touched.
    pub fn resolving(&self, conflicted: &[String], others: &[String]) -> Staging {
        let literal: Vec<String> = others
            .iter()
            .chain(conflicted)
            .map(|path| program::literal(path))
            .collect();
        let (all, plain): (Vec<&str>, Vec<&str>) = (
            literal.iter().map(String::as_str).collect(),
            conflicted.iter().map(String::as_str).collect(),
        );
        let (add, unresolve) = (
            [&["add", "--all", "--"], &all[..]].concat(),
            [&["update-index", "--unresolve"], &plain[..]].concat(),
        );
        let reset = [&["reset", "--quiet", "--"], &all[..others.len()]].concat();
        Staging::new(
            self,
            &[&add],
            &[&reset[..], &unresolve][usize::from(others.is_empty())..],
        )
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

/// A value as git itself would write it in a config file.
fn config_value(value: &str) -> String {
    let escaped = value.replace('\\', "\\\\").replace('"', "\\\"");
    if value.contains([';', '#']) || value.trim() != value {
        format!("\"{escaped}\"")
    } else {
        escaped
    }
}

fn header(name: &str) -> String {
    format!(
        "[submodule \"{}\"]",
        name.replace('\\', "\\\\").replace('"', "\\\"")
    )
}

fn sets(line: &str, key: &str) -> bool {
    line.split_once('=')
        .is_some_and(|(own, _)| own.trim().eq_ignore_ascii_case(key))
}

/// The text of `.gitmodules` with one more submodule.
pub fn with_added(gitmodules: &str, module: &Submodule, url: &str) -> String {
    let ending = if gitmodules.is_empty() || gitmodules.ends_with('\n') {
        ""
    } else {
        "\n"
    };
    format!(
        "{gitmodules}{ending}{}\n\tpath = {}\n\turl = {}\n",
        header(&module.name),
        config_value(&module.path),
        config_value(url)
    )
}

/// The text of `.gitmodules` with a submodule at another path, or with none without it.
pub fn with_path(gitmodules: &str, name: &str, path: Option<&str>) -> String {
    let mut inside = false;
    let edited = gitmodules.split_inclusive('\n').filter_map(|line| {
        inside = if line.trim_start().starts_with('[') {
            line.trim_start().starts_with(&header(name))
        } else {
            inside
        };
        match path {
            Some(path) if inside && sets(line, "path") => {
                Some(format!("\tpath = {}\n", config_value(path)))
            }
            None if inside => None,
            _ => Some(line.to_owned()),
        }
    });
    edited.collect()
}

/// The text of a submodule's own config with its work tree elsewhere.
pub fn with_work_tree(config: &str, path: &str) -> String {
    let edited = |line: &str| {
        if sets(line, "worktree") {
            format!("\tworktree = {}\n", config_value(path))
        } else {
            line.to_owned()
        }
    };
    config.split_inclusive('\n').map(edited).collect()
}
