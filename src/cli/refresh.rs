//! `refresh`: updating the facts that a change affects, or reviewing the README.

use super::args::RefreshArgs;
use super::output::{BOLD, DIM, GREEN, PLAIN, YELLOW, print_json, print_plan, say, say_notes};
use super::table::{Row, cell, print_table};
use crate::base::error::Result;
use crate::base::text::truncate;
use crate::change::Front;
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use crate::workflow::refresh;
use crate::workflow::refresh::readme_review::{self, Status, Verdict};
use crate::workflow::refresh::summary::{Entry, Lines, Summary};

const SECTION_COLUMNS: usize = 28;

pub fn refresh(workspace: &Workspace, args: RefreshArgs) -> Result<()> {
    if args.audit {
        return review_readme(workspace, &args);
    }
    let dry_run = args.write.dry_run;
    let planner = |workspace: &Workspace| refresh::plan(workspace, args.revision.as_deref());
    let (plan, refreshed) = if dry_run {
        planner(workspace)?
    } else {
        workspace.change(Front::Command, planner)?
    };
    say_notes(&refreshed.report.notes);

    let line_numbers = if dry_run {
        Lines::BeforeThePlan
    } else {
        Lines::AfterThePlan
    };
    let summary = Summary::of(&refreshed, line_numbers);
    if args.json {
        print_json(&Versioned::new(summary));
        return Ok(());
    }
    if refreshed.report.findings.is_empty() {
        return Ok(());
    }

    say(&format!("Changed files: {}.", changed_topics(&summary)));
    if dry_run {
        print_plan(workspace, &plan);
        print_table(summary.review.iter().map(entry_row));
    } else {
        print_table(summary.updated.iter().chain(&summary.review).map(entry_row));
    }
    Ok(())
}

/// Lists each topic with its number of changed files, separated by commas.
fn changed_topics(summary: &Summary) -> String {
    if summary.changed.is_empty() {
        return "none".into();
    }
    let topics: Vec<String> = summary
        .changed
        .iter()
        .map(|(topic, files)| format!("{topic} {}", files.len()))
        .collect();
    topics.join(", ")
}

fn entry_row(entry: &Entry) -> Row {
    let outcome = match entry.fix {
        Some(label) => cell(GREEN, format!("done: {label}")),
        None => cell(PLAIN, entry.message),
    };
    vec![
        cell(BOLD, format!("{}:{}", entry.path, entry.line)),
        cell(DIM, truncate(entry.section, SECTION_COLUMNS)),
        outcome,
    ]
}

fn review_readme(workspace: &Workspace, args: &RefreshArgs) -> Result<()> {
    let review = readme_review::review(workspace)?;
    say_notes(&review.notes);
    if args.json {
        print_json(&Versioned::new(review));
    } else {
        print_table(review.sections.iter().map(verdict_row));
    }
    Ok(())
}

fn verdict_row(verdict: &Verdict) -> Row {
    let colour = if verdict.status == Status::Current {
        GREEN
    } else {
        YELLOW
    };
    vec![
        cell(colour, verdict.status.word()),
        cell(BOLD, &verdict.section),
        cell(PLAIN, &verdict.reason),
    ]
}
