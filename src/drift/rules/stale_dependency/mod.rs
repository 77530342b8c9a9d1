//! A package that the project depended on when its line was written, and does not now.

mod mention;

use std::cell::OnceCell;
use std::collections::HashSet;

use indoc::indoc;

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Span, identifiers};
use crate::classify::stack;
use crate::codebase::profile::{Declared, Departure};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::verdict::{self, Account, Weight};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Layer, Past, first_where, links};

pub static RULE: Rule = Rule {
    id: "stale-dependency",
    severity: Severity::Warning,
    summary: "A named package is no longer a dependency",
    explanation: "An agent that trusts the line imports or runs a package that is not installed, or adds it back.\n\n\
        A package is reported when a manifest had it as the line was written, no manifest has it now, and no code or \
        configuration still names it. It must stand alone in a code span, be run by a command, or have a \
        distinctive name, as Jest does. Instructions, guides and pages for contributors are read. A sentence about the \
        past, a comparison or the reader's own choice is not. This needs the whole history, so a shallow or partial \
        clone gives none. Of a manifest with many versions only some are read, so a package that was soon dropped \
        again may be missed.\n\n\
        There is no automatic fix. If the commit that dropped the package added one in its place, that is offered.",
    example: Example {
        script: indoc! {r#"
            echo 'Requests go through `axios`.' > AGENTS.md
            echo '{"dependencies": {"axios": "2"}}' > package.json
            git add . && git commit -qm Start
            echo '{"dependencies": {"ky": "1"}}' > package.json && git commit -qam Swap
        "#},
        finding: "AGENTS.md:1:22: warning[stale-dependency] axios is no longer a dependency",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// The project's vocabulary has no shorter name, so it cannot say that one is out of use.
const MIN_NAME_BYTES: usize = 4;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let is_read = checked.genre.is_current()
        || (checked.genre == Genre::Other && stack::is_for_contributors(&checked.file.path));
    if !is_read || checked.snapshot.layer != Layer::Project {
        return vec![];
    }
    // A README inside a site is a chapter for users, who install what they like.
    let is_chapter = checked.genre == Genre::Guide
        && !stack::is_for_contributors(&checked.file.path)
        && links::site_of(checked.snapshot, &checked.file.path)
            .is_some_and(|site| !site.root.is_empty() && site.root != checked.folder());
    if is_chapter {
        return vec![];
    }
    let Some(departures) = checked.codebase.departures() else {
        return vec![];
    };
    let mut lines = HashSet::new();
    let mut findings = vec![];
    for (span, departure) in departures.in_text(checked.doc.source()) {
        if let Some(span) = mention::at(checked, span, &departure.name)
            && !is_still_used(checked, &departure.name)
            && (checked.genre == Genre::Context
                || !is_run_on_demand(checked.doc.source(), &departure.name))
            && lines.insert((checked.doc.lines.line(span.start), &departure.name))
            && let Some(finding) = report(checked, &span, departure)
        {
            findings.push(checked.doubt_if_left_alone(finding));
        }
    }
    findings
}

/// Code may import a package that another brings along, and CI may install a tool itself.
fn is_still_used(checked: &CheckedFile, package: &str) -> bool {
    identifiers(stack::short_name(package))
        .filter(|part| part.len() >= MIN_NAME_BYTES)
        .all(|part| checked.codebase.has_name(part))
}

/// These fetch a package themselves, so a guide may use one that is no dependency.
fn is_run_on_demand(document: &str, package: &str) -> bool {
    let runners = ["npx", "npx -y", "bunx", "dlx", "uvx", "pipx run"];
    runners
        .iter()
        .any(|runner| document.contains(&format!("{runner} {package}")))
}

fn report(checked: &CheckedFile, span: &Span, departure: &Departure) -> Option<Finding> {
    let name = &departure.name;
    let manifests = manifests_for(checked, departure);
    if manifests.is_empty() {
        return None;
    }
    let holder = |past: &Past| {
        past.remember(("depends on", name, &manifests), || {
            holder_at(past, &manifests, name)
        })
    };
    let removal = |then: &Past<'_>| -> Result<Option<u32>> {
        let changes = then.later_changes(&manifests);
        let position = first_where(&changes, |past| Ok(holder(past)?.is_none()))?;
        Ok(changes.get(position).map(|past| past.position))
    };
    let successor = OnceCell::new();
    let verdict = verdict::ask(checked, span, holder, |then, manifest: &String| {
        let Some(position) = removal(then)? else {
            return Ok(None);
        };
        let after = then.at(position);
        let next = after.remember(("successor", manifest, name), || {
            successor_at(checked, &after, manifest)
        })?;
        successor.get_or_init(|| next);
        Ok(Some(after.commit().clone()))
    });
    if !verdict.is_drift() {
        return None;
    }

    let account = Account {
        held: format!("{} had it", verdict.meant.as_ref()?),
        broke: "took it out".into(),
        fails: "No manifest has it".into(),
    };
    let written = checked.doc.slice(span);
    let message = format!("{written} is no longer a dependency");
    let finding = checked
        .finding(&RULE, span.clone(), written, message)
        .judged(&verdict, Weight::Guessed, &account);
    let mut now = checked.codebase.declarations().files.iter();
    match successor.into_inner().flatten() {
        Some(next) if now.any(|(_, declared)| declared.depends_on(&next)) => {
            let edit = Edit::replace(span.clone(), &next);
            Some(finding.offer(format!("Write {next}"), Some(vec![edit])))
        }
        _ => Some(finding),
    }
}

/// The manifests that the document may speak of: those above it and below it, but not a sibling package's.
fn manifests_for(checked: &CheckedFile, departure: &Departure) -> Vec<String> {
    let folder = checked.folder();
    let is_in_a_package = checked
        .codebase
        .declarations()
        .files
        .iter()
        .any(|(path, _)| {
            let home = paths::parent(path);
            !home.is_empty() && paths::within(&checked.file.path, home).is_some()
        });
    let is_related = |manifest: &&String| {
        !is_in_a_package
            || paths::within(manifest, folder).is_some()
            || paths::within(&checked.file.path, paths::parent(manifest)).is_some()
    };
    departure
        .manifests
        .iter()
        .filter(is_related)
        .cloned()
        .collect()
}

fn holder_at(past: &Past, manifests: &[String], name: &str) -> Result<Option<String>> {
    for path in manifests {
        if Declared::at(past, path)?.is_some_and(|declared| declared.depends_on(name)) {
            return Ok(Some(path.clone()));
        }
    }
    Ok(None)
}

/// The package that a commit added, if it swapped just one for another.
fn successor_at(checked: &CheckedFile, after: &Past, manifest: &str) -> Result<Option<String>> {
    let touches = after.history.touches(&checked.snapshot.repo_path(manifest));
    let Some(earlier) = touches.iter().rfind(|touch| touch.commit < after.position) else {
        return Ok(None);
    };
    let (Some(old), Some(new)) = (
        Declared::at(&after.at(earlier.commit), manifest)?,
        Declared::at(after, manifest)?,
    ) else {
        return Ok(None);
    };
    match (&only_in(&old, &new)[..], &only_in(&new, &old)[..]) {
        ([_], [added]) => Ok(Some((*added).to_owned())),
        _ => Ok(None),
    }
}

/// The dependencies that `other` lacks. `jest` stands for `ts-jest` and `@types/jest` too.
fn only_in<'a>(declared: &'a Declared, other: &Declared) -> Vec<&'a str> {
    let names = declared.dependencies.iter().map(|need| need.name.as_str());
    let all: Vec<&str> = names.filter(|name| !other.depends_on(name)).collect();
    let is_companion = |name: &str| all.iter().any(|main| *main != name && name.contains(main));
    all.iter()
        .copied()
        .filter(|name| !is_companion(name))
        .collect()
}
