//! `scaffold`, `refresh` and `changelog`.

use anstyle::{AnsiColor, Style};

use super::args::{ChangelogArgs, RefreshArgs, ScaffoldArgs};
use super::output::{BOLD, DIM, print_json, print_plan, print_table, print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{count, truncate};
use crate::change::Front;
use crate::codebase::Codebase;
use crate::generate::scaffold;
use crate::store::Workspace;
use crate::workflow::documents;
use crate::workflow::json::Versioned;
use crate::workflow::refresh;
use crate::workflow::refresh::readme_review::{self, Status, Verdict};
use crate::workflow::refresh::summary::{Entry, Lines, Summary};

const SECTION_COLUMNS: usize = 28;

pub fn scaffold(workspace: &Workspace, args: ScaffoldArgs) -> Result<()> {
    let kinds = scaffold::Scaffold::all();
    let ask = || {
        let options: Vec<String> = kinds
            .iter()
            .map(|kind| format!("{:<14}{}", kind.name(), kind.summary()))
            .collect();
        let names: Vec<String> = kinds.iter().map(|kind| kind.name()).collect();
        prompt::choose(
            "Scaffold what?",
            &format!("KIND: {}", names.join(", ")),
            &options,
            0,
        )
        .map(|chosen| kinds[chosen])
    };
    let kind = args.kind.map_or_else(ask, Ok)?;
    let folders = match kind {
        scaffold::Scaffold::Onboard => folders_to_onboard(workspace, &args)?,
        _ if args.each || args.package.is_some() => {
            refuse!("--package and --each are for `scaffold onboard`")
        }
        _ => vec![String::new()],
    };
    let written = args.write.run(workspace, |workspace| {
        let (plan, outcome) = documents::scaffold(workspace, kind, &folders)?;
        outcome.notes.iter().for_each(|note| say(note));
        Ok((plan, outcome.created))
    })?;
    if let Some((plan, created)) = written {
        print_verbatim(
            &created
                .iter()
                .map(|path| format!("{path}\n"))
                .collect::<String>(),
        );
        let added_to = plan
            .written()
            .map(|path| workspace.short_name(path))
            .filter(|path| !created.contains(path));
        let added_to: String = added_to
            .map(|path| format!(", and edited {path}"))
            .collect();
        say(&if plan.is_empty() {
            "Nothing to create.".into()
        } else {
            format!(
                "Created {}{added_to}; `ctx undo` reverts it.",
                count(created.len(), "file")
            )
        });
    }
    Ok(())
}

fn folders_to_onboard(workspace: &Workspace, args: &ScaffoldArgs) -> Result<Vec<String>> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    let (members, mut extents) = (codebase.members(), scaffold::extents(&codebase));
    let chosen = match &args.package {
        _ if members.is_empty() && (args.each || args.package.is_some()) => {
            refuse!("this project is no monorepo, so it has no packages")
        }
        Some(name) => {
            let is_meant = |member: &&&str| {
                [**member, paths::name(member), &codebase.name_of(member)]
                    .contains(&&*paths::join("", name))
            };
            let Some(member) = members.iter().find(is_meant) else {
                refuse!("{}", crate::config::unknown("package", name, &members))
            };
            return Ok(vec![member.to_string()]);
        }
        None if args.each || members.is_empty() => usize::from(args.each),
        None if prompt::available() => prompt::choose(
            "This is a monorepo. Onboard what?",
            "",
            &extents
                .iter()
                .map(|(label, _)| label.clone())
                .collect::<Vec<_>>(),
            0,
        )?,
        None => {
            say(
                "This is a monorepo, and is onboarded whole; --package takes one member, and --each takes each.",
            );
            0
        }
    };
    Ok(extents.swap_remove(chosen).1)
}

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

pub fn changelog(workspace: &Workspace, args: ChangelogArgs) -> Result<()> {
    args.write
        .run_once_confirmed(workspace, args.yes, "Write these entries?", |workspace| {
            let (plan, summary) = documents::changelog(workspace, args.revision.as_deref())?;
            say(&summary);
            Ok(plan)
        })
}
