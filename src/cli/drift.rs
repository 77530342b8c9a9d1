//! `check`, `fix` and `rules`.

use anstyle::Style;
use serde::Serialize;

use super::args::{CheckArgs, FindingsArgs, FixArgs, Format, WriteArgs};
use super::output::{BOLD, DIM, print, print_json, print_table, say, say_styled};
use super::progress::with_bar;
use super::{FINDINGS, SUCCESS};
use crate::base::error::Result;
use crate::base::text::{count, visible};
use crate::drift::{self, Baseline, Options, Report, Rule, Scope, Severity, report, rules};
use crate::store::{Located, Workspace};
use crate::workflow::fix::{self, Fixed, Mended, Wanted};
use crate::workflow::json::Versioned;

impl FindingsArgs {
    fn prepare(&self, workspace: &mut Workspace) -> Result<(Scope, Options)> {
        let options = Options {
            rules: self
                .rules
                .iter()
                .map(|id| rules::find(id))
                .collect::<Result<_>>()?,
            ..Options::default()
        };
        let located = match (&self.path, &self.domain, &self.task) {
            (None, None, None) => return Ok((Scope::Workspace(vec![]), options)),
            (None, domain, task) => Located::root_of(
                workspace.task(&workspace.chosen_task(domain.as_deref(), task.as_deref())?),
            ),
            (Some(path), ..) => workspace.locate_existing(path)?,
        };
        workspace.named_roots.push(located.place.dir.clone());
        Ok((Scope::Path(located), options))
    }

    /// Asking for a rule by name asks for its hints too, when hints are all it has.
    fn wants_hints(&self, options: &Options) -> bool {
        self.hints
            || (!options.rules.is_empty()
                && options
                    .rules
                    .iter()
                    .all(|rule| rule.severity == Severity::Hint))
    }
}

/// Checks, with a bar on a terminal once it takes a while.
fn check_with_progress(workspace: &Workspace, scope: &Scope, options: &Options) -> Result<Report> {
    with_bar("Checking", &options.progress, || {
        drift::check(workspace, scope, options)
    })
}

pub fn check(workspace: &mut Workspace, args: CheckArgs) -> Result<u8> {
    let (scope, options) = args.findings.prepare(workspace)?;
    if args.write_baseline {
        return write_baseline(
            workspace,
            &scope,
            Options {
                without_baseline: true,
                ..options
            },
            WriteArgs {
                dry_run: args.dry_run,
            },
        );
    }
    let options = Options {
        since: args.since,
        ..options
    };
    let (found, hints) = (
        check_with_progress(workspace, &scope, &options)?,
        args.findings.wants_hints(&options),
    );
    found
        .notes
        .iter()
        .for_each(|note| say(&format!("note: {note}")));
    match if args.json { Format::Json } else { args.format } {
        Format::Json => print_json(&report::json(&found, hints)),
        Format::Sarif => print_json(&report::sarif(&found, hints)),
        Format::Github => print(&report::github(&found, hints)),
        Format::Text => print(&format!(
            "{}{}\n",
            report::text(&found, hints),
            report::summary(&found, hints)
        )),
    }
    let failed =
        found.count(Severity::Error) > 0 || (args.strict && found.count(Severity::Warning) > 0);
    // Freeing every parsed document takes longer than printing did, and the process is about to end.
    std::mem::forget(found);
    Ok(if failed { FINDINGS } else { SUCCESS })
}

fn write_baseline(
    workspace: &Workspace,
    scope: &Scope,
    options: Options,
    write: WriteArgs,
) -> Result<u8> {
    let written = write.run(workspace, |workspace| {
        let found = check_with_progress(workspace, scope, &options)?;
        let root = found
            .sources
            .first()
            .filter(|source| source.place.task.is_none())
            .map_or(&workspace.root, |source| &source.place.dir);
        Ok((
            Baseline::write(&found, root, &options.rules)?,
            found.count(Severity::Error) + found.count(Severity::Warning),
        ))
    })?;
    written.into_iter().for_each(|(_, accepted)| {
        say(&format!(
            "{} now hides {}.",
            Baseline::FILE,
            count(accepted, "finding")
        ))
    });
    Ok(SUCCESS)
}

pub fn fix(workspace: &mut Workspace, args: FixArgs) -> Result<()> {
    let (scope, options) = args.findings.prepare(workspace)?;
    let wanted = Wanted {
        hints: args.findings.wants_hints(&options),
        mentioning: None,
    };
    let applied = args.write.run(workspace, |workspace| {
        let found = check_with_progress(workspace, &scope, &options)?;
        fix::fix(&found, &options, wanted)
    })?;
    let Some((plan, Fixed { fixed, left })) = applied else {
        return Ok(());
    };
    print(&fixed.iter().map(mended_line).collect::<String>());
    let left = if left == 0 {
        String::new()
    } else {
        format!(" Left for a person: {left}; see `ctx check`.")
    };
    say_styled(&match fixed.len() {
        0 => format!("Nothing to fix automatically.{left}"),
        fixed => format!(
            "Fixed {} in {}; `ctx undo` reverts it.{left}",
            count(fixed, "finding"),
            count(plan.written().count(), "file")
        ),
    });
    Ok(())
}

fn mended_line(mended: &Mended) -> String {
    format!(
        "{BOLD}{}:{BOLD:#} {} {DIM}(because {}){DIM:#}\n",
        visible(&mended.path),
        visible(&mended.fix),
        visible(&mended.message)
    )
}

/// What `rules --json` prints.
#[derive(Serialize)]
struct Rules {
    rules: Vec<ListedRule>,
}

#[derive(Serialize)]
struct ListedRule {
    id: &'static str,
    severity: Severity,
    summary: &'static str,
    explanation: &'static str,
}

impl ListedRule {
    fn of(rule: &Rule) -> Self {
        Self {
            id: rule.id,
            severity: rule.severity,
            summary: rule.summary,
            explanation: rule.explanation,
        }
    }
}

pub fn rules(id: Option<&str>, as_json: bool) -> Result<()> {
    let chosen: Vec<&Rule> = id.map_or(Ok(rules::ALL.to_vec()), |id| {
        rules::find(id).map(|rule| vec![rule])
    })?;
    if as_json {
        let rules = chosen.into_iter().map(ListedRule::of).collect();
        print_json(&Versioned::new(Rules { rules }));
    } else if let (Some(_), [rule]) = (id, &chosen[..]) {
        let paragraphs: Vec<String> = rule
            .explanation
            .split("\n\n")
            .map(|paragraph| crate::base::text::fill(paragraph, 80))
            .collect();
        print(&format!(
            "{BOLD}{}{BOLD:#} ({})\n{}.\n\n{}\n",
            rule.id,
            rule.severity.word(),
            rule.summary,
            paragraphs.join("\n\n")
        ));
    } else {
        let row = |rule: &&Rule| {
            vec![
                (BOLD, rule.id.to_owned()),
                (DIM, rule.severity.word().to_owned()),
                (Style::new(), rule.summary.to_owned()),
            ]
        };
        print_table(&chosen.iter().map(row).collect::<Vec<_>>());
    }
    Ok(())
}
