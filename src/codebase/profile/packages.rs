//! Finding a project's manifests, and reading each by its format.

use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::base::text::one_line;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::codebase::manifest::FORMATS;
use crate::codebase::manifest::format::{Manifest, PackageFormat};
use crate::codebase::manifest::package::{Package, Packages};
use crate::guard;
use crate::snapshot::Snapshot;

impl Package {
    pub fn is_manifest(path: &str) -> bool {
        format_of(path).is_some()
    }
}

impl Codebase {
    pub fn packages(&self) -> &[Package] {
        &self.package_set().all
    }

    /// The packages whose manifest is in this very folder.
    pub fn packages_in<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = &'a Package> {
        self.package_set().in_folder(folder)
    }

    /// The packages that a path lies in, the nearest first.
    pub fn packages_of<'a>(&'a self, path: &'a str) -> impl Iterator<Item = &'a Package> {
        self.package_set().around(path)
    }

    pub(in crate::codebase) fn package_set(&self) -> &Packages {
        self.caches
            .packages
            .get_or_init(|| read_all(&self.snapshot))
    }

    /// The name of the folder's package, or else the folder's own name.
    pub fn name_of(&self, folder: &str) -> String {
        if let Some(package) = self
            .packages_in(folder)
            .find(|package| !package.name.is_empty())
        {
            return package.name.clone();
        }
        let absolute = self.snapshot.absolute(folder);
        let name = absolute.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// Each manifest that could not be read, and a sentence about it.
    pub fn manifest_faults(&self) -> impl Iterator<Item = FileNote> {
        let mut faults = vec![];
        for package in self.packages() {
            if let Some(fault) = &package.fault
                && !folders::is_test(&package.manifest)
            {
                let sentence = format!("is malformed, so it is skipped: {fault}");
                faults.push(FileNote::new(package.manifest.clone(), sentence));
            }
        }
        faults.into_iter()
    }
}

/// The format of a file that describes a package.
pub(super) fn format_of(path: &str) -> Option<&'static PackageFormat> {
    let name = paths::name(path);
    let format = FORMATS.iter().find(|format| format.has_name(name))?;
    format.package.as_ref()
}

fn read_all(snapshot: &Snapshot) -> Packages {
    let mut all = vec![];
    for path in snapshot.tree.files(Package::is_manifest) {
        if let Some(format) = format_of(&path)
            && folders::is_own(paths::parent(&path))
        {
            let mut package = match read(snapshot, &path, format) {
                Ok(package) => package,
                Err(fault) => Package {
                    fault: Some(fault),
                    ..Package::default()
                },
            };
            package.manifest = path;
            all.push(package);
        }
    }
    Packages { all }
}

fn read(snapshot: &Snapshot, path: &str, format: &PackageFormat) -> Result<Package, String> {
    let text = snapshot.text(path).map_err(|why| why.to_string())?;
    let manifest = Manifest {
        snapshot,
        path,
        text: &text.content,
    };
    // A parser's message may quote the line that it stopped at.
    let mut package =
        (format.read)(&manifest).map_err(|why| one_line(guard::unless_secret(&why)))?;
    package.description = guard::unless_secret(&package.description).to_owned();
    package.homepage = guard::unless_secret(&package.homepage).to_owned();
    for library in &mut package.libraries {
        library.version = guard::unless_secret(&library.version).to_owned();
    }
    Ok(package)
}
