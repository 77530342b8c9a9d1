//! `package.json`, for npm, pnpm, Yarn and Bun.

use serde_json::Value;

use super::files::Files;
use super::format::{Folder, Format, Manifest, PackageFormat, ScriptFormat};
use super::package::Package;
use super::package_managers;
use super::scripts::Scripts;
use super::values::{dependencies, first_text, package_from_tables, parse_json, strings};
use crate::base::{error, paths, yaml};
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
        is_unlisted: is_stub,
        runner: package_managers::RUNNER,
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

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    match job {
        Job::Install => Some(format!("{} install", package_manager(folder))),
        Job::Database
            if package.needs("prisma")
                && ["prisma/migrations", "src/prisma/migrations"]
                    .iter()
                    .any(|it| folder.has(it)) =>
        {
            Some("npx prisma migrate deploy".to_owned())
        }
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

fn scripts(files: &Files, path: &str) -> error::Result<Scripts> {
    let mut scripts = Scripts::default();
    let Some(text) = scripts.open(files, path)? else {
        return Ok(scripts);
    };
    let data = match parse_any_spelling(path, &text) {
        Ok(data) => data,
        Err(why) => {
            log::info!("{path} may define any script: {why}");
            scripts.allow_any_name();
            return Ok(scripts);
        }
    };

    for (name, body) in data["scripts"].as_object().into_iter().flatten() {
        let body = body.as_str().unwrap_or_default();
        scripts.add(name, body, true);
        let commands = body.split(['&', '|', ';']);
        let programs = commands.filter_map(|command| command.split_whitespace().next());
        scripts.mentioned.extend(programs.map(str::to_owned));
    }
    for table in [
        "dependencies",
        "devDependencies",
        "optionalDependencies",
        "bin",
    ] {
        let names = data[table].as_object().into_iter().flatten();
        let programs = names.map(|(name, _)| paths::name(name).to_owned());
        scripts.mentioned.extend(programs);
    }
    Ok(scripts)
}

/// pnpm also reads YAML and JSON5. Of the latter we read what is plain JSON.
fn parse_any_spelling(path: &str, text: &str) -> Result<Value, String> {
    if paths::has_extension(path, &["yaml"]) {
        return yaml::read(text).map_err(|error| error.to_string());
    }
    parse_json(text)
}

/// Recognises the placeholder test script that `npm init` writes, which always fails.
fn is_stub(name: &str, text: &str) -> bool {
    name == "test" && text.contains("Error: no test specified")
}
