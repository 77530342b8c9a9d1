//! Skills, of which an agent gets each one's name and description at the start.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::chain::{Chain, Machine};
use super::entry::Outcome;

/// The folder that every agent but Claude Code looks in.
pub const SHARED: &str = ".agents";

/// Lists the skills in the `skills` folder of each of `tool_folders`. Of two with one name, the first counts.
pub fn list(chain: &mut Chain, tool_folders: &[PathBuf]) {
    // No rule asks about skills.
    if chain.machine == Machine::Any {
        return;
    }
    let mut names = HashSet::new();
    for skill in tool_folders
        .iter()
        .flat_map(|folder| skills_in(&folder.join("skills")))
    {
        let path = skill.join("SKILL.md");
        if !chain.is_file(&path) {
            continue;
        }
        let name = chain
            .setting(&path, "name")
            .unwrap_or_else(|| skill.file_name().unwrap_or_default().display().to_string());
        if !names.insert(name.clone()) {
            continue;
        }
        if chain
            .setting(&path, "disable-model-invocation")
            .is_some_and(|value| value == "true")
        {
            chain.list_unloaded(
                &path,
                Outcome::OnDemand("a skill that only you can call".into()),
            );
            continue;
        }
        let text = format!(
            "{name}: {}",
            chain.setting(&path, "description").unwrap_or_default()
        );
        chain.push(
            &path,
            0,
            Outcome::OnDemand("a skill: its name and description load".into()),
            text,
        );
    }
}

/// Each of `names` in each of `folders`.
pub fn each_in(folders: &[PathBuf], names: &[&str]) -> Vec<PathBuf> {
    folders
        .iter()
        .flat_map(|folder| names.iter().map(|name| folder.join(name)))
        .collect()
}

/// Each of `names` in the home folder.
pub fn users_own(names: &[&str]) -> Vec<PathBuf> {
    each_in(&Vec::from_iter(env::home_dir()), names)
}

fn skills_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut skills: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    skills.sort();
    skills
}
