//! Go's `go.mod`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::{Dependency, Package};
use crate::classify::code::Job;

pub const FILE_NAME: &str = "go.mod";

pub static FORMAT: Format = Format {
    file_names: &[FILE_NAME],
    package: Some(PackageFormat {
        read: |manifest| Ok(read(manifest)),
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Package {
    let mut package = Package::default();
    if let Some(name) = directive(manifest.text, "module ") {
        package.name = name.to_owned();
    }
    package.add_runtime("Go", directive(manifest.text, "go "));

    for line in manifest.text.lines() {
        let required = line.trim().trim_start_matches("require ");
        let Some((path, version)) = required.split_once(" v") else {
            continue;
        };
        let dependency = Dependency {
            name: path.to_owned(),
            version: version.to_owned(),
        };
        if version.contains("// indirect") {
            package.add_other_dependencies([dependency]);
        } else {
            package.add_libraries([dependency]);
        }
    }
    package
}

/// The rest of the first line that starts with a keyword.
fn directive<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    text.lines()
        .find_map(|line| line.trim().strip_prefix(keyword))
}

fn usual_command(folder: &Folder, _: &Package, job: Job) -> Option<String> {
    let line = match job {
        Job::Run if folder.has("main.go") => "go run .",
        Job::Build => "go build ./...",
        Job::Test => "go test ./...",
        _ => return None,
    };
    Some(line.to_owned())
}
