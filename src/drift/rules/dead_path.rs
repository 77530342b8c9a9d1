//! A path in prose, a reference table or a drawn tree that leads nowhere.

use crate::base::paths;
use crate::base::text::{Edit, Span, line_around};
use crate::classify::wording::{self, Excuse};
use crate::classify::{file_types, folders, placeholders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::trace::{Proof, Reporting, Trace};
use crate::drift::verdict::{Standing, Weight};
use crate::snapshot::claims::{Claim, Form};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Presence, Tree};

pub static RULE: Rule = Rule {
    id: "dead-path",
    severity: Severity::Warning,
    summary: "A path in prose, a reference table or a drawn tree does not exist",
    explanation: "An agent takes a path in its instructions as fact. A path may start at the document's folder, at any folder \
        above, or part-way down a longer path; imports without an extension, ignored files and placeholders are fine.\n\n\
        It is a warning only with evidence: git shows that the path once existed; or it exists in another letter \
        case, or as a folder now; or it stands alone in a table cell or a tree, in a folder that exists. A sentence \
        about creating, avoiding or having removed it cancels the evidence. Only indexes, instruction files, READMEs \
        and architecture pages get warnings. Changelogs, plans and decision records are not checked.\n\n\
        The fix is automatic when git shows a rename, or the path differs only in letter case.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if matches!(checked.genre, Genre::Historical | Genre::Template) {
        return vec![];
    }
    checked
        .failing_claims()
        .filter(|claim| matches!(claim.form, Form::Code | Form::Branch { .. }))
        .filter_map(|claim| check_path(checked, claim))
        .collect()
}

fn check_path(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let written = checked.doc.slice(&claim.span);
    let trace = Trace::of(checked, claim)?;
    let proof = trace.successor.as_ref().map(|successor| successor.proof);
    if proof == Some(Proof::OtherCase) && is_bare_name(written) && trace.verdict.meant.is_none() {
        // Beside a page called `agents.md`, `AGENTS.md` means the convention.
        return None;
    }
    let weight = weight(checked, claim, &trace);
    let is_worth_a_word = trace.verdict.meant.is_some()
        || weight == Weight::Stated
        || matches!(proof, Some(Proof::OtherCase | Proof::Renumbered));
    // Build output that was removed from git may still be generated.
    if !is_worth_a_word || (proof.is_none() && folders::is_output(paths::name(&trace.reading.path)))
    {
        return None;
    }

    let reporting = Reporting {
        rule: &RULE,
        written,
        verb: "Write",
        weight,
    };
    let mut finding = trace.finding(checked, claim, &reporting);
    if proof.is_none()
        && let Some(folder) = folder_in_place_of(&checked.snapshot.tree, &trace.reading.path)
    {
        let shown =
            written.trim_end_matches(paths::name(written)).to_owned() + paths::name(&folder) + "/";
        let edit = Edit::replace(claim.span.clone(), &shown);
        finding.message = format!("{written} is a folder now");
        finding = finding.offer(format!("Write {shown}"), Some(vec![edit]));
    }

    if let Some(excuse) = excuse(checked, claim, trace.verdict.standing) {
        return Some(finding.doubted(format!("Its sentence says \"{}\"", excuse.word)));
    }
    if !checked.genre.is_current() {
        return Some(finding.doubted("This page may not describe the project as it is today"));
    }
    Some(finding)
}

/// A path alone in a cell or a tree, in a folder that exists, is stated even if it never held.
fn weight(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> Weight {
    let tree = &checked.snapshot.tree;
    let written = checked.doc.slice(&claim.span);
    let path = &trace.reading.path;
    let is_file_or_folder = written.ends_with('/') || file_types::has_known_extension(written);
    if !is_file_or_folder || placeholders::is_example(written) || folders::is_output(written) {
        return Weight::Guessed;
    }
    let is_stated = match claim.form {
        Form::Branch { .. } => {
            let mut namesakes = tree.ending_with(written.trim_end_matches('/'));
            !namesakes.any(|found| paths::within(&found, paths::parent(path)).is_some())
        }
        _ => {
            let mut folders = claim
                .readings
                .iter()
                .map(|reading| paths::parent(&reading.path));
            !is_bare_name(written)
                && folders.any(|folder| tree.was_entered(folder))
                && is_alone_in_a_cell(checked, &claim.span)
        }
    };
    if is_stated && checked.genre.is_current() {
        Weight::Stated
    } else {
        Weight::Guessed
    }
}

/// The word beside a claim that says that its path need not exist.
fn excuse(checked: &CheckedFile, claim: &Claim, standing: Standing) -> Option<Excuse> {
    let excuse = match &claim.form {
        Form::Branch { comment } => wording::excuse_in_remark(checked.doc.slice(comment)),
        _ => wording::excuse_at(checked.doc, claim.span.start),
    }?;
    // A line that was written while the file was there cannot be about its removal.
    let is_about_removal = excuse.is_past && standing == Standing::Held;
    if is_about_removal { None } else { Some(excuse) }
}

fn is_bare_name(written: &str) -> bool {
    !written.trim_end_matches('/').contains('/')
}

/// The folder that replaced a source file, such as `src/git/` for `src/git.rs`.
fn folder_in_place_of(tree: &Tree, path: &str) -> Option<String> {
    if !file_types::is_source(path) {
        return None;
    }
    let folder = paths::join(paths::parent(path), paths::stem(path));
    if tree.presence(&folder) != Presence::Folder {
        return None;
    }
    Some(folder)
}

fn is_alone_in_a_cell(checked: &CheckedFile, span: &Span) -> bool {
    let source = checked.doc.source();
    let line = line_around(source, span.start);
    let before = source[line.start..span.start].trim_end_matches(['`', ' ']);
    if !before.ends_with('|') {
        return false;
    }
    let after = source[span.end..line.end].trim_start_matches(['`', ' ']);
    after.starts_with('|')
}
