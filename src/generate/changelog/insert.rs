//! Where new entries go in a changelog: under their group, in its Unreleased section.

use super::Entries;
use crate::base::text::{Edit, Span, line_around};
use crate::classify::commits::Group;
use crate::classify::descriptions::is_unreleased_heading;
use crate::markdown::{Document, Heading};

/// The level of a release's heading in Keep a Changelog.
const RELEASE_LEVEL: usize = 2;

pub fn unreleased(doc: &Document) -> Option<&Heading> {
    doc.headings
        .iter()
        .find(|heading| is_unreleased_heading(&heading.text))
}

pub fn insert_entries(doc: &Document, entries: &Entries) -> Vec<Edit> {
    let Some(release) = unreleased(doc) else {
        return vec![new_unreleased_section(doc, entries)];
    };
    let section = doc.section(release);

    let mut to_old_groups = vec![];
    let mut new_groups = vec![];
    for (group, lines) in entries {
        if let Some(heading) = group_heading(doc, &section, *group) {
            let end = end_of_content(doc, &doc.section(heading));
            let ends_in_a_list = doc.items.iter().any(|item| item.range.end == end);
            let gap = if ends_in_a_list { "" } else { "\n" };
            let text = format!("{gap}{}", list(doc, lines));
            to_old_groups.push(Edit::add_line_after(doc.source(), end, &text));
        } else {
            let end = end_of_content(doc, &section);
            let text = format!("\n{}", group_section(doc, release.level, *group, lines));
            new_groups.push(Edit::add_line_after(doc.source(), end, &text));
        }
    }
    // Both kinds of edit may insert at the end of the section. Entries for the last existing group must come first.
    [to_old_groups, new_groups].concat()
}

/// An Unreleased section with all the entries, above the latest release.
fn new_unreleased_section(doc: &Document, entries: &Entries) -> Edit {
    let groups: Vec<String> = entries
        .iter()
        .map(|(group, lines)| group_section(doc, RELEASE_LEVEL, *group, lines))
        .collect();
    let section = format!("## [Unreleased]\n\n{}\n", groups.join("\n\n"));
    match doc.headings.iter().find(|heading| is_release(heading)) {
        Some(latest) => {
            let line = line_around(doc.source(), latest.range.start);
            Edit::insert(line.start, section + "\n")
        }
        None => Edit::append_block(doc.source(), &section),
    }
}

/// Whether a heading names a release. A level 1 heading is the file's title, unless it contains a version.
fn is_release(heading: &Heading) -> bool {
    heading.level > 1 || heading.text.contains(|c: char| c.is_ascii_digit())
}

fn group_heading<'a>(doc: &'a Document, section: &Span, group: Group) -> Option<&'a Heading> {
    doc.headings.iter().find(|heading| {
        section.contains(&heading.range.start) && heading.text.eq_ignore_ascii_case(group.heading())
    })
}

/// The end of a section's last item, paragraph or heading. Link definitions may follow, and must stay last.
fn end_of_content(doc: &Document, section: &Span) -> usize {
    let items = doc.items.iter().map(|item| &item.range);
    let headings = doc.headings.iter().map(|heading| &heading.range);
    let parts = items.chain(&doc.paragraphs).chain(headings);
    let inside = parts.filter(|part| section.contains(&part.start));
    inside.map(|part| part.end).max().unwrap_or(section.end)
}

fn group_section(doc: &Document, release_level: usize, group: Group, lines: &[String]) -> String {
    let marks = "#".repeat(release_level + 1);
    format!("{marks} {}\n\n{}", group.heading(), list(doc, lines))
}

/// A list with the bullet that the document uses.
fn list(doc: &Document, lines: &[String]) -> String {
    let bullet = match doc.items.first() {
        Some(item) if doc.slice(&item.range).starts_with('*') => '*',
        _ => '-',
    };
    let items: Vec<String> = lines
        .iter()
        .map(|line| format!("{bullet} {line}"))
        .collect();
    items.join("\n")
}
