//! Rust's `Cargo.toml`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::values::{dependencies, package_from_tables, parse_toml, strings};
use crate::classify::code::Job;

pub const FILE_NAME: &str = "Cargo.toml";

pub static FORMAT: Format = Format {
    file_names: &[FILE_NAME],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Result<Package, String> {
    let data = parse_toml(manifest.text)?;
    let workspace = &data["workspace"];

    // `[project]` is the older name of `[package]`.
    let mut package = package_from_tables(&[&data["package"], &data["project"]]);
    package.add_libraries(dependencies(&data["dependencies"]));
    package.add_libraries(dependencies(&workspace["dependencies"]));
    package.add_other_dependencies(dependencies(&data["dev-dependencies"]));
    package.add_other_dependencies(dependencies(&workspace["dev-dependencies"]));
    package.add_runtime("Rust", data["package"]["rust-version"].as_str());
    package.members = strings(&workspace["members"]);
    Ok(package)
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let line = match job {
        Job::Database if package.needs("sqlx") && folder.has("migrations") => "sqlx database setup",
        Job::Database if folder.has("diesel.toml") => "diesel setup",
        Job::Run if has_default_program(folder, package) => "cargo run",
        Job::Build => "cargo build",
        Job::Test => "cargo test",
        _ => return None,
    };
    Some(line.to_owned())
}

/// Whether `cargo run` knows which program to run.
fn has_default_program(folder: &Folder, package: &Package) -> bool {
    if !folder.has("src/main.rs") {
        return false;
    }
    let text = folder
        .snapshot
        .text_unless_link(&package.manifest)
        .unwrap_or_default();
    let has_several = folder.has("src/bin") || text.matches("[[bin]]").count() > 1;
    !has_several || text.contains("default-run")
}
