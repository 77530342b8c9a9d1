//! `new`, `import`, `set`, `status` and `git`, all inherited from the original `ctx`.

use std::ffi::OsString;

use super::args::{LinkArgs, NewArgs, StatusArgs};
use super::exit;
use super::output::{print, print_json, say};
use super::prompt::{self, choice};
use crate::base::error::{Result, refuse};
use crate::base::text::{count, visible};
use crate::edit::has_index_conflicts;
use crate::git::{self, Repo, Terminal};
use crate::store::{Domain, TaskId, Workspace, check_name, plans};

/// The active domain. `None` if there is none, or if the project's settings cannot be read.
pub fn active_domain(workspace: &Workspace) -> Option<String> {
    match workspace.active() {
        Ok(Some(active)) => Some(active.domain),
        Ok(None) => None,
        Err(error) => {
            log::warn!("no domain is taken to be active: {error}");
            None
        }
    }
}

pub fn new(workspace: &Workspace, args: NewArgs) -> Result<()> {
    let mut given_name = args.task.clone();
    if given_name.is_none() && !args.name.is_empty() {
        given_name = Some(args.name.join(" "));
    }
    // Report an invalid or missing name before prompting for the domain.
    match &given_name {
        Some(name) => check_name("task", name)?,
        None => prompt::require_terminal("the task's NAME or --task")?,
    }

    let domain = domain_for_new_task(workspace, &args)?;
    let task = match given_name {
        Some(name) => name,
        None => prompt::name("task", "--task")?,
    };
    let description = args.description.unwrap_or_default();

    let id = TaskId::new(domain.name(), &task);
    let done = format!("Created {id} and made it active.");
    args.write.apply_and_say(workspace, &done, |workspace| {
        plans::new_task(workspace, &domain, &task, &description)
    })
}

fn domain_for_new_task(workspace: &Workspace, args: &NewArgs) -> Result<Domain> {
    if let Some(name) = &args.domain {
        return match workspace.store.find_domain(name) {
            Ok(_) => Ok(Domain::Existing(name.clone())),
            Err(_) if args.create_domain => Domain::empty(workspace, name),
            Err(error) => refuse!("{error}\nadd --create-domain to create it"),
        };
    }
    if args.use_current_domain {
        return Ok(Domain::Existing(workspace.require_active()?.domain));
    }
    if args.create_domain {
        return ask_for_empty_domain(workspace, "--domain");
    }
    choose_domain(
        workspace,
        Offer::AnyDomain,
        "--domain or --use-current-domain",
    )
}

/// The options that the domain prompt offers.
#[derive(Clone, Copy, PartialEq)]
enum Offer {
    AnyDomain,
    /// Leaves out "Create a new domain", because an empty domain has no task to link.
    ExistingOrCloned,
}

enum DomainChoice {
    Existing(String),
    Create,
    Clone,
}

fn choose_domain(workspace: &Workspace, offer: Offer, missing: &str) -> Result<Domain> {
    let mut choices = vec![];
    for name in workspace.store.domains()? {
        choices.push(choice(name.clone(), DomainChoice::Existing(name)));
    }
    if offer == Offer::AnyDomain {
        choices.push(choice("+ Create a new domain", DomainChoice::Create));
    }
    choices.push(choice("+ Clone a domain from git", DomainChoice::Clone));

    let active = active_domain(workspace);
    match prompt::choose_starting_at("Which domain?", missing, choices, active.as_deref())? {
        DomainChoice::Existing(name) => Ok(Domain::Existing(name)),
        DomainChoice::Create => ask_for_empty_domain(workspace, missing),
        DomainChoice::Clone => {
            let url = prompt::text("Repository URL:", missing)?;
            let proposed = git::name_from_url(&url)?;
            let name = prompt::edit_name("domain", missing, proposed)?;
            Domain::cloned(workspace, &url, Some(&name), Terminal::Interactive)
        }
    }
}

fn ask_for_empty_domain(workspace: &Workspace, missing: &str) -> Result<Domain> {
    let name = prompt::name("domain", missing)?;
    Domain::empty(workspace, &name)
}

/// Whether linking a task also makes it the active task.
#[derive(Clone, Copy)]
pub enum Linking {
    /// `import`: the task becomes active only if none is.
    Import,
    /// `set`: the task becomes active.
    Activate,
}

pub fn link(workspace: &Workspace, args: LinkArgs, linking: Linking) -> Result<()> {
    let domain = domain_to_link(workspace, &args)?;
    let mut task = args.task;
    // A domain can be cloned without linking any of its tasks.
    if task.is_none() && args.clone_from.is_none() {
        let empty_error = "that domain has no tasks; create one with `ctx new`";
        let names = domain.tasks(workspace)?;
        task = Some(prompt::choose_name("task", names, None, empty_error)?);
    }

    let name = domain.name();
    let done = match (&task, linking) {
        (None, _) => format!("Cloned {name}."),
        (Some(task), Linking::Activate) => format!("{name}/{task} is active."),
        (Some(task), Linking::Import) => format!("{name}/{task} is linked."),
    };
    let planner = |workspace: &Workspace| match (&task, linking) {
        (None, _) => plans::new_domain(workspace, &domain),
        (Some(task), Linking::Activate) => plans::activate(workspace, &domain, task),
        (Some(task), Linking::Import) => plans::import(workspace, &domain, task),
    };
    args.write.apply_and_say(workspace, &done, planner)?;

    if matches!(domain, Domain::New { .. }) {
        offer_submodules(workspace, &domain)?;
    }
    Ok(())
}

fn domain_to_link(workspace: &Workspace, args: &LinkArgs) -> Result<Domain> {
    if let Some(url) = &args.clone_from {
        return Domain::cloned(
            workspace,
            url,
            args.domain.as_deref(),
            Terminal::Interactive,
        );
    }
    if let Some(name) = &args.domain {
        return Ok(Domain::Existing(name.clone()));
    }
    if args.task.is_none() {
        return choose_domain(workspace, Offer::ExistingOrCloned, "--domain and --task");
    }
    match active_domain(workspace) {
        Some(active) => Ok(Domain::Existing(active)),
        None => choose_domain(workspace, Offer::ExistingOrCloned, "--domain"),
    }
}

/// Offers to fetch the submodules, which are empty folders after a clone.
fn offer_submodules(workspace: &Workspace, domain: &Domain) -> Result<()> {
    let Some(repo) = Repo::at(&workspace.store.root.join(domain.name())) else {
        return Ok(());
    };
    let empty_count = repo.count_empty_submodules();
    if empty_count == 0 {
        return Ok(());
    }

    let question = format!("Fetch its {} too?", count(empty_count, "submodule"));
    if prompt::confirm(&question).is_ok() {
        return repo.initialise_submodules();
    }
    say("Its submodules are empty; `ctx git submodule update --init` fetches the active task's.");
    Ok(())
}

pub fn status(workspace: &Workspace, args: StatusArgs) -> Result<()> {
    let status = workspace.status()?;
    if let Err(error) = &status.folder {
        say(&format!("warning: {error}"));
    }
    if let Some(error) = &status.git_error {
        say(&format!("warning: {error}"));
    }
    if let Some(main) = workspace.inherits_from() {
        say(&format!(
            "This work tree follows {}. `ctx set` gives it a task of its own.",
            main.display()
        ));
    }
    if args.json {
        print_json(&status.json());
        return Ok(());
    }

    print(&format!(
        "Active domain: {}\nActive task:   {}\n\n",
        visible(&status.active.domain),
        visible(status.active.task.as_deref().unwrap_or("(none)"))
    ));
    if let Some(branch) = &status.head.branch
        && let Some(remote) = &status.head.remote
    {
        print(&format!(
            "Git branch: {}\nRepo:       {}\nRemote:     {}\n",
            visible(branch),
            visible(status.repo().unwrap_or_default()),
            visible(remote)
        ));
    } else if status.git_error.is_some() {
        print("The domain's repository cannot be read.\n");
    } else {
        print("Domain is not synced to git.\n");
    }
    Ok(())
}

/// Runs git in the active task's folder and returns its exit code.
pub fn git(workspace: &Workspace, arguments: &[OsString]) -> Result<u8> {
    let id = workspace.chosen_task(None, None)?;
    let folder = workspace.store.find_task(&id)?;
    let exit_code = git::pass_through(&folder, arguments)?;

    let is_pull = arguments.first().is_some_and(|verb| verb == "pull");
    let is_failed_pull = is_pull && exit_code != exit::SUCCESS;
    if is_failed_pull && Repo::discover(&folder).is_some_and(|repo| has_index_conflicts(&repo)) {
        say(
            "Both sides added to an index. `ctx renumber` keeps both rows and renumbers yours; `ctx commit` then finishes the pull.",
        );
    }
    Ok(exit_code)
}
