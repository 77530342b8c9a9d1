//! Whether a document is a record of another time: a changelog, a proposal, a plan or a report.
//!
//! A word such as "report" also names code and manuals, so most words need a second sign.
//! Every path is in lower case.

use jiff::civil::Date;

use super::folders;
use super::genres::{Reason, is_guide, one_of};
use super::opening::Opening;
use super::words::words_of;
use crate::base::paths;
use crate::base::text::pattern;
use crate::markdown::Document;

/// A name that has one of these anywhere is a record's.
const RECORD_PHRASES: &[&str] = &[
    "changelog",
    "change log",
    "release notes",
    "releasenotes",
    "relnotes",
    "whatsnew",
    "whats new",
    "what s new",
    "breaking changes",
    "migration guide",
    "migration notes",
    "upgrade guide",
    "upgrade notes",
    "migrate from",
    "migrating from",
    "migration from",
    "upgrading from",
    "upgrade from",
    "migrate to",
    "migrating to",
    "upgrade to",
    "upgrading to",
    "roadmap",
    "announcement",
    "postmortem",
    "post mortem",
    "retrospective",
    "implementation summary",
    "implementation plan",
    "lessons learned",
    "meeting notes",
    "decision log",
];
/// A name that is just one of these, apart from a version or a language, is a record's.
const RECORD_NAMES: &[&str] = &[
    "changes",
    "history",
    "news",
    "releases",
    "migration",
    "migrating",
    "upgrade",
    "upgrading",
    "deprecations",
    "journal",
    "plan",
    "plans",
    "todo",
    "todos",
    "backlog",
    "decisions",
    "learnings",
    "blockers",
    "milestones",
    "handoff",
    "handover",
    "prd",
    "proposal",
];
/// So is a longer name or title that ends with one of these.
const RECORD_NOUNS: &[&str] = &[
    "plan",
    "proposal",
    "rfc",
    "adr",
    "prd",
    "audit",
    "report",
    "assessment",
    "investigation",
    "findings",
    "handoff",
    "redesign",
    "todo",
    "archived",
    "superseded",
    "old",
];
/// With a number or a colon after it, one of these opens a record's name or title.
const LABELS: &[&str] = &[
    "adr",
    "rfc",
    "rfd",
    "kep",
    "pep",
    "gep",
    "proposal",
    "decision",
    "plan",
    "design",
    "spec",
    "prd",
    "task",
    "issue",
    "pr",
    "phase",
    "sprint",
    "milestone",
    "incident",
    "epic",
    "story",
];
/// A folder whose name ends with one of these holds records, unless it is a module of code.
const COLLECTIONS: &[&str] = &[
    "changelog",
    "changelogs",
    "changeset",
    "changesets",
    "release notes",
    "plans",
    "planning",
    "roadmap",
    "adr",
    "adrs",
    "decisions",
    "decision records",
    "rfc",
    "rfcs",
    "keps",
    "peps",
    "geps",
    "proposals",
    "enhancements",
    "designs",
    "prds",
    "archive",
    "archives",
    "archived",
    "completed",
    "superseded",
    "historical",
    "obsolete",
    "postmortems",
    "retrospectives",
    "incidents",
    "bugs",
    "investigations",
    "audits",
    "journal",
    "journals",
    "handoffs",
    "milestones",
    "learnings",
    "blockers",
    "meetings",
    "blog",
    "blogs",
    "posts",
    "versioned docs",
    "migration guides",
    "migrations",
    "brainstorms",
];
/// Where planning tools and trackers keep their files.
const TOOL_FOLDERS: &[&str] = &[
    "openspec/changes",
    ".kiro/specs",
    ".specify/specs",
    ".agent-os/specs",
    ".taskmaster",
    ".specstory",
    ".claude/tasks",
    "docs/solutions",
    "backlog/tasks",
    "backlog/drafts",
    "thoughts/shared",
];
/// In a folder or a name, one of these makes a record of a document that is also numbered or dated.
const TOPICS: &[&str] = &[
    "design",
    "spec",
    "specs",
    "plan",
    "report",
    "reports",
    "audit",
    "review",
    "reviews",
    "analysis",
    "research",
    "summary",
    "notes",
    "release",
    "releases",
    "changes",
    "history",
    "news",
    "migration",
    "migrate",
    "migrating",
    "upgrade",
    "upgrading",
    "issues",
    "bugs",
    "stories",
    "epics",
    "decision",
    "proposal",
];
/// The topics whose numbered files are records. A manual numbers its chapters too.
const NUMBERED_TOPICS: &[&str] = &[
    "design", "spec", "specs", "plan", "changes", "issues", "bugs", "stories", "epics", "decision",
    "proposal",
];
/// A document with one of these statuses is not in force, whatever else it is.
const RETIRED_STATUSES: &[&str] = &[
    "superseded",
    "archived",
    "historical",
    "obsolete",
    "rejected",
    "withdrawn",
    "abandoned",
    "proposed",
    "proposal",
];
/// The stages of a proposal or a task. A product's page is "stable" or "beta" instead.
const WORK_STATUSES: &[&str] = &[
    "draft",
    "accepted",
    "approved",
    "implemented",
    "implementable",
    "provisional",
    "planned",
    "planning",
    "pending",
    "in progress",
    "in review",
    "under review",
    "to do",
    "todo",
    "open",
    "done",
    "complete",
    "completed",
    "resolved",
    "fixed",
    "closed",
    "shipped",
    "deferred",
    "ready for",
    "not started",
];
const DATE_FIELDS: &[&str] = &[
    "date",
    "created",
    "audit date",
    "review date",
    "analysis date",
    "report date",
    "日期",
];
/// A document with one of these fields is kept up.
const UPKEEP_FIELDS: &[&str] = &[
    "last-reviewed",
    "last reviewed",
    "last_reviewed",
    "last verified",
];
const NOTICE_SUBJECTS: &[&str] = &[
    "this document",
    "this doc",
    "this page",
    "this guide",
    "this plan",
];
const NOTICES: &[&str] = &[
    "is archived",
    "has been archived",
    "is historical",
    "is a historical",
    "is outdated",
    "is out of date",
    "is obsolete",
    "is deprecated",
    "is superseded",
    "has been superseded",
    "is no longer maintained",
    "is kept for historical",
    "is a point-in-time",
];

/// Why a document is taken to be about the past or the future, if it is.
pub fn reason(path: &str, doc: &Document) -> Option<Reason> {
    by_place(path)
        .or_else(|| by_name(path))
        .or_else(|| by_opening(path, &Opening::of(doc)))
        .or_else(|| lists_releases(doc).then_some(Reason::Releases))
}

/// Whether most sections are each about one version, whatever the page is called.
fn lists_releases(doc: &Document) -> bool {
    const MIN_RELEASES: usize = 3;
    let opens_with_version = pattern!(r"^(?:Release |Version )?\[?v?[0-9]+\.[0-9]+\.[0-9]");
    let is_mostly_releases = |level: usize| {
        let sections = doc.headings.iter().filter(|heading| heading.level == level);
        let releases = sections
            .clone()
            .filter(|heading| opens_with_version.is_match(&heading.text))
            .count();
        releases >= MIN_RELEASES && releases * 2 > sections.count()
    };
    // Mintlify has a component for an entry of a changelog.
    let updates = doc
        .html
        .iter()
        .filter(|part| doc.slice(part).starts_with("<Update "));
    is_mostly_releases(1) || is_mostly_releases(2) || updates.count() >= MIN_RELEASES
}

/// Whether a document was put away, in a folder such as `archive/` that is no module of code.
pub fn is_archived(path: &str) -> bool {
    paths::ancestors(paths::parent(path)).any(|folder| {
        let name = paths::name(folder).trim_start_matches(['.', '_']);
        ["archive", "archived"]
            .iter()
            .any(|word| name.eq_ignore_ascii_case(word))
            && !folders::is_among_code(paths::parent(folder))
    })
}

/// Why a document that lies among prompts is a record all the same, if it is.
pub fn of_prompt(path: &str) -> Option<Reason> {
    let stem = paths::stem(path);
    if stem == "skill" {
        return None;
    }
    by_place(path).or((stem == "changelog").then_some(Reason::WordInName("changelog")))
}

/// Why a document is a record by where it lies, whatever it is called.
fn by_place(path: &str) -> Option<Reason> {
    if has_date(path) {
        return Some(Reason::Date);
    }
    let is_introduction = matches!(paths::stem(path), "readme" | "index" | "_index");
    for folder in paths::ancestors(paths::parent(path)) {
        if is_version(paths::name(folder).trim_start_matches("version-")) {
            return Some(Reason::Version);
        }
        // A collection's own README describes it as it is today.
        if is_introduction && folder == paths::parent(path) {
            continue;
        }
        if let Some(word) = collection_of(folder, path) {
            return Some(Reason::InFolder(word));
        }
    }
    None
}

/// The word that makes `folder` a collection of records, of which `path` is one.
fn collection_of(folder: &str, path: &str) -> Option<&'static str> {
    if let Some(tool) = TOOL_FOLDERS.iter().find(|tool| folder.ends_with(**tool)) {
        return Some(tool);
    }
    let name = words_of(paths::name(folder));
    let is_numbered = paths::within(path, folder).is_some_and(starts_with_number);
    if let Some(word) = COLLECTIONS.iter().find(|word| ends_with(&name, word)) {
        let is_module = folders::is_among_code(paths::parent(folder));
        return (is_numbered || !is_module).then_some(word);
    }
    // A planning tool gives each feature a folder, with its tasks.
    let is_task = paths::within(path, folder).is_some_and(|rest| rest.contains("/tasks"));
    one_of(name.last()?, NUMBERED_TOPICS).filter(|_| is_numbered || is_task)
}

fn by_name(path: &str) -> Option<Reason> {
    let stem = paths::stem(path);
    if is_version(stem) {
        return Some(Reason::Version);
    }
    let name = words_of(stem);
    let word = phrase_in(&name)
        .or_else(|| numbered_label(&name))
        .or_else(|| final_noun(&name))
        .or_else(|| whole_name(path, &name));
    if let Some(word) = word {
        return Some(Reason::WordInName(word));
    }
    let has_version = stem.split(['-', '_', ' ']).any(is_release);
    let is_step = pattern!(r"(?-u)\bv[0-9][a-z0-9.]*[-_]to[-_]v[0-9]").is_match(stem);
    (is_step || (has_version && has_topic(path))).then_some(Reason::Version)
}

fn whole_name(path: &str, name: &[&str]) -> Option<&'static str> {
    let (first, rest) = name.split_first()?;
    let word = one_of(first, RECORD_NAMES)?;
    let is_qualifier = |word: &&str| word.len() <= 2 || is_number(word.trim_start_matches('v'));
    // A manual of commands has a page for `history` or `upgrade`.
    let is_manual_page = folders::is_reference(paths::parent(path));
    (rest.iter().all(is_qualifier) && !is_manual_page).then_some(word)
}

fn by_opening(path: &str, opening: &Opening) -> Option<Reason> {
    let status = opening
        .in_front_matter("status")
        .or_else(|| opening.in_text("status"));
    let status = words_of(status.unwrap_or_default());
    let status_among = |known: &[&'static str]| {
        let mut known = known.iter().copied();
        known.find(|word| starts_with(&status, word))
    };
    if let Some(status) = status_among(RETIRED_STATUSES) {
        return Some(Reason::Status(status));
    }
    if has_notice(&opening.text) {
        return Some(Reason::Notice);
    }
    let title = words_of(&opening.title);
    if !folders::is_among_code(paths::parent(path))
        && let Some(word) = numbered_label(&title).or_else(|| label_before_colon(&opening.title))
    {
        return Some(Reason::WordInTitle(word));
    }

    // A README's status and title are those of its code, and a manual page's those of its command.
    let has_field =
        |name: &&str| opening.has_front_matter_key(name) || opening.in_text(name).is_some();
    if is_guide(path)
        || folders::is_reference(paths::parent(path))
        || UPKEEP_FIELDS.iter().any(has_field)
    {
        return None;
    }
    if let Some(status) = status_among(WORK_STATUSES) {
        return Some(Reason::Status(status));
    }
    if let Some(word) = phrase_in(&title).or_else(|| final_noun(&title)) {
        return Some(Reason::WordInTitle(word));
    }
    is_dated(path, opening).then_some(Reason::DateInOpening)
}

/// A site's front matter dates every page, so only a date that a reader sees counts.
fn is_dated(path: &str, opening: &Opening) -> bool {
    let mut dates = DATE_FIELDS.iter().filter_map(|name| opening.in_text(name));
    has_date(&opening.title)
        || dates.any(|date| words_of(date).iter().any(|word| is_year(word)))
        || (has_date(&opening.text) && !opening.text.contains("updated") && has_topic(path))
}

fn has_notice(text: &str) -> bool {
    // An editor writes this over the transcript of a chat.
    text.contains("exported on ")
        || NOTICE_SUBJECTS.iter().any(|subject| {
            let mut claims = text.split(subject).skip(1).map(str::trim_start);
            claims.any(|claim| NOTICES.iter().any(|notice| claim.starts_with(notice)))
        })
}

fn has_topic(path: &str) -> bool {
    words_of(path).iter().any(|word| TOPICS.contains(word))
}

fn phrase_in(words: &[&str]) -> Option<&'static str> {
    let is_in_words = |phrase: &&str| (0..words.len()).any(|at| starts_with(&words[at..], phrase));
    RECORD_PHRASES.iter().copied().find(is_in_words)
}

/// `plan` of `cleanup-plan` and of `cleanup-plan-v2`.
fn final_noun(words: &[&str]) -> Option<&'static str> {
    let last = words
        .iter()
        .rposition(|word| !is_number(word.trim_start_matches('v')))?;
    one_of(words[last], RECORD_NOUNS).filter(|_| words.len() > 1)
}

/// `adr` of `ADR-12`.
fn numbered_label(words: &[&str]) -> Option<&'static str> {
    let [label, number, ..] = words else {
        return None;
    };
    one_of(label, LABELS).filter(|_| is_number(number))
}

fn label_before_colon(title: &str) -> Option<&'static str> {
    let (label, _) = title.split_once(':')?;
    one_of(words_of(label).last()?, LABELS)
}

fn starts_with(words: &[&str], phrase: &str) -> bool {
    let mut words = words.iter();
    words
        .as_slice()
        .first()
        .is_some_and(|first| phrase.starts_with(first))
        && phrase.split(' ').all(|part| words.next() == Some(&part))
}

fn ends_with(words: &[&str], phrase: &str) -> bool {
    let mut words = words.iter().rev();
    words
        .clone()
        .next()
        .is_some_and(|last| phrase.ends_with(last))
        && phrase.rsplit(' ').all(|part| words.next() == Some(&part))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_year(word: &str) -> bool {
    word.len() == 4 && word.starts_with("20") && is_number(word)
}

fn starts_with_number(name: &str) -> bool {
    words_of(name).first().is_some_and(|word| is_number(word))
}

/// `1.2`, `v0.19.0` or `2.x`. A bare `v1` is more often a live API.
fn is_version(name: &str) -> bool {
    let Some((major, rest)) = name.trim_start_matches('v').split_once('.') else {
        return false;
    };
    is_number(major) && rest.split('.').all(|part| part == "x" || is_number(part))
}

fn is_release(word: &str) -> bool {
    is_version(word) || word.strip_prefix('v').is_some_and(is_number)
}

/// Whether the text has a date of this century: `2026-01-31`, `2026/01`, `2026_01` or `20260131`.
fn has_date(text: &str) -> bool {
    text.match_indices("20").any(|(at, _)| {
        !text[..at].ends_with(|c: char| c.is_ascii_digit()) && starts_with_date(&text[at..])
    })
}

fn starts_with_date(text: &str) -> bool {
    let is_date = |date: &str| date.parse::<Date>().is_ok();
    if text.get(.."20260131".len()).is_some_and(is_date) {
        return true;
    }
    let Some((month, rest)) = text.split_at_checked("2026-01".len()) else {
        return false;
    };
    !rest.starts_with(|c: char| c.is_ascii_digit())
        && is_date(&(month.replace(['/', '_'], "-") + "-01"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classify::opening::parsed;

    #[test]
    fn a_record_is_known_by_its_path() {
        for path in [
            "changelog.md",
            "history.md",
            "migration-2.0.md",
            "docs/release-notes.md",
            "docs/releases/v0.19.0.md",
            "docs/migrate-v2-to-v3.md",
            "docs/v1alpha4-to-v1beta1.md",
            "team-specs/moorings/tasks/wp01-buoys.md",
            "docs/ci_cleanup_plan.md",
            "docs/audit-2026-06.md",
            "keps/12-mooring/readme.md",
            "specs/001-tides/research.md",
            "packages/a/adr/0001-cents.md",
            "docs/exec-plans/active/tides.md",
            "site/blog/hello.md",
            "website/versioned_docs/version-1.0/readme.md",
            "backlog/tasks/back-12 - moor.md",
            "docs/archive/setup.md",
        ] {
            assert!(reason(path, &parsed("# Title\n")).is_some(), "{path}");
        }
    }

    #[test]
    fn one_word_in_a_path_makes_no_record() {
        for path in [
            "src/reports/readme.md",
            "src/audit/usage.md",
            "src/plans/pricing.md",
            "packages/archive/docs/usage.md",
            "docs/adr/readme.md",
            "releasing.md",
            "release.md",
            "docs/release-process.md",
            "docs/releases/cloud.md",
            "docs/history-api.md",
            "docs/cli/upgrade.md",
            "docs/static-analysis.md",
            "docs/tasks/01-install.md",
            "examples/legacy-routing/readme.md",
            "api/v1/readme.md",
        ] {
            assert_eq!(reason(path, &parsed("# Title\n")), None, "{path}");
        }
    }

    #[test]
    fn a_record_is_known_by_its_opening() {
        for (path, text, is_record) in [
            ("a.md", "---\nstatus: In Progress\n---\n", true),
            ("a.md", "# A\n\n**Status:** ✅ Implemented\n", true),
            ("a.md", "# A\n\n## Status\n\nAccepted\n", true),
            ("a.md", "# A\n\n- **Date**: 3 May 2025\n", true),
            ("a.md", "# A\n\n> This document is outdated.\n", true),
            ("a/readme.md", "# RFC 12: tides\n", true),
            (
                "a.md",
                "---\nstatus: stable\ndate: 2025-01-02\n---\n",
                false,
            ),
            ("a.md", "# A\n\nLast updated: 2025-01-02\n", false),
            ("a.md", "# A\n\n## Replies\n\nStatus: done\n", false),
            ("a.md", "# A\n\n```yaml\nstatus: done\n```\n", false),
            ("a/readme.md", "# Audit report\n\nStatus: complete\n", false),
            ("docs/cli/a.md", "# ctx audit\n", false),
            ("src/a/readme.md", "# RFC 3339 dates\n", false),
        ] {
            assert_eq!(reason(path, &parsed(text)).is_some(), is_record, "{text}");
        }
    }
}
