//! The sections that a set of changes affects: by what they name, by `covers`, and by their topic.

use std::collections::{BTreeMap, BTreeSet};

use super::topics::{self, Topic};
use crate::base::paths;
use crate::base::text::Span;
use crate::classify;
use crate::codebase::Codebase;
use crate::drift::checked::CheckedFile;
use crate::drift::rules::{Check, Rule};
use crate::drift::{Finding, Severity};
use crate::git::ChangeSet;
use crate::index::blocks;
use crate::snapshot::Meaning;
use crate::snapshot::genre::Genre;

const MAX_NAMED: usize = 4;

// These are no rules of `check`: they say how a finding of `refresh` is tagged.
const fn tag(id: &'static str, summary: &'static str, explanation: &'static str) -> Rule {
    Rule::new(
        id,
        Severity::Warning,
        Check::Document(|_| vec![]),
        summary,
        explanation,
    )
}
static ADDED: Rule = tag(
    "added",
    "The change adds something that this section does not have",
    "An agent that trusts the section will not know of it.",
);
static REMOVED: Rule = tag(
    "removed",
    "The change removes something that this section still has",
    "An agent that trusts the section will look for what is gone.",
);
static CHANGED: Rule = tag(
    "changed",
    "The change touches what this section is about",
    "Nothing in it is known to be wrong, but it is worth reading again.",
);

pub struct Changes {
    /// Each file's tag, by its path.
    files: BTreeMap<String, &'static Rule>,
    /// Of the project's root: each fact that came or went, with its topic and tag.
    facts: Vec<(&'static Topic, &'static Rule, String)>,
}

impl Changes {
    pub fn of(codebase: &Codebase, set: ChangeSet) -> Self {
        let snapshot = &*codebase.snapshot;
        let mut files = BTreeMap::new();
        for file in &set.files {
            let tags = if file.then == file.now {
                [&CHANGED; 2]
            } else {
                [&REMOVED, &ADDED]
            };
            let own = [&file.then, &file.now]
                .into_iter()
                .zip(tags)
                .filter_map(|(path, tag)| Some((snapshot.of_repo(path.as_ref()?), tag)));
            files.extend(
                own.filter(|(path, _)| !paths::leaves_root(path) && !classify::is_foreign(path)),
            );
        }
        let mut facts = vec![];
        // A manifest that is being edited would seem to have lost everything.
        let is_sound = |at: &Codebase| at.packages_in("").all(|package| package.fault.is_none());
        let base = set.base.filter(|_| !files.is_empty());
        if let Some(past) = base
            .map(|base| Codebase::new(snapshot.rewound(&base, &set.files)))
            .filter(|past| is_sound(past) && is_sound(codebase))
        {
            for (topic, (_, read)) in topics::ALL
                .into_iter()
                .filter_map(|topic| Some((topic, topic.facts?)))
            {
                let [then, now] =
                    [&past, codebase].map(|at| read(at, "").into_iter().collect::<BTreeSet<_>>());
                facts.extend(
                    now.difference(&then)
                        .map(|name| (topic, &ADDED, name.clone())),
                );
                facts.extend(
                    then.difference(&now)
                        .map(|name| (topic, &REMOVED, name.clone())),
                );
            }
        }
        Self { files, facts }
    }

    pub fn touches(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    fn code(&self) -> impl Iterator<Item = (&String, &'static Rule)> {
        self.files
            .iter()
            .filter(|(path, _)| !paths::is_markdown(path))
            .map(|(path, tag)| (path, *tag))
    }

    pub fn by_topic(&self) -> BTreeMap<&'static str, Vec<String>> {
        let mut by_topic: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for (path, _) in self.code() {
            let other = if classify::is_source(path) {
                "code"
            } else {
                "other"
            };
            by_topic
                .entry(topics::of(path).map_or(other, |topic| topic.name))
                .or_default()
                .push(path.clone());
        }
        by_topic
    }

    /// One finding for each section and tag.
    pub fn affecting(&self, checked: &CheckedFile) -> Vec<Finding> {
        let (doc, covers) = (checked.doc, checked.settings.covers.get(&checked.file.path));
        if self.files.is_empty()
            || !(covers.is_some() || checked.genre.is_current() || checked.genre == Genre::Other)
        {
            return vec![];
        }
        let title = doc
            .headings
            .first()
            .map_or(0..0, |heading| heading.range.clone());
        let covered = self.code().filter(|(path, _)| {
            covers.is_some_and(|covers| covers.matched_path_or_any_parents(path, false).is_ignore())
        });
        let mut hits = self.by_reference(checked);
        hits.extend(self.by_topic_of(checked));
        hits.extend(covered.map(|(path, tag)| (title.clone(), tag, path.clone())));

        let (ours, is_edited): (Vec<Span>, _) = (
            blocks(doc).map(|placed| placed.lines).collect(),
            self.touches(&checked.file.path),
        );
        let mut sections: BTreeMap<(usize, &str), (Span, &'static Rule, Vec<String>)> =
            BTreeMap::new();
        let mut seen = BTreeSet::new();
        for (span, tag, name) in hits {
            // Whoever changed the document along with the code has seen to it.
            let is_settled = (tag.id == CHANGED.id && is_edited)
                || (tag.id == ADDED.id
                    && topics::names(doc.source(), paths::name(name.trim_end_matches('/'))));
            if !is_settled
                && !ours.iter().any(|lines| lines.contains(&span.start))
                && (seen.insert(name.clone()) || span != title)
            {
                let section = doc
                    .headings_above(span.start)
                    .next()
                    .map_or(0, |heading| heading.range.start);
                let (.., names) = sections
                    .entry((section, tag.id))
                    .or_insert((span, tag, vec![]));
                names.extend((!names.contains(&name)).then_some(name));
            }
        }
        let finding = |(span, tag, names): (Span, &'static Rule, Vec<String>)| {
            let more = names
                .len()
                .checked_sub(MAX_NAMED)
                .filter(|more| *more > 0)
                .map(|more| format!(" and {more} more"));
            let shown = names[..names.len().min(MAX_NAMED)].join(", ");
            checked.finding(
                tag,
                span,
                names.join(", "),
                format!(
                    "{} {shown}{}",
                    tag.id.to_uppercase(),
                    more.unwrap_or_default()
                ),
            )
        };
        sections.into_values().map(finding).collect()
    }

    fn by_reference(&self, checked: &CheckedFile) -> Vec<(Span, &'static Rule, String)> {
        let mentioned = checked.mentions().iter().flat_map(|(span, meaning)| {
            let paths = match meaning {
                Meaning::Found(path) => std::slice::from_ref(path),
                Meaning::Absent(tried) => tried,
                Meaning::Unjudged => &[],
            };
            paths.iter().map(|path| (span.clone(), path.clone()))
        });
        let linked = checked.doc.links.iter().filter_map(|link| {
            Some((link.range.clone(), checked.link_target(&link.local()?.path)))
        });
        let listed = checked.listed().filter_map(|(listed, entry)| {
            Some((
                entry.names[listed.name].whole.clone(),
                listed.path()?.to_owned(),
            ))
        });
        let tag_of = |path: &str| {
            let held_some = || {
                self.files
                    .range(format!("{path}/")..)
                    .next()
                    .is_some_and(|(file, _)| paths::within(file, path).is_some())
            };
            match self.files.get(path) {
                Some(tag)
                    if tag.id == REMOVED.id
                        || (tag.id == CHANGED.id && !paths::is_markdown(path)) =>
                {
                    Some(*tag)
                }
                None if held_some() && !checked.snapshot.tree.presence(path).exists() => {
                    Some(&REMOVED)
                }
                _ => None,
            }
        };
        let named = mentioned
            .chain(linked)
            .chain(listed)
            .filter_map(|(span, path)| Some((span, tag_of(&path)?, path)));
        let is_new = |path: &&String| {
            self.files
                .range((*path).clone()..)
                .take_while(|(file, _)| file.starts_with(*path))
                .any(|(file, tag)| tag.id == ADDED.id && paths::within(file, path).is_some())
        };
        named
            .chain(
                checked
                    .unlisted()
                    .iter()
                    .filter(is_new)
                    .map(|path| (checked.index_anchor(), &ADDED, path.clone())),
            )
            .collect()
    }

    /// Only in the documents that speak for the whole project.
    fn by_topic_of(&self, checked: &CheckedFile) -> Vec<(Span, &'static Rule, String)> {
        let (doc, path) = (checked.doc, &checked.file.path);
        let is_main =
            checked.genre.is_current() || paths::stem(path).eq_ignore_ascii_case("security");
        if !(is_main && ["", ".claude", "docs"].contains(&checked.folder())
            || checked.folder() == "docs/generated")
        {
            return vec![];
        }
        let written = |topic: &Topic| {
            let heading = topic.section_in(doc, path)?;
            let is_ours = topic.facts.is_some()
                && blocks(doc).any(|placed| doc.section(heading).contains(&placed.marker.start));
            (!is_ours).then_some(heading)
        };
        let facts = self.facts.iter().filter_map(|(topic, tag, name)| {
            let heading = written(topic)?;
            (tag.id == ADDED.id || topics::names(doc.slice(&doc.section(heading)), name))
                .then(|| (heading.range.clone(), *tag, name.clone()))
        });
        let files = self.code().filter_map(|(file, tag)| {
            let heading = written(topics::of(file).filter(|topic| topic.facts.is_none())?)?;
            Some((heading.range.clone(), tag, file.clone()))
        });
        facts.chain(files).collect()
    }
}
