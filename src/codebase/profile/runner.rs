//! Whether the script that a command asks for is defined, now or at a commit.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, PoisonError};

use crate::base::error::Result;
use crate::base::inputs::{Derived, Recorded};
use crate::base::paths;
use crate::base::text::capitalised;
use crate::codebase::Codebase;
use crate::codebase::manifest::FORMATS;
use crate::codebase::manifest::call::{Call, Otherwise};
use crate::codebase::manifest::files::Files;
use crate::codebase::manifest::format::{Format, ScriptFormat};
use crate::codebase::manifest::scripts::Scripts;
use crate::snapshot::{Kind, Snapshot};

type Cache<K, T> = Mutex<HashMap<K, Recorded<T>>>;

/// A manifest format that defines scripts, with the programs that run them.
#[derive(Clone, Copy)]
pub struct Tool {
    format: &'static Format,
    scripts: &'static ScriptFormat,
}

/// Where a program starts to look for a script.
#[derive(Clone, Debug, Hash, PartialEq)]
pub enum Start {
    Folder(String),
    Manifest(String),
}

/// What the manifests say of a call. Each path is a manifest's.
#[derive(Debug, PartialEq)]
pub enum Lookup {
    Defined(String),
    /// A pattern, a default or an installed program may stand in for it.
    MayRun,
    Missing {
        manifest: String,
        /// Whether the command is sure to fail.
        is_certain: bool,
    },
    NoManifest,
}

/// Each manifest on disk is found and read once, however many commands the documents give.
#[derive(Default)]
pub struct ManifestsCache {
    by_folder: Cache<(Tool, String), Option<String>>,
    by_path: Cache<(Tool, String), Arc<Scripts>>,
    all_paths: Derived<Vec<String>>,
    definers: Cache<Tool, Arc<Definers>>,
}

/// The manifests that define each name.
type Definers = HashMap<String, Vec<String>>;

impl Tool {
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().filter_map(|format| {
            let scripts = format.scripts.as_ref()?;
            Some(Self { format, scripts })
        })
    }

    pub fn of_program(program: &str) -> Option<Self> {
        Self::all().find(|tool| tool.programs().contains(&program))
    }

    pub fn programs(self) -> &'static [&'static str] {
        self.scripts.runner.programs
    }

    /// Whether a file with this name is its manifest.
    pub fn reads(self, name: &str) -> bool {
        self.file_names()
            .any(|known| name.eq_ignore_ascii_case(known))
    }

    /// Its manifest's names as they are usually spelled: in lower case, capitalised, or as listed.
    pub fn usual_file_names(self) -> Vec<String> {
        let spellings = |name: &str| [name.to_owned(), name.to_lowercase(), capitalised(name)];
        self.file_names().flat_map(spellings).collect()
    }

    fn file_names(self) -> impl Iterator<Item = &'static str> {
        let others = self.scripts.runner.other_file_names;
        self.format.file_names.iter().chain(others).copied()
    }

    /// The manifest's word for a script, such as "target".
    pub fn noun(self) -> &'static str {
        self.scripts.noun
    }

    /// The scripts that one of its programs is asked for.
    pub fn calls<'a>(self, program: &'a str, arguments: &[&'a str]) -> Vec<Call<'a>> {
        (self.scripts.runner.calls)(program, arguments)
    }
}

impl PartialEq for Tool {
    fn eq(&self, other: &Self) -> bool {
        self.programs() == other.programs()
    }
}

impl Eq for Tool {}

impl std::hash::Hash for Tool {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.programs().hash(state);
    }
}

/// One tool's manifests at one moment.
pub struct Manifests<'a> {
    pub codebase: &'a Codebase,
    pub files: Files<'a>,
    pub tool: Tool,
}

impl Manifests<'_> {
    /// A call runs if it does from any of the starts. If not, the first manifest is named.
    pub fn look_up(&self, starts: &[Start], call: &Call) -> Result<Lookup> {
        let mut first_missing = None;
        let mut may_run = false;
        let mut is_certain = true;
        for manifest in self.reached_from(starts)? {
            let scripts = self.scripts(&manifest)?;
            if let Some(script) = scripts.get(call.name) {
                // Without `"tsc": "tsc"`, the same command still runs the program.
                let wraps_program = script.body.split(' ').next() == Some(call.name);
                if !(call.may_be_program && wraps_program) {
                    return Ok(Lookup::Defined(manifest));
                }
                may_run = true;
            }
            let otherwise = self.tool.scripts.runner.otherwise;
            let otherwise = otherwise(&self.files, paths::parent(&manifest), &scripts, call)?;
            may_run |= otherwise == Otherwise::Runs || scripts.has_pattern_for(call.name);
            is_certain &= otherwise == Otherwise::Fails;
            first_missing.get_or_insert(manifest);
        }
        Ok(match first_missing {
            _ if may_run => Lookup::MayRun,
            Some(manifest) => Lookup::Missing {
                manifest,
                is_certain,
            },
            None => Lookup::NoManifest,
        })
    }

    /// The manifests that the program reads from each of these starts.
    pub fn reached_from(&self, starts: &[Start]) -> Result<Vec<String>> {
        let mut reached = vec![];
        for start in starts {
            match start {
                Start::Folder(folder) => reached.extend(self.found_from(folder)?),
                Start::Manifest(path) => {
                    let (folder, name) = (paths::parent(path), paths::name(path));
                    reached.extend(self.files.first_of(folder, &[name])?);
                }
            }
        }
        let mut seen = HashSet::new();
        reached.retain(|path| seen.insert(path.clone()));
        Ok(reached)
    }

    fn found_from(&self, start: &str) -> Result<Vec<String>> {
        let mut found = vec![];
        for folder in paths::ancestors(start) {
            let mut goes_on = self.tool.scripts.runner.searches_upward;
            if let Some(manifest) = self.in_folder(folder)? {
                goes_on = self.scripts(&manifest)?.falls_back;
                found.push(manifest);
            }
            if !goes_on {
                break;
            }
        }
        Ok(found)
    }

    fn in_folder(&self, folder: &str) -> Result<Option<String>> {
        let cache = &self.codebase.caches.manifests.by_folder;
        self.cached(cache, (self.tool, folder.to_owned()), || {
            let names: Vec<&str> = self.tool.file_names().collect();
            self.files.first_of(folder, &names)
        })
    }

    pub fn scripts(&self, manifest: &str) -> Result<Arc<Scripts>> {
        let cache = &self.codebase.caches.manifests.by_path;
        self.cached(cache, (self.tool, manifest.to_owned()), || {
            Ok(Arc::new((self.tool.scripts.read)(&self.files, manifest)?))
        })
    }

    /// The paths of all the tool's manifests that are on disk.
    pub fn all(&self) -> impl Iterator<Item = &String> {
        let all = self.codebase.caches.manifests.all_paths.get_or_init(|| {
            let is_manifest = |name: &str| Tool::all().any(|tool| tool.reads(name));
            self.codebase.snapshot.tree.files(is_manifest)
        });
        all.iter().filter(|path| self.tool.reads(paths::name(path)))
    }

    /// The folders of all the manifests on disk that define a name.
    pub fn folders_defining(&self, name: &str) -> Result<Vec<String>> {
        let cache = &self.codebase.caches.manifests.definers;
        let definers = self.cached(cache, self.tool, || {
            let mut definers = Definers::new();
            for manifest in self.all() {
                for script in &self.scripts(manifest)?.defined {
                    let folders = definers.entry(script.name.clone()).or_default();
                    folders.push(paths::parent(manifest).to_owned());
                }
            }
            Ok(Arc::new(definers))
        })?;
        Ok(definers.get(name).cloned().unwrap_or_default())
    }

    /// Only what is on disk is kept.
    fn cached<K: Eq + std::hash::Hash, T: Clone>(
        &self,
        cache: &Cache<K, T>,
        key: K,
        work_out: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if !self.files.is_on_disk() {
            return work_out();
        }
        let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache.get(&key) {
            return Ok(known.get().clone());
        }
        let value = Recorded::of(work_out).transpose()?;
        cache.insert(key, value.clone());
        Ok(value.into_value())
    }
}

impl Codebase {
    /// A tool's manifests as they are on disk.
    pub fn manifests(&self, tool: Tool) -> Manifests<'_> {
        Manifests {
            codebase: self,
            files: Files::on_disk(&self.snapshot),
            tool,
        }
    }

    /// The folders of the packages that have this name, with or without their scope.
    pub fn folders_of_package(&self, tool: Tool, name: &str) -> Vec<String> {
        let packages = self.package_set().all.iter();
        packages
            .filter(|package| tool.reads(paths::name(&package.manifest)))
            .filter(|package| package.name == name || paths::name(&package.name) == name)
            .map(|package| package.folder().to_owned())
            .collect()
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
