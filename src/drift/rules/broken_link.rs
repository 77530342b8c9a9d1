//! A relative link, image or definition that leads nowhere.

use super::{Check, Rule, is_gone, went_to};
use crate::base::paths;
use crate::classify;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::git::Fate;
use crate::markdown::Link;
use crate::snapshot::genre::Genre;
use crate::snapshot::{Layer, Presence};

pub static RULE: Rule = Rule::new(
    "broken-link",
    Severity::Error,
    Check::Document(check),
    "A relative link, image or definition has no target",
    "A reader who follows it finds nothing. Links in code, to ignored files, or out of the repository are not \
     reported. A link that may be a site's route or an example, and any link in a template or a record of the \
     past, is a hint.\n\n\
     The fix is automatic when git shows a rename, or the target differs only in letter case. It keeps the \
     link's style, fragment and title.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let own_links = checked
        .doc
        .links
        .iter()
        .filter(|link| !checked.is_listed_name(link.range.start));
    own_links
        .filter_map(|link| finding(checked, link))
        .collect()
}

fn finding(checked: &CheckedFile, link: &Link) -> Option<Finding> {
    let (written, path, tree) = (
        link.written.clone()?,
        link.local()?.path,
        &checked.snapshot.tree,
    );
    let target = checked.link_target(&path);
    if path.is_empty()
        || tree.presence(&target) != Presence::Absent
        || is_fair(checked, &path, &target)
    {
        return None;
    }
    let (successor, fate) = checked.trace(&target);
    let way = |to: &str| {
        if path.starts_with('/') {
            format!("/{to}")
        } else {
            checked.way_to(to)
        }
    };
    let report = |what: &str| {
        checked
            .finding(
                &RULE,
                written.clone(),
                checked.doc.slice(&written),
                format!("{path} {what}"),
            )
            .caused_by(fate.commit())
    };
    let finding = match &successor {
        Some(to) => report(&went_to(&target, to, &way(to))).fixed_by(
            format!("Point to {}", way(to)),
            link.repoint(checked.doc, &way(to)),
        ),
        None => {
            let resembles = if let Fate::Deleted { resembles, .. } = &fate {
                resembles.clone()
            } else {
                None
            };
            let tail = path.trim_start_matches(['.', '/']).trim_end_matches('/');
            let mut candidates: Vec<String> = resembles
                .into_iter()
                .chain(tree.ending_with(tail).take(3))
                .collect();
            if candidates.is_empty() {
                candidates.extend(tree.ending_with(paths::name(&target)).take(3));
            }
            candidates.dedup();
            candidates.retain(|path| !classify::is_foreign(path));
            candidates
                .iter()
                .fold(report(is_gone(&fate)), |finding, to| {
                    finding.offer(
                        format!("Point to {}", way(to)),
                        link.repoint(checked.doc, &way(to)),
                    )
                })
        }
    };
    let unproven = successor.is_none() && fate == Fate::Unknown;
    Some(finding.hint_if(
        matches!(checked.genre, Genre::Historical | Genre::Template)
            || (unproven && is_guess(checked, &path, &target)),
    ))
}

/// Whether a link with no file at its target works all the same, or is none of our business.
fn is_fair(checked: &CheckedFile, path: &str, target: &str) -> bool {
    let tree = &checked.snapshot.tree;
    let without_line = target
        .rsplit_once(':')
        .filter(|(_, line)| line.starts_with(|c: char| c.is_ascii_digit()))
        .map(|(file, _)| file);
    // A site serves `page.md` as `page` or `page.html`.
    let page = target.strip_suffix(".html").unwrap_or(target);
    let served = || {
        ["md", "mdx", "rst", "ipynb"]
            .iter()
            .any(|ending| tree.presence(&format!("{page}.{ending}")).exists())
    };
    classify::is_placeholder(path)
        || path.starts_with(['~', '@'])
        || path.contains('*')
        || (paths::leaves_root(target) && checked.snapshot.layer == Layer::Project)
        || without_line.is_some_and(|file| tree.presence(file).exists())
        || served()
        || tree.is_ignored(target)
}

/// Whether a link to something that git never saw may not be meant as a link to a file here.
fn is_guess(checked: &CheckedFile, path: &str, target: &str) -> bool {
    let is_file_name = classify::has_known_extension(path) || classify::has_binary_extension(path);
    let is_word = !is_file_name && !path.contains('/') && !path.starts_with(char::is_uppercase);
    let is_route = path.starts_with('/')
        || path.ends_with(".html")
        || (checked.is_in_site() && !paths::is_markdown(path));
    let is_address = !path.starts_with('.')
        && path.split_once('/').is_some_and(|(host, _)| {
            paths::has_extension(host, &["com", "org", "io", "dev", "net"])
        });
    let is_example = classify::is_example(path)
        || checked.genre == Genre::Prompt
            && !checked.snapshot.tree.was_entered(paths::parent(target));
    // Notes in a task often name the project's files, which are not here to look at.
    let in_the_project = checked.snapshot.layer == Layer::Task
        && (target.starts_with("../../")
            || (!paths::is_markdown(path)
                && !checked.snapshot.tree.was_entered(paths::parent(target))));
    is_word || is_route || is_address || is_example || in_the_project
}
