//! Writing the feature map, after showing the diff.

use super::review;
use crate::base::file_note::FileNote;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::generate::Tally;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::Body;
use crate::workflow::documents::{self, MapOptions};

const MAX_FLAGS_SHOWN: usize = 8;

pub fn map(app: &mut App) {
    let planner = |workspace: &Workspace| {
        let codebase = Codebase::new(workspace.project_snapshot()?);
        documents::map(&codebase, &MapOptions::default()).map(with_summary)
    };
    review(app, planner, |_| ());
}

/// Turns a generator's tally into the summary that is shown above the plan's diff.
pub fn with_summary((plan, tally): (Plan, Tally)) -> (Plan, Vec<Body>) {
    let flags: Vec<String> = tally
        .flagged
        .iter()
        .take(MAX_FLAGS_SHOWN)
        .map(|FileNote { path, sentence }| format!("{path}: {sentence}"))
        .collect();
    let mut body = vec![Body::Text(tally.sentence())];
    if !flags.is_empty() {
        body.push(Body::Warning(flags.join("\n")));
    }
    (plan, body)
}
