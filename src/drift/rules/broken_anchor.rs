//! A link to a heading that its document does not have.

use std::sync::Arc;

use crate::base::paths;
use crate::base::text::closest_match;
use crate::classify::sites;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::markdown::{Link, LocalUrl};
use crate::snapshot::genre::Genre;
use crate::snapshot::{File, Presence};

pub static RULE: Rule = Rule {
    id: "broken-anchor",
    severity: Severity::Error,
    summary: "A link's fragment is no heading or anchor of its markdown target",
    explanation: "The link opens the right file at the wrong place. Headings are matched by GitHub's slugs, in any letter case, \
        and HTML anchors count. `#L3` and fragments of other kinds of file are not checked. In a documentation site, \
        whose generator makes anchors of its own, and in prompts, templates and records of the past, it is a hint.\n\n\
        There is no automatic fix. The nearest heading is offered.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let links = checked.doc.links.iter();
    links.filter_map(|link| check_link(checked, link)).collect()
}

fn check_link(checked: &CheckedFile, link: &Link) -> Option<Finding> {
    if !link.url.contains('#') {
        return None;
    }
    let span = link.destination_span.as_ref()?;
    let LocalUrl { path, fragment } = link.local()?;
    let fragment = fragment?;
    if !sites::is_heading_fragment(&fragment) {
        return None;
    }
    let file = linked_document(checked, &path)?;
    if file.has_anchor(&fragment) {
        return None;
    }

    let place = if path.is_empty() { "this file" } else { &path };
    let message = format!("{place} has no heading #{fragment}");
    let mut finding = checked.finding(&RULE, span.clone(), checked.doc.slice(span), message);
    let anchors = file.anchors().iter().map(|anchor| anchor.name.as_str());
    if let Some(anchor) = closest_match(&fragment, anchors) {
        finding = finding.offer(
            format!("Point to #{anchor}"),
            link.set_fragment(checked.doc, anchor),
        );
    }

    let may_have_stale_links = matches!(
        checked.genre,
        Genre::Historical | Genre::Template | Genre::Prompt
    );
    Some(finding.hint_if(may_have_stale_links || checked.is_in_site()))
}

/// The markdown document that a link's path leads to. An empty path means this document.
fn linked_document(checked: &CheckedFile, path: &str) -> Option<Arc<File>> {
    if path.is_empty() {
        return Some(checked.file.clone());
    }
    let target = checked.link_target(path);
    if target == checked.file.path {
        return Some(checked.file.clone());
    }

    let snapshot = checked.snapshot;
    let is_document =
        paths::is_markdown(&target) && snapshot.tree.presence(&target) == Presence::File;
    if !is_document {
        return None;
    }
    snapshot.file(&target).ok()
}
