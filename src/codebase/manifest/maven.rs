//! Maven's `pom.xml`. It marks a package, and its content is not read.

use super::format::{Folder, Format, PackageFormat};
use super::package::Package;
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["pom.xml"],
    package: Some(PackageFormat {
        read: |_| Ok(Package::default()),
        usual_command,
    }),
    scripts: None,
};

fn usual_command(folder: &Folder, _: &Package, job: Job) -> Option<String> {
    let phase = match job {
        Job::Build => "package",
        Job::Test => "test",
        _ => return None,
    };
    Some(format!("{} {phase}", folder.wrapper_or("mvnw", "mvn")))
}
