//! A relative link, image or definition that leads nowhere.

use crate::base::paths;
use crate::classify::{file_types, folders, placeholders, sites};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::trace::{Reporting, Trace};
use crate::drift::verdict::Weight;
use crate::git::Fate;
use crate::snapshot::claims::{Claim, Form};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Layer, Tree};

pub static RULE: Rule = Rule {
    id: "broken-link",
    severity: Severity::Error,
    summary: "A relative link, image or definition has no target",
    explanation: "A reader who follows it finds nothing. Links in code, to ignored files, or out of the repository are not \
        reported. A link that may be a site's route or an example, and any link in a template or a record of the \
        past, is a hint.\n\n\
        The fix is automatic when git shows a rename, or the target differs only in letter case. It keeps the \
        link's style, fragment and title.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// How many files with the same name are offered as the target.
const MAX_SAME_NAME: usize = 3;
/// Two levels above a task is outside its domain, so such a link is not to another task.
const OUTSIDE_DOMAIN: &str = "../../";

const VERB: &str = "Point to";

fn check(checked: &CheckedFile) -> Vec<Finding> {
    checked
        .failing_claims()
        .filter_map(|claim| check_link(checked, claim))
        .collect()
}

fn check_link(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let Form::Link(position) = claim.form else {
        return None;
    };
    let path = checked.doc.links[position].local()?.path;
    let trace = Trace::of(checked, claim)?;
    let reporting = Reporting {
        rule: &RULE,
        written: &path,
        verb: VERB,
        weight: Weight::Link,
    };
    let mut finding = trace.finding(checked, claim, &reporting);

    let target = &trace.reading.path;
    if trace.successor.is_none() {
        for to in likely_targets(&checked.snapshot.tree, &path, target, &trace.fate) {
            finding = trace.offer(checked, claim, finding, VERB, &to);
        }
    }
    if matches!(checked.genre, Genre::Historical | Genre::Template) {
        return Some(finding.doubted(format!("This page is {}", checked.genre.noun())));
    }
    if !finding.auto && !trace.verdict.is_drift() && may_be_route_or_example(checked, &path, target)
    {
        return Some(
            finding.doubted("It never led to a file here, and may be a route or an example"),
        );
    }
    Some(finding)
}

/// Git's most similar file, then files with the same path ending, or else the same name.
fn likely_targets(tree: &Tree, path: &str, target: &str, fate: &Fate) -> Vec<String> {
    let mut likely = vec![];
    if let Fate::Deleted {
        resembles: Some(alike),
        ..
    } = fate
    {
        likely.push(alike.clone());
    }
    let tail = path.trim_start_matches(['.', '/']).trim_end_matches('/');
    likely.extend(tree.ending_with(tail).take(MAX_SAME_NAME));
    if likely.is_empty() {
        likely.extend(tree.ending_with(paths::name(target)).take(MAX_SAME_NAME));
    }
    likely.dedup();
    likely.retain(|path| !folders::is_vendored_or_fixture(path));
    likely
}

/// Whether the link is probably to something other than a file here, such as a site's route.
fn may_be_route_or_example(checked: &CheckedFile, path: &str, target: &str) -> bool {
    let is_file_name =
        file_types::has_known_extension(path) || file_types::has_binary_extension(path);
    // `url` is a stand-in word, but a capitalised name such as `LICENSE` is a file.
    let is_word = !is_file_name && !path.contains('/') && !path.starts_with(char::is_uppercase);
    let is_route = path.starts_with('/')
        || path.ends_with(".html")
        || (checked.is_in_site() && !paths::is_markdown(path));

    let is_in_unknown_folder = !checked.snapshot.tree.was_entered(paths::parent(target));
    let is_example =
        placeholders::is_example(path) || (checked.genre == Genre::Prompt && is_in_unknown_folder);
    // Notes in a task often name the project's files, which are not here to look at.
    let looks_like_project_file =
        target.starts_with(OUTSIDE_DOMAIN) || (!paths::is_markdown(path) && is_in_unknown_folder);
    let is_project_file = checked.snapshot.layer == Layer::Task && looks_like_project_file;

    is_word || is_route || sites::starts_with_host(path) || is_example || is_project_file
}
