//! The commands that the original `ctx` has too: tasks, domains and their links.

use std::ffi::OsString;

use super::args::{LinkArgs, NewArgs};
use super::output::{print, print_json, say};
use super::prompt;
use crate::base::error::{Result, refusal};
use crate::base::text::{count, visible};
use crate::edit;
use crate::git::{self, Repo, Terminal};
use crate::store::plans::{self, Domain};
use crate::store::{TaskId, Workspace};

pub fn active_domain(workspace: &Workspace) -> Option<String> {
    workspace
        .active()
        .ok()
        .flatten()
        .map(|active| active.domain)
}

pub fn new(workspace: &Workspace, args: NewArgs) -> Result<()> {
    let named = args
        .task
        .or((!args.name.is_empty()).then(|| args.name.join(" ")));
    match &named {
        Some(name) => crate::store::check_name("task", name)?,
        None => prompt::require("the task's NAME or --task")?,
    }
    let domain = match args.domain {
        Some(name) if workspace.store.find_domain(&name).is_ok() => Domain::Existing(name),
        Some(name) if args.create_domain => Domain::empty(workspace, &name)?,
        Some(name) => {
            return workspace
                .store
                .find_domain(&name)
                .map(std::mem::drop)
                .map_err(|error| refusal!("{error}\nadd --create-domain to create it"));
        }
        None if args.use_current_domain => Domain::Existing(workspace.require_active()?.domain),
        None if args.create_domain => {
            Domain::empty(workspace, &prompt::name("domain", "--domain", "")?)?
        }
        None => choose_domain(workspace, true, "--domain or --use-current-domain")?,
    };
    let task = named.map_or_else(|| prompt::name("task", "--task", ""), Ok)?;
    let done = format!(
        "Created {} and made it active.",
        TaskId::new(domain.name(), &task)
    );
    args.write.run_saying(workspace, &done, |workspace| {
        plans::new_task(
            workspace,
            &domain,
            &task,
            &args.description.unwrap_or_default(),
        )
    })
}

/// Offers the store's domains, a clone, and with `offer_new` an empty one.
fn choose_domain(workspace: &Workspace, offer_new: bool, missing: &str) -> Result<Domain> {
    let mut domains = workspace.store.domains()?;
    let start = active_domain(workspace)
        .and_then(|active| domains.iter().position(|domain| *domain == active));
    let ways = ["+ Create a new domain", "+ Clone a domain from git"];
    let options: Vec<String> = domains
        .iter()
        .cloned()
        .chain(
            ways.into_iter()
                .skip(usize::from(!offer_new))
                .map(String::from),
        )
        .collect();
    match prompt::choose(
        "Which domain?",
        missing,
        &options,
        start.unwrap_or_default(),
    )? {
        chosen if chosen < domains.len() => Ok(Domain::Existing(domains.swap_remove(chosen))),
        chosen if chosen + 1 < options.len() => {
            Domain::empty(workspace, &prompt::name("domain", missing, "")?)
        }
        _ => {
            let url = prompt::text("Repository URL:", missing, "")?;
            let name = prompt::name("domain", missing, git::name_from_url(&url)?)?;
            Domain::cloned(workspace, &url, Some(&name), Terminal::Shared)
        }
    }
}

/// `set` with `activate`, and `import` without.
pub fn link(workspace: &Workspace, args: LinkArgs, activate: bool) -> Result<()> {
    let domain = match (&args.clone_from, args.domain) {
        (Some(url), name) => Domain::cloned(workspace, url, name.as_deref(), Terminal::Shared)?,
        (None, Some(name)) => Domain::Existing(name),
        (None, None) => match active_domain(workspace).filter(|_| args.task.is_some()) {
            Some(active) => Domain::Existing(active),
            None => choose_domain(
                workspace,
                false,
                if args.task.is_some() {
                    "--domain"
                } else {
                    "--domain and --task"
                },
            )?,
        },
    };
    let task = match args.task {
        None if args.clone_from.is_none() => Some(prompt::pick(
            "task",
            domain.tasks(workspace)?,
            None,
            "that domain has no tasks; create one with `ctx new`",
        )?),
        named => named,
    };
    let name = domain.name();
    match (task, activate) {
        (None, _) => args
            .write
            .run_saying(workspace, &format!("Cloned {name}."), |workspace| {
                plans::new_domain(workspace, &domain)
            }),
        (Some(task), true) => args.write.run_saying(
            workspace,
            &format!("{name}/{task} is active."),
            |workspace| plans::activate(workspace, &domain, &task),
        ),
        (Some(task), false) => args.write.run_saying(
            workspace,
            &format!("{name}/{task} is linked."),
            |workspace| plans::import(workspace, &domain, &task),
        ),
    }?;
    offer_submodules(workspace, &domain)
}

/// A fresh clone has its submodules as empty folders.
fn offer_submodules(workspace: &Workspace, domain: &Domain) -> Result<()> {
    let cloned = Repo::at(&workspace.store.root.join(domain.name()))
        .filter(|_| matches!(domain, Domain::New { .. }));
    let Some((empty @ 1.., repo)) = cloned.map(|repo| (repo.empty_submodules(), repo)) else {
        return Ok(());
    };
    if prompt::confirm(&format!("Fetch its {} too?", count(empty, "submodule"))).is_ok() {
        return repo.initialise_submodules();
    }
    say("Its submodules are empty; `ctx git submodule update --init` fetches the active task's.");
    Ok(())
}

pub fn status(workspace: &Workspace, as_json: bool) -> Result<()> {
    let status = workspace.status()?;
    if let Err(error) = &status.folder {
        say(&format!("warning: {error}"));
    }
    if as_json {
        print_json(&status.json());
        return Ok(());
    }
    let (active, head, repo) = (&status.active, &status.head, status.repo());
    print(&format!(
        "Active domain: {}\nActive task:   {}\n\n",
        visible(&active.domain),
        visible(active.task.as_deref().unwrap_or("(none)"))
    ));
    print(&match (&head.branch, &head.remote) {
        (Some(branch), Some(remote)) => {
            format!(
                "Git branch: {}\nRepo:       {}\nRemote:     {}\n",
                visible(branch),
                visible(repo.unwrap_or_default()),
                visible(remote)
            )
        }
        _ => "Domain is not synced to git.\n".into(),
    });
    Ok(())
}

pub fn git(workspace: &Workspace, arguments: &[OsString]) -> Result<u8> {
    let folder = workspace
        .store
        .find_task(&workspace.chosen_task(None, None)?)?;
    let exit_code = git::pass_through(&folder, arguments)?;
    let pulled = Repo::discover(&folder)
        .filter(|_| exit_code != 0 && arguments.first().is_some_and(|verb| verb == "pull"));
    if pulled.is_some_and(|repo| edit::has_index_conflicts(&repo)) {
        say(
            "Both sides added to an index. `ctx renumber` keeps both rows and renumbers yours; `ctx commit` then finishes the pull.",
        );
    }
    Ok(exit_code)
}
