//! A name that the project no longer has, and a listed export that its file no longer has.

mod exports;
mod look_alikes;

use std::collections::HashSet;

use indoc::indoc;

use crate::base::text::{Edit, count};
use crate::classify::wording::{self, Strength};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::vanished_names::{self, VanishedName};
use crate::drift::verdict::{Account, Standing, Weight};
use crate::index::dialect;
use crate::snapshot::claims::Symbol;
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule {
    id: "stale-symbol",
    severity: Severity::Warning,
    summary: "A function, type, flag, variable or setting is gone from the project",
    explanation: "An agent that trusts the name calls something that is not there.\n\n\
        A name in a code span or a code block is reported when the project itself defined it as the line was written, and \
        no file but a document has it now. A line that is only a comment does not count, and `--dry-run`, `dry_run` and \
        `dryRun` are one name. A library's function, a sample's, and a variable of another program are never the \
        project's. It is a hint in a site's manual, in a prompt's sample, in a command that runs one test, and where \
        another package than the page's defined it. This needs the whole history, so a shallow or partial clone gives none.\n\n\
        In a module index's table of exports, a name is reported when its own file neither defines nor imports it.\n\n\
        There is no automatic fix. The name that took its place is offered.",
    example: Example {
        script: indoc! {"
            echo 'Call `settle_now()` after a refund.' > AGENTS.md
            echo 'def settle_now(): pass' > ledger.py
            git add . && git commit -qm Start
            echo 'def settle_today(): pass' > ledger.py && git commit -qam Rename
        "},
        finding: "AGENTS.md:1:7: warning[stale-symbol] settle_now is gone from the project",
    },
    check: Check::Document(check),
    judges_claims: true,
    judges_names: true,
    is_slow: true,
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = check_names(checked);
    if !checked.file.has_dialect(&dialect::MODULE) && !checked.file.has_dialect(&dialect::SUMMARY) {
        return findings;
    }
    for export in dialect::exports(checked.doc) {
        for finding in exports::check_row(checked, &export.symbols, &export.files) {
            if !findings
                .iter()
                .any(|other| finding.span.contains(&other.span.start))
            {
                findings.push(finding);
            }
        }
    }
    findings
}

fn check_names(checked: &CheckedFile) -> Vec<Finding> {
    let mut symbols = checked.code_names().absent.clone();
    // The search is too costly for the hints that such a page would get.
    if symbols.is_empty() || checked.is_left_alone() {
        return vec![];
    }
    symbols.sort_by_key(|symbol| checked.doc.slice(&symbol.span));
    let by_name = symbols.chunk_by(|a, b| checked.doc.slice(&a.span) == checked.doc.slice(&b.span));
    by_name.flat_map(|uses| check_uses(checked, uses)).collect()
}

/// Checks the uses of one name. Context and guides get a finding for each line, and other pages one for all.
fn check_uses(checked: &CheckedFile, uses: &[Symbol]) -> Vec<Finding> {
    let doc = checked.doc;
    let name = doc.slice(&uses[0].span);
    let is_current = checked.genre.is_current();
    let is_sample = look_alikes::is_the_pages_own(doc, name);
    if is_sample && !is_current {
        return vec![];
    }
    let mut lines = HashSet::new();
    let mut findings = vec![];
    for symbol in uses {
        if (is_sample && !symbol.is_set_apart)
            || !lines.insert(doc.lines.line(symbol.span.start))
            || look_alikes::is_in_table_of_replacements(doc, symbol)
        {
            continue;
        }
        let Some(vanished) = vanished_names::judge(checked, symbol) else {
            continue;
        };
        // A manual that goes on writing about a name knows where it lives now.
        if !is_current && vanished.verdict.standing != Standing::Held {
            return vec![];
        }
        findings.extend(report_name(checked, symbol, &vanished));
    }
    if !findings.is_empty() && look_alikes::is_someone_elses(checked, name) {
        return vec![];
    }
    if !is_current && findings.len() > 1 {
        let more = count(findings.len() - 1, "more line");
        findings.truncate(1);
        findings[0].message += &format!(", here and on {more}");
    }
    findings
}

fn report_name(checked: &CheckedFile, symbol: &Symbol, vanished: &VanishedName) -> Option<Finding> {
    let verdict = &vanished.verdict;
    let path = verdict.meant.as_ref()?;
    if checked.genre != Genre::Context
        && let Some(package) = vanished_names::departed_package(checked, path)
    {
        log::info!(
            "{}: a name of {package} is not judged, since that package may have moved",
            checked.file.path
        );
        return None;
    }
    let name = checked.doc.slice(&symbol.span);
    let account = Account {
        held: format!("{path} defined it"),
        broke: "took it out".into(),
        fails: "No file has it".into(),
    };
    let message = format!("{name} is gone from the project");
    let mut finding = checked
        .finding(&RULE, symbol.span.clone(), name, message)
        .judged(verdict, Weight::Guessed, &account);
    if let Some(successor) = &vanished.successor {
        let edit = Edit::replace(symbol.span.clone(), successor);
        finding = finding.offer(format!("Write {successor}"), Some(vec![edit]));
    }

    if let Some(doubt) = look_alikes::doubt(checked, symbol, path) {
        finding = finding.doubted(doubt);
    }
    match wording::excuse_at(checked.doc, symbol.span.start) {
        None => Some(finding),
        Some(_) if verdict.standing != Standing::Held => None,
        Some(excuse) if excuse.strength == Strength::Weak => Some(finding),
        Some(excuse) if excuse.says_it_is_gone() => None,
        Some(excuse) => Some(finding.doubted(format!("Its sentence says \"{}\"", excuse.word))),
    }
}
