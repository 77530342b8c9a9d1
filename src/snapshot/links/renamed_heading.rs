//! Finds the heading that took the place of the one that a fragment named.

use crate::base::error::Result;
use crate::base::text::{Text, one_line};
use crate::git::Commit;
use crate::markdown::{Document, Heading, SlugStyle, same_anchor};
use crate::snapshot::{File, Past, Snapshot};

/// The heading of `page` that `commit` wrote in place of the one that `fragment` named. With no
/// commit, the change is one that is not committed yet.
pub fn renamed_heading<'a>(
    snapshot: &Snapshot,
    page: &'a File,
    fragment: &str,
    commit: Option<&Commit>,
) -> Option<&'a Heading> {
    let history = snapshot.history()?;
    let position = match commit {
        Some(commit) => history.position_of(&commit.id)?,
        None => history.head_position()?,
    };
    let past = Past {
        snapshot,
        history,
        position,
        document: page.path.clone(),
    };
    let text = match commit {
        Some(_) => past.remember(("renamed heading", &page.path, fragment), || {
            in_commit(&past, fragment)
        }),
        None => since_commit(&past, page, fragment),
    };
    let text = text
        .inspect_err(|error| snapshot.note_history_gap(error))
        .ok()??;
    only(
        page.doc
            .headings
            .iter()
            .filter(|heading| heading.text == text),
    )
}

fn in_commit(past: &Past, fragment: &str) -> Result<Option<String>> {
    let path = &past.document;
    let parent = format!("{}^", past.commit().id);
    let before = past
        .history
        .objects
        .file(&parent, &past.snapshot.repo_path(path))?;
    let before = before.and_then(|bytes| Text::decode(&bytes).ok());
    let (Some(before), Some(after)) = (before, past.text(path)?) else {
        return Ok(None);
    };
    Ok(successor(
        &File::parse(path, before),
        &File::parse(path, after).doc,
        fragment,
    ))
}

fn since_commit(past: &Past, page: &File, fragment: &str) -> Result<Option<String>> {
    let before = past
        .text(&page.path)?
        .map(|text| File::parse(&page.path, text));
    Ok(before.and_then(|before| successor(&before, &page.doc, fragment)))
}

/// The text of the one new heading that stands over the same section as the lost one did.
fn successor(before: &File, after: &Document, fragment: &str) -> Option<String> {
    let old = &before.doc;
    let anchor = before
        .anchors()
        .iter()
        .find(|it| same_anchor(fragment, &it.name));
    let letters = SlugStyle::Letters.slug(fragment);
    let lost = only(sections(old).filter(|section| match anchor {
        Some(anchor) => section.heading.range.start == anchor.offset,
        None => SlugStyle::Letters.slug(&section.heading.text) == letters,
    }))?;
    let has = |doc: &Document, text: &str| doc.headings.iter().any(|it| it.text == text);
    if has(after, &lost.heading.text) {
        return None;
    }
    let new = sections(after).filter(|section| !has(old, &section.heading.text));
    Some(
        only(new.filter(|section| section.replaces(&lost)))?
            .heading
            .text
            .clone(),
    )
}

/// A heading, with the text up to the next one.
struct Section<'a> {
    heading: &'a Heading,
    body: &'a str,
    neighbours: [Option<&'a str>; 2],
}

impl Section<'_> {
    fn replaces(&self, lost: &Section) -> bool {
        let has_same_body = one_line(self.body) == one_line(lost.body);
        let kept = self
            .neighbours
            .iter()
            .zip(lost.neighbours)
            .filter(|(a, b)| **a == *b)
            .count();
        // A heading with no text of its own is known only by those around it.
        let needed = if self.body.is_empty() { 2 } else { 1 };
        self.heading.level == lost.heading.level && has_same_body && kept >= needed
    }
}

fn sections(doc: &Document) -> impl Iterator<Item = Section<'_>> {
    doc.headings.iter().enumerate().map(|(position, heading)| {
        let next = doc.headings.get(position + 1);
        let end = next.map_or(doc.source().len(), |next| next.range.start);
        Section {
            heading,
            body: doc
                .source()
                .get(heading.range.end..end)
                .unwrap_or_default()
                .trim(),
            neighbours: [doc.headings[..position].last(), next].map(|it| Some(it?.text.as_str())),
        }
    })
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
