//! A Parent tag that does not resolve.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::Edit;
use crate::drift::subject::Subject;
use crate::drift::{Finding, Severity};
use crate::index::dialect;
use crate::snapshot::Presence;
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule::new(
    "broken-parent",
    Severity::Error,
    Check::Document(check),
    "A Parent tag points to a file that is not there",
    "The tag is how an agent climbs from a folder's AGENTS.md to the wider instructions. It may skip levels or say \
     `none (root)`.\n\n\
     The fix is automatic when a folder above has the file: the tag then points to the nearest.",
);

fn check(subject: &Subject) -> Vec<Finding> {
    let Some(tag) = dialect::parent_tag(subject.doc).filter(|_| subject.index().is_some()) else {
        return vec![];
    };
    let (written, tree) = (subject.doc.slice(&tag), &subject.snapshot.tree);
    let target = subject.link_target(written);
    // A tag that leaves the root may be right in the larger project that this one is part of.
    let is_nested_project = subject.folder().is_empty() && paths::leaves_root(&target);
    if tree.presence(&target) != Presence::Absent || tree.is_ignored(&target) {
        return vec![];
    }
    let above = paths::ancestors(subject.folder())
        .skip(1)
        .map(|folder| paths::join(folder, paths::name(written)));
    let nearest = above
        .into_iter()
        .find(|path| tree.presence(path) == Presence::File)
        .map(|path| subject.way_to(&path));
    let finding = subject
        .finding(
            &RULE,
            tag.clone(),
            written,
            format!("the parent {written} does not exist"),
        )
        .caused_by(subject.snapshot.fate(&target).commit());
    let label = format!("Point to {}", nearest.as_deref().unwrap_or_default());
    vec![
        finding
            .fixed_by(label, nearest.map(|way| vec![Edit::replace(tag, way)]))
            .hint_if(is_nested_project || subject.genre == Genre::Template),
    ]
}
