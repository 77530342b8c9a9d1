//! Python's `pyproject.toml`, with the tables of Poetry and uv.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::python_tools;
use super::values::{dependencies, package_from_tables, parse_toml, strings};
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["pyproject.toml"],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Result<Package, String> {
    let data = parse_toml(manifest.text)?;
    let project = &data["project"];
    let poetry = &data["tool"]["poetry"];

    let mut package = package_from_tables(&[project, poetry]);
    package.add_libraries(dependencies(&poetry["dependencies"]));
    package.add_libraries(dependencies(&project["dependencies"]));
    package.add_other_dependencies(dependencies(&poetry["dev-dependencies"]));
    package.add_other_dependencies(dependencies(&project["dev-dependencies"]));
    for groups in [
        &project["optional-dependencies"],
        &data["dependency-groups"],
    ] {
        if let Some(groups) = groups.as_object() {
            package.add_other_dependencies(groups.values().flat_map(dependencies));
        }
    }
    package.add_runtime("Python", project["requires-python"].as_str());
    package.members = strings(&data["tool"]["uv"]["workspace"]["members"]);
    Ok(package)
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    // Without a name, the file only holds the settings of tools.
    if job != Job::Install || package.name.is_empty() {
        return None;
    }
    Some(match python_tools::manager(folder) {
        Some("uv") => "uv sync".to_owned(),
        Some(tool) => format!("{tool} install"),
        None => "pip install -e .".to_owned(),
    })
}
