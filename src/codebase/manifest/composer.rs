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
    package.add_libraries(
        dependencies(&data["require"])
            .into_iter()
            .filter(|it| it.name != "php"),
    );
    package.add_other_dependencies(dependencies(&data["require-dev"]));
    package.add_runtime("PHP", data["require"]["php"].as_str());
    Ok(package)
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let is_laravel = folder.has("artisan");
    let line = match job {
        Job::Install => "composer install",
        Job::Database if is_laravel && folder.has("database/migrations") => "php artisan migrate",
        Job::Run if is_laravel => "php artisan serve",
        Job::Test if package.needs("pestphp/pest") => "vendor/bin/pest",
        Job::Test if package.needs("phpunit/phpunit") => "vendor/bin/phpunit",
        _ => return None,
    };
    Some(line.to_owned())
}
