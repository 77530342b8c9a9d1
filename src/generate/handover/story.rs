//! The facts that the chapters are made of: history, registries and the profile. Each is ready to stand in markdown.

use std::collections::{BTreeMap, HashSet};

use pulldown_cmark::{Event, Parser};
use serde_json::{Value, json};

use super::gates::leak;
use super::scores::Axis;
use super::{Audits, Language};
use crate::base::text::{date, today, truncate_words};
use crate::classify;
use crate::codebase::Codebase;
use crate::generate::facts::profile;
use crate::generate::own_words;
use crate::generate::subject::{Group, Subject};
use crate::git::Commit;
use crate::index::dialect::records::{Field, fields};
use crate::markdown::escape;
use crate::snapshot::{ListedRecord, RecordKind, Snapshot};

const MAX_HIGHLIGHTS: usize = 10;
/// Longer subjects are not plain summaries. Ten of these stay well under the cap of chapter 3.
const MAX_HIGHLIGHT_WORDS: usize = 16;
const MAX_DECISIONS: usize = 7;
const MAX_THEMES: usize = 7;
const MAX_PASSAGE: usize = 400;

/// The words of some markdown, with code spans kept and everything else made text.
fn plain(markdown: &str) -> String {
    let words = Parser::new(markdown).map(|event| match event {
        Event::Text(words) | Event::Html(words) | Event::InlineHtml(words) => words.into_string(),
        Event::Code(code) => format!("`{code}`"),
        Event::SoftBreak
        | Event::HardBreak
        | Event::End(pulldown_cmark::TagEnd::Paragraph | pulldown_cmark::TagEnd::Item) => {
            " ".into()
        }
        _ => String::new(),
    });
    text(&truncate_words(
        words.collect::<String>().trim(),
        MAX_PASSAGE,
    ))
}

fn text(words: &str) -> String {
    escape::opening_no_block(escape::literal(words))
}

/// For the first five chapters. Empty when it names something internal.
fn for_a_client(words: String) -> String {
    if leak(&words).is_some() {
        String::new()
    } else {
        words
    }
}

fn is_jargon(words: &str) -> bool {
    let is_name = |word: &str| {
        classify::has_known_extension(word)
            || word.starts_with("--")
            || word
                .chars()
                .zip(word.chars().skip(1))
                .any(|(a, b)| a.is_lowercase() && b.is_uppercase())
    };
    words.contains(['`', '/', '_', '<', '{', '='])
        || words.split(' ').any(is_name)
        || leak(words).is_some()
}

pub fn facts(
    codebase: &Codebase,
    commits: &[Commit],
    audits: &Audits,
    language: Language,
) -> Value {
    let snapshot = &*codebase.snapshot;
    let subjects: Vec<Subject> = commits
        .iter()
        .map(|commit| Subject::read(&commit.subject))
        .collect();
    let of_group = |group: Group| {
        subjects
            .iter()
            .filter(move |subject| subject.group == group)
    };
    let root = || codebase.packages_in("");
    let about = root()
        .map(|package| text(&package.description))
        .find(|words| !words.is_empty())
        .unwrap_or_else(|| plain(&own_words(codebase, "")));
    let day = |commit: Option<&Commit>| commit.map(|commit| language.day(&date(commit.time)));
    let cell = |words: String| for_a_client(words).replace('|', "\\|");
    let blockers = ListedRecord::all(snapshot, RecordKind::Blocker);
    let is_open = |record: &&ListedRecord| ["open", "ouvert"].contains(&&*record.status_word());
    let artifacts = codebase.deploy_artifacts("");
    json!({
        "name": Some(codebase.name_of("")).filter(|name| !name.contains(['@', '/'])).map(|name| cell(text(&name))).unwrap_or_default(),
        "about": cell(about.trim_end_matches('.').into()),
        "website": root().map(|package| &package.homepage).find(|url| url.starts_with("http")).map(|url| cell(text(url))).unwrap_or_default(),
        "today": language.day(&today()),
        "first_day": day(commits.iter().min_by_key(|commit| commit.time)),
        "last_day": day(commits.iter().max_by_key(|commit| commit.time)),
        "brief": ListedRecord::all(snapshot, RecordKind::Journal).iter().min_by_key(|entry| entry.id.clone()).map(|entry| for_a_client(plain(&entry.title))).unwrap_or_default(),
        "is_web": audits.is_web,
        "axes": audits.axes.iter().map(|own| axis(own, language)).collect::<Vec<_>>(),
        "has_before": audits.axes.iter().any(|axis| axis.before.is_some()),
        "changes": commits.len(),
        "additions": of_group(Group::Added).count(),
        "fixes": of_group(Group::Fixed).count(),
        "highlights": highlights(of_group(Group::Added).chain(of_group(Group::Changed))),
        "blockers": blockers.iter().filter(is_open).map(|record| for_a_client(plain(&record.title))).collect::<Vec<_>>(),
        "stack": profile::stack(codebase, "").into_iter().filter(|(label, _)| *label != "Needs").map(|(_, names)| names).collect::<Vec<_>>().join(", "),
        "decisions": decisions(snapshot),
        "lessons": ListedRecord::all(snapshot, RecordKind::Learning).iter().rev().take(5).map(|record| plain(&record.title)).collect::<Vec<_>>(),
        "themes": if commits.len() < 3 { vec![] } else { themes(&subjects) },
        "commands": codebase.commands("").iter().filter_map(|one| Some(json!({"job": format!("{:?}", one.job?), "line": one.line}))).collect::<Vec<_>>(),
        "artifacts": artifacts.iter().map(|one| json!({"name": escape::code_cell(&one.name), "tool": one.tool, "command": escape::code_cell(one.command)})).collect::<Vec<_>>(),
        "variables": codebase.variables("").iter().map(|variable| escape::code(&variable.name)).collect::<Vec<_>>().join(", "),
    })
}

fn axis(axis: &Axis, language: Language) -> Value {
    let [before, now] = [axis.before, axis.score()].map(|score| {
        let shown = score.map_or("—".into(), |score| score.to_string());
        if language == Language::Fr {
            shown.replace('.', ",")
        } else {
            shown
        }
    });
    json!({"name": axis.name, "before": before, "now": now, "is_skipped": axis.is_skipped()})
}

/// The commits' own words, where a client could follow them.
fn highlights<'a>(subjects: impl Iterator<Item = &'a Subject>) -> Vec<String> {
    let mut highlights: Vec<String> = vec![];
    let is_plain = |words: &&str| {
        (2..=MAX_HIGHLIGHT_WORDS).contains(&words.split(' ').count())
            && !is_jargon(words)
            && Subject::read(words).group != Group::Upkeep
    };
    for words in subjects
        .map(|subject| subject.words.split(" (#").next().unwrap_or_default())
        .filter(is_plain)
        .map(text)
    {
        highlights.extend(
            (highlights.len() < MAX_HIGHLIGHTS && !highlights.contains(&words)).then_some(words),
        );
    }
    highlights
}

fn decisions(snapshot: &Snapshot) -> Vec<Value> {
    let stands = |record: &&ListedRecord| {
        ![
            "superseded",
            "remplacé",
            "deprecated",
            "déprécié",
            "rejected",
            "proposed",
            "proposé",
        ]
        .contains(&&*record.status_word())
    };
    let decision = |record: &ListedRecord| {
        let doc = &record.file.doc;
        let own: Vec<_> = fields(doc, &record.body)
            .filter(|(name, _)| Field::named(name) == Field::Other)
            .collect();
        let field = |names: [&str; 3]| {
            own.iter()
                .find(|(name, _)| names.contains(&&*name.to_lowercase()))
                .map(|(_, value)| plain(doc.slice(value)))
                .unwrap_or_default()
        };
        json!({"title": plain(&record.title), "choice": field(["decision", "décision", "choice"]), "why": field(["why", "pourquoi", "rationale"])})
    };
    ListedRecord::all(snapshot, RecordKind::Decision)
        .iter()
        .filter(stands)
        .take(MAX_DECISIONS)
        .map(decision)
        .collect()
}

/// The work by the part that commits say they touch. Where they name none, by kind of change.
fn themes(subjects: &[Subject]) -> Vec<Value> {
    let by_scope = subjects
        .iter()
        .filter(|subject| !subject.scope.is_empty())
        .count()
        * 2
        > subjects.len();
    let mut themes: BTreeMap<String, Vec<&Subject>> = BTreeMap::new();
    for subject in subjects
        .iter()
        .filter(|subject| subject.group != Group::Upkeep && !(by_scope && subject.scope.is_empty()))
    {
        themes
            .entry(if by_scope {
                crate::base::text::capitalised(&subject.scope)
            } else {
                format!("{:?}", subject.group)
            })
            .or_default()
            .push(subject);
    }
    let mut themes: Vec<_> = themes.into_iter().collect();
    themes.sort_by_key(|(_, own)| std::cmp::Reverse(own.len()));
    let theme = |(name, own): &(String, Vec<&Subject>)| json!({"name": text(name), "changes": own.len(), "examples": examples(own)});
    themes.iter().take(MAX_THEMES).map(theme).collect()
}

fn examples(subjects: &[&Subject]) -> Vec<String> {
    let mut seen = HashSet::new();
    subjects
        .iter()
        .filter(|subject| seen.insert(&subject.words))
        .take(3)
        .map(|subject| text(&subject.words))
        .collect()
}
