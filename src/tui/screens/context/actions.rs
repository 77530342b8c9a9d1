//! Actions on tasks and domains.

use std::path::PathBuf;

use super::DomainOrTask;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::count;
use crate::change::Plan;
use crate::edit;
use crate::git::{self, Repo, Terminal};
use crate::store::plans::{self, Disposal};
use crate::store::{Domain, Located, TaskId, Workspace};
use crate::tui::actions::review;
use crate::tui::app::App;
use crate::tui::commands::TaskCommand;
use crate::tui::dialogs::{Body, Confirm, Field, Form};
use crate::tui::screens::{Level, Selection};

const DESCRIPTION_ROWS: usize = 4;

pub fn run(app: &mut App, command: TaskCommand) -> Result<()> {
    let selection = app.selection();
    match command {
        TaskCommand::Activate => activate(app, require_task(&selection)?),
        TaskCommand::New if selection.level == Level::Domain => new_domain(app),
        TaskCommand::New => new_task(app, &selection),
        TaskCommand::Import => import(app, require_task(&selection)?),
        TaskCommand::Drop => drop_links(app, &selection)?,
        TaskCommand::CloneDomain => clone_domain(app),
        TaskCommand::Finish => toggle_finished(app, require_task(&selection)?),
        TaskCommand::DescribeTask => describe(app, &selection)?,
    }
    Ok(())
}

fn require_task(selection: &Selection) -> Result<TaskId> {
    selection
        .require_place()?
        .task
        .ok_or_else(|| refusal!("That is for tasks, which are on the Context screen."))
}

/// Returns the selected domain if the Domains pane has the focus, and otherwise the selected task.
fn domain_or_task(selection: &Selection) -> Result<DomainOrTask> {
    match (&selection.domain, selection.level) {
        (Some(domain), Level::Domain) => Ok(DomainOrTask::domain(domain.clone())),
        _ => require_task(selection).map(DomainOrTask::task),
    }
}

fn activate(app: &mut App, id: TaskId) {
    let done = format!("{id} is active.");
    let planner = move |workspace: &Workspace| {
        plans::activate(workspace, &Domain::Existing(id.domain), &id.task)
    };
    app.apply_plan(planner, |app| app.say(done));
}

fn import(app: &mut App, id: TaskId) {
    let done = format!("{id} is linked into this project.");
    let planner = move |workspace: &Workspace| {
        plans::import(workspace, &Domain::Existing(id.domain), &id.task)
    };
    app.apply_plan(planner, |app| app.say(done));
}

fn toggle_finished(app: &mut App, id: TaskId) {
    let listed = app.screens.context.listed_task();
    if listed.is_some_and(|task| task.is_finished) {
        let done = format!("Reopened {id}.");
        app.apply_and_announce(done, move |workspace| edit::reopen_task(workspace, &id));
    } else {
        let done = format!("Finished {id}.");
        app.apply_and_announce(done, move |workspace| edit::finish_task(workspace, &id));
    }
}

pub fn rename(app: &mut App, selection: &Selection) -> Result<()> {
    let old = domain_or_task(selection)?;
    let name = old.task.as_ref().unwrap_or(&old.domain);
    let title = format!("Rename {name}");
    let field = Field::new("New name", name).selected();
    let submit = move |app: &mut App, [name]: [String; 1]| review_rename(app, old.clone(), name);
    let note = "References and this project's links follow. Other projects are offered a fix.";
    app.open(Form::new(title, "review", [field], submit).with_note(note));
    Ok(())
}

fn review_rename(app: &mut App, old: DomainOrTask, name: String) {
    let renamed = match old.task {
        Some(_) => DomainOrTask::task(TaskId::new(&old.domain, &name)),
        None => DomainOrTask::domain(name.clone()),
    };
    let planner = move |workspace: &Workspace| {
        let plan = match &old.task {
            Some(task) => edit::rename_task(workspace, &TaskId::new(&old.domain, task), &name),
            None => edit::rename_domain(workspace, &old.domain, &name),
        };
        Ok((plan?, vec![]))
    };
    review(app, planner, move |app| {
        app.screens.context.select_when_listed(renamed.clone());
    });
}

/// Offers to point the project at the task that a dangling link's task has become.
pub fn follow_rename(app: &mut App, selection: &Selection) -> Result<()> {
    let gone = require_task(selection)?;
    let planner = move |workspace: &Workspace| {
        let Some(renamed) = workspace.successor_of(&gone) else {
            refuse!("Nothing shows that {gone} was renamed.");
        };
        Ok((edit::follow_task(workspace, &gone, &renamed)?, vec![]))
    };
    review(app, planner, |_| ());
    Ok(())
}

fn new_task(app: &mut App, selection: &Selection) {
    let domain = match &selection.domain {
        Some(domain) => domain.clone(),
        None => domain_named_after_project(&app.workspace),
    };
    let fields = [
        Field::new("Task", ""),
        Field::new("Domain", &domain),
        Field::new("Description", "").optional(),
    ];
    let note =
        "A domain is a git repository of related tasks. One that does not exist yet is created.";
    app.open(Form::new("New task", "create", fields, create_task).with_note(note));
}

fn domain_named_after_project(workspace: &Workspace) -> String {
    let name = workspace.root.file_name().unwrap_or_default();
    name.to_string_lossy()
        .trim_start_matches(['.', '-'])
        .to_owned()
}

fn create_task(app: &mut App, [task, domain, description]: [String; 3]) {
    let id = TaskId::new(&domain, &task);
    let planner = move |workspace: &Workspace| {
        let domain = if workspace.store.find_domain(&domain).is_ok() {
            Domain::Existing(domain)
        } else {
            Domain::empty(workspace, &domain)?
        };
        plans::new_task(workspace, &domain, &task, &description)
    };
    app.apply_plan(planner, move |app| {
        let root = Located::root_of(app.workspace.task(&id));
        app.screens.reveal(&root, None);
        app.say(format!("Created {id} and made it active."));
    });
}

/// Calls `prepare` to make a domain, adds the domain to the store, and selects it.
fn add_domain(app: &mut App, prepare: impl FnOnce(&Workspace) -> Result<Domain> + Send + 'static) {
    let planner = |workspace: &Workspace| {
        let domain = prepare(workspace)?;
        let plan = plans::new_domain(workspace, &domain)?;
        Ok((plan, domain.name().to_owned()))
    };
    app.change(planner, |app, name| {
        app.say(format!("Added the domain {name}."));
        offer_submodules(app, app.workspace.store.root.join(&name));
        app.screens.context.show_domain(name);
    });
}

/// Offers to fetch submodules, which a clone or a pull leaves as empty folders.
pub fn offer_submodules(app: &mut App, folder: PathBuf) {
    let count_empty = move |_: &Workspace| {
        let repo = Repo::at(&folder)?;
        Some((repo.count_empty_submodules(), repo))
    };
    app.try_in_background(count_empty, |app, found| {
        if let Some((empty_count, repo)) = found
            && empty_count > 0
        {
            confirm_fetch(app, repo, empty_count);
        }
    });
}

fn confirm_fetch(app: &mut App, repo: Repo, empty_count: usize) {
    let submodules = count(empty_count, "submodule");
    let body = Body::Text(format!(
        "The domain has {submodules} with nothing in it yet."
    ));
    let confirm = Confirm::new("Fetch the submodules?", vec![body]);
    app.open(confirm.on_enter("fetch", move |app| {
        let repo = repo.clone();
        let fetch = move |_: &Workspace| repo.initialise_submodules();
        app.run_with_terminal(fetch, |app, ()| app.say("Fetched the submodules."));
    }));
}

fn new_domain(app: &mut App) {
    let fields = [Field::new("Name", "")];
    app.open(Form::new("New domain", "create", fields, |app, [name]| {
        add_domain(app, move |workspace| Domain::empty(workspace, &name));
    }));
}

fn clone_domain(app: &mut App) {
    let name_from_url = |values: &[String]| {
        let url = &values[0];
        git::name_from_url(url).unwrap_or_default().to_owned()
    };
    let fields = [
        Field::new("URL", ""),
        Field::new("Name", "").with_placeholder(name_from_url),
    ];
    app.open(Form::new("Clone a domain", "clone", fields, clone_and_add));
}

fn clone_and_add(app: &mut App, [url, name]: [String; 2]) {
    let clone = move |workspace: &Workspace| {
        let name = if name.is_empty() {
            None
        } else {
            Some(name.as_str())
        };
        Domain::cloned(workspace, &url, name, Terminal::Interactive)
    };
    // git shows its progress, and may ask for a password.
    app.run_with_terminal(clone, |app, domain| add_domain(app, |_| Ok(domain)));
}

/// Removes the project's link to a task, or to all the tasks of a domain.
fn drop_links(app: &mut App, selection: &Selection) -> Result<()> {
    let DomainOrTask { domain, task } = domain_or_task(selection)?;
    match task {
        Some(task) => drop_task(app, TaskId { domain, task }),
        None => confirm_drop_domain(app, domain),
    }
    Ok(())
}

fn drop_task(app: &mut App, id: TaskId) {
    let done = format!("Dropped the link to {id}.");
    app.apply_and_announce(done, move |workspace| plans::drop_task(workspace, &id));
}

fn confirm_drop_domain(app: &mut App, domain: String) {
    let body = Body::Text(format!(
        "This removes the project's links to the tasks of {domain}. The tasks stay in the store."
    ));
    let confirm = Confirm::new(format!("Drop {domain}?"), vec![body]);
    app.open(confirm.on_enter("drop", move |app| {
        let domain = domain.clone();
        let done = format!("Dropped the links to {domain}.");
        app.apply_and_announce(done, move |workspace| {
            plans::drop_domain(workspace, &domain)
        });
    }));
}

pub fn delete(app: &mut App, selection: &Selection) -> Result<()> {
    let target = domain_or_task(selection)?;
    let assess = move |workspace: &Workspace| {
        // Plan first, so that the user is not asked to confirm a deletion that would be refused.
        plan_deletion(workspace, &target)?;
        let at_risk = plans::work_at_risk(workspace, &target.domain, target.task.as_deref());
        Ok((target, at_risk))
    };
    app.run_in_background(assess, |app, (target, at_risk)| {
        confirm_delete(app, target, at_risk);
    });
    Ok(())
}

fn plan_deletion(workspace: &Workspace, target: &DomainOrTask) -> Result<Plan> {
    plans::delete(
        workspace,
        &target.domain,
        target.task.as_deref(),
        Disposal::Trash,
    )
}

fn confirm_delete(app: &mut App, target: DomainOrTask, work_at_risk: Option<String>) {
    let what = match &target.task {
        Some(task) => format!("the task {}/{task}", target.domain),
        None => format!("the domain {}", target.domain),
    };
    let mut body = vec![];
    if let Some(warning) = work_at_risk {
        body.push(Body::Warning(warning));
    }
    body.push(Body::Text(
        "It goes to the trash, and undo restores it for 30 days.".into(),
    ));

    let confirm = Confirm::new(format!("Delete {what}?"), body);
    app.open(confirm.on('y', "delete", move |app| {
        let target = target.clone();
        let done = format!("Deleted {what}.");
        app.apply_and_announce(done, move |workspace| plan_deletion(workspace, &target));
    }));
}

pub fn describe(app: &mut App, selection: &Selection) -> Result<()> {
    let id = require_task(selection)?;
    let place = selection.require_place()?;
    let title = format!("What is {} for?", id.task);

    let save = move |app: &mut App, [words]: [String; 1]| {
        let place = place.clone();
        app.apply_and_announce("Described the task.".into(), move |workspace| {
            edit::describe(&workspace.snapshot(&place)?, paths::ROOT, &words)
        });
    };
    let read_about = move |workspace: &Workspace| workspace.store.about(&workspace.guard(), &id);
    app.try_in_background(read_about, move |app, about| {
        let field = Field::new("Description", &about).with_rows(DESCRIPTION_ROWS);
        app.open(Form::new(title, "save", [field], save));
    });
    Ok(())
}
