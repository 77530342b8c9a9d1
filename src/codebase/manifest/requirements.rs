//! pip's `requirements.txt`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::{Dependency, Package};
use super::python_tools;
use crate::base::paths;
use crate::classify::code::Job;
use crate::classify::secrets;

pub static FORMAT: Format = Format {
    file_names: &["requirements.txt"],
    package: Some(PackageFormat {
        read: |manifest| Ok(read(manifest)),
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Package {
    let mut package = Package::default();
    package.add_libraries(requirements(manifest.text));

    for included in manifest
        .text
        .lines()
        .filter_map(|line| line.strip_prefix("-r "))
    {
        let path = paths::join(paths::parent(manifest.path), included.trim());
        if secrets::is_secret(&path) {
            continue;
        }
        if let Some(text) = manifest.snapshot.text_unless_link(&path) {
            package.add_libraries(requirements(&text));
        }
    }
    package
}

fn requirements(text: &str) -> impl Iterator<Item = Dependency> {
    text.lines()
        .map(str::trim)
        .filter_map(python_tools::requirement)
}

fn usual_command(folder: &Folder, _: &Package, job: Job) -> Option<String> {
    if job != Job::Install || python_tools::manager(folder).is_some() {
        return None;
    }
    Some("pip install -r requirements.txt".to_owned())
}
