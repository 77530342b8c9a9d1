//! The sections that a set of changes affects: by what they name, by `covers`, and by their topic.

use std::collections::{BTreeMap, BTreeSet};

use super::changes::{Changes, Tag};
use super::removed_names;
use super::topics::{self, Topic, mentions};
use crate::base::paths;
use crate::base::text::Span;
use crate::classify::topics::{
    holds_generated_documents, holds_main_documents, is_security_policy,
};
use crate::drift::Rule;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity, Source};
use crate::index::blocks;
use crate::markdown::{Document, Heading};
use crate::snapshot::claims::State;
use crate::snapshot::genre::Genre;
use crate::workflow::refs::is_short_for;

/// How many names a message gives before "and 3 more".
const MAX_NAMED: usize = 4;

/// A rule that checks nothing, and only tags a finding of `refresh`.
const fn tag_rule(id: &'static str, summary: &'static str, explanation: &'static str) -> Rule {
    Rule {
        id,
        severity: Severity::Warning,
        summary,
        explanation,
        ..Rule::DEFAULT
    }
}

static ADDED: Rule = tag_rule(
    "added",
    "The change adds something that this section does not have",
    "An agent that trusts the section will not know of it.",
);
static REMOVED: Rule = tag_rule(
    "removed",
    "The change removes something that this section still has",
    "An agent that trusts the section will look for what is gone.",
);
static CHANGED: Rule = tag_rule(
    "changed",
    "The change touches what this section is about",
    "Nothing in it is known to be wrong, but it is worth reading again.",
);

/// A place in a document that one changed file or fact affects.
struct Hit {
    span: Span,
    tag: Tag,
    /// The file's path, or the fact.
    name: String,
}

impl Hit {
    fn new(span: &Span, tag: Tag, name: &str) -> Self {
        Self {
            span: span.clone(),
            tag,
            name: name.to_owned(),
        }
    }
}

/// Hits are grouped, and their findings sorted, by this key.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct SectionKey {
    /// The offset of the section's heading, or 0 for the text above the first heading.
    start: usize,
    tag: Tag,
}

/// The hits with one tag in one section.
struct SectionHits {
    /// Where the first of them is.
    span: Span,
    tag: Tag,
    names: Vec<String>,
}

impl SectionHits {
    fn into_finding(self, checked: &CheckedFile) -> Finding {
        let rule = match self.tag {
            Tag::Added => &ADDED,
            Tag::Changed => &CHANGED,
            Tag::Removed => &REMOVED,
        };
        let (shown, hidden) = self.names.split_at(self.names.len().min(MAX_NAMED));
        let mut message = format!("{} {}", rule.id.to_uppercase(), shown.join(", "));
        if !hidden.is_empty() {
            message = format!("{message} and {} more", hidden.len());
        }
        checked.finding(rule, self.span, self.names.join(", "), message)
    }
}

/// One finding for each affected section and tag.
pub fn findings(source: &Source, checked: &CheckedFile, changes: &Changes) -> Vec<Finding> {
    let should_track_code = checked.settings.covers.contains_key(&checked.file.path)
        || checked.genre.is_current()
        || checked.genre == Genre::Other;
    if changes.is_empty() || !should_track_code {
        return vec![];
    }

    // `by_covers` must come last: `group_by_section` drops a title hit whose name it has seen.
    let mut hits = by_reference(checked, changes);
    for gone in removed_names::findings(source, checked.file, &changes.former_words) {
        hits.push(Hit::new(&gone.span, Tag::Removed, &gone.target));
    }
    hits.extend(by_topic(checked, changes));
    hits.extend(by_covers(checked, changes));

    let generated: Vec<Span> = blocks(checked.doc).map(|block| block.lines).collect();
    hits.retain(|hit| {
        let is_generated = generated
            .iter()
            .any(|lines| lines.contains(&hit.span.start));
        !is_generated && !is_already_handled(checked, changes, hit)
    });

    let sections = group_by_section(checked.doc, hits);
    sections
        .map(|section| section.into_finding(checked))
        .collect()
}

fn is_already_handled(checked: &CheckedFile, changes: &Changes, hit: &Hit) -> bool {
    match hit.tag {
        Tag::Added => {
            let name = paths::name(hit.name.trim_end_matches('/'));
            mentions(checked.doc.source(), name)
        }
        // Whoever edited the document along with the code has read it again.
        Tag::Changed => changes.touches(&checked.file.path),
        Tag::Removed => false,
    }
}

fn group_by_section(doc: &Document, hits: Vec<Hit>) -> impl Iterator<Item = SectionHits> {
    let title = title_span(doc);
    let mut sections = BTreeMap::new();
    let mut seen = BTreeSet::new();
    for Hit { span, tag, name } in hits {
        // The title gets only the names that have no better place.
        let is_new = seen.insert(name.clone());
        if !is_new && span == title {
            continue;
        }
        let heading = doc.headings_above(span.start).next();
        let start = heading.map_or(0, |heading| heading.range.start);
        let key = SectionKey { start, tag };
        let section = sections.entry(key).or_insert(SectionHits {
            span,
            tag,
            names: vec![],
        });
        if !section.names.contains(&name) {
            section.names.push(name);
        }
    }
    sections.into_values()
}

fn title_span(doc: &Document) -> Span {
    doc.headings
        .first()
        .map_or(0..0, |title| title.range.clone())
}

/// The changed paths that a document names, and the new ones that its index lacks.
fn by_reference(checked: &CheckedFile, changes: &Changes) -> Vec<Hit> {
    let mut hits = vec![];
    let mut add = |span: &Span, path: &str| {
        if let Some(tag) = tag_for_reference(checked, changes, path) {
            hits.push(Hit::new(span, tag, path));
        }
    };
    for claim in checked.claims() {
        if claim.state != State::Unchecked {
            for reading in &claim.readings {
                add(&claim.span, &reading.path);
            }
        }
        if claim.state == State::Fails {
            let tail = checked.doc.slice(&claim.span);
            let ending_so = changes
                .removed()
                .find(|path| paths::ends_with_names(path, tail));
            if let Some(path) = ending_so
                && is_short_for(checked.snapshot, checked.file, claim, path)
            {
                add(&claim.span, path);
            }
        }
    }
    for (listed, entry) in checked.listed() {
        if let Some(path) = listed.path() {
            add(&entry.names[listed.name_index].whole, path);
        }
    }

    for path in checked.unlisted() {
        if changes.adds_within(path) {
            hits.push(Hit::new(&checked.index_anchor(), Tag::Added, path));
        }
    }
    hits
}

/// A reference matters when its file or folder is gone, or when the code in it changed.
fn tag_for_reference(checked: &CheckedFile, changes: &Changes, path: &str) -> Option<Tag> {
    match changes.tag_of(path) {
        Some(Tag::Removed) => Some(Tag::Removed),
        Some(Tag::Changed) if !paths::is_markdown(path) => Some(Tag::Changed),
        None if is_removed_folder(checked, changes, path) => Some(Tag::Removed),
        _ => None,
    }
}

fn is_removed_folder(checked: &CheckedFile, changes: &Changes, path: &str) -> bool {
    changes.touches_below(path) && !checked.snapshot.tree.exists(path)
}

/// The changed files that the settings say this document covers. They are reported at its title.
fn by_covers(checked: &CheckedFile, changes: &Changes) -> Vec<Hit> {
    let Some(covers) = checked.settings.covers.get(&checked.file.path) else {
        return vec![];
    };
    let title = title_span(checked.doc);
    // `covers` is written like a .gitignore, so an "ignored" path is a match.
    let is_covered = |path: &str| {
        let is_folder = false;
        covers
            .matched_path_or_any_parents(path, is_folder)
            .is_ignore()
    };
    changes
        .code()
        .filter(|(path, _)| is_covered(path))
        .map(|(path, tag)| Hit::new(&title, tag, path))
        .collect()
}

/// The changed facts and files whose topic has a section in this document.
fn by_topic(checked: &CheckedFile, changes: &Changes) -> Vec<Hit> {
    if !is_about_the_whole_project(checked) {
        return vec![];
    }

    let mut hits = vec![];
    for fact in &changes.facts {
        let Some(heading) = section_to_review(checked, fact.topic) else {
            continue;
        };
        let text = checked.doc.slice(&checked.doc.section(heading));
        if fact.tag == Tag::Added || mentions(text, &fact.name) {
            hits.push(Hit::new(&heading.range, fact.tag, &fact.name));
        }
    }
    // Topics with facts were handled above. For the others, any changed file is a hit.
    for (path, tag) in changes.code() {
        if let Some(topic) = topics::of(path)
            && topic.facts.is_none()
            && let Some(heading) = section_to_review(checked, topic)
        {
            hits.push(Hit::new(&heading.range, tag, path));
        }
    }
    hits
}

fn is_about_the_whole_project(checked: &CheckedFile) -> bool {
    let folder = checked.folder();
    let is_main = checked.genre.is_current() || is_security_policy(&checked.file.path);
    (is_main && holds_main_documents(folder)) || holds_generated_documents(folder)
}

/// The heading of a topic's section, unless a generated block keeps its facts up to date.
fn section_to_review<'a>(checked: &CheckedFile<'a>, topic: &Topic) -> Option<&'a Heading> {
    let doc = checked.doc;
    let heading = topic.headings.find_in(doc, &checked.file.path)?;
    if topic.facts.is_some() {
        let section = doc.section(heading);
        if blocks(doc).any(|block| section.contains(&block.marker.start)) {
            return None;
        }
    }
    Some(heading)
}
