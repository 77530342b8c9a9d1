//! The bundled SKILL.md, which teaches an agent the context layer and the commands.

use std::path::{Path, PathBuf};

use super::chain::real_path;
use crate::base::error::Result;
use crate::change::Plan;
use crate::guard::Guard;

pub const TEXT: &str = include_str!("../../assets/SKILL.md");

/// Where the skill goes. The first folder is Claude Code's, and the other agents read the second.
pub fn folders(base: &Path) -> Vec<PathBuf> {
    let mut folders = vec![skill_folder(base, ".claude"), skill_folder(base, ".agents")];
    // One folder is often a symbolic link to the other.
    folders.dedup();
    folders
}

/// Links are resolved at each step, because the last folders may not exist yet.
fn skill_folder(base: &Path, agent_folder: &str) -> PathBuf {
    let mut folder = base.to_owned();
    for name in [agent_folder, "skills", "ctx-tui"] {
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
