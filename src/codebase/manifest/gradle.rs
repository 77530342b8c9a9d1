//! Gradle's build script. It is a program, so only the dependencies that it spells out are read.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::xml::dependency;
use crate::base::text::pattern;
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["build.gradle", "build.gradle.kts"],
    package: Some(PackageFormat {
        read: |manifest| Ok(read(manifest)),
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Package {
    let mut package = Package::default();
    let library = pattern!(
        r#"(?m)^\s*(?:implementation|api|runtimeOnly|compile)[ (]+["'][\w.-]+:([\w.-]+)(?::([^"']+))?["']"#
    );
    for found in library.captures_iter(manifest.text) {
        package.add_libraries([dependency(&found[1], found.get(2).map(|it| it.as_str()))]);
    }
    let plugins = pattern!(r#"(?m)^\s*id[ (]+["']([\w.-]+)["'](.*)"#).captures_iter(manifest.text);
    let applied = plugins.filter(|found| !found[2].contains("apply"));
    package.add_other_dependencies(applied.map(|found| dependency(&found[1], None)));
    package
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let task = match job {
        Job::Run if package.needs("org.springframework.boot") => "bootRun",
        Job::Build => "build",
        Job::Test => "test",
        _ => return None,
    };
    Some(format!("{} {task}", folder.wrapper_or("gradlew", "gradle")))
}
