//! A path in prose, a reference table or a drawn tree that leads nowhere.

use std::collections::HashSet;

use crate::base::paths;
use crate::base::text::{Edit, Span, count, line_around};
use crate::classify::code::is_shell_language;
use crate::classify::sites::Page;
use crate::classify::wording::{self, Strength};
use crate::classify::{conventions, file_types, folders, placeholders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::line_numbers;
use crate::drift::patterns;
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::trace::{Proof, Reporting, Trace};
use crate::drift::verdict::{Account, Standing, Weight};
use crate::markdown::holding;
use crate::snapshot::claims::{Claim, Form, Reading, Spelling, State};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Presence, Resolution, Tree, mention};

pub static RULE: Rule = Rule {
    id: "dead-path",
    severity: Severity::Warning,
    summary: "A path in text, a command, a drawn tree or a pattern leads nowhere",
    explanation: "An agent takes a path in its instructions as fact.\n\n\
        Paths are read in code spans, code blocks, plain text, headings, drawn and indented trees, patterns, and the \
        `paths`, `globs` and `applyTo` of an agent's rule. One may start at the document's folder, at any folder above, or \
        part-way down a longer path. It is a warning when it held as its line was written, as is a `file:line` that is now \
        past the end of its file. One that never held is a warning only alone in a table cell or a tree, in a folder that \
        exists. Ignored files, placeholders, build output and the names of packages are fine. In a manual or a prompt, so \
        is a path that any project could have, such as `src/index.ts`.\n\n\
        The fix is automatic when the path held as its line was written and git shows a rename, or when it differs only in \
        letter case.",
    check: Check::Document(check),
    judges_claims: true,
    ..Rule::DEFAULT
};

/// A name that was the end of more paths than this is too common to follow.
const MAX_NAMESAKES: usize = 8;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if matches!(checked.genre, Genre::Historical | Genre::Template) {
        return vec![];
    }
    let mut findings = vec![];
    let mut hinted = HashSet::new();
    for claim in checked.claims() {
        let Some(finding) = check_claim(checked, claim) else {
            continue;
        };
        // In a note of its time, only a file that can still be found is worth a hint.
        if checked.is_left_alone() && finding.fixes.is_empty() {
            continue;
        }
        let finding = checked.doubt_if_left_alone(finding);
        if finding.severity != Severity::Hint || hinted.insert(finding.target.clone()) {
            findings.push(finding);
        }
    }
    findings
}

fn check_claim(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let is_own = !claim.is_link() && claim.form != Form::Import;
    match claim.state {
        State::Fails if is_own => check_path(checked, claim),
        State::Holds if is_own && matches!(claim.readings[0].spelling, Spelling::Tail(_)) => {
            check_path(checked, claim).or_else(|| check_line_number(checked, claim))
        }
        State::Holds if claim.whole() != &claim.span => check_pattern(checked, claim),
        State::Holds => check_line_number(checked, claim),
        State::Fails | State::Unchecked => None,
    }
}

fn check_path(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let written = checked.doc.slice(&claim.span);
    let is_set_apart = matches!(claim.form, Form::Code | Form::Branch { .. });
    let longer = longer_paths_of_the_past(checked, claim);
    if !is_set_apart && longer.is_empty() && !was_ever_committed(checked, claim) {
        return None;
    }
    if may_be_the_readers(checked, written) {
        return None;
    }

    let trace = Trace::among(checked, claim, &longer)?;
    let weight = weight(checked, claim, &trace);
    if !is_worth_a_word(checked, claim, &trace, weight) || is_fine_after_all(checked, claim, &trace)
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
    if trace.successor.is_none()
        && let Some(folder) = folder_in_place_of(&checked.snapshot.tree, &trace.reading.path)
    {
        let above = &written[..written.len() - paths::name(written).len()];
        let shown = format!("{above}{}/", paths::name(&folder));
        let edit = Edit::replace(claim.span.clone(), &shown);
        finding.message = format!("{written} is a folder now");
        finding = finding.offer(format!("Write {shown}"), Some(vec![edit]));
    }
    unless_excused(checked, claim, trace.verdict.standing, finding)
}

fn check_pattern(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let written = checked.doc.slice(claim.whole());
    if may_be_the_readers(checked, checked.doc.slice(&claim.span)) {
        return None;
    }
    let verdict = patterns::judge(checked, claim)?;
    let account = Account {
        held: format!("It matched {}", verdict.meant.as_ref()?),
        broke: "took that away".into(),
        fails: "It matches nothing".into(),
    };
    let message = format!("{written} no longer matches a file");
    let finding = checked
        .finding(&RULE, claim.whole().clone(), written, message)
        .judged(&verdict, Weight::Guessed, &account);
    unless_excused(checked, claim, verdict.standing, finding)
}

fn check_line_number(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let past_the_end = line_numbers::judge(checked, claim)?;
    let path = &claim.readings.first()?.path;
    let account = Account {
        held: format!("{path} had a line {}", past_the_end.line),
        broke: "shortened it".into(),
        fails: format!("{path} is shorter"),
    };
    let written = checked.doc.slice(&past_the_end.span);
    let lines = count(past_the_end.lines, "line");
    let message = format!("{written} is past the end of the file, which has {lines}");
    let finding = checked.finding(&RULE, past_the_end.span.clone(), written, message);
    Some(finding.judged(&past_the_end.verdict, Weight::Guessed, &account))
}

/// Whether git has seen any path that the claim may mean.
fn was_ever_committed(checked: &CheckedFile, claim: &Claim) -> bool {
    let snapshot = checked.snapshot;
    let readings = claim.readings_from(snapshot, checked.file, &checked.file.path);
    readings
        .iter()
        .any(|reading| snapshot.was_ever_committed(&reading.path))
}

/// In a manual or a prompt, `src/index.ts` is a file of the reader's project.
fn may_be_the_readers(checked: &CheckedFile, written: &str) -> bool {
    !checked.genre.is_current()
        && !checked.snapshot.layer.is_store()
        && conventions::is_common_path(written)
}

/// A manual or a README names the settings file of the reader's project, of which this one had its own.
fn may_be_the_readers_settings(checked: &CheckedFile, written: &str, path: &str) -> bool {
    if !is_bare_name(written.trim_start_matches("./")) || checked.snapshot.layer.is_store() {
        return false;
    }
    let is_tools_file = paths::name(path).starts_with('.') || path.contains(".config.");
    if !checked.genre.is_current() {
        let is_beside_page = paths::parent(path) == checked.folder();
        return !is_beside_page && (is_tools_file || !file_types::is_source(path));
    }
    is_tools_file && Page::Readme.is_named_by(&checked.file.path)
}

/// In a manual's sample of code or settings, a short path is made up, though this project had one like it.
fn is_in_manuals_sample(checked: &CheckedFile, claim: &Claim) -> bool {
    let block = holding(&checked.doc.code_blocks, claim.span.start, |block| {
        &block.range
    });
    let names = paths::normalise(checked.doc.slice(&claim.span))
        .split('/')
        .count();
    !checked.genre.is_current()
        && names <= 2
        && block.is_some_and(|block| !is_shell_language(&block.language))
}

/// The deleted paths that end with the claim's, as `src/net/dial.rs` ends with `dial.rs`.
fn longer_paths_of_the_past(checked: &CheckedFile, claim: &Claim) -> Vec<Reading> {
    let snapshot = checked.snapshot;
    let written = checked.doc.slice(&claim.span);
    let tail = written.trim_matches('/');
    let is_file = file_types::has_known_extension(tail);
    let is_name = match (&claim.form, checked.genre) {
        (Form::Code, Genre::Context) => true,
        (Form::Code, Genre::Guide) => tail.contains(['.', '/']),
        (Form::Code, Genre::Other) => file_types::is_source(tail),
        (Form::Word | Form::Argument, Genre::Context | Genre::Guide) => is_file,
        _ => false,
    };
    if !is_name || claim.state != State::Fails {
        return vec![];
    }
    let Some(history) = snapshot.history() else {
        return vec![];
    };
    let mut paths: Vec<String> = history
        .deleted_ending_with(tail)
        .take(MAX_NAMESAKES + 1)
        .map(|path| snapshot.path_from_repo(path))
        .collect();
    if paths.is_empty() || paths.len() > MAX_NAMESAKES || conventions::is_common_path(tail) {
        return vec![];
    }
    paths.retain(|path| !snapshot.tree.exists(path) && !folders::is_vendored_or_fixture(path));
    let spelling = Spelling::Tail(tail.split('/').count());
    paths
        .into_iter()
        .map(|path| Reading {
            path,
            spelling: spelling.clone(),
        })
        .collect()
}

/// A claim that never held is a guess. It is worth a hint only as a path in a folder that exists.
fn is_worth_a_word(checked: &CheckedFile, claim: &Claim, trace: &Trace, weight: Weight) -> bool {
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

/// Whether the path is ignored, is built, or is still a fair name for what is here.
fn is_fine_after_all(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> bool {
    let snapshot = checked.snapshot;
    let written = checked.doc.slice(&claim.span);
    let path = &trace.reading.path;
    // Build output that was removed from git may still be generated.
    let is_built = trace.successor.is_none() && folders::is_output(paths::name(path));
    if is_built || snapshot.tree.is_ignored(path) || is_package_name(checked, written) {
        return true;
    }
    if matches!(claim.form, Form::Branch { .. } | Form::Scope { .. }) {
        return false;
    }
    if may_be_the_readers_settings(checked, written, path) || is_in_manuals_sample(checked, claim) {
        return true;
    }
    // A skill names the data that it writes in its user's project, of which this one had a sample.
    let is_program_or_page =
        file_types::is_source(path) || paths::has_extension(path, &["md", "sh"]);
    if checked.genre == Genre::Prompt && trace.successor.is_none() && !is_program_or_page {
        return true;
    }
    let written = written.trim_start_matches('/');
    if matches!(
        mention::resolve(snapshot, checked.folder(), written),
        Resolution::Absent(_)
    ) {
        return false;
    }
    !has_left_its_place(checked, claim, trace)
}

/// Whether a claim that is now the end of some other path meant one place, and its file has left it.
fn has_left_its_place(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> bool {
    let written = checked.doc.slice(&claim.span);
    let (Spelling::From(base), Some(successor)) = (&trace.reading.spelling, &trace.successor)
    else {
        return false;
    };
    if trace.verdict.standing != Standing::Held || successor.proof != Proof::Renamed {
        return false;
    }
    if is_bare_name(checked.doc.slice(claim.whole())) {
        return paths::within(&successor.path, base).is_none();
    }
    paths::ends_with_names(&successor.path, &paths::normalise(written))
}

/// Whether a name such as `chart.js` is that of this package, or of one that it needs.
fn is_package_name(checked: &CheckedFile, written: &str) -> bool {
    let quoted = format!("\"{written}\"");
    is_bare_name(written)
        && paths::ancestors(checked.folder())
            .filter_map(|folder| {
                checked
                    .snapshot
                    .text_unless_link(&paths::join(folder, "package.json"))
            })
            .any(|manifest| {
                manifest.contains(&format!("{quoted}:"))
                    || manifest.contains(&format!("\"name\": {quoted}"))
            })
}

/// A path alone in a cell or a tree, in a folder that exists, is stated even if it never held.
fn weight(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> Weight {
    let written = checked.doc.slice(&claim.span);
    let is_stated = match claim.form {
        _ if !checked.genre.is_current() => false,
        Form::Branch { .. } => {
            let path = &trace.reading.path;
            let mut namesakes = checked
                .snapshot
                .tree
                .ending_with(written.trim_end_matches('/'));
            is_plain_path(written)
                && !folders::is_output(path)
                && !namesakes.any(|found| paths::within(&found, paths::parent(path)).is_some())
        }
        Form::Code => {
            is_in_known_folder(checked, claim) && is_alone_in_a_cell(checked, &claim.span)
        }
        _ => false,
    };
    if is_stated {
        Weight::Stated
    } else {
        Weight::Guessed
    }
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

/// A word beside the claim may say that its path need not exist. One that once held is then a hint.
fn unless_excused(
    checked: &CheckedFile,
    claim: &Claim,
    standing: Standing,
    finding: Finding,
) -> Option<Finding> {
    let excuse = match &claim.form {
        Form::Branch { comment } => wording::excuse_in_remark(checked.doc.slice(comment)),
        Form::Scope { .. } => None,
        _ => wording::excuse_at(checked.doc, claim.span.start),
    };
    match excuse {
        None => Some(finding),
        Some(_) if standing != Standing::Held => None,
        Some(excuse) if excuse.strength == Strength::Weak => Some(finding),
        // A sentence about the past may mean the old path.
        Some(excuse) if excuse.strength == Strength::Past => Some(Finding {
            auto: false,
            ..finding
        }),
        Some(excuse) => Some(finding.doubted(format!("Its sentence says \"{}\"", excuse.word))),
    }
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
