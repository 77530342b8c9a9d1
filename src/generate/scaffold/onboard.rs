//! What `onboard` writes beside CLAUDE.md: the agent's settings, and what it and git should ignore.

use serde_json::json;

use super::Scaffolded;
use crate::base::error::Result;
use crate::base::paths;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::codebase::profile::Job;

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

pub fn configure(
    codebase: &Codebase,
    folder: &str,
    plan: &mut Plan,
    outcome: &mut Scaffolded,
) -> Result<()> {
    let snapshot = &*codebase.snapshot;
    let members = codebase.members_of(folder);
    let homes: Vec<&str> = [folder].into_iter().chain(members).collect();
    for (name, content) in [
        (".claude/settings.json", settings(codebase, &homes)),
        (".claudeignore", ignored(codebase, &homes)),
    ] {
        let path = paths::join(folder, name);
        if outcome.may_create(snapshot, &path) {
            plan.create(snapshot.absolute(&path), content);
        }
    }
    plan.git_ignore(&snapshot.absolute(folder), ".claude/settings.local.json")
}

fn settings(codebase: &Codebase, homes: &[&str]) -> String {
    let commands = homes
        .iter()
        .flat_map(|home| [Job::Build, Job::Test].map(|job| codebase.commands_for(home, job)))
        .flatten();
    let mut allowed: Vec<String> = commands.map(|line| format!("Bash({line} *)")).collect();
    allowed.sort();
    allowed.dedup();
    format!(
        "{:#}\n",
        json!({"permissions": {"allow": allowed, "deny": ["Read(./.env)", "Read(./.env.local)"]}})
    )
}

fn ignored(codebase: &Codebase, homes: &[&str]) -> String {
    let packages = homes.iter().flat_map(|home| codebase.packages_in(home));
    let manifests: Vec<&str> = packages
        .map(|package| paths::name(&package.manifest))
        .collect();
    let outputs = OUTPUTS
        .iter()
        .filter(|(manifest, _)| manifests.iter().any(|own| own.starts_with(manifest)));
    let mut lines = vec![".env", ".env.*", "!.env.example"];
    for folder in outputs.flat_map(|(_, folders)| *folders) {
        lines.extend((!lines.contains(folder)).then_some(*folder));
    }
    lines.join("\n") + "\n"
}
