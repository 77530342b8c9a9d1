//! Actions on tasks and domains.

use std::path::PathBuf;

use crate::base::error::{Result, refusal};
use crate::base::text::count;
use crate::edit;
use crate::git::{self, Repo, Terminal};
use crate::store::plans::{self, Domain};
use crate::store::{Located, TaskId, Workspace};
use crate::tui::app::App;
use crate::tui::commands::TaskCommand;
use crate::tui::dialogs::{Body, Confirm, Field, Form};
use crate::tui::screens::{Level, Selection};

pub fn run(app: &mut App, command: TaskCommand) -> Result<()> {
    let at = app.selection();
    match command {
        TaskCommand::Activate => activate(app, task(&at)?),
        TaskCommand::New if at.level == Level::Domain => new_domain(app),
        TaskCommand::New => new_task(app, &at),
        TaskCommand::Import => import(app, task(&at)?),
        TaskCommand::Drop => drop(app, &at)?,
        TaskCommand::CloneDomain => clone_domain(app),
        TaskCommand::DescribeTask => describe(app, &at)?,
    }
    Ok(())
}

fn task(at: &Selection) -> Result<TaskId> {
    at.require_place()?
        .task
        .ok_or_else(|| refusal!("That is for tasks, which are on the Context screen."))
}

/// The domain, and unless the focus is on the domains its selected task.
fn domain_or_task(at: &Selection) -> Result<(String, Option<String>)> {
    match (&at.domain, at.level) {
        (Some(domain), Level::Domain) => Ok((domain.clone(), None)),
        _ => task(at).map(|id| (id.domain, Some(id.task))),
    }
}

fn activate(app: &mut App, id: TaskId) {
    let done = format!("{id} is active.");
    let planner = move |workspace: &Workspace| {
        let plan = plans::activate(workspace, &Domain::Existing(id.domain), &id.task)?;
        Ok((plan, ()))
    };
    app.change(planner, |app, ()| app.say(done));
}

fn import(app: &mut App, id: TaskId) {
    let done = format!("{id} is linked into this project.");
    let planner = move |workspace: &Workspace| {
        let plan = plans::import(workspace, &Domain::Existing(id.domain), &id.task)?;
        Ok((plan, ()))
    };
    app.change(planner, |app, ()| app.say(done));
}

fn new_task(app: &mut App, at: &Selection) {
    let project = app
        .workspace
        .root
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .trim_start_matches(['.', '-'])
        .to_owned();
    let fields = [
        Field::new("Task", ""),
        Field::new("Domain", &at.domain.clone().unwrap_or(project)),
        Field::new("Description", "").optional(),
    ];
    let form = Form::new(
        "New task",
        "create",
        fields,
        |app, [task, domain, description]| {
            let id = TaskId::new(&domain, &task);
            let planner = move |workspace: &Workspace| {
                let domain = if workspace.store.find_domain(&domain).is_ok() {
                    Domain::Existing(domain)
                } else {
                    Domain::empty(workspace, &domain)?
                };
                Ok((
                    plans::new_task(workspace, &domain, &task, &description)?,
                    (),
                ))
            };
            app.change(planner, move |app, ()| {
                app.screens
                    .reveal(&Located::root_of(app.workspace.task(&id)), None);
                app.say(format!("Created {id} and made it active."));
            });
        },
    );
    app.open(form.with_note(
        "A domain is a git repository of related tasks. One that does not exist yet is created.",
    ));
}

fn adopt_domain(
    app: &mut App,
    prepare: impl FnOnce(&Workspace) -> Result<Domain> + Send + 'static,
) {
    let planner = |workspace: &Workspace| {
        let domain = prepare(workspace)?;
        Ok((
            plans::new_domain(workspace, &domain)?,
            domain.name().to_owned(),
        ))
    };
    app.change(planner, |app, name| {
        app.say(format!("Added the domain {name}."));
        offer_submodules(app, app.workspace.store.root.join(&name));
        app.screens.context.show_domain(name);
    });
}

/// A clone or a pull leaves new submodules as empty folders.
pub fn offer_submodules(app: &mut App, folder: PathBuf) {
    app.attempt(
        move |_| Repo::at(&folder).map(|repo| (repo.empty_submodules(), repo)),
        |app, found| {
            let Some((empty @ 1.., repo)) = found else {
                return;
            };
            let body = Body::Text(format!(
                "The domain has {} with nothing in it yet.",
                count(empty, "submodule")
            ));
            app.open(Confirm::new("Fetch the submodules?", vec![body]).on_enter(
                "fetch",
                move |app| {
                    let repo = repo.clone();
                    app.lend(
                        move |_| repo.initialise_submodules(),
                        |app, ()| app.say("Fetched the submodules."),
                    );
                },
            ));
        },
    );
}

fn new_domain(app: &mut App) {
    let create = |app: &mut App, [name]: [String; 1]| {
        adopt_domain(app, move |workspace| Domain::empty(workspace, &name))
    };
    app.open(Form::new(
        "New domain",
        "create",
        [Field::new("Name", "")],
        create,
    ));
}

fn clone_domain(app: &mut App) {
    let fields = [
        Field::new("URL", ""),
        Field::new("Name", "").or_else(|values| {
            git::name_from_url(&values[0])
                .unwrap_or_default()
                .to_owned()
        }),
    ];
    app.open(Form::new(
        "Clone a domain",
        "clone",
        fields,
        |app, [url, name]| {
            // git shows its progress, and may ask for a password.
            let clone = move |workspace: &Workspace| {
                Domain::cloned(
                    workspace,
                    &url,
                    Some(name.as_str()).filter(|name| !name.is_empty()),
                    Terminal::Shared,
                )
            };
            app.lend(clone, |app, domain| adopt_domain(app, |_| Ok(domain)));
        },
    ));
}

fn drop(app: &mut App, at: &Selection) -> Result<()> {
    match domain_or_task(at)? {
        (domain, Some(task)) => {
            let id = TaskId { domain, task };
            app.change_saying(format!("Dropped the link to {id}."), move |workspace| {
                plans::drop_task(workspace, &id)
            });
        }
        (domain, None) => {
            let body = Body::Text(format!(
                "This removes the project's links to the tasks of {domain}. The tasks stay in the store."
            ));
            app.open(
                Confirm::new(format!("Drop {domain}?"), vec![body]).on_enter("drop", move |app| {
                    let domain = domain.clone();
                    app.change_saying(
                        format!("Dropped the links to {domain}."),
                        move |workspace| plans::drop_domain(workspace, &domain),
                    );
                }),
            );
        }
    }
    Ok(())
}

pub fn delete(app: &mut App, at: &Selection) -> Result<()> {
    let doomed = domain_or_task(at)?;
    let what = doomed
        .1
        .as_ref()
        .map_or(format!("the domain {}", doomed.0), |task| {
            format!("the task {}/{task}", doomed.0)
        });
    let assess = move |workspace: &Workspace| {
        plans::delete(workspace, &doomed.0, doomed.1.as_deref(), false)?;
        Ok((
            plans::work_at_risk(workspace, &doomed.0, doomed.1.as_deref()),
            doomed,
        ))
    };
    app.work(assess, move |app, (at_risk, doomed)| {
        let body = at_risk.map(Body::Warning).into_iter().chain([Body::Text(
            "It goes to the trash, and undo restores it for 30 days.".into(),
        )]);
        app.open(Confirm::new(format!("Delete {what}?"), body.collect()).on(
            'y',
            "delete",
            move |app| {
                let (domain, task) = doomed.clone();
                app.change_saying(format!("Deleted {what}."), move |workspace| {
                    plans::delete(workspace, &domain, task.as_deref(), false)
                });
            },
        ));
    });
    Ok(())
}

pub fn describe(app: &mut App, at: &Selection) -> Result<()> {
    let (id, place) = (task(at)?, at.require_place()?);
    let title = format!("What is {} for?", id.task);
    app.attempt(
        move |workspace| workspace.store.about(&id),
        move |app, about| {
            app.open(Form::new(
                title,
                "save",
                [Field::new("Description", &about).tall(4)],
                move |app, [words]| {
                    let place = place.clone();
                    app.change_saying("Described the task.".into(), move |workspace| {
                        edit::describe(&workspace.snapshot(&place)?, "", &words)
                    });
                },
            ));
        },
    );
    Ok(())
}
