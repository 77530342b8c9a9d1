//! What a manifest says about its package, in whichever format.

use std::collections::HashMap;

use crate::base::paths;

/// One manifest. A folder may have several.
#[derive(Debug, Default)]
pub struct Package {
    /// The manifest's path.
    pub manifest: String,
    pub name: String,
    pub description: String,
    pub homepage: String,
    /// The names of all dependencies, including those for development.
    pub dependencies: Vec<String>,
    /// The runtime dependencies.
    pub libraries: Vec<Dependency>,
    /// For each of Python's optional dependencies, the extra that installs it.
    pub extras: HashMap<String, String>,
    /// The language versions that it asks for, as in "Node >=20".
    pub runtimes: Vec<String>,
    /// The patterns that give a workspace's members.
    pub members: Vec<String>,
    /// The package manager, such as "pnpm@9.1.0".
    pub manager: String,
    /// Why the manifest could not be read. All other fields but `manifest` are then empty.
    pub fault: Option<String>,
}

#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Dependency {
    pub name: String,
    /// As the manifest states it. Empty when it does not.
    pub version: String,
}

impl Package {
    pub fn folder(&self) -> &str {
        paths::parent(&self.manifest)
    }

    /// Whether its manifest has this name.
    pub fn is(&self, file_name: &str) -> bool {
        paths::name(&self.manifest) == file_name
    }

    pub fn needs(&self, dependency: &str) -> bool {
        self.dependencies
            .iter()
            .any(|own| own.eq_ignore_ascii_case(dependency))
    }

    /// Adds dependencies that it needs in order to run.
    pub(super) fn add_libraries(&mut self, libraries: impl IntoIterator<Item = Dependency>) {
        for library in libraries {
            self.dependencies.push(library.name.clone());
            self.libraries.push(library);
        }
    }

    /// Adds dependencies that are optional, indirect or only for development.
    pub(super) fn add_other_dependencies(&mut self, others: impl IntoIterator<Item = Dependency>) {
        self.dependencies
            .extend(others.into_iter().map(|other| other.name));
    }

    /// Adds the version of a language, if the manifest states one.
    pub(super) fn add_runtime(&mut self, language: &str, version: Option<&str>) {
        if let Some(version) = version {
            self.runtimes.push(format!("{language} {version}"));
        }
    }
}

/// The packages of a project.
pub struct Packages {
    /// Sorted by the manifest's path.
    pub all: Vec<Package>,
}

impl Packages {
    /// The packages whose manifest is directly in this folder.
    pub fn in_folder<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = &'a Package> {
        self.all
            .iter()
            .filter(move |package| package.folder() == folder)
    }

    /// The packages that contain a path, nearest first.
    pub fn around<'a>(&'a self, path: &'a str) -> impl Iterator<Item = &'a Package> {
        paths::ancestors(path).flat_map(|folder| self.in_folder(folder))
    }

    /// The packages whose manifest has this file name.
    pub fn with_manifest<'a>(&'a self, file_name: &'a str) -> impl Iterator<Item = &'a Package> {
        self.all.iter().filter(move |package| package.is(file_name))
    }

    /// The folder of the nearest package that a path lies in, or else the root.
    pub fn home_of<'a>(&'a self, path: &'a str) -> &'a str {
        self.around(path)
            .next()
            .map_or(paths::ROOT, Package::folder)
    }
}
