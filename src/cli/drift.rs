//! `check`, `fix` and `rules`.

use serde::Serialize;

use super::apply::Applied;
use super::args::{CheckArgs, FindingsArgs, FixArgs, Format, RulesArgs, WriteArgs};
use super::exit;
use super::output::{BOLD, DIM, PLAIN, columns, print, print_json, say, say_notes, say_styled};
use super::progress::with_bar;
use super::table::{Row, cell, print_table};
use crate::base::error::Result;
use crate::base::text::{count, fill, visible};
use crate::drift::{self, Baseline, Options, Report, Rule, Scope, Severity, report, rules};
use crate::store::{Located, Workspace};
use crate::workflow::fix::{self, FixedFinding, Wanted};
use crate::workflow::json::Versioned;

const EXPLANATION_COLUMNS: usize = 80;

impl FindingsArgs {
    fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        for id in &self.rules {
            options.rules.push(rules::find(id)?);
        }
        Ok(options)
    }

    /// Resolves the scope to check, and allows writes there even if it is in another project.
    fn scope(&self, workspace: &mut Workspace) -> Result<Scope> {
        let mut all = vec![];
        for path in &self.paths {
            all.push(workspace.locate_existing(path)?);
        }
        if self.domain.is_some() || self.task.is_some() {
            let id = workspace.chosen_task(self.domain.as_deref(), self.task.as_deref())?;
            all.push(Located::root_of(workspace.task(&id)));
        }
        if all.is_empty() {
            return Ok(Scope::Workspace(vec![]));
        }
        for located in &all {
            if !workspace.named_roots.contains(&located.place.dir) {
                workspace.named_roots.push(located.place.dir.clone());
            }
        }
        Ok(Scope::Paths(all))
    }

    /// Hints are shown with `--hints`, or when every `--rule` names a hint-level rule.
    fn wants_hints(&self, options: &Options) -> bool {
        let named = &options.rules;
        let are_all_hints = named.iter().all(|rule| rule.severity == Severity::Hint);
        self.hints || (!named.is_empty() && are_all_hints)
    }
}

/// Runs the check, showing a progress bar if it is slow.
fn check_with_progress(workspace: &Workspace, scope: &Scope, options: &Options) -> Result<Report> {
    with_bar("Checking", &options.progress, || {
        drift::check(workspace, scope, options)
    })
}

pub fn check(workspace: &mut Workspace, args: CheckArgs) -> Result<u8> {
    let mut options = args.findings.options()?;
    let scope = args.findings.scope(workspace)?;
    if args.write_baseline {
        options.without_baseline = true;
        let write = WriteArgs {
            dry_run: args.dry_run,
        };
        write_baseline(workspace, &scope, &options, write)?;
        return Ok(exit::SUCCESS);
    }

    options.since = args.since;
    options.only_prints = true;
    let found = check_with_progress(workspace, &scope, &options)?;

    say_notes(&found.notes);
    let include_hints = args.findings.wants_hints(&options);
    let format = if args.json { Format::Json } else { args.format };
    // The text report has these itself. The others usually go to a file that nobody is watching.
    if !matches!(format, Format::Text) {
        say_warnings(&found.history_errors);
    }
    match format {
        Format::Json => print_json(&report::json(&found, include_hints)),
        Format::Sarif => print_json(&report::sarif(&found, include_hints)),
        Format::Github => print(&report::github(&found, include_hints)),
        Format::Text => {
            let findings = report::text(&found, include_hints, columns());
            let summary = report::summary(&found, include_hints);
            print(&format!("{findings}{summary}\n"));
        }
    }

    let has_errors = found.count(Severity::Error) > 0;
    let has_warnings = found.count(Severity::Warning) > 0 || !found.history_errors.is_empty();
    // Skip freeing the parsed documents: it is slow, and the process is about to exit.
    std::mem::forget(found);
    if has_errors || (args.strict && has_warnings) {
        return Ok(exit::FINDINGS);
    }
    Ok(exit::SUCCESS)
}

fn say_warnings(warnings: &[String]) {
    for warning in warnings {
        say(&format!("warning: {warning}"));
    }
}

fn write_baseline(
    workspace: &Workspace,
    scope: &Scope,
    options: &Options,
    write: WriteArgs,
) -> Result<()> {
    let applied = write.apply(workspace, |workspace| {
        let found = check_with_progress(workspace, scope, options)?;
        // The baseline goes in the checked project, which may not be the current one.
        let root = match found.sources.first() {
            Some(source) if source.place.task.is_none() => &source.place.dir,
            _ => &workspace.root,
        };
        let guard = workspace.guard().including(root);
        let plan = Baseline::plan_write(&guard, &found, root, &options.rules)?;
        let hidden = found.count(Severity::Error) + found.count(Severity::Warning);
        Ok((plan, hidden))
    })?;

    if let Some(applied) = applied {
        let hidden = count(applied.outcome, "finding");
        say(&format!("{} now hides {hidden}.", Baseline::FILE));
    }
    Ok(())
}

pub fn fix(workspace: &mut Workspace, args: FixArgs) -> Result<()> {
    let options = args.findings.options()?;
    let scope = args.findings.scope(workspace)?;
    let wanted = Wanted {
        include_hints: args.findings.wants_hints(&options),
        accepted: &args.accept,
        ..Wanted::default()
    };
    let applied = args.write.apply(workspace, |workspace| {
        let found = check_with_progress(workspace, &scope, &options)?;
        say_notes(&found.notes);
        say_warnings(&found.history_errors);
        fix::fix(&found, &options, wanted)
    })?;
    let Some(Applied { plan, outcome }) = applied else {
        return Ok(());
    };

    let lines: String = outcome.fixed.iter().map(fixed_line).collect();
    print(&lines);

    let mut summary = if outcome.fixed.is_empty() {
        "Nothing to fix automatically.".to_owned()
    } else {
        let findings = count(outcome.fixed.len(), "finding");
        let files = count(plan.written().count(), "file");
        format!("Fixed {findings} in {files}; `ctx undo` reverts it.")
    };
    if outcome.left > 0 {
        summary += &format!(" Left for a person: {}; see `ctx check`.", outcome.left);
    }
    say_styled(&summary);
    Ok(())
}

fn fixed_line(fixed: &FixedFinding) -> String {
    format!(
        "{BOLD}{}:{BOLD:#} {} {DIM}(because {}){DIM:#}\n",
        visible(&fixed.path),
        visible(&fixed.fix),
        visible(&fixed.message)
    )
}

/// The output of `rules --json`.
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

pub fn rules(args: RulesArgs) -> Result<()> {
    let named = args.id.as_deref().map(rules::find).transpose()?;
    match named {
        Some(rule) if args.json => print_rules_json(&[rule]),
        Some(rule) => explain(rule),
        None if args.json => print_rules_json(rules::ALL),
        None => print_table(rules::ALL.iter().copied().map(rule_row)),
    }
    Ok(())
}

fn print_rules_json(rules: &[&Rule]) {
    let rules = rules.iter().copied().map(ListedRule::of).collect();
    print_json(&Versioned::new(Rules { rules }));
}

fn explain(rule: &Rule) {
    let paragraphs: Vec<String> = rule
        .explanation
        .split("\n\n")
        .map(|paragraph| fill(paragraph, EXPLANATION_COLUMNS))
        .collect();
    print(&format!(
        "{BOLD}{}{BOLD:#} ({})\n{}.\n\n{}\n\n{BOLD}Example{BOLD:#}, in an empty repository:\n\n{}",
        rule.id,
        rule.severity.word(),
        rule.summary,
        paragraphs.join("\n\n"),
        rule.example_text()
    ));
}

fn rule_row(rule: &Rule) -> Row {
    vec![
        cell(BOLD, rule.id),
        cell(DIM, rule.severity.word()),
        cell(PLAIN, rule.summary),
    ]
}
