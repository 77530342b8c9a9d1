//! Our own SKILL.md, which teaches an agent the context layer and the commands.

use std::path::{Path, PathBuf};

use crate::base::error::Result;
use crate::base::text::Text;
use crate::change::Plan;

pub const TEXT: &str = include_str!("../../assets/SKILL.md");

/// The first is Claude Code's, and the other four agents all read the second.
pub fn folders(base: &Path) -> Vec<PathBuf> {
    let real = |folder: PathBuf| folder.canonicalize().unwrap_or(folder);
    let mut folders = [".claude", ".agents"]
        .map(|own| real(real(real(base.join(own)).join("skills")).join("ctx-tui")))
        .to_vec();
    // Many people link one to the other.
    folders.dedup();
    folders
}

/// Gives the plan, and the files in it that replace another text.
pub fn install(folders: &[PathBuf]) -> Result<(Plan, Vec<PathBuf>)> {
    let (mut plan, mut replaced) = (Plan::new("Install the skill"), vec![]);
    for path in folders.iter().map(|folder| folder.join("SKILL.md")) {
        let old = Text::read_optional(&path)?;
        replaced.extend(
            old.as_ref()
                .filter(|old| old.content != TEXT)
                .map(|_| path.clone()),
        );
        plan.put(path, old.as_ref(), TEXT.into())?;
    }
    Ok((plan, replaced))
}
