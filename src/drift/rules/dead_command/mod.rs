//! A package script, make target, recipe, task or slash command that the project does not define.

mod doubt;
mod history;
mod request;
mod session;
mod shell;
mod slash;

use indoc::indoc;

use self::history::{Definition, Inquiry};
use self::request::Request;
use self::session::{Command, Session};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, closest_match};
use crate::codebase::Lookup;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::verdict::{Account, Standing, Verdict, Weight};
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule {
    id: "dead-command",
    severity: Severity::Warning,
    summary: "A script, target, task or slash command is not defined",
    explanation: "An agent that is told to run it gets an error, and then guesses.\n\n\
        Commands of npm, pnpm, Yarn, Bun, make, just, Task and mise are read in code spans and shell blocks, \
        following `cd` and options such as `--filter` and `-C`. One that was defined when its line was written \
        is reported in any document but a record of the past or a template. One that never was is reported only in an index, \
        a guide, an instruction file or a page beside it that it names, when it is sure to fail and nothing points to another project. \
        A slash command is reported when its skill or command file was there, and is gone.\n\n\
        There is no automatic fix. The script that took its place, or the nearest name, is offered.",
    example: Example {
        script: indoc! {"
            echo 'Run `make lint` before you commit.' > AGENTS.md
            echo 'check:' > Makefile
        "},
        finding: "AGENTS.md:1:11: warning[dead-command] Makefile has no target lint",
    },
    check: Check::Document(check),
    judges_claims: true,
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if matches!(checked.genre, Genre::Historical | Genre::Template) {
        return vec![];
    }
    let mut findings = slash::check(checked);
    for command in Session::new(checked).commands() {
        match check_command(checked, &command) {
            Ok(found) => findings.extend(found),
            Err(error) => checked.snapshot.note_history_gap(&error),
        }
    }
    // "`npm start` or `yarn start`" is one mistake.
    findings.dedup_by(|a, b| a.message == b.message && a.line() == b.line());
    findings
        .into_iter()
        .map(|finding| checked.doubt_if_left_alone(finding))
        .collect()
}

fn check_command(checked: &CheckedFile, command: &Command) -> Result<Vec<Finding>> {
    let manifests = checked.codebase.manifests(command.tool);
    let mut failing = vec![];
    for request in Request::all_of(checked, command) {
        match manifests.look_up(&request.starts, &request.call)? {
            Lookup::Defined(_) | Lookup::MayRun => {}
            Lookup::NoManifest => failing.push((request, None, false)),
            Lookup::Missing {
                manifest,
                is_certain,
            } => failing.push((request, Some(manifest), is_certain)),
        }
    }

    // Several unknown words after "make" are more likely a sentence than goals.
    let is_alone = failing.len() == 1;
    let mut findings = vec![];
    for (request, manifest, is_certain) in &failing {
        let inquiry = Inquiry { checked, request };
        if manifest.is_none() && !inquiry.ever_had_a_manifest() {
            continue;
        }
        let verdict = inquiry.verdict();
        if let Some(then) = &verdict.meant
            && doubt::is_generated_now(checked, &then.manifest)
        {
            continue;
        }
        let is_reported = match (verdict.standing, manifest) {
            (Standing::Held, _) => !doubt::is_coincidence(checked, command, request),
            (Standing::Reworded | Standing::CameTrue | Standing::Known, _) => {
                checked.genre.is_current() && !doubt::is_excused(checked.doc, &request.span)
            }
            (Standing::Never | Standing::NoHistory, None) => false,
            (Standing::Never | Standing::NoHistory, Some(manifest)) => {
                *is_certain && is_alone && doubt::is_stated(checked, command, request, manifest)
            }
        };
        if is_reported
            && !may_mean_another_manifest(&inquiry, manifest.as_deref(), verdict.standing)?
        {
            findings.push(finding(&inquiry, manifest.as_deref(), &verdict)?);
        }
    }
    Ok(findings)
}

/// Whether another manifest has the script, and the document may be speaking of that one.
fn may_mean_another_manifest(
    inquiry: &Inquiry,
    manifest: Option<&str>,
    standing: Standing,
) -> Result<bool> {
    let Inquiry { checked, request } = *inquiry;
    if request.is_pinned {
        return Ok(false);
    }
    let manifests = checked.codebase.manifests(request.tool);
    let folders = manifests.folders_defining(request.call.name)?;
    if doubt::names_a_folder(checked.doc, &request.span, &folders) {
        return Ok(true);
    }
    let home = manifest.map_or(paths::ROOT, paths::parent);
    let is_below = |folder: &String| paths::within(folder, home).is_some();
    Ok(standing != Standing::Held && folders.iter().any(is_below))
}

/// `manifest` is the one that the command reads now, if any is left.
fn finding(
    inquiry: &Inquiry,
    manifest: Option<&str>,
    verdict: &Verdict<Definition>,
) -> Result<Finding> {
    let Inquiry { checked, request } = *inquiry;
    let name = request.call.name;
    let noun = request.tool.noun();
    let former = verdict.meant.as_ref().map(|then| then.manifest.as_str());
    let remaining = former.filter(|path| checked.snapshot.tree.exists(path));
    let manifest = remaining.or(manifest);
    let former = former.or(manifest).unwrap_or_default();

    let message = match manifest {
        Some(manifest) => format!("{manifest} has no {noun} {name}"),
        None => format!("{former} is gone, and with it the {noun} {name}"),
    };
    let account = Account {
        held: format!("{former} had the {noun} {name}"),
        broke: "removed it".to_owned(),
        fails: format!("{} finds no {noun} {name}", request.call.program),
    };
    let mut finding = checked.finding(&RULE, request.span.clone(), name, message);
    if let Some(manifest) = manifest
        && let Some(other) = replacement(inquiry, manifest, verdict)?
    {
        let edit = Edit::replace(request.span.clone(), &other);
        finding = finding.offer(format!("Write {other}"), Some(vec![edit]));
    }
    Ok(finding.judged(verdict, Weight::Stated, &account))
}

/// The script that took the missing one's place, or else the one with the nearest name.
fn replacement(
    inquiry: &Inquiry,
    manifest: &str,
    verdict: &Verdict<Definition>,
) -> Result<Option<String>> {
    let Inquiry { checked, request } = *inquiry;
    let scripts = checked.codebase.manifests(request.tool).scripts(manifest)?;
    let mut successor = None;
    if let Some(removal) = &verdict.broken_by {
        successor = inquiry
            .successor(manifest, removal)
            .unwrap_or_else(|error| {
                checked.snapshot.note_history_gap(&error);
                None
            });
    }
    let names = scripts.defined.iter().map(|script| script.name.as_str());
    let replacement = successor
        .filter(|name| scripts.get(name).is_some())
        .or_else(|| closest_match(request.call.name, names).map(str::to_owned));
    // `npm test` needs no `run`, but the name that replaces it would.
    Ok(replacement.filter(|_| request.call.takes_any_name))
}
