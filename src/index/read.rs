//! Reading tables and lists as sections, which every dialect shares.

use super::{Claim, Columns, Entry, Section, Style, names};
use crate::base::text::{Span, line_around, trim_range};
use crate::markdown::{Document, Item, Row, Table};

const FILE_HEADERS: [&str; 24] = [
    "filename",
    "file name",
    "file",
    "files",
    "path",
    "directory",
    "directories",
    "dir",
    "folder",
    "subdirectory",
    "file/directory",
    "file/dir",
    "file / directory",
    "file/folder",
    "file or directory",
    "directory/file",
    "fichier",
    "dossier",
    "test file",
    "script",
    "doc",
    "document",
    "module",
    "name",
];
/// From here on in [`FILE_HEADERS`] a column may hold other things than paths.
const FIRST_VAGUE_HEADER: usize = 19;
const DESCRIPTION_HEADERS: [&str; 13] = [
    "description",
    "what",
    "purpose",
    "role",
    "summary",
    "contents",
    "content",
    "covers",
    "responsibility",
    "about",
    "title",
    "rôle",
    "notes",
];
/// A heading with one of these introduces the folder's own files.
const INVENTORY_WORDS: [&str; 7] = [
    "files",
    "subdirectories",
    "directories",
    "folders",
    "subfolders",
    "contents",
    "fichiers",
];
/// Under a heading with one of these, at any depth, files are elsewhere or not there yet.
const REFERENCE_WORDS: [&str; 17] = [
    "related",
    "external",
    "also",
    "routing",
    "references",
    "dependencies",
    "dependents",
    "exports",
    "planned",
    "future",
    "removed",
    "deleted",
    "example",
    "upstream",
    "lookup",
    "naming",
    "conventions",
];
/// The same for the heading right above, where these say what kind of files follow.
const TRANSIENT_WORDS: [&str; 15] = [
    "state",
    "output",
    "outputs",
    "generated",
    "runtime",
    "artifacts",
    "deprecated",
    "archived",
    "legacy",
    "created",
    "installed",
    "written",
    "modify",
    "ignored",
    "temporary",
];

/// A table's headers in lower case, without markup.
pub(super) fn headers(doc: &Document, table: &Table) -> Vec<String> {
    let plain = |cell: &Span| {
        let words = doc
            .slice(cell)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        words
            .trim_matches(['*', '`', '_', ':'])
            .replace("(s)", "")
            .to_lowercase()
    };
    table.header.cells.iter().map(plain).collect()
}

pub(super) fn columns(doc: &Document, table: usize) -> Columns {
    let headers = headers(doc, &doc.tables[table]);
    let named = |names: &[&str]| {
        names
            .iter()
            .find_map(|name| headers.iter().position(|header| header == name))
    };
    let (file, id) = (named(&FILE_HEADERS), named(&["id", "#", "no.", "n°"]));
    let trigger = headers
        .iter()
        .position(|header| header.starts_with("when") || header == "read when");
    let spare = (0..headers.len()).rfind(|column| ![file, id, trigger].contains(&Some(*column)));
    let described = DESCRIPTION_HEADERS
        .iter()
        .find_map(|name| headers.iter().position(|header| header.starts_with(name)));
    let description = described.or(spare.filter(|_| {
        headers.len() - usize::from(id.is_some()) - usize::from(trigger.is_some()) == 2
    }));
    Columns {
        table,
        file,
        id,
        description,
        trigger,
    }
}

/// The tables and lists that may list the folder's files.
pub(super) fn inventories(doc: &Document) -> Vec<Section> {
    let mut sections: Vec<Section> = inventory_tables(doc).chain(lists(doc)).collect();
    for section in sections
        .iter_mut()
        .filter(|section| is_reference(doc, section.start))
    {
        section.claim = Claim::Possible;
    }
    sections.sort_by_key(|section| section.start);
    sections
}

fn inventory_tables(doc: &Document) -> impl Iterator<Item = Section> {
    (0..doc.tables.len())
        .map(|table| columns(doc, table))
        .filter_map(|columns| {
            let file = columns
                .file
                .filter(|file| *file == usize::from(columns.id == Some(0)))?;
            let header = &headers(doc, &doc.tables[columns.table])[file];
            let clear = FILE_HEADERS[..FIRST_VAGUE_HEADER].contains(&header.as_str());
            let stated = clear
                && (columns.trigger.is_some()
                    || under_inventory_heading(doc, doc.tables[columns.table].rule.start));
            Some(table(
                doc,
                columns,
                if stated {
                    Claim::Stated
                } else {
                    Claim::Possible
                },
                false,
            ))
        })
}

/// With `spaces`, a cell without markup is one name even when it has several words.
pub(super) fn table(doc: &Document, columns: Columns, claim: Claim, spaces: bool) -> Section {
    let table = &doc.tables[columns.table];
    let mut entries: Vec<Entry> = vec![];
    for row in &table.rows {
        let next = row_entry(doc, row, &columns, spaces);
        let blank = |column: Option<usize>| {
            column
                .and_then(|at| row.cell(doc.source(), at))
                .is_none_or(|cell| cell.is_empty())
        };
        match entries
            .last_mut()
            .filter(|_| blank(columns.file) && blank(columns.id))
        {
            Some(wrapped) => {
                wrapped.range.end = next.range.end;
                wrapped.description.extend(next.description);
                wrapped.trigger.extend(next.trigger);
            }
            None => entries.push(next),
        }
    }
    section(doc, table.header.range.start, Some(columns), claim, entries)
}

fn row_entry(doc: &Document, row: &Row, columns: &Columns, spaces: bool) -> Entry {
    let cell = |column: Option<usize>| row.cell(doc.source(), column?);
    let file = cell(columns.file).unwrap_or(row.range.end..row.range.end);
    let (names, remark) = match names::marked_up(doc, &file) {
        (names, _) if names.is_empty() && !doc.slice(&file).contains(['`', '[', '~']) => {
            names::plain(doc, &file, spaces)
        }
        marked_up => marked_up,
    };
    Entry {
        range: row.range.clone(),
        cells: row.cells.clone(),
        names,
        remark: trim_range(doc.source(), remark..file.end),
        id: cell(columns.id),
        description: cell(columns.description).into_iter().collect(),
        trigger: cell(columns.trigger).into_iter().collect(),
    }
}

/// The lists right under an inventory heading, and any others whose items are a name and its description.
fn lists(doc: &Document) -> impl Iterator<Item = Section> {
    all_lists(doc)
        .filter(|list| !is_reference(doc, list.start))
        .map(|mut list| {
            if !has_word(&list.heading, &INVENTORY_WORDS) {
                list.claim = Claim::Possible;
                list.entries
                    .iter_mut()
                    .filter(|entry| !entry.remark.is_empty())
                    .for_each(|sentence| sentence.names.clear());
            }
            list
        })
}

/// Every list in which most items open with a name.
pub(super) fn all_lists(doc: &Document) -> impl Iterator<Item = Section> {
    let items: Vec<&Item> = doc.items.iter().filter(|item| !item.nested).collect();
    let lists = items.chunk_by(|a, b| a.list == b.list).filter_map(|list| {
        let entries: Vec<Entry> = list.iter().map(|item| item_entry(doc, item)).collect();
        let named = entries
            .iter()
            .filter(|entry| !entry.names.is_empty())
            .count();
        (named * 2 > entries.len())
            .then(|| section(doc, list[0].range.start, None, Claim::Stated, entries))
    });
    lists.collect::<Vec<_>>().into_iter()
}

fn item_entry(doc: &Document, item: &Item) -> Entry {
    let source = doc.source();
    let line = item.content..line_around(source, item.content).end.max(item.content);
    let (names, after) = names::marked_up(doc, &line);
    let rest = &source[after..line.end];
    let separator = [" — ", " – ", " - ", " -- ", ": ", " → "]
        .iter()
        .filter_map(|mark| Some((rest.find(mark)?, mark.len())))
        .min();
    let (remark, description) = separator.map_or((line.end, line.end), |(at, length)| {
        (after + at, after + at + length)
    });
    let description = trim_range(source, description..item.range.end.max(description));
    let remark = trim_range(source, after..remark);
    Entry {
        range: item.range.clone(),
        cells: vec![],
        names,
        remark,
        id: None,
        description: vec![description],
        trigger: vec![],
    }
}

fn section(
    doc: &Document,
    start: usize,
    columns: Option<Columns>,
    claim: Claim,
    entries: Vec<Entry>,
) -> Section {
    let nearest = doc.headings_above(start).next();
    let below_heading =
        |paragraph: &&Span| nearest.is_none_or(|heading| heading.range.start < paragraph.start);
    let intro = doc
        .paragraphs
        .iter()
        .take_while(|paragraph| paragraph.end <= start)
        .last()
        .filter(below_heading);
    let in_intro = intro
        .into_iter()
        .flat_map(|intro| doc.code_spans_in(intro))
        .map(|span| doc.slice(&span.inner));
    let titles = doc
        .headings_above(start)
        .filter(|heading| heading.level > 1);
    let words = in_intro
        .filter(|word| word.contains('/'))
        .chain(titles.flat_map(|heading| heading.text.split(' ')));
    let folders = words
        .map(|word| word.trim_matches(['(', ')', ',', ':']).to_owned())
        .collect();
    let heading = nearest
        .map(|heading| heading.text.to_lowercase())
        .unwrap_or_default();
    let first_style = if columns.as_ref().is_some_and(|columns| columns.id.is_some()) {
        Style::Plain
    } else {
        Style::Code
    };
    Section {
        columns,
        claim,
        heading,
        folders,
        entries,
        start,
        first_style,
    }
}

fn has_word(text: &str, words: &[&str]) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && !"/_.".contains(c))
        .any(|word| words.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

fn under_inventory_heading(doc: &Document, offset: usize) -> bool {
    doc.headings_above(offset)
        .any(|heading| heading.level > 1 && has_word(&heading.text, &INVENTORY_WORDS))
}

/// The innermost heading that says either way decides.
fn is_reference(doc: &Document, offset: usize) -> bool {
    let mut titles = doc
        .headings_above(offset)
        .filter(|heading| heading.level > 1)
        .enumerate();
    let verdict = titles.find_map(|(depth, heading)| {
        let refers = has_word(&heading.text, &REFERENCE_WORDS)
            || (depth == 0 && has_word(&heading.text, &TRANSIENT_WORDS));
        (refers || has_word(&heading.text, &INVENTORY_WORDS)).then_some(refers)
    });
    verdict == Some(true)
}
