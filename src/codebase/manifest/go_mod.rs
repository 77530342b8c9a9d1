//! Go's `go.mod`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::{Dependency, Package};
use crate::base::paths;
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
    let mut block = None;
    for line in manifest.text.lines() {
        let (code, comment) = line.split_once("//").unwrap_or((line, ""));
        let mut words: Vec<&str> = block.into_iter().collect();
        words.extend(code.split_whitespace().map(|word| word.trim_matches('"')));
        match words[..] {
            [directive, "("] => block = Some(directive),
            [_, ")"] => block = None,
            ["module", name] => package.name = name.to_owned(),
            ["go", version] => package.add_runtime("Go", Some(version)),
            ["require", path, version] => {
                let dependency = Dependency {
                    name: path.to_owned(),
                    version: version.trim_start_matches('v').to_owned(),
                };
                if comment.trim_start().starts_with("indirect") {
                    package.add_other_dependencies([dependency]);
                } else {
                    package.add_libraries([dependency]);
                }
            }
            _ => {}
        }
    }
    package
}

fn usual_command(folder: &Folder, _: &Package, job: Job) -> Option<String> {
    let line = match job {
        Job::Run if has_main_package(folder) => "go run .",
        Job::Build => "go build ./...",
        Job::Test => "go test ./...",
        _ => return None,
    };
    Some(line.to_owned())
}

fn has_main_package(folder: &Folder) -> bool {
    let children = folder.snapshot.tree.children(folder.path);
    let sources = children
        .iter()
        .filter(|node| node.name.ends_with(".go") && !node.name.ends_with("_test.go"));
    let mut texts = sources.filter_map(|node| {
        folder
            .snapshot
            .text_unless_link(&paths::join(folder.path, &node.name))
    });
    texts.any(|text| text.contains("\nfunc main()") && !text.contains("build ignore"))
}
