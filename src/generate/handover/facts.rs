//! The values for the handover templates, from history, records and code. Each is already escaped for Markdown.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use pulldown_cmark::{Event, Parser, TagEnd};
use serde_json::{Value, json};

use super::scores::{Axis, Score};
use super::{Audits, Language};
use crate::base::paths;
use crate::base::text::{capitalised, date, today};
use crate::classify::addresses::without_logins;
use crate::classify::client_text;
use crate::classify::commits::Group;
use crate::classify::headings::Field;
use crate::classify::secrets;
use crate::codebase::Codebase;
use crate::generate::descriptions::own_sentence;
use crate::generate::facts::profile;
use crate::generate::subject::Subject;
use crate::git::Commit;
use crate::index::dialect::records::fields;
use crate::markdown::escape;
use crate::snapshot::summary::whole_sentences;
use crate::snapshot::{ListedRecord, RecordKind, Snapshot};

const MAX_DECISIONS: usize = 7;
const MAX_LESSONS: usize = 5;
const MIN_COMMITS_FOR_THEMES: usize = 3;
const MAX_THEMES: usize = 7;
/// A passage from a record or the README ends with the last sentence that fits in this.
const MAX_PASSAGE: usize = 400;

/// Each fact under the name that the templates use for it.
pub fn gather(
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
    let first_time = commits.iter().map(|commit| commit.time).min();
    let last_time = commits.iter().map(|commit| commit.time).max();
    let axes: Vec<Value> = audits
        .axes
        .iter()
        .map(|axis| axis_facts(axis, language))
        .collect();

    json!({
        "name": name(codebase),
        "about": about(codebase),
        "website": website(codebase),
        "today": language.long_date(&today()),
        "first_day": first_time.map(|time| language.long_date(&date(time))),
        "last_day": last_time.map(|time| language.long_date(&date(time))),
        "brief": brief(snapshot),
        "is_web": audits.is_web,
        "axes": axes,
        "has_before": audits.axes.iter().any(|axis| axis.before.is_some()),
        "changes": commits.len(),
        "additions": in_group(&subjects, Group::Added).count(),
        "fixes": in_group(&subjects, Group::Fixed).count(),
        "blockers": open_blockers(snapshot),
        "stack": stack(codebase),
        "decisions": decisions(snapshot),
        "lessons": lessons(snapshot),
        "themes": themes(&subjects),
        "commands": commands(codebase),
        "artifacts": artifacts(codebase),
        "variables": variables(codebase),
    })
}

/// Escapes text so that Markdown shows it unchanged.
fn literal(words: &str) -> String {
    escape::line_start(escape::literal(words))
}

/// The words of some markdown on one line, with code spans kept and everything else made text.
fn passage(markdown: &str) -> String {
    let mut words = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => words += &text,
            Event::Code(code) => words += &format!("`{code}`"),
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::Paragraph | TagEnd::Item) => {
                words.push(' ');
            }
            _ => {}
        }
    }
    literal(whole_sentences(words.trim(), MAX_PASSAGE))
}

/// Returns `words`, or an empty string if they name something internal that a client should not see.
fn for_a_client(words: &str) -> String {
    match client_text::internal_name(words) {
        Some(_) => String::new(),
        None => words.to_owned(),
    }
}

/// Like [`for_a_client`], in a table.
fn cell_for_a_client(words: &str) -> String {
    for_a_client(words).replace('|', "\\|")
}

/// Empty for a package's name such as `@scope/app`, which is not what a client calls the project.
fn name(codebase: &Codebase) -> String {
    let name = codebase.name_of(paths::ROOT);
    if name.contains(['@', '/']) {
        return String::new();
    }
    cell_for_a_client(&literal(&name))
}

/// A manifest's description, or else the project's own words about itself.
fn about(codebase: &Codebase) -> String {
    let about = codebase
        .packages_in(paths::ROOT)
        .map(|package| literal(&package.description))
        .find(|words| !words.is_empty())
        .unwrap_or_else(|| passage(&own_sentence(codebase, paths::ROOT)));
    cell_for_a_client(about.trim_end_matches('.'))
}

fn website(codebase: &Codebase) -> String {
    let mut homepages = codebase
        .packages_in(paths::ROOT)
        .map(|package| &package.homepage);
    match homepages.find(|url| url.starts_with("http")) {
        Some(url) => cell_for_a_client(&literal(&without_logins(url))),
        None => String::new(),
    }
}

/// The records of a kind, without those that hold a secret.
fn quotable_records(snapshot: &Snapshot, kind: RecordKind) -> Vec<ListedRecord> {
    let mut records = vec![];
    for record in ListedRecord::all(snapshot, kind) {
        let words = [record.title.as_str(), record.file.doc.slice(&record.body)].join("\n");
        if secrets::holds_secret(words.as_bytes()) {
            log::warn!(
                "{} of {} is left out: it may hold a secret",
                record.id,
                record.file.path
            );
            continue;
        }
        records.push(record);
    }
    records
}

/// The project's original goal, taken from the journal's first entry.
fn brief(snapshot: &Snapshot) -> String {
    let journal = quotable_records(snapshot, RecordKind::Journal);
    match journal.iter().min_by_key(|entry| &entry.id) {
        Some(first) => for_a_client(&passage(&first.title)),
        None => String::new(),
    }
}

fn axis_facts(axis: &Axis, language: Language) -> Value {
    json!({
        "name": axis.name,
        "before": score_text(axis.before, language),
        "now": score_text(axis.score(), language),
        "is_skipped": axis.is_skipped(),
    })
}

fn score_text(score: Option<Score>, language: Language) -> String {
    let Some(score) = score else {
        return "—".into();
    };
    match language {
        Language::En => score.to_string(),
        Language::Fr => score.to_string().replace('.', ","),
    }
}

fn in_group(subjects: &[Subject], group: Group) -> impl Iterator<Item = &Subject> {
    subjects
        .iter()
        .filter(move |subject| subject.group == group)
}

fn open_blockers(snapshot: &Snapshot) -> Vec<String> {
    quotable_records(snapshot, RecordKind::Blocker)
        .iter()
        .filter(|blocker| client_text::is_open(&blocker.status_word()))
        .map(|blocker| for_a_client(&passage(&blocker.title)))
        .collect()
}

/// The project's languages and frameworks, without the runtimes that it needs.
fn stack(codebase: &Codebase) -> String {
    let names: Vec<String> = profile::stack(codebase, paths::ROOT)
        .into_iter()
        .filter(|(label, _)| *label != "Needs")
        .map(|(_, names)| names)
        .collect();
    names.join(", ")
}

fn decisions(snapshot: &Snapshot) -> Vec<Value> {
    quotable_records(snapshot, RecordKind::Decision)
        .iter()
        .filter(|decision| client_text::is_in_force(&decision.status_word()))
        .take(MAX_DECISIONS)
        .map(decision_facts)
        .collect()
}

fn decision_facts(decision: &ListedRecord) -> Value {
    json!({
        "title": passage(&decision.title),
        "choice": field_text(decision, client_text::is_choice_field),
        "why": field_text(decision, client_text::is_reason_field),
    })
}

/// The text of the record's first field whose name passes `is_wanted`, or an empty string.
fn field_text(record: &ListedRecord, is_wanted: fn(&str) -> bool) -> String {
    let doc = &record.file.doc;
    for (name, value) in fields(doc, &record.body) {
        if Field::named(name) == Field::Other && is_wanted(name) {
            return passage(doc.slice(&value));
        }
    }
    String::new()
}

/// The latest learnings, newest first.
fn lessons(snapshot: &Snapshot) -> Vec<String> {
    let learnings = quotable_records(snapshot, RecordKind::Learning);
    let last = learnings.iter().rev().take(MAX_LESSONS);
    last.map(|learning| passage(&learning.title)).collect()
}

/// Groups the commits by scope, the `api` of `feat(api): …`. If most have no scope, groups them by kind of change.
fn themes(subjects: &[Subject]) -> Vec<Value> {
    if subjects.len() < MIN_COMMITS_FOR_THEMES {
        return vec![];
    }
    let scoped = subjects.iter().filter(|subject| !subject.scope.is_empty());
    let most_have_a_scope = scoped.count() * 2 > subjects.len();

    let mut themes: BTreeMap<String, Vec<&Subject>> = BTreeMap::new();
    for subject in subjects {
        if subject.group == Group::Upkeep || (most_have_a_scope && subject.scope.is_empty()) {
            continue;
        }
        let name = if most_have_a_scope {
            capitalised(&subject.scope)
        } else {
            subject.group.heading().to_owned()
        };
        themes.entry(name).or_default().push(subject);
    }

    let mut themes: Vec<_> = themes.into_iter().collect();
    themes.sort_by_key(|(_, subjects)| Reverse(subjects.len()));
    themes
        .iter()
        .take(MAX_THEMES)
        .map(|(name, subjects)| json!({"name": literal(name), "changes": subjects.len()}))
        .collect()
}

/// The project's commands whose job is known.
fn commands(codebase: &Codebase) -> Vec<Value> {
    let mut commands = vec![];
    for command in codebase.commands(paths::ROOT) {
        if let Some(job) = command.job {
            commands.push(json!({"job": job.label(), "line": command.line}));
        }
    }
    commands
}

fn artifacts(codebase: &Codebase) -> Vec<Value> {
    let mut artifacts = vec![];
    for artifact in codebase.production_artifacts(paths::ROOT) {
        artifacts.push(json!({
            "name": escape::code_cell(&artifact.name),
            "tool": artifact.tool,
            "command": escape::code_cell(&artifact.command),
        }));
    }
    artifacts
}

fn variables(codebase: &Codebase) -> String {
    let variables = codebase.variables(paths::ROOT);
    let names: Vec<String> = variables
        .iter()
        .map(|variable| escape::code(&variable.name))
        .collect();
    names.join(", ")
}
