//! Actions that write indexes and the feature map, after showing the diff.

use super::review;
use crate::base::error::Result;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::generate::{self, Tally, WRITABLE};
use crate::store::{Located, Workspace};
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Choice, Picker};
use crate::tui::screens::Selection;
use crate::workflow::documents::{self, Mapping};
use crate::workflow::index::{Indexing, reindex};

const MAX_FLAGS_SHOWN: usize = 8;

/// In a project it first asks for the dialect, with the one in use on top.
pub fn index(app: &mut App, at: &Selection, rebuild: bool) -> Result<()> {
    let at = Located {
        place: at.require_place()?,
        path: at.folder.clone(),
    };
    let in_task = at.place.task.is_some();
    let plan = move |app: &mut App, dialect| {
        let (at, how) = (
            at.clone(),
            Indexing {
                dialect,
                rebuild,
                ..Indexing::default()
            },
        );
        review(
            app,
            move |workspace: &Workspace| reindex(workspace, &at, &how).map(explained),
            |_| (),
        );
    };
    if in_task {
        plan(app, None);
        return Ok(());
    }
    let in_use =
        |workspace: &Workspace| Ok(generate::dialect_in_use(&workspace.project_snapshot()?));
    app.work(in_use, move |app, in_use| {
        let (mut dialects, is_in_use) = (WRITABLE, |name: &str| {
            in_use.is_some_and(|own| own.name == name)
        });
        dialects.sort_by_key(|dialect| !is_in_use(dialect.name));
        let note = |dialect| {
            format!(
                "{}{}",
                generate::file_name(dialect),
                if is_in_use(dialect.name) {
                    ", in use here"
                } else {
                    ""
                }
            )
        };
        let options =
            dialects.map(|dialect| (Choice::new(dialect.name, note(dialect)), Some(dialect)));
        app.open(Picker::of("Index as", options, plan));
    });
    Ok(())
}

pub fn map(app: &mut App) {
    let planner = |workspace: &Workspace| {
        let codebase = Codebase::new(workspace.project_snapshot()?);
        documents::map(&codebase, &Mapping::default()).map(explained)
    };
    review(app, planner, |_| ());
}

fn explained((plan, tally): (Plan, Tally)) -> (Plan, Vec<Body>) {
    let flags: Vec<String> = tally
        .flagged
        .iter()
        .take(MAX_FLAGS_SHOWN)
        .map(|(path, why)| format!("{path}: {why}"))
        .collect();
    (
        plan,
        [Body::Text(tally.sentence())]
            .into_iter()
            .chain((!flags.is_empty()).then(|| Body::Warning(flags.join("\n"))))
            .collect(),
    )
}
