//! The commands that the original `ctx` has too: tasks, domains and their links.

use std::ffi::OsString;

use super::args::{
    DeleteCommand, DropCommand, LinkArgs, NewArgs, WhichDomainArgs, WhichTaskArgs, WriteArgs,
};
use super::output::{print, print_json, say};
use super::prompt;
use crate::base::error::{Result, refusal};
use crate::base::text::{count, visible};
use crate::change::Plan;
use crate::edit;
use crate::git::{self, Repo, Terminal};
use crate::store::plans::{self, Domain};
use crate::store::{TaskId, Workspace};

fn active_domain(workspace: &Workspace) -> Option<String> {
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

/// Completes a task from the flags, the active domain, and what the user picks among `tasks`.
fn complete(
    workspace: &Workspace,
    which: WhichTaskArgs,
    tasks: Vec<TaskId>,
    none: &str,
) -> Result<TaskId> {
    let domain = match which
        .domain
        .or(active_domain(workspace).filter(|_| which.task.is_some()))
    {
        Some(domain) => domain,
        None => {
            prompt::require(if which.task.is_some() {
                "--domain"
            } else {
                "--task"
            })?;
            let mut domains: Vec<String> = tasks.iter().map(|id| id.domain.clone()).collect();
            domains.dedup();
            prompt::pick("domain", domains, active_domain(workspace).as_deref(), none)?
        }
    };
    let in_domain = tasks
        .into_iter()
        .filter(|id| id.domain == domain)
        .map(|id| id.task)
        .collect();
    Ok(TaskId::new(
        &domain,
        &which
            .task
            .map_or_else(|| prompt::pick("task", in_domain, None, none), Ok)?,
    ))
}

/// Asks only once the plan is known to be possible.
fn confirm_and_run(
    workspace: &Workspace,
    yes: bool,
    write: WriteArgs,
    question: impl FnOnce() -> String,
    done: &str,
    planner: impl Fn(&Workspace) -> Result<Plan>,
) -> Result<()> {
    if !yes && !write.dry_run {
        planner(workspace)?;
        prompt::confirm(&question())?;
    }
    write.run_saying(workspace, done, planner)
}

pub fn drop(workspace: &Workspace, what: DropCommand) -> Result<()> {
    const NONE: &str = "no task is linked in this project";
    match what {
        DropCommand::Task { name, which, write } => {
            let linked = workspace.links().into_iter().map(|link| link.id).collect();
            let id = complete(
                workspace,
                WhichTaskArgs {
                    task: name.or(which.task),
                    ..which
                },
                linked,
                NONE,
            )?;
            write.run_saying(
                workspace,
                &format!("Dropped the link to {id}."),
                |workspace| plans::drop_task(workspace, &id),
            )
        }
        DropCommand::Domain(WhichDomainArgs {
            name,
            domain,
            yes,
            write,
        }) => {
            let domain = name.or(domain).map_or_else(
                || prompt::pick("domain", workspace.linked_domains()?, None, NONE),
                Ok,
            )?;
            let question = || format!("Remove this project's links to {domain}?");
            confirm_and_run(
                workspace,
                yes,
                write,
                question,
                &format!("Dropped the links to {domain}."),
                |workspace| plans::drop_domain(workspace, &domain),
            )
        }
    }
}

pub fn delete(workspace: &Workspace, what: DeleteCommand) -> Result<()> {
    let (domain, task, yes, permanent, write) = match what {
        DeleteCommand::Task {
            which,
            yes,
            permanent,
            write,
        } => {
            let id = complete(
                workspace,
                which,
                workspace.store.all_tasks()?,
                "there is no task to delete",
            )?;
            (id.domain, Some(id.task), yes, permanent, write)
        }
        DeleteCommand::Domain {
            which:
                WhichDomainArgs {
                    name,
                    domain,
                    yes,
                    write,
                },
            permanent,
        } => {
            let pick = || {
                prompt::pick(
                    "domain",
                    workspace.store.domains()?,
                    None,
                    "there is no domain to delete",
                )
            };
            (
                name.or(domain).map_or_else(pick, Ok)?,
                None,
                yes,
                permanent,
                write,
            )
        }
    };
    let what = task.as_ref().map_or(format!("domain {domain}"), |task| {
        format!("task {domain}/{task}")
    });
    let question = || {
        let at_risk =
            plans::work_at_risk(workspace, &domain, task.as_deref()).map(|risk| format!(" {risk}"));
        format!(
            "Delete {what}{}?{}",
            if permanent { " for good" } else { "" },
            at_risk.unwrap_or_default()
        )
    };
    let done = format!(
        "Deleted {what}.{}",
        if permanent {
            ""
        } else {
            " `ctx undo` restores it for 30 days."
        }
    );
    confirm_and_run(workspace, yes, write, question, &done, |workspace| {
        plans::delete(workspace, &domain, task.as_deref(), permanent)
    })
}
