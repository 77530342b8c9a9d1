//! `scaffold`: creating the documents that a project lacks.

use super::apply::Applied;
use super::args::ScaffoldArgs;
use super::output::{print_line, say};
use super::prompt::{self, choice};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::count;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::config::unknown;
use crate::generate::scaffold::{Extent, Scaffold, extents};
use crate::store::Workspace;
use crate::workflow::documents;

impl ScaffoldArgs {
    fn has_package_flag(&self) -> bool {
        self.each || self.package.is_some()
    }
}

pub fn scaffold(workspace: &Workspace, args: ScaffoldArgs) -> Result<()> {
    let kind = match args.kind {
        Some(kind) => kind,
        None => ask_for_kind()?,
    };
    let folders = if matches!(kind, Scaffold::Onboard) {
        folders_to_onboard(workspace, &args)?
    } else if args.has_package_flag() {
        refuse!("--package and --each are for `scaffold onboard`")
    } else {
        root_folder_only()
    };

    let applied = args.write.apply(workspace, |workspace| {
        let (plan, outcome) = documents::scaffold(workspace, kind, &folders)?;
        for note in &outcome.notes {
            say(note);
        }
        Ok((plan, outcome.created))
    })?;
    if let Some(Applied { plan, outcome }) = applied {
        print_created(workspace, &plan, &outcome);
    }
    Ok(())
}

fn ask_for_kind() -> Result<Scaffold> {
    let mut names = vec![];
    let mut choices = vec![];
    for &kind in Scaffold::all() {
        names.push(kind.name());
        choices.push(choice(
            format!("{:<14}{}", kind.name(), kind.summary()),
            kind,
        ));
    }
    let missing = format!("KIND: {}", names.join(", "));
    prompt::choose("Scaffold what?", &missing, choices)
}

fn root_folder_only() -> Vec<String> {
    vec![paths::ROOT.to_owned()]
}

fn folders_to_onboard(workspace: &Workspace, args: &ScaffoldArgs) -> Result<Vec<String>> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    let members = codebase.members();
    if members.is_empty() {
        if args.has_package_flag() {
            refuse!("this project is no monorepo, so it has no packages");
        }
        return Ok(root_folder_only());
    }

    if let Some(name) = &args.package {
        return Ok(vec![find_member(&codebase, &members, name)?]);
    }
    if args.each {
        return Ok(members.into_iter().map(str::to_owned).collect());
    }
    if !prompt::has_terminal() {
        say(
            "This is a monorepo, and is onboarded whole; --package takes one member, and --each takes each.",
        );
        return Ok(root_folder_only());
    }

    let choices = extents(&codebase)
        .into_iter()
        .map(|Extent { label, folders }| choice(label, folders))
        .collect();
    // There is a terminal at this point, so no flag needs to be named in an error.
    prompt::choose("This is a monorepo. Onboard what?", "", choices)
}

/// Finds a monorepo member by its path, folder name or package name.
fn find_member(codebase: &Codebase, members: &[&str], name: &str) -> Result<String> {
    let wanted = paths::normalise(name);
    for &member in members {
        if member == wanted || paths::name(member) == wanted || codebase.name_of(member) == wanted {
            return Ok(member.to_owned());
        }
    }
    refuse!("{}", unknown("package", name, members))
}

fn print_created(workspace: &Workspace, plan: &Plan, created: &[String]) {
    for path in created {
        print_line(path);
    }
    if plan.is_empty() {
        say("Nothing to create.");
        return;
    }

    let mut summary = format!("Created {}", count(created.len(), "file"));
    for path in plan.written() {
        let name = workspace.short_name(path);
        if !created.contains(&name) {
            summary += &format!(", and edited {name}");
        }
    }
    say(&format!("{summary}; `ctx undo` reverts it."));
}
