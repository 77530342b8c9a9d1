//! `refresh`.

use super::args::RefreshArgs;
use super::output::{BOLD, DIM, print_json, print_plan, print_table, say};
use crate::base::error::Result;
use crate::base::text::truncate;
use crate::change::Front;
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use crate::workflow::refresh;
use crate::workflow::refresh::readme_review::{self, Status, Verdict};
use crate::workflow::refresh::summary::{Entry, Lines, Summary};
use anstyle::{AnsiColor, Style};

const SECTION_COLUMNS: usize = 28;

pub fn refresh(workspace: &Workspace, args: RefreshArgs) -> Result<()> {
    if args.audit {
        return review_readme(workspace, args.json);
    }
    let planner = |workspace: &Workspace| refresh::plan(workspace, args.revision.as_deref());
    let (plan, refreshed) = if args.write.dry_run {
        planner(workspace)?
    } else {
        workspace.change(Front::Command, planner)?
    };
    say_notes(&refreshed.report.notes);

    let lines = if args.write.dry_run {
        Lines::BeforeThePlan
    } else {
        Lines::AfterThePlan
    };
    let summary = Summary::of(&refreshed, lines);
    if args.json {
        print_json(&Versioned::new(summary));
        return Ok(());
    }
    if refreshed.report.findings.is_empty() {
        return Ok(());
    }

    say(&format!("Changed files: {}.", changed_topics(&summary)));
    let mut rows = vec![];
    if args.write.dry_run {
        print_plan(workspace, &plan);
    } else {
        rows.extend(summary.updated.iter().map(row));
    }
    rows.extend(summary.review.iter().map(row));
    print_table(&rows);
    Ok(())
}

fn say_notes(notes: &[String]) {
    for note in notes {
        say(&format!("note: {note}"));
    }
}

/// Each topic with its number of changed files.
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

fn row(entry: &Entry) -> Vec<(Style, String)> {
    let what = match entry.fix {
        Some(label) => (AnsiColor::Green.on_default(), format!("done: {label}")),
        None => (Style::new(), entry.message.to_owned()),
    };
    vec![
        (BOLD, format!("{}:{}", entry.path, entry.line)),
        (DIM, truncate(entry.section, SECTION_COLUMNS)),
        what,
    ]
}

fn review_readme(workspace: &Workspace, as_json: bool) -> Result<()> {
    let review = readme_review::review(workspace)?;
    say_notes(&review.notes);
    let row = |verdict: &Verdict| {
        let colour = if verdict.status == Status::Current {
            AnsiColor::Green
        } else {
            AnsiColor::Yellow
        };
        vec![
            (colour.on_default(), verdict.status.word()),
            (BOLD, verdict.section.clone()),
            (Style::new(), verdict.reason.clone()),
        ]
    };
    if as_json {
        print_json(&Versioned::new(review));
    } else {
        print_table(&review.sections.iter().map(row).collect::<Vec<_>>());
    }
    Ok(())
}
