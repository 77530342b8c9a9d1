//! Points links at the headings that an edit has renamed.

use similar::{DiffTag, TextDiff};

use crate::base::error::Result;
use crate::base::text::{Edit, Text, apply_edits, count};
use crate::change::Plan;
use crate::markdown::{Heading, Link, LinkKind, SlugStyle, same_anchor};
use crate::snapshot::claims::{self, Form};
use crate::snapshot::links::{self, Destination};
use crate::snapshot::{File, Snapshot, documents_about};

/// A heading before the edit, and after it.
struct Pair<'a> {
    old: &'a Heading,
    new: &'a Heading,
}

/// A quick test, which spares a look at the other documents after most edits.
pub fn has_renamed_heading(before: &Text, now: &Text) -> bool {
    let [old, new] = [before, now].map(|text| File::parse("page.md", text.clone()));
    !renamed(&old, &new).is_empty()
}

/// `before` is what the document at `path` held before it was saved.
pub fn follow_headings(snapshot: &Snapshot, path: &str, before: Text) -> Result<Plan> {
    let old = File::parse(path, before);
    let page = snapshot.require_file(path)?;
    let renamed = renamed(&old, &page);
    let mut plan = Plan::new("");
    if renamed.is_empty() {
        return Ok(plan);
    }

    let mut followed = 0;
    for file in documents_about(snapshot, &[path]) {
        let destination = Destination::new(snapshot, &file, &page);
        let mut edits: Vec<Edit> = vec![];
        for link in links_to(snapshot, &file, path) {
            let fragment = link
                .target()
                .and_then(|url| url.fragment)
                .unwrap_or_default();
            let Some(pair) = renamed
                .iter()
                .find(|pair| leads_to(&fragment, &old, pair.old))
            else {
                continue;
            };
            let new_fragment = match link.kind {
                LinkKind::Wiki => Some(pair.new.text.clone()),
                _ if page.has_anchor(&fragment) => continue,
                _ => destination.fragment_for(pair.new),
            };
            match new_fragment.and_then(|it| link.set_fragment(&file.doc, &it)) {
                Some(more) => {
                    followed += 1;
                    edits.extend(more);
                }
                None => plan.warnings.push(format!(
                    "{} has a link to #{fragment} that needs your hand.",
                    file.path
                )),
            }
        }
        let content = apply_edits(file.doc.source(), &edits);
        plan.rewrite(snapshot.absolute(&file.path), &file.doc.text, content)?;
    }
    plan.title = format!("Point {} to the renamed heading", count(followed, "link"));
    Ok(plan)
}

/// The headings that are gone, each with the new one that stands in its place.
fn renamed<'a>(old: &'a File, new: &'a File) -> Vec<Pair<'a>> {
    let texts = |file: &'a File| -> Vec<&str> {
        file.doc
            .headings
            .iter()
            .map(|it| it.text.as_str())
            .collect()
    };
    let old_texts = texts(old);
    let new_texts = texts(new);
    let mut pairs = vec![];
    for change in TextDiff::from_slices(&old_texts, &new_texts).ops() {
        let (tag, from, to) = change.as_tag_tuple();
        if tag != DiffTag::Replace {
            continue;
        }
        let candidates = &new.doc.headings[to];
        let is_one_for_one = from.len() == candidates.len();
        for (position, lost) in old.doc.headings[from].iter().enumerate() {
            let same_opening = candidates
                .iter()
                .find(|it| opening(new, it) == opening(old, lost));
            let successor = same_opening
                .filter(|_| !is_one_for_one)
                .or(candidates.get(position).filter(|_| is_one_for_one));
            if let Some(new) = successor.filter(|_| !new_texts.contains(&lost.text.as_str())) {
                pairs.push(Pair { old: lost, new });
            }
        }
    }
    pairs
}

/// The first line below a heading.
fn opening<'a>(file: &'a File, heading: &Heading) -> Option<&'a str> {
    file.doc.source()[heading.range.end..]
        .trim_start()
        .lines()
        .next()
}

fn leads_to(fragment: &str, page: &File, heading: &Heading) -> bool {
    let mut anchors = page
        .anchors()
        .iter()
        .filter(|it| it.offset == heading.range.start);
    let letters = |text: &str| SlugStyle::Letters.slug(text);
    anchors.any(|anchor| same_anchor(fragment, &anchor.name))
        || (!letters(fragment).is_empty() && letters(fragment) == letters(&heading.text))
}

/// The links in `file` that lead into the page at `path`, where their destination is written.
fn links_to<'a>(snapshot: &Snapshot, file: &'a File, path: &str) -> Vec<&'a Link> {
    let mut found = vec![];
    if file.path == path {
        let is_within_page = |link: &&Link| link.local().is_some_and(|url| url.path.is_empty());
        found.extend(file.doc.links.iter().filter(is_within_page));
    }
    for claim in claims::of(snapshot, file) {
        if let Form::Link(position) = claim.form
            && links::linked_page(snapshot, claim).is_some_and(|page| page.path == path)
        {
            found.push(&file.doc.links[position]);
        }
    }
    found.retain(|link| link.destination_span.is_some());
    found
}
