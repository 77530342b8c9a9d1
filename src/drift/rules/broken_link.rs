//! A relative link, image or definition that leads nowhere.

use crate::base::paths;
use crate::classify::{file_types, folders, placeholders, sites};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::trace::{Trace, describe_absence, describe_move};
use crate::git::Fate;
use crate::markdown::Link;
use crate::snapshot::genre::Genre;
use crate::snapshot::{Layer, Presence, Tree};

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

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let links = checked.doc.links.iter();
    links
        .filter(|link| !checked.is_listed_name(link.range.start))
        .filter_map(|link| check_link(checked, link))
        .collect()
}

fn check_link(checked: &CheckedFile, link: &Link) -> Option<Finding> {
    // A reference link has no destination of its own. Its definition is checked instead.
    let span = link.destination_span.clone()?;
    let path = link.local()?.path;
    let target = checked.link_target(&path);
    let tree = &checked.snapshot.tree;
    if path.is_empty()
        || tree.presence(&target) != Presence::Absent
        || needs_no_file(checked, &path, &target)
    {
        return None;
    }

    let Trace { successor, fate } = Trace::of(checked.snapshot, &target);
    let written = checked.doc.slice(&span);
    let report = |what: &str| checked.finding(&RULE, span, written, format!("{path} {what}"));
    let finding = if let Some(to) = successor {
        let shown = link_path(checked, &path, &to);
        report(&describe_move(&target, &to, &shown)).fixed_by(
            format!("Point to {shown}"),
            link.repoint(checked.doc, &shown),
        )
    } else {
        let mut finding = report(describe_absence(&fate));
        for to in likely_targets(tree, &path, &target, &fate) {
            let shown = link_path(checked, &path, &to);
            finding = finding.offer(
                format!("Point to {shown}"),
                link.repoint(checked.doc, &shown),
            );
        }
        let is_unsure = fate == Fate::Unknown && may_be_route_or_example(checked, &path, &target);
        finding.hint_if(is_unsure)
    };

    let is_history_or_template = matches!(checked.genre, Genre::Historical | Genre::Template);
    Some(
        finding
            .caused_by(fate.commit())
            .hint_if(is_history_or_template),
    )
}

/// The path for a link to `to`. It starts at the root if the old one did.
fn link_path(checked: &CheckedFile, old_path: &str, to: &str) -> String {
    if old_path.starts_with('/') {
        format!("/{to}")
    } else {
        checked.relative_path(to)
    }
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

/// Whether a link with a missing target should be skipped: it works anyway, or cannot be checked.
fn needs_no_file(checked: &CheckedFile, path: &str, target: &str) -> bool {
    let tree = &checked.snapshot.tree;
    let is_pattern =
        placeholders::is_placeholder(path) || path.starts_with(['~', '@']) || path.contains('*');
    let leaves_project = paths::leaves_root(target) && checked.snapshot.layer == Layer::Project;
    is_pattern
        || leaves_project
        || is_line_of_a_file(tree, target)
        || is_served_page(tree, target)
        || tree.is_ignored(target)
}

/// Whether the target is an existing file with a line number, such as `src/main.rs:12`.
fn is_line_of_a_file(tree: &Tree, target: &str) -> bool {
    let Some((file, line)) = target.rsplit_once(':') else {
        return false;
    };
    line.starts_with(|c: char| c.is_ascii_digit()) && tree.exists(file)
}

fn is_served_page(tree: &Tree, target: &str) -> bool {
    sites::page_sources(target).any(|source| tree.exists(&source))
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
