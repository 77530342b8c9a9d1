//! Code shared by Python's manifests: parsing a requirement, and the commands of common tools.

use super::format::Folder;
use super::package::{Dependency, Package};
use crate::classify::code::Job;

/// Parses `Flask[async]>=3` into the name `flask` and the version `>=3`.
pub fn requirement(line: &str) -> Option<Dependency> {
    let name = line
        .split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c))
        .next()?;
    if !name.starts_with(char::is_alphabetic) {
        return None;
    }
    let before_markers = line[name.len()..].split([';', '#']).next()?;
    let after_extras = before_markers.rsplit(']').next()?;
    Some(Dependency {
        name: name.to_lowercase().replace('_', "-"),
        version: after_extras.trim().to_owned(),
    })
}

/// The tool that manages the folder's environment, detected by its lock file.
pub fn manager(folder: &Folder) -> Option<&'static str> {
    ["uv", "poetry"]
        .into_iter()
        .find(|tool| folder.has_here_or_above(&format!("{tool}.lock")))
}

/// The command for a job that one of the package's dependencies provides, such as `pytest`.
pub fn command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let is_django = package.needs("django") && folder.has("manage.py");
    let line = match job {
        Job::Run if is_django => "python manage.py runserver",
        Job::Test if package.needs("pytest") => "pytest",
        Job::Test if is_django => "python manage.py test",
        Job::Lint if package.needs("ruff") => "ruff check",
        _ => return None,
    };
    match manager(folder) {
        Some(tool) => Some(format!("{tool} run {line}")),
        None => Some(line.to_owned()),
    }
}
