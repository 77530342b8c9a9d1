//! What `onboard` writes beside CLAUDE.md: the agent's settings, and what it and git should ignore.

use std::collections::BTreeSet;

use serde_json::json;

use super::Scaffolded;
use crate::base::error::Result;
use crate::base::paths;
use crate::change::Plan;
use crate::classify::secrets;
use crate::codebase::Codebase;
use crate::codebase::profile::Job;
use crate::generate::facts::distinct;

/// A manifest, and what its tools download or build.
const OUTPUTS: [(&str, &[&str]); 10] = [
    ("package.json", &["node_modules/", "dist/", "coverage/"]),
    ("Cargo.toml", &["target/"]),
    ("pyproject.toml", &[".venv/", "__pycache__/"]),
    ("requirements.txt", &[".venv/", "__pycache__/"]),
    ("go.mod", &["vendor/"]),
    ("Gemfile", &["vendor/bundle/"]),
    ("composer.json", &["vendor/"]),
    ("pubspec.yaml", &[".dart_tool/", "build/"]),
    ("pom.xml", &["target/"]),
    ("build.gradle", &[".gradle/", "build/"]),
];

/// `.env.*` would deny the example too, and no rule can allow what another denies.
const SECRET_ENV_FILES: [&str; 7] = [
    ".env",
    ".env.local",
    ".env.*.local",
    ".env.dev*",
    ".env.prod*",
    ".env.staging",
    ".env.test",
];
/// After one of these, a further word is another target, as in `make test deploy`.
const RUN_SEVERAL_TARGETS: [&str; 8] = [
    "make", "just", "task", "mise", "mvn", "mvnw", "gradle", "gradlew",
];

/// Plans the settings and the ignore files of one folder.
pub fn configure(
    codebase: &Codebase,
    folder: &str,
    plan: &mut Plan,
    outcome: &mut Scaffolded,
) -> Result<()> {
    let snapshot = &codebase.snapshot;
    let mut folders = vec![folder];
    folders.extend(codebase.members_of(folder));
    let files = [
        (
            ".claude/settings.json",
            settings(codebase, folder, &folders),
        ),
        (".claudeignore", ignore_file(codebase, &folders)),
    ];
    for (name, content) in files {
        let path = paths::join(folder, name);
        if outcome.may_create(snapshot, &path) {
            plan.create(snapshot.absolute(&path), content);
        }
    }
    plan.git_ignore(&snapshot.absolute(folder), ".claude/settings.local.json")
}

/// Settings that allow the build and the tests, and deny the secrets.
fn settings(codebase: &Codebase, home: &str, folders: &[&str]) -> String {
    let mut allowed = BTreeSet::new();
    for folder in folders {
        for job in [Job::Build, Job::Test] {
            let commands = codebase.commands_for(folder, job);
            allowed.extend(commands.iter().map(|line| allow_rule(line)));
        }
    }
    let mut denied = BTreeSet::new();
    for folder in folders {
        let children = codebase.snapshot.tree.children(folder);
        let present = children.iter().map(|node| node.name.as_str());
        let present = present.filter(|name| name.starts_with(".env") && secrets::is_secret(name));
        for name in SECRET_ENV_FILES.into_iter().chain(present) {
            denied.insert(format!(
                "Read(./{})",
                paths::relative(home, &paths::join(folder, name))
            ));
        }
    }
    let settings = json!({"permissions": {"allow": allowed, "deny": denied}});
    format!("{settings:#}\n")
}

fn allow_rule(line: &str) -> String {
    let program = paths::name(line.split(' ').next().unwrap_or_default());
    if RUN_SEVERAL_TARGETS.contains(&program) {
        return format!("Bash({line})");
    }
    format!("Bash({line} *)")
}

fn ignore_file(codebase: &Codebase, folders: &[&str]) -> String {
    let packages = folders
        .iter()
        .flat_map(|folder| codebase.packages_in(folder));
    let manifests: Vec<&str> = packages
        .map(|package| paths::name(&package.manifest))
        .collect();
    let mut lines = vec![".env", ".env.*", "!.env.example"];
    for (manifest, outputs) in OUTPUTS {
        if manifests.iter().any(|name| name.starts_with(manifest)) {
            lines.extend(outputs);
        }
    }
    distinct(lines).join("\n") + "\n"
}
