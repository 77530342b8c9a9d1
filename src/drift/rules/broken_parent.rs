//! A Parent tag that does not resolve.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::Edit;
use crate::drift::checked::CheckedFile;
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

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(tag) = dialect::parent_tag(checked.doc).filter(|_| checked.index().is_some()) else {
        return vec![];
    };
    let (written, tree) = (checked.doc.slice(&tag), &checked.snapshot.tree);
    let target = checked.link_target(written);
    // A tag that leaves the root may be right in the larger project that this one is part of.
    let is_nested_project = checked.folder().is_empty() && paths::leaves_root(&target);
    if tree.presence(&target) != Presence::Absent || tree.is_ignored(&target) {
        return vec![];
    }
    let above = paths::ancestors(checked.folder())
        .skip(1)
        .map(|folder| paths::join(folder, paths::name(written)));
    let nearest = above
        .into_iter()
        .find(|path| tree.presence(path) == Presence::File)
        .map(|path| checked.way_to(&path));
    let finding = checked
        .finding(
            &RULE,
            tag.clone(),
            written,
            format!("the parent {written} does not exist"),
        )
        .caused_by(checked.snapshot.fate(&target).commit());
    let label = format!("Point to {}", nearest.as_deref().unwrap_or_default());
    vec![
        finding
            .fixed_by(label, nearest.map(|way| vec![Edit::replace(tag, way)]))
            .hint_if(is_nested_project || checked.genre == Genre::Template),
    ]
}
