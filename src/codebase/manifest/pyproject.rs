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
    for group in data["dependency-groups"]
        .as_object()
        .into_iter()
        .flat_map(|it| it.values())
    {
        package.add_other_dependencies(dependencies(group));
    }
    for (extra, group) in project["optional-dependencies"]
        .as_object()
        .into_iter()
        .flatten()
    {
        for optional in dependencies(group) {
            if !package.needs(&optional.name) {
                package.extras.insert(optional.name.clone(), extra.clone());
                package.add_other_dependencies([optional]);
            }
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
    let extra = python_tools::extra_with_tests(package);
    Some(match (python_tools::manager(folder), extra) {
        (Some("uv"), None) => "uv sync".to_owned(),
        (Some("uv"), Some(extra)) => format!("uv sync --extra {extra}"),
        (Some(tool), None) => format!("{tool} install"),
        (Some(tool), Some(extra)) => format!("{tool} install --extras {extra}"),
        (None, None) => "pip install -e .".to_owned(),
        (None, Some(extra)) => format!("pip install -e '.[{extra}]'"),
    })
}
