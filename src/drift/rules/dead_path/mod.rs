//! A path in prose, a reference table or a drawn tree that leads nowhere.

mod line_numbers;
mod look_alikes;
mod patterns;
mod weight;

use std::collections::HashSet;

use indoc::indoc;

use self::look_alikes::{
    is_bare_name, is_fine_after_all, may_be_the_readers, may_be_the_readers_data,
};
use self::weight::{is_worth_a_word, weight};
use crate::base::paths;
use crate::base::text::{Edit, count};
use crate::classify::wording::{self, Strength};
use crate::classify::{conventions, file_types, folders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::trace::{Reporting, Trace};
use crate::drift::verdict::{Account, Standing, Weight};
use crate::snapshot::claims::{self, Claim, Form, Reading, Spelling, State};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Presence, Tree};

pub static RULE: Rule = Rule {
    id: "dead-path",
    severity: Severity::Warning,
    summary: "A path in text, a command, a drawn tree or a pattern leads nowhere",
    explanation: "An agent takes a path in its instructions as fact.\n\n\
        Paths are read in code spans, code blocks, plain text, headings, drawn and indented trees, patterns, and the \
        `paths`, `globs` and `applyTo` of an agent's rule. One may start at the document's folder, at any folder above, or \
        part-way down a longer path. A tree whose files have mostly left is placed by the history. A path is a warning when it held as its line was written, as is a `file:line` that is now \
        past the end of its file. One that never held is a warning only alone in a table cell or a tree, in a folder that \
        exists. Ignored files, placeholders, build output and the names of packages are fine. In a manual or a prompt, so \
        is a path that any project could have, such as `src/index.ts`.\n\n\
        The fix is automatic when the path held as its line was written and git shows a rename, or when it differs only in \
        letter case.",
    example: Example {
        script: indoc! {"
            echo 'Prices are set in `src/fees.py`.' > AGENTS.md
            mkdir src && echo 'NIGHT = 10' > src/fees.py
            git add . && git commit -qm Start
            git mv src/fees.py src/tariff.py && git commit -qm Rename
        "},
        finding: "AGENTS.md:1:20: warning[dead-path] src/fees.py was renamed to src/tariff.py",
    },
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
    let of_claims = checked
        .claims()
        .filter_map(|claim| check_claim(checked, claim));
    for finding in of_claims.chain(check_rotted_trees(checked)) {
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

fn check_rotted_trees(checked: &CheckedFile) -> Vec<Finding> {
    let is_unplaced =
        |claim: &Claim| matches!(claim.form, Form::Branch { .. }) && claim.readings.is_empty();
    if checked.genre == Genre::Prompt || !checked.claims().any(is_unplaced) {
        return vec![];
    }
    let mut findings = vec![];
    for claim in claims::of_rotted_trees(checked.snapshot, checked.file) {
        if let Some(mut finding) = check_path(checked, &claim) {
            // One new name does not mend such a tree, unless it is that of the whole.
            finding.auto &= matches!(claim.readings[0].spelling, Spelling::From(_));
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
    if is_bare_name(written) && checked.is_in_published_manual() {
        finding = finding.doubted("A manual may mean a file of its reader's project");
    }
    if trace.successor.is_none() && may_be_the_readers_data(checked, claim) {
        finding = finding.doubted("A page at the top may mean a file of its reader's");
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
    // The tests often mirror the code's folders, and a name then means the code's.
    let is_test = |path: &String| folders::is_test(&format!("{path}/"));
    if !paths.iter().all(is_test) {
        paths.retain(|path| !is_test(path));
    }
    let spelling = Spelling::Tail(tail.split('/').count());
    paths
        .into_iter()
        .map(|path| Reading {
            path,
            spelling: spelling.clone(),
        })
        .collect()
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
