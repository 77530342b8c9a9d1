//! `skill`: printing or installing the SKILL.md that teaches an agent these commands.

use super::args::SkillCommand;
use super::output::{print_line, print_verbatim, say};
use super::prompt;
use crate::agents::skill;
use crate::base::error::{Result, refusal};
use crate::store::Workspace;

pub fn skill(workspace: &mut Workspace, action: Option<SkillCommand>) -> Result<()> {
    let Some(SkillCommand::Install {
        project,
        yes,
        write,
    }) = action
    else {
        print_verbatim(skill::TEXT);
        return Ok(());
    };

    let folders = if project {
        skill::folders_in(&workspace.root)
    } else {
        let folders = skill::users_folders().ok_or_else(|| refusal!("no home folder: set HOME"))?;
        workspace.named_roots.extend_from_slice(&folders);
        folders
    };

    let mut guard = workspace.guard();
    for folder in &workspace.named_roots {
        guard = guard.including(folder);
    }
    let (_, other_versions) = skill::install(&guard, &folders)?;
    if !yes && !write.dry_run {
        for path in other_versions {
            say(&format!("{} has another text.", path.display()));
            prompt::confirm("Replace it?")?;
        }
    }

    let applied = write.apply(workspace, |_| skill::install(&guard, &folders))?;
    if applied.is_some() {
        for folder in &folders {
            print_line(folder.join("SKILL.md").display());
        }
    }
    Ok(())
}
