//! What `onboard` writes beside CLAUDE.md: the agent's settings, and what it and git should ignore.

use serde_json::json;

use super::Scaffolded;
use crate::base::error::Result;
use crate::base::paths;
use crate::change::Plan;
use crate::snapshot::Snapshot;
use crate::snapshot::profile::Job;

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
    snapshot: &Snapshot,
    folder: &str,
    plan: &mut Plan,
    outcome: &mut Scaffolded,
) -> Result<()> {
    let members = snapshot.members_of(folder);
    let homes: Vec<&str> = [folder].into_iter().chain(members).collect();
    for (name, content) in [
        (".claude/settings.json", settings(snapshot, &homes)),
        (".claudeignore", ignored(snapshot, &homes)),
    ] {
        let path = paths::join(folder, name);
        if outcome.may_create(snapshot, &path) {
            plan.create(snapshot.absolute(&path), content);
        }
    }
    plan.git_ignore(&snapshot.absolute(folder), ".claude/settings.local.json")
}

fn settings(snapshot: &Snapshot, homes: &[&str]) -> String {
    let commands = homes
        .iter()
        .flat_map(|home| [Job::Build, Job::Test].map(|job| snapshot.commands_for(home, job)))
        .flatten();
    let mut allowed: Vec<String> = commands.map(|line| format!("Bash({line} *)")).collect();
    allowed.sort();
    allowed.dedup();
    format!(
        "{:#}\n",
        json!({"permissions": {"allow": allowed, "deny": ["Read(./.env)", "Read(./.env.local)"]}})
    )
}

fn ignored(snapshot: &Snapshot, homes: &[&str]) -> String {
    let packages = homes.iter().flat_map(|home| snapshot.packages_in(home));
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
