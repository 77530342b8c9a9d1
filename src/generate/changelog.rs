//! Keep a Changelog entries, proposed from commits. Each names its commit, so that none is written twice.

use std::collections::{BTreeMap, HashSet};

use super::Generated;
use super::subject::{Group, Subject, without_reverted};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Edit, Span, Text, apply_edits, count, kebab, line_around};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::edit::rows::list_arrivals;
use crate::markdown::{Document, Heading, escape};

const FILE: &str = "CHANGELOG.md";
const SHORT_ID: usize = 7;

/// Gives the plan, and a sentence on what it holds. Without a revision it starts at the last tag.
pub fn propose(codebase: &Codebase, revision: Option<&str>) -> Result<(Plan, String)> {
    let snapshot = &*codebase.snapshot;
    let repo = snapshot.require_history("a changelog")?;
    let since = revision.map(str::to_owned).or_else(|| repo.last_tag());
    let path = snapshot.tree.in_other_case(FILE).unwrap_or(FILE.into());
    let old = snapshot
        .tree
        .node(&path)
        .map(|_| snapshot.require_file(&path))
        .transpose()?;
    let text = old
        .as_ref()
        .map_or(Text::new(""), |old| old.doc.text.clone());
    let content = if text.content.trim().is_empty() {
        "# Changelog\n".into()
    } else {
        text.content.clone()
    };
    let doc = Document::parse(text.with_content(content));
    if doc.ends_in_an_open_fence() {
        refuse!("{path} ends inside a code block that is never closed");
    }

    let mut known_ids: HashSet<String> = ids_in(doc.source()).map(str::to_owned).collect();
    for (id, lines) in old
        .iter()
        .flat_map(|_| repo.lines_added_since(since.as_deref(), &snapshot.in_repo(&path)))
        .flatten()
    {
        let brought_its_own = lines
            .iter()
            .any(|line| line.starts_with(['-', '*']) && ids_in(line).next().is_none());
        known_ids.extend(
            id.get(..SHORT_ID)
                .filter(|_| brought_its_own)
                .map(str::to_owned),
        );
    }
    // After a rebase only the words are the same. In an earlier release they were about another change.
    let recent = unreleased(&doc)
        .map(|heading| doc.section(heading))
        .unwrap_or_default();
    let items = doc
        .items
        .iter()
        .filter(|item| recent.contains(&item.range.start));
    let mut known_words: HashSet<String> = items
        .map(|item| gist(&doc.source()[item.content..item.range.end]))
        .collect();

    let (mut entries, mut upkeep): (BTreeMap<Group, Vec<String>>, _) = (BTreeMap::new(), 0);
    for commit in without_reverted(repo.commits_since(since.as_deref())?) {
        let Subject {
            group,
            words,
            is_breaking,
            ..
        } = Subject::read(&commit.subject);
        let words = format!(
            "{}{}",
            if is_breaking { "**Breaking:** " } else { "" },
            escape::opening_no_block(escape::literal(&words))
        );
        let entry = format!("{words} ({})", commit.short_id());
        upkeep += usize::from(group == Group::Upkeep);
        if group != Group::Upkeep
            && known_words.insert(gist(&entry))
            && !known_ids.contains(commit.short_id())
        {
            entries.entry(group).or_default().push(entry);
        }
    }

    let (mut generated, number) = (Generated::default(), entries.values().map(Vec::len).sum());
    if number > 0 {
        generated.texts.insert(
            path,
            doc.text
                .with_content(apply_edits(doc.source(), &edits(&doc, &entries))),
        );
        list_arrivals(snapshot, &mut generated.texts);
    }
    let left_out = if upkeep == 0 {
        String::new()
    } else {
        format!(" Left out as docs, tests or chores: {upkeep}.")
    };
    let is_a_log = |name: &&String| {
        ["changelog", "changes", "history", "news"].contains(&&*paths::stem(name).to_lowercase())
    };
    let other = snapshot
        .tree
        .children("")
        .iter()
        .map(|node| &node.name)
        .find(is_a_log)
        .filter(|_| old.is_none())
        .map(|name| format!(" The project has {name}, which is not read."));
    let other = other.unwrap_or_default();
    let summary = format!(
        "{} since {}.{left_out}{other}",
        count(number, "new change"),
        since.as_deref().unwrap_or("the first commit")
    );
    Ok((
        generated
            .into_plan(
                codebase,
                format!("Add {} to the changelog", count(number, "change")),
            )?
            .0,
        summary,
    ))
}

/// The short form of each commit ID in a text.
fn ids_in(text: &str) -> impl Iterator<Item = &str> {
    let is_id = |word: &&str| word.bytes().all(|byte| byte.is_ascii_hexdigit());
    text.split(|c: char| !c.is_alphanumeric())
        .filter(is_id)
        .filter_map(|id| id.get(..SHORT_ID))
}

/// An entry's words, without its commit or its markup.
fn gist(entry: &str) -> String {
    let words = entry
        .rsplit_once(" (")
        .filter(|(_, id)| ids_in(id).next().is_some())
        .map_or(entry, |(words, _)| words);
    words.split(' ').map(kebab).collect()
}

fn unreleased(doc: &Document) -> Option<&Heading> {
    doc.headings
        .iter()
        .find(|heading| heading.text.to_lowercase().contains("unreleased"))
}

fn edits(doc: &Document, entries: &BTreeMap<Group, Vec<String>>) -> Vec<Edit> {
    let source = doc.source();
    let bullet = doc
        .items
        .first()
        .and_then(|item| source.get(item.range.start..item.range.start + 1))
        .filter(|bullet| *bullet == "*")
        .unwrap_or("-");
    let list = |lines: &[String]| {
        lines
            .iter()
            .map(|line| format!("{bullet} {line}"))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let part = |level: usize, group: &Group| {
        format!(
            "{} {group:?}\n\n{}",
            "#".repeat(level + 1),
            list(&entries[group])
        )
    };
    let Some(heading) = unreleased(doc) else {
        let parts: Vec<String> = entries.keys().map(|group| part(2, group)).collect();
        let section = format!("## [Unreleased]\n\n{}\n", parts.join("\n\n"));
        let is_release = |heading: &&Heading| {
            heading.level > 1 || heading.text.contains(|c: char| c.is_ascii_digit())
        };
        return vec![match doc.headings.iter().find(is_release) {
            Some(latest) => Edit::insert(
                line_around(source, latest.range.start).start,
                section + "\n",
            ),
            None => Edit::append_block(source, &section),
        }];
    };
    let section = doc.section(heading);
    // Link definitions may follow the last entry, and must stay last.
    let end_of = |range: Span| {
        let ends = doc
            .items
            .iter()
            .map(|item| &item.range)
            .chain(&doc.paragraphs)
            .chain(doc.headings.iter().map(|heading| &heading.range));
        ends.filter(|own| range.contains(&own.start))
            .map(|own| own.end)
            .max()
            .unwrap_or(range.end)
    };
    let own_part = |group: &Group| {
        doc.headings.iter().find(|own| {
            section.contains(&own.range.start)
                && own.text.eq_ignore_ascii_case(&format!("{group:?}"))
        })
    };
    let (present, absent): (Vec<_>, Vec<_>) =
        entries.keys().partition(|group| own_part(group).is_some());
    let extended = present.into_iter().filter_map(|group| {
        let end = end_of(doc.section(own_part(group)?));
        let gap = if doc.items.iter().any(|item| item.range.end == end) {
            ""
        } else {
            "\n"
        };
        Some(Edit::add_line_after(
            source,
            end,
            &format!("{gap}{}", list(&entries[group])),
        ))
    });
    let added = absent.into_iter().map(|group| {
        Edit::add_line_after(
            source,
            end_of(section.clone()),
            &format!("\n{}", part(heading.level, group)),
        )
    });
    extended.chain(added).collect()
}
