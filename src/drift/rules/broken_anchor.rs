//! A link to a heading that its document does not have.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::{Edit, nearest};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::markdown::{Link, LocalUrl};
use crate::snapshot::Presence;
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule::new(
    "broken-anchor",
    Severity::Error,
    Check::Document(check),
    "A link's fragment is no heading or anchor of its markdown target",
    "The link opens the right file at the wrong place. Headings are matched by GitHub's slugs, in any letter case, \
     and HTML anchors count. `#L3` and fragments of other kinds of file are not checked. In a documentation site, \
     whose generator makes anchors of its own, and in prompts, templates and records of the past, it is a hint.\n\n\
     There is no automatic fix. The nearest heading is offered.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    checked
        .doc
        .links
        .iter()
        .filter_map(|link| finding(checked, link))
        .collect()
}

fn finding(checked: &CheckedFile, link: &Link) -> Option<Finding> {
    let written = link.written.clone().filter(|_| link.url.contains('#'))?;
    let LocalUrl { path, fragment } = link.local()?;
    let is_line = |name: &str| {
        name.strip_prefix('L')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let fragment = fragment.filter(|name| {
        !["", "top", "readme"].contains(&name.as_str())
            && !is_line(name)
            && !name.contains([':', '/', '{', '<', '='])
    })?;
    let target = if path.is_empty() {
        checked.file.path.clone()
    } else {
        checked.link_target(&path)
    };
    let file = match target == checked.file.path {
        true => checked.file.clone(),
        false
            if paths::is_markdown(&target)
                && checked.snapshot.tree.presence(&target) == Presence::File
                && checked.snapshot.is_within_reach(&target) =>
        {
            checked.snapshot.file(&target).ok()?
        }
        false => return None,
    };
    if file.has_anchor(&fragment) {
        return None;
    }
    let place = if path.is_empty() { "this file" } else { &path };
    let finding = checked.finding(
        &RULE,
        written.clone(),
        checked.doc.slice(&written),
        format!("{place} has no heading #{fragment}"),
    );
    let hash = checked
        .doc
        .slice(&written)
        .find('#')
        .map(|at| written.start + at + 1..written.end);
    let meant = nearest(
        &fragment,
        file.anchors().iter().map(|(anchor, _)| anchor.as_str()),
    )
    .zip(hash);
    let finding = meant.into_iter().fold(finding, |finding, (anchor, range)| {
        finding.offer(
            format!("Point to #{anchor}"),
            Some(vec![Edit::replace(range, anchor)]),
        )
    });
    Some(finding.hint_if(
        matches!(
            checked.genre,
            Genre::Historical | Genre::Template | Genre::Prompt
        ) || checked.is_in_site(),
    ))
}
