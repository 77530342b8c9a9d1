//! Actions on a project's own documents: scaffolds, refresh, the changelog and the handover.

use std::path::PathBuf;

use ratatui::style::Style;
use ratatui::text::Line;

use super::review;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{pad, width};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::generate::handover::scores::Axis;
use crate::generate::handover::{Handover, Language};
use crate::generate::scaffold::{self, Extent, Scaffold};
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Choice, Confirm, Field, Form, Picker};
use crate::tui::screens::Tab;
use crate::tui::shared::DriftScope;
use crate::tui::theme::Theme;
use crate::tui::widgets::span;
use crate::workflow::documents;
use crate::workflow::handover::{self, Outcome, Request, User};
use crate::workflow::refresh::readme_review::{self, Review, Status, Verdict};

const STATUS_COLUMNS: usize = 10;
/// The widest that the column of section names gets. A longer name overflows in its own row only.
const MAX_SECTION_COLUMNS: usize = 24;

pub fn scaffold(app: &mut App) {
    let options = Scaffold::all()
        .iter()
        .map(|kind| (Choice::new(kind.name(), kind.summary()), *kind));
    app.open(Picker::of("Scaffold", options, choose_folders));
}

/// Only onboarding asks which folders to cover, and only when there is a choice.
fn choose_folders(app: &mut App, kind: Scaffold) {
    let list_extents = |workspace: &Workspace| {
        let codebase = Codebase::new(workspace.project_snapshot()?);
        Ok(scaffold::extents(&codebase))
    };
    app.run_in_background(list_extents, move |app, extents| {
        if kind != Scaffold::Onboard || extents.len() == 1 {
            let whole_project = vec![paths::ROOT.to_owned()];
            review_scaffold(app, kind, whole_project);
            return;
        }
        let options = extents
            .into_iter()
            .map(|Extent { label, folders }| (Choice::new(label, ""), folders));
        app.open(Picker::of("Onboard", options, move |app, folders| {
            review_scaffold(app, kind, folders);
        }));
    });
}

fn review_scaffold(app: &mut App, kind: Scaffold, folders: Vec<String>) {
    let planner = move |workspace: &Workspace| {
        let (plan, outcome) = documents::scaffold(workspace, kind, &folders)?;
        Ok((plan, vec![Body::Text(outcome.notes.join(" "))]))
    };
    review(app, planner, |_| ());
}

/// Asks for a revision, and opens the Drift screen on the documents that its changes affect.
pub fn refresh(app: &mut App) {
    let field =
        Field::new("Branch or range", "").with_placeholder(|_| "what is not committed".into());
    let title = "Show what a change affects";
    app.open(Form::new(title, "show", [field], |app, [typed]| {
        let revision = if typed.is_empty() { None } else { Some(typed) };
        app.dialogs.clear();
        app.screens.tab = Tab::Drift;
        app.screens.drift.set_scope(DriftScope::Affected(revision));
    }));
}

pub fn review_readme(app: &mut App) {
    app.run_in_background(readme_review::review, |app, Review { sections, notes }| {
        let mut body: Vec<Body> = notes.into_iter().map(Body::Warning).collect();
        body.push(Body::Lines(verdict_lines(&sections, &app.theme)));
        app.open(Confirm::new("The README, by section", body));
    });
}

fn verdict_lines(verdicts: &[Verdict], theme: &Theme) -> Vec<Line<'static>> {
    let widest = verdicts.iter().map(|verdict| width(&verdict.section)).max();
    let columns = widest.unwrap_or_default().min(MAX_SECTION_COLUMNS);

    let mut lines = vec![];
    for Verdict {
        section,
        status,
        reason,
    } in verdicts
    {
        let style = if *status == Status::Current {
            theme.good
        } else {
            theme.warning
        };
        let name = pad(section, columns.max(width(section)));
        lines.push(Line::from(vec![
            span(format!("{:<STATUS_COLUMNS$}", status.word()), style),
            span(format!("{name}  "), Style::new()),
            span(reason, theme.dim),
        ]));
    }
    lines
}

pub fn changelog(app: &mut App) {
    let planner = |workspace: &Workspace| {
        let (plan, summary) = documents::changelog(workspace, None)?;
        Ok((plan, vec![Body::Text(summary)]))
    };
    review(app, planner, |_| ());
}

/// Asks for a language and plans the handover. Audits are skipped, because they may need the
/// terminal for a long time.
pub fn handover(app: &mut App) {
    let options = [("English", Language::En), ("Français", Language::Fr)]
        .map(|(name, language)| (Choice::new(name, language.file_name()), language));
    app.open(Picker::of("Handover in", options, |app, language| {
        let planner = move |workspace: &Workspace| plan_handover(workspace, language);
        review(app, planner, |_| ());
    }));
}

fn plan_handover(workspace: &Workspace, language: Language) -> Result<(Plan, Vec<Body>)> {
    let request = Request {
        language: Some(language),
        print_pdf: true,
        ..Request::default()
    };
    let mut remarks = HandoverRemarks::default();
    match handover::prepare(workspace, &request, &mut remarks)? {
        Outcome::LowScores(scores) => {
            let (plan, _) = scores.roadmap()?;
            let why = "Every score must reach 17/20, so there is only a roadmap.";
            let body = vec![
                Body::Warning(why.into()),
                Body::Text(remarks.scores.join("\n")),
            ];
            Ok((plan, body))
        }
        Outcome::Faults(faults) => refuse!("{}", faults.join("\n")),
        Outcome::Ready(ready) => {
            let mut body = vec![];
            if let Some(path) = &remarks.replaced {
                let name = workspace.short_name(path);
                body.push(Body::Warning(format!("This replaces {name}.")));
            }
            body.push(Body::Text(
                [remarks.scores, ready.notes].concat().join("\n"),
            ));
            Ok((ready.plan, body))
        }
    }
}

/// Collects what preparing a handover reports, so that one dialog can show all of it.
#[derive(Default)]
struct HandoverRemarks {
    scores: Vec<String>,
    /// The existing file that the handover would overwrite.
    replaced: Option<PathBuf>,
}

impl User for HandoverRemarks {
    fn show_scores(&mut self, axes: &[Axis]) {
        for axis in axes {
            self.scores
                .push(format!("{}: {}.", axis.name, axis.verdict()));
        }
    }

    fn confirm_overwrite(&mut self, document: Handover) -> Result<Handover> {
        self.replaced = document.file_to_replace();
        Ok(document)
    }
}
