//! `pubspec.yaml`, for Dart and Flutter.

use serde_json::Value;

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::values::{dependencies, package_from_tables};
use crate::base::yaml;
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["pubspec.yaml"],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Result<Package, String> {
    let data: Value = yaml::read(manifest.text).map_err(|error| error.to_string())?;
    let mut package = package_from_tables(&[&data]);
    package.add_libraries(dependencies(&data["dependencies"]));
    package.add_runtime("Dart", data["environment"]["sdk"].as_str());
    Ok(package)
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let is_flutter = package.needs("flutter");
    let program = if is_flutter { "flutter" } else { "dart" };
    let arguments = match job {
        Job::Install => "pub get",
        Job::Run if folder.has("lib/main.dart") => "run",
        Job::Test if is_flutter => "test",
        _ => return None,
    };
    Some(format!("{program} {arguments}"))
}
