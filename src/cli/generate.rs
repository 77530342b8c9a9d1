//! `index` and `map`.

use super::args::{IndexArgs, MapArgs};
use super::changes::allow_writes_at;
use super::output::say;
use super::progress::with_bar;
use crate::base::error::{Result, refuse};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::generate::Tally;
use crate::index::dialect;
use crate::store::{Place, Workspace};
use crate::workflow::documents::{self, Mapping};
use crate::workflow::index::{Indexing, reindex};

pub fn index(workspace: &mut Workspace, args: IndexArgs) -> Result<()> {
    let dialect = dialect::ALL
        .into_iter()
        .find(|dialect| args.dialect.as_deref() == Some(dialect.name));
    // A dialect of projects speaks of the project, even where a task is active.
    let is_for_project = dialect.is_some_and(|dialect| !dialect.is(&dialect::NUMBERED));
    let path = args
        .path
        .or(is_for_project.then(|| workspace.root.display().to_string()));
    allow_writes_at(workspace, &args.task, path.as_deref())?;
    let (at, how) = (
        args.task.resolve(workspace, path.as_deref())?,
        Indexing {
            dialect,
            rebuild: args.rebuild,
            ..Indexing::default()
        },
    );
    args.write
        .run(workspace, |workspace| {
            with_bar("Indexing", &how.progress, || reindex(workspace, &at, &how))
        })
        .map(report)
}

pub fn map(workspace: &mut Workspace, args: MapArgs) -> Result<()> {
    let dir = args
        .path
        .map_or(workspace.root.clone(), |path| workspace.cwd.join(path));
    if !dir.is_dir() {
        refuse!("{} is not a folder", dir.display());
    }
    workspace.named_roots.push(dir.clone());
    let place = Place { dir, task: None };
    let how = Mapping {
        rebuild: args.rebuild,
        ..Mapping::default()
    };
    let planner = |workspace: &Workspace| {
        let codebase = Codebase::new(workspace.snapshot(&place)?);
        with_bar("Mapping", &how.progress, || documents::map(&codebase, &how))
    };
    args.write.run(workspace, planner).map(report)
}

fn report(outcome: Option<(Plan, Tally)>) {
    if let Some((_, tally)) = outcome {
        tally
            .flagged
            .iter()
            .for_each(|(path, why)| say(&format!("{path}: {why}")));
        say(&tally.sentence());
    }
}
