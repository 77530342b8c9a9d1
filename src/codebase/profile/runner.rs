//! The programs that run a project's scripts, for checking a command that a document gives.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::base::paths;
use crate::codebase::Codebase;
use crate::codebase::manifest::format::Format;
use crate::codebase::manifest::{justfile, makefile, package_json};
use crate::snapshot::{Kind, Snapshot};

/// Names a manifest format whose commands can be recognised in a document.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Runner {
    Package,
    Make,
    Just,
}

impl Runner {
    fn format(self) -> &'static Format {
        match self {
            Self::Package => &package_json::FORMAT,
            Self::Make => &makefile::FORMAT,
            Self::Just => &justfile::FORMAT,
        }
    }

    /// Whether a file with this name is its manifest.
    pub fn reads(self, name: &str) -> bool {
        self.format().is_named(name)
    }

    /// The manifest's word for a command, such as "target".
    pub fn noun(self) -> &'static str {
        let scripts = self.format().scripts.as_ref();
        scripts.map_or("command", |scripts| scripts.noun)
    }

    /// The commands that a manifest defines. `None` if the list may be incomplete.
    fn commands(self, text: &str) -> Option<Vec<String>> {
        let format = self.format().scripts.as_ref()?;
        let scripts = (format.read)(text);
        if !scripts.is_complete {
            return None;
        }
        Some(scripts.names)
    }
}

/// A file that defines a runner's commands.
pub struct Manifest {
    pub path: String,
    /// `None` if it cannot be read, or the list may be incomplete.
    pub commands: Option<Vec<String>>,
    /// Its commands and, for a package, every other name in it: `bun run` and `yarn run` also run
    /// an installed program.
    runnable: HashSet<String>,
}

impl Manifest {
    fn read(snapshot: &Snapshot, path: String, runner: Runner) -> Self {
        let mut manifest = Self {
            path,
            commands: None,
            runnable: HashSet::new(),
        };
        let text = match snapshot.text(&manifest.path) {
            Ok(text) => text,
            Err(why) => {
                log::info!("{} may define any command: {why}", manifest.path);
                return manifest;
            }
        };
        manifest.commands = runner.commands(&text.content);
        manifest.runnable = manifest.commands.iter().flatten().cloned().collect();
        if runner == Runner::Package {
            let quoted = text.content.split('"').map(str::to_owned);
            manifest.runnable.extend(quoted);
        }
        manifest
    }

    /// Whether it defines the command, or may do so.
    pub fn may_run(&self, name: &str) -> bool {
        self.commands.is_none() || self.runnable.contains(name)
    }
}

/// Each manifest is read once, however many commands the documents give.
#[derive(Default)]
pub struct ManifestsCache {
    by_folder: Mutex<HashMap<(Runner, String), SharedManifest>>,
    /// One for each runner.
    definers: [OnceLock<Definers>; 3],
}

/// `None` for a folder that has no manifest.
type SharedManifest = Option<Arc<Manifest>>;

/// Which of a project's manifests define which command.
#[derive(Default)]
struct Definers {
    by_command: HashMap<String, Vec<String>>,
    /// Those whose commands are not known.
    of_any: Vec<String>,
}

impl Definers {
    fn read(snapshot: &Snapshot, runner: Runner) -> Self {
        let mut definers = Self::default();
        for path in snapshot.tree.files(|name| runner.reads(name)) {
            let Manifest { path, commands, .. } = Manifest::read(snapshot, path, runner);
            let Some(commands) = commands else {
                definers.of_any.push(path);
                continue;
            };
            for command in commands {
                let paths = definers.by_command.entry(command).or_default();
                paths.push(path.clone());
            }
        }
        definers
    }
}

impl Codebase {
    /// A folder's own manifest for a runner.
    pub fn manifest(&self, folder: &str, runner: Runner) -> Option<Arc<Manifest>> {
        let read = || {
            let path = find_manifest(&self.snapshot, folder, runner.format())?;
            Some(Arc::new(Manifest::read(&self.snapshot, path, runner)))
        };
        let by_folder = &self.caches.manifests.by_folder;
        let mut by_folder = by_folder.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (runner, folder.to_owned());
        by_folder.entry(key).or_insert_with(read).clone()
    }

    /// Whether a manifest in or below a folder defines a command, or may do so.
    pub fn may_define_below(&self, folder: &str, runner: Runner, name: &str) -> bool {
        let definers = self.caches.manifests.definers[runner as usize]
            .get_or_init(|| Definers::read(&self.snapshot, runner));
        let defining = definers.by_command.get(name).into_iter().flatten();
        defining
            .chain(&definers.of_any)
            .any(|path| paths::within(path, folder).is_some())
    }
}

/// The path of a folder's own manifest in a format.
pub(super) fn find_manifest(snapshot: &Snapshot, folder: &str, format: &Format) -> Option<String> {
    let children = snapshot.tree.children(folder);
    let file = children
        .iter()
        .find(|node| node.kind == Kind::File && format.is_named(&node.name))?;
    Some(paths::join(folder, &file.name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_and_recipes_are_told_from_variables() {
        let makefile =
            "CC := gcc\nURL = http://x\n.PHONY: lint\nlint test: deps\n\techo a: b\n%.o: %.c\n";
        assert_eq!(Runner::Make.commands(makefile).unwrap(), ["lint", "test"]);
        assert_eq!(Runner::Make.commands("include common.mk\nlint:\n"), None);

        let justfile = "v := \"1\"\nalias t := test\n@test name=\"a\":\n  echo\nfmt:\n";
        assert_eq!(
            Runner::Just.commands(justfile).unwrap(),
            ["t", "test", "fmt"]
        );
    }
}
