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
        Job::Database if is_django => "python manage.py migrate",
        Job::Database if package.needs("alembic") && folder.has("alembic.ini") => {
            "alembic upgrade head"
        }
        Job::Run
            if has_fastapi_command(folder, package)
                && ["main.py", "app/main.py"].iter().any(|it| folder.has(it)) =>
        {
            "fastapi dev"
        }
        Job::Run if is_django => "python manage.py runserver",
        Job::Test if package.needs("pytest") => "pytest",
        Job::Test if is_django => "python manage.py test",
        Job::Lint if package.needs("ruff") => "ruff check",
        _ => return None,
    };
    let program = line.split(' ').next().unwrap_or_default();
    Some(match (manager(folder), package.extras.get(program)) {
        (Some("uv"), Some(extra)) => format!("uv run --extra {extra} {line}"),
        (Some(tool), _) => format!("{tool} run {line}"),
        (None, _) => line.to_owned(),
    })
}

/// The extra that the tests need, if a plain install lacks pytest.
pub fn extra_with_tests(package: &Package) -> Option<&String> {
    package.extras.get("pytest")
}

/// Only its `standard` extra brings the `fastapi` command.
fn has_fastapi_command(folder: &Folder, package: &Package) -> bool {
    let manifest = folder.snapshot.text_unless_link(&package.manifest);
    manifest.is_some_and(|text| text.contains("fastapi[standard]"))
}
