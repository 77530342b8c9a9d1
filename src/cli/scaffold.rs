//! `scaffold`.

use super::args::ScaffoldArgs;
use super::output::{print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::count;
use crate::codebase::Codebase;
use crate::generate::scaffold;
use crate::store::Workspace;
use crate::workflow::documents;

pub fn scaffold(workspace: &Workspace, args: ScaffoldArgs) -> Result<()> {
    let kinds = scaffold::Scaffold::all();
    let ask = || {
        let options: Vec<String> = kinds
            .iter()
            .map(|kind| format!("{:<14}{}", kind.name(), kind.summary()))
            .collect();
        let names: Vec<String> = kinds.iter().map(|kind| kind.name()).collect();
        prompt::choose(
            "Scaffold what?",
            &format!("KIND: {}", names.join(", ")),
            &options,
            0,
        )
        .map(|chosen| kinds[chosen])
    };
    let kind = args.kind.map_or_else(ask, Ok)?;
    let folders = match kind {
        scaffold::Scaffold::Onboard => folders_to_onboard(workspace, &args)?,
        _ if args.each || args.package.is_some() => {
            refuse!("--package and --each are for `scaffold onboard`")
        }
        _ => vec![String::new()],
    };
    let written = args.write.run(workspace, |workspace| {
        let (plan, outcome) = documents::scaffold(workspace, kind, &folders)?;
        outcome.notes.iter().for_each(|note| say(note));
        Ok((plan, outcome.created))
    })?;
    if let Some((plan, created)) = written {
        print_verbatim(
            &created
                .iter()
                .map(|path| format!("{path}\n"))
                .collect::<String>(),
        );
        let added_to = plan
            .written()
            .map(|path| workspace.short_name(path))
            .filter(|path| !created.contains(path));
        let added_to: String = added_to
            .map(|path| format!(", and edited {path}"))
            .collect();
        say(&if plan.is_empty() {
            "Nothing to create.".into()
        } else {
            format!(
                "Created {}{added_to}; `ctx undo` reverts it.",
                count(created.len(), "file")
            )
        });
    }
    Ok(())
}

fn folders_to_onboard(workspace: &Workspace, args: &ScaffoldArgs) -> Result<Vec<String>> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    let (members, mut extents) = (codebase.members(), scaffold::extents(&codebase));
    let chosen = match &args.package {
        _ if members.is_empty() && (args.each || args.package.is_some()) => {
            refuse!("this project is no monorepo, so it has no packages")
        }
        Some(name) => {
            let is_meant = |member: &&&str| {
                [**member, paths::name(member), &codebase.name_of(member)]
                    .contains(&&*paths::join("", name))
            };
            let Some(member) = members.iter().find(is_meant) else {
                refuse!("{}", crate::config::unknown("package", name, &members))
            };
            return Ok(vec![member.to_string()]);
        }
        None if args.each || members.is_empty() => usize::from(args.each),
        None if prompt::available() => prompt::choose(
            "This is a monorepo. Onboard what?",
            "",
            &extents
                .iter()
                .map(|(label, _)| label.clone())
                .collect::<Vec<_>>(),
            0,
        )?,
        None => {
            say(
                "This is a monorepo, and is onboarded whole; --package takes one member, and --each takes each.",
            );
            0
        }
    };
    Ok(extents.swap_remove(chosen).1)
}
