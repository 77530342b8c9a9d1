//! The one merge: a generated file is a list of parts, each added where it lacks and updated where it is ours.

use super::facts;
use super::descriptions::{describe, is_only_names};
use crate::base::paths;
use crate::base::text::{Edit, apply_edits, line_around, today, truncate_words};
use crate::classify;
use crate::codebase::Codebase;
use crate::edit::{NewRow, Placer};
use crate::index::{Claim, Coverage, Style, blocks, dialect, name_markup};
use crate::markdown::{Document, escape, table_head, table_row};
use crate::snapshot::Inventory;
use crate::snapshot::inventory;
use crate::snapshot::{File, Kind};

/// Where only key files are listed, a folder with more than this has none that we can pick.
const MAX_KEY_FILES: usize = 60;
const MAX_SUMMARY: usize = 78;

pub struct Page {
    pub path: String,
    /// What a new file starts with, and ends with.
    pub opening: String,
    pub closing: &'static str,
    pub parts: Vec<Part>,
}

pub enum Part {
    /// A block under a heading. If a person has a section of that title, theirs stands and ours is left out.
    Facts(&'static str, &'static str),
    /// A line that must be near the top, unless one with these words is there.
    Notice { line: String, words: &'static str },
    /// The folder's files, or its folders.
    Items {
        heading: &'static str,
        folders: bool,
        coverage: Coverage,
        columns: &'static [&'static str],
    },
}

impl Page {
    pub fn write(&self, codebase: &Codebase) -> String {
        let notices = self.parts.iter().filter_map(|part| {
            if let Part::Notice { line, .. } = part {
                Some(format!("{line}\n"))
            } else {
                None
            }
        });
        let sections = self
            .parts
            .iter()
            .filter_map(|part| self.section(codebase, part, &self.items(codebase, part)));
        let all = [self.opening.clone()]
            .into_iter()
            .chain(notices)
            .chain(sections)
            .chain([self.closing.to_owned()]);
        all.filter(|text| !text.is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The file's text with every part in it, and what a person should know of that.
    pub fn merge(&self, codebase: &Codebase, file: &File, rebuild: bool) -> (String, Vec<String>) {
        let snapshot = &*codebase.snapshot;
        let (doc, manual) = (&file.doc, dialect::manual_start(&file.doc));
        let (mut edits, mut notes) = (refreshed_descriptions(codebase, file), vec![]);
        for placed in blocks(doc).filter(|placed| placed.lines.end <= manual) {
            let merged = facts::merge(codebase, file, &placed, rebuild).unwrap_or_default();
            edits.extend(merged.edits);
            notes.extend(
                merged
                    .notes
                    .iter()
                    .map(|note| format!("the {} section {note}", placed.name)),
            );
        }
        let mut sections = vec![];
        for part in &self.parts {
            match part {
                Part::Facts(heading, name)
                    if blocks(doc).any(|placed| placed.name == *name)
                        || is_written(doc, heading) => {}
                Part::Facts(..) => sections.extend(self.section(codebase, part, &[])),
                Part::Notice { line, words } => edits.extend(
                    (!doc.source().to_lowercase().contains(words)).then(|| near_top(doc, line)),
                ),
                Part::Items { folders, .. } => {
                    let (unlisted, has_section) = self.unlisted(codebase, file, part, *folders);
                    let placer = Placer::of(snapshot, file);
                    match has_section {
                        true => edits.extend(
                            unlisted
                                .iter()
                                .filter_map(|path| placer.edit_for(&new_row(codebase, path, part))),
                        ),
                        false => sections.extend(self.section(codebase, part, &unlisted)),
                    }
                }
            }
        }
        edits.extend(
            (!sections.is_empty()).then(|| dialect::add_section(doc, &sections.join("\n"))),
        );
        (apply_edits(doc.source(), &edits), notes)
    }

    /// What a part lists, README first.
    fn items(&self, codebase: &Codebase, part: &Part) -> Vec<String> {
        let snapshot = &*codebase.snapshot;
        let Part::Items {
            folders, coverage, ..
        } = part
        else {
            return vec![];
        };
        let mut items = inventory::listable(snapshot, paths::parent(&self.path), *coverage);
        items.retain(|path| snapshot.tree.kind_of(path).is_some_and(Kind::is_folder) == *folders);
        if *coverage == Coverage::KeyFiles && !folders {
            items.retain(|path| {
                !classify::is_boilerplate(path)
                    && (classify::is_source(path) || !describe(codebase, path).is_empty())
            });
            let is_crowded = items.len() > MAX_KEY_FILES;
            items.retain(|path| !is_crowded || classify::is_barrel(path) || is_readme(path));
        }
        items.sort_by_cached_key(|path| (!is_readme(path), path.to_lowercase()));
        items
    }

    /// The part's items that a file lacks, and whether it has a section for their kind.
    fn unlisted(
        &self,
        codebase: &Codebase,
        file: &File,
        part: &Part,
        folders: bool,
    ) -> (Vec<String>, bool) {
        let snapshot = &*codebase.snapshot;
        let (inventory, mut items) = (Inventory::of(snapshot, file), self.items(codebase, part));
        if inventory
            .bases
            .iter()
            .flatten()
            .any(|base| base == file.folder())
        {
            let unlisted = inventory::unlisted(snapshot, file);
            items.retain(|path| unlisted.binary_search(path).is_ok());
        }
        let manual = dialect::manual_start(&file.doc);
        let sections = file
            .index
            .iter()
            .flat_map(|index| index.sections.iter().zip(&inventory.bases));
        let mut own = sections.filter(|(section, base)| {
            base.as_deref() == Some(file.folder())
                && section.start < manual
                && section.claim == Claim::Stated
        });
        let has_section = own.any(|(section, _)| {
            let mut names = section
                .entries
                .iter()
                .flat_map(|entry| &entry.names)
                .peekable();
            if names.peek().is_none() {
                section.is_for_folders() == folders
            } else {
                names.any(|name| name.is_folder() == folders)
            }
        });
        (items, has_section)
    }

    fn section(&self, codebase: &Codebase, part: &Part, items: &[String]) -> Option<String> {
        let (heading, body) = match part {
            Part::Notice { .. } => return None,
            Part::Facts(heading, name) => (
                heading,
                facts::block(codebase, &self.path, name)
                    .filter(|block| !block.is_empty())?
                    .marked(name),
            ),
            Part::Items {
                heading, columns, ..
            } => {
                let head = (!columns.is_empty())
                    .then(|| table_head(columns))
                    .into_iter();
                let lines = head.chain(
                    items
                        .iter()
                        .map(|path| line(&new_row(codebase, path, part), columns.len())),
                );
                (
                    heading,
                    (!items.is_empty()).then(|| lines.map(|line| line + "\n").collect())?,
                )
            }
        };
        Some(if heading.is_empty() {
            body
        } else {
            format!("## {heading}\n\n{body}")
        })
    }
}

fn is_readme(path: &str) -> bool {
    paths::stem(path).eq_ignore_ascii_case("readme")
}

fn new_row(codebase: &Codebase, path: &str, part: &Part) -> NewRow {
    let snapshot = &*codebase.snapshot;
    let mut description = describe(codebase, path);
    if matches!(part, Part::Items { columns: [], .. }) {
        description = as_summary(&description);
    }
    NewRow {
        path: path.to_owned(),
        is_folder: snapshot.tree.kind_of(path).is_some_and(Kind::is_folder),
        description,
        ..NewRow::default()
    }
}

/// A fragment under 80 characters, with no article in front.
fn as_summary(description: &str) -> String {
    let bare = ["The ", "A ", "An "]
        .iter()
        .find_map(|article| description.strip_prefix(article));
    truncate_words(
        &bare.map_or(description.to_owned(), crate::base::text::capitalised),
        MAX_SUMMARY,
    )
}

/// A table's row, or with no columns a list's item.
fn line(row: &NewRow, columns: usize) -> String {
    let name = paths::name(&row.path).to_owned() + if row.is_folder { "/" } else { "" };
    if columns == 0 {
        let dash = if row.description.is_empty() {
            ""
        } else {
            " - "
        };
        return format!(
            "- {}{dash}{}",
            name_markup(&name, Style::Link { code_label: true }),
            escape::inline(&row.description)
        );
    }
    let cells = [escape::code_cell(&name), escape::cell(&row.description)];
    table_row(
        cells
            .iter()
            .map(String::as_str)
            .chain(std::iter::repeat(""))
            .take(columns),
    )
}

/// Rows that only name what is inside follow it.
fn refreshed_descriptions(codebase: &Codebase, file: &File) -> Vec<Edit> {
    let snapshot = &*codebase.snapshot;
    let (Some(index), manual) = (&file.index, dialect::manual_start(&file.doc)) else {
        return vec![];
    };
    let refreshed = |listed: &crate::snapshot::Listed| {
        let ((section, entry, _), path) = (listed.parts(index), listed.found().first()?);
        let old = Some(entry.words(&file.doc)).filter(|old| is_only_names(old))?;
        let new = Some(describe(codebase, path)).map(|new| {
            if index.dialect.is(&dialect::STRUCTURE) {
                as_summary(&new)
            } else {
                new
            }
        })?;
        let is_in_block = blocks(&file.doc).any(|placed| placed.lines.contains(&entry.range.start));
        (new != old && entry.range.end <= manual && !is_in_block)
            .then(|| section.describe(&file.doc, entry, &new))?
    };
    Inventory::of(snapshot, file)
        .listed
        .iter()
        .filter_map(refreshed)
        .flatten()
        .collect()
}

/// Whether a section's title has the first word of ours, as "Build and test" has "Test". No title stands for the lead.
fn is_written(doc: &Document, heading: &str) -> bool {
    let ours = heading.to_lowercase();
    let is_same = |title: &str| {
        title.starts_with(&ours)
            || (!ours.contains(' ') && title.split(' ').any(|word| word.starts_with(&ours)))
            || (title.starts_with("dependencies") && ours.ends_with("dependencies"))
    };
    let is_ours = |title: &crate::markdown::Heading| {
        blocks(doc).any(|placed| doc.section(title).contains(&placed.marker.start))
    };
    heading.is_empty()
        || doc
            .headings
            .iter()
            .any(|title| title.level > 1 && is_same(&title.text.to_lowercase()) && !is_ours(title))
}

/// Below the front matter and the title.
fn near_top(doc: &Document, line: &str) -> Edit {
    let start = crate::markdown::split_front_matter(doc.source()).1;
    match doc
        .headings
        .first()
        .filter(|title| doc.source()[start..title.range.start].trim().is_empty())
    {
        Some(title) => Edit::insert(
            line_around(doc.source(), title.range.end.saturating_sub(1)).end,
            format!("\n\n{line}\n"),
        ),
        None => Edit::insert(start, format!("{line}\n\n")),
    }
}

/// Sets the date on which a file says that it was last written.
pub fn dated_today(text: &str) -> String {
    let stamp = text
        .lines()
        .take(12)
        .filter(|line| line.starts_with(['<', '>']))
        .find_map(|line| {
            let (_, rest) = line
                .split_once("Updated: ")
                .or(line.split_once("Last indexed: "))?;
            rest.get(..10)
                .filter(|day| day.parse::<jiff::civil::Date>().is_ok())
        });
    stamp.map_or(text.to_owned(), |day| {
        apply_edits(
            text,
            &[Edit::replace(
                crate::base::text::span_in(text, day),
                today(),
            )],
        )
    })
}
