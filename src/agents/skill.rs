//! The bundled SKILL.md, which teaches an agent the context layer and the commands.

use std::env;
use std::path::{Path, PathBuf};

use super::chain::real_path;
use super::claude;
use super::skill_listing::SHARED;
use crate::base::error::Result;
use crate::change::Plan;
use crate::guard::Guard;

pub const TEXT: &str = include_str!("../../assets/SKILL.md");

/// Where the skill goes in a project.
pub fn folders_in(project: &Path) -> Vec<PathBuf> {
    folders(&project.join(".claude"), project)
}

/// Where it goes for all of the user's projects. `None` if there is no home folder.
pub fn users_folders() -> Option<Vec<PathBuf>> {
    Some(folders(&(claude::PROFILE.home)()?, &env::home_dir()?))
}

/// The first folder is Claude Code's, and the other agents read the second.
fn folders(claudes: &Path, base: &Path) -> Vec<PathBuf> {
    let mut folders = vec![skill_folder(claudes), skill_folder(&base.join(SHARED))];
    // One folder is often a symbolic link to the other.
    folders.dedup();
    folders
}

/// Links are resolved at each step, because the last folders may not exist yet.
fn skill_folder(agent_folder: &Path) -> PathBuf {
    let mut folder = real_path(agent_folder);
    for name in ["skills", "ctx-tui"] {
        folder = real_path(&folder.join(name));
    }
    folder
}

/// Plans the installation. Also returns the existing files that it would overwrite with different text.
pub fn install(guard: &Guard, folders: &[PathBuf]) -> Result<(Plan, Vec<PathBuf>)> {
    let mut plan = Plan::new("Install the skill");
    let mut replaced = vec![];
    for folder in folders {
        let path = folder.join("SKILL.md");
        let old = guard.optional_text(&path)?;
        if old.as_ref().is_some_and(|old| old.content != TEXT) {
            replaced.push(path.clone());
        }
        plan.put(path, old.as_ref(), TEXT.into())?;
    }
    Ok((plan, replaced))
}
