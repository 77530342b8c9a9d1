//! How much a missing path says when it never held.

use super::look_alikes::is_bare_name;
use crate::base::paths;
use crate::base::text::{Span, line_around, next_line_start};
use crate::classify::{file_types, folders, headings, placeholders};
use crate::drift::checked::CheckedFile;
use crate::drift::trace::{Proof, Trace};
use crate::drift::verdict::{Standing, Weight};
use crate::markdown::holding;
use crate::snapshot::claims::{Claim, Form, Spelling, State};
use crate::snapshot::genre::Genre;
use crate::snapshot::links::MIN_HABIT;

/// A path alone in a cell or a tree, in a folder that exists, is stated even if it never held.
pub fn weight(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> Weight {
    let written = checked.doc.slice(&claim.span);
    // A tool makes its hidden folder when it is first used, here or in the reader's project.
    let is_tools_folder = written.ends_with('/') && paths::normalise(written).starts_with('.');
    let is_stated = match claim.form {
        _ if !checked.genre.is_current() => false,
        Form::Branch { .. } => {
            let path = &trace.reading.path;
            let mut namesakes = checked
                .snapshot
                .tree
                .ending_with(written.trim_end_matches('/'));
            is_plain_path(written)
                && !headings::announces_a_model(checked.doc, claim.span.start)
                && !folders::is_output(path)
                && !is_tools_folder
                && !is_in_a_model_tree(checked, claim)
                && !holds_placeholders(checked, claim)
                && !namesakes.any(|found| paths::within(&found, paths::parent(path)).is_some())
        }
        Form::Code => {
            !is_tools_folder
                && is_in_known_folder(checked, claim)
                && is_alone_in_a_cell(checked, &claim.span)
        }
        _ => false,
    };
    if is_stated {
        Weight::Stated
    } else {
        Weight::Guessed
    }
}

/// A claim that never held is a guess. It is worth a hint only as a path in a folder that exists.
pub fn is_worth_a_word(
    checked: &CheckedFile,
    claim: &Claim,
    trace: &Trace,
    weight: Weight,
) -> bool {
    // The end of a path is too loose a reading for a line that was changed after it broke.
    if matches!(trace.reading.spelling, Spelling::Tail(_)) {
        return trace.verdict.standing == Standing::Held;
    }
    if trace.verdict.meant.is_some() || weight == Weight::Stated {
        return trace.verdict.standing != Standing::Known;
    }
    let written = checked.doc.slice(&claim.span);
    match trace.successor.as_ref().map(|successor| successor.proof) {
        Some(Proof::Renumbered) => true,
        // Beside a page called `agents.md`, `AGENTS.md` means the convention.
        Some(Proof::OtherCase) => {
            let is_placed = matches!(claim.form, Form::Branch { .. }) || !is_bare_name(written);
            is_placed && checked.genre != Genre::Prompt
        }
        _ => {
            claim.form == Form::Code
                && checked.genre == Genre::Context
                && is_in_known_folder(checked, claim)
        }
    }
}

/// Whether a tree shows how such a project may look: its root is made up, or much of it was never here.
fn is_in_a_model_tree(checked: &CheckedFile, claim: &Claim) -> bool {
    let blocks = &checked.doc.code_blocks;
    let Some(block) = holding(blocks, claim.span.start, |block| &block.range) else {
        return false;
    };
    let first_line = checked.doc.slice(&block.range).lines().nth(1);
    if first_line.is_some_and(|root| root.ends_with('/') && placeholders::is_example(root)) {
        return true;
    }
    let branches: Vec<&Claim> = checked
        .claims()
        .filter(|other| matches!(other.form, Form::Branch { .. }))
        .filter(|other| block.range.contains(&other.span.start))
        .collect();
    let was_never_here = |branch: &&&Claim| {
        branch.state == State::Fails
            && !checked
                .snapshot
                .was_ever_committed(&branch.readings[0].path)
    };
    let unknown = branches.iter().filter(was_never_here).count();
    unknown >= MIN_HABIT && unknown * 4 > branches.len()
}

/// A folder that is drawn with a name such as `run_NNN.json` in it is filled at run time.
fn holds_placeholders(checked: &CheckedFile, claim: &Claim) -> bool {
    let source = checked.doc.source();
    let column = source[line_around(source, claim.span.start).start..claim.span.start]
        .chars()
        .count();
    let next = &source[line_around(source, next_line_start(source, claim.span.start))];
    let name = next.trim_start_matches(|c: char| c.is_whitespace() || "│├└─|-`".contains(c));
    let is_deeper = next.chars().count() - name.chars().count() > column;
    is_deeper && placeholders::is_placeholder(name.split(' ').next().unwrap_or_default())
}

/// Whether it is clearly a file or a folder, and no example or output.
fn is_plain_path(written: &str) -> bool {
    let is_file_or_folder = written.ends_with('/') || file_types::has_known_extension(written);
    is_file_or_folder && !placeholders::is_example(written) && !folders::is_output(written)
}

fn is_in_known_folder(checked: &CheckedFile, claim: &Claim) -> bool {
    let written = checked.doc.slice(&claim.span);
    let mut folders = claim
        .readings
        .iter()
        .map(|reading| paths::parent(&reading.path));
    is_plain_path(written)
        && !is_bare_name(written.trim_start_matches(['.', '/']))
        && !written.starts_with('/')
        && folders.any(|folder| checked.snapshot.tree.was_entered(folder))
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
