//! `skill`.

use super::args::SkillCommand;
use super::output::{print_verbatim, say};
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
    let base = if project {
        Some(workspace.root.clone())
    } else {
        std::env::home_dir()
    };
    let folders = skill::folders(&base.ok_or_else(|| refusal!("no home folder: set HOME"))?);
    workspace
        .named_roots
        .extend(folders.iter().filter(|_| !project).cloned());
    for path in skill::install(&folders)?
        .1
        .iter()
        .filter(|_| !yes && !write.dry_run)
    {
        say(&format!("{} has another text.", path.display()));
        prompt::confirm("Replace it?")?;
    }
    if write
        .run(workspace, |_| skill::install(&folders))?
        .is_some()
    {
        print_verbatim(
            &folders
                .iter()
                .map(|folder| format!("{}\n", folder.join("SKILL.md").display()))
                .collect::<String>(),
        );
    }
    Ok(())
}
