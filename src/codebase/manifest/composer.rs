//! PHP's `composer.json`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::values::{dependencies, package_from_tables, parse_json};
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["composer.json"],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Result<Package, String> {
    let data = parse_json(manifest.text)?;
    let mut package = package_from_tables(&[&data]);
    package.add_libraries(dependencies(&data["require"]));
    Ok(package)
}

fn usual_command(_: &Folder, _: &Package, job: Job) -> Option<String> {
    match job {
        Job::Install => Some("composer install".to_owned()),
        _ => None,
    }
}
