//! Actions on a project's own documents: scaffolds, refresh, the changelog and the handover.

use std::path::PathBuf;

use ratatui::style::Style;
use ratatui::text::Line;

use super::review;
use crate::base::error::{Result, refuse};
use crate::base::text::{pad, width};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::generate::handover::scores::Axis;
use crate::generate::handover::{Handover, Language};
use crate::generate::scaffold::{self, Scaffold};
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Choice, Confirm, Field, Form, Picker};
use crate::tui::screens::Tab;
use crate::tui::shared::DriftScope;
use crate::tui::widgets::span;
use crate::workflow::documents;
use crate::workflow::handover::{self, Outcome, Request, User};
use crate::workflow::refresh::readme_review::{self, Review, Status, Verdict};

pub fn scaffold(app: &mut App) {
    let options = Scaffold::all()
        .iter()
        .map(|kind| (Choice::new(kind.name(), kind.summary()), *kind));
    app.open(Picker::of("Scaffold", options, |app, kind| {
        app.work(
            |workspace| {
                Ok(scaffold::extents(&Codebase::new(
                    workspace.project_snapshot()?,
                )))
            },
            move |app, extents| {
                if kind != Scaffold::Onboard || extents.len() == 1 {
                    return write(app, kind, vec![String::new()]);
                }
                let options = extents
                    .into_iter()
                    .map(|(label, folders)| (Choice::new(label, ""), folders));
                app.open(Picker::of("Onboard", options, move |app, folders| {
                    write(app, kind, folders)
                }));
            },
        )
    }));
}

fn write(app: &mut App, kind: Scaffold, folders: Vec<String>) {
    let planner = move |workspace: &Workspace| {
        let (plan, outcome) = documents::scaffold(workspace, kind, &folders)?;
        Ok((plan, vec![Body::Text(outcome.notes.join(" "))]))
    };
    review(app, planner, |_| ());
}

pub fn refresh(app: &mut App) {
    let field = Field::new("Branch or range", "").or_else(|_| "what is not committed".into());
    app.open(Form::new(
        "Show what a change affects",
        "show",
        [field],
        |app, [revision]| {
            app.dialogs.clear();
            app.screens.tab = Tab::Drift;
            app.screens.drift.look_through(DriftScope::Affected(
                Some(revision).filter(|revision| !revision.is_empty()),
            ));
        },
    ));
}

pub fn review_readme(app: &mut App) {
    app.work(readme_review::review, |app, Review { sections, notes }| {
        let columns = sections
            .iter()
            .map(|verdict| width(&verdict.section))
            .max()
            .unwrap_or_default()
            .min(24);
        let line = |verdict: &Verdict| {
            let style = if verdict.status == Status::Current {
                app.theme.good
            } else {
                app.theme.warning
            };
            let status = span(format!("{:<10}", verdict.status.word()), style);
            Line::from(vec![
                status,
                span(
                    pad(&verdict.section, columns.max(width(&verdict.section))) + "  ",
                    Style::new(),
                ),
                span(&verdict.reason, app.theme.dim),
            ])
        };
        let lines = sections.iter().map(line).collect();
        app.open(Confirm::new(
            "The README, by section",
            notes
                .into_iter()
                .map(Body::Warning)
                .chain([Body::Lines(lines)])
                .collect(),
        ));
    });
}

pub fn changelog(app: &mut App) {
    let planner = |workspace: &Workspace| {
        let (plan, summary) = documents::changelog(workspace, None)?;
        Ok((plan, vec![Body::Text(summary)]))
    };
    review(app, planner, |_| ());
}

/// It runs no audit, since those may need the terminal for a long time.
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
    let mut told = HandoverRemarks::default();
    match handover::prepare(workspace, &request, &mut told)? {
        Outcome::LowScores(scores) => {
            let (plan, _) = scores.roadmap()?;
            let why = "Every score must reach 17/20, so there is only a roadmap.";
            Ok((
                plan,
                vec![
                    Body::Warning(why.into()),
                    Body::Text(told.scores.join("\n")),
                ],
            ))
        }
        Outcome::Faults(faults) => refuse!("{}", faults.join("\n")),
        Outcome::Ready(ready) => {
            let mut body = vec![];
            if let Some(path) = &told.replaced {
                let name = workspace.short_name(path);
                body.push(Body::Warning(format!("This replaces {name}.")));
            }
            body.push(Body::Text([told.scores, ready.notes].concat().join("\n")));
            Ok((ready.plan, body))
        }
    }
}

/// Keeps what a handover tells on its way, for the one dialog that asks about all of it.
#[derive(Default)]
struct HandoverRemarks {
    scores: Vec<String>,
    replaced: Option<PathBuf>,
}

impl User for HandoverRemarks {
    fn show_scores(&mut self, axes: &[Axis]) {
        for axis in axes {
            self.scores
                .push(format!("{}: {}.", axis.name, axis.verdict()));
        }
    }

    fn make_way(&mut self, document: Handover) -> Result<Handover> {
        self.replaced = document.in_the_way();
        Ok(document)
    }
}
