//! `package.json`, for npm, pnpm, Yarn and Bun.

use super::format::{Folder, Format, Manifest, PackageFormat, ScriptFormat, Scripts};
use super::package::Package;
use super::values::{dependencies, first_text, package_from_tables, parse_json, strings};
use crate::classify::code::Job;

pub const FILE_NAME: &str = "package.json";

pub static FORMAT: Format = Format {
    file_names: &[FILE_NAME],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: Some(ScriptFormat {
        noun: "script",
        program: |folder| format!("{} run", package_manager(folder)),
        read: scripts,
        hooks: &["install"],
        is_stub,
    }),
};

/// Each lock file, and the package manager that writes it.
const LOCK_FILES: [(&str, &str); 4] = [
    ("pnpm-lock.yaml", "pnpm"),
    ("yarn.lock", "yarn"),
    ("bun.lock", "bun"),
    ("bun.lockb", "bun"),
];

fn read(manifest: &Manifest) -> Result<Package, String> {
    let data = parse_json(manifest.text)?;
    let mut package = package_from_tables(&[&data]);
    package.manager = first_text(&[&data], "packageManager");
    package.add_libraries(dependencies(&data["dependencies"]));
    package.add_other_dependencies(dependencies(&data["devDependencies"]));
    package.add_other_dependencies(dependencies(&data["peerDependencies"]));
    package.add_runtime("Node", data["engines"]["node"].as_str());

    // The members are a list, or in Yarn a table that holds one.
    let workspaces = &data["workspaces"];
    package.members = strings(workspaces.get("packages").unwrap_or(workspaces));
    Ok(package)
}

fn usual_command(folder: &Folder, _: &Package, job: Job) -> Option<String> {
    match job {
        Job::Install => Some(format!("{} install", package_manager(folder))),
        _ => None,
    }
}

fn package_manager(folder: &Folder) -> &'static str {
    for (lock_file, manager) in LOCK_FILES {
        let mut packages = folder.packages.around(folder.path);
        let is_named = packages.any(|package| package.manager.starts_with(manager));
        if is_named || folder.has_here_or_above(lock_file) {
            return manager;
        }
    }
    "npm"
}

fn scripts(text: &str) -> Scripts {
    let Ok(data) = parse_json(text) else {
        return Scripts {
            names: vec![],
            is_complete: false,
        };
    };
    let names = match data["scripts"].as_object() {
        Some(scripts) => scripts.keys().cloned().collect(),
        None => vec![],
    };
    Scripts {
        names,
        is_complete: true,
    }
}

/// Recognises the placeholder test script that `npm init` writes, which always fails.
fn is_stub(name: &str, text: &str) -> bool {
    name == "test" && text.contains("Error: no test specified")
}
