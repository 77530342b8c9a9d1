//! Gradle's build script. It marks a package, and its content is not read.

use super::format::{Folder, Format, PackageFormat};
use super::package::Package;
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["build.gradle", "build.gradle.kts"],
    package: Some(PackageFormat {
        read: |_| Ok(Package::default()),
        usual_command,
    }),
    scripts: None,
};

fn usual_command(folder: &Folder, _: &Package, job: Job) -> Option<String> {
    let task = match job {
        Job::Build => "build",
        Job::Test => "test",
        _ => return None,
    };
    Some(format!("{} {task}", folder.wrapper_or("gradlew", "gradle")))
}
