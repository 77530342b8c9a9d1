//! A generated file as a list of parts. Merging adds the missing parts and updates the generated ones.

use super::facts::{self, Fact};
use super::item_list::{ItemList, refreshed_descriptions};
use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::classify::descriptions::covers_topic;
use crate::codebase::Codebase;
use crate::index::{MergeMode, blocks, dialect};
use crate::markdown::{Document, Heading, body_start};
use crate::snapshot::File;

/// The content that a generated file should have.
pub struct Page {
    pub path: String,
    /// The text that a new file starts with.
    pub opening: String,
    pub parts: Vec<Part>,
    /// The text that a new file ends with.
    pub closing: &'static str,
}

pub enum Part {
    /// A block of facts. It is left out if the file has a handwritten section on the same topic.
    /// A block without a heading follows the opening, and is added only to a new file.
    Facts {
        heading: Option<&'static str>,
        fact: Fact,
    },
    /// A line near the top. It is not added if the file contains `skip_if_contains`, in any letter case.
    Notice {
        line: String,
        skip_if_contains: &'static str,
    },
    Items(ItemList),
}

/// The result of merging a page into an existing file.
pub struct Update {
    pub edits: Vec<Edit>,
    /// Warnings for the user.
    pub notes: Vec<String>,
}

impl Part {
    pub fn facts(heading: &'static str, fact: Fact) -> Self {
        Self::Facts {
            heading: Some(heading),
            fact,
        }
    }

    pub fn untitled_facts(fact: Fact) -> Self {
        Self::Facts {
            heading: None,
            fact,
        }
    }
}

impl Page {
    /// The text of a file that does not exist yet.
    pub fn new_text(&self, codebase: &Codebase) -> String {
        let mut notices = vec![];
        let mut sections = vec![];
        for part in &self.parts {
            match part {
                Part::Notice { line, .. } => notices.push(format!("{line}\n")),
                Part::Facts { heading, fact } => {
                    sections.push(self.facts_section(codebase, *heading, fact));
                }
                Part::Items(list) => {
                    let items = list.items(codebase, paths::parent(&self.path));
                    sections.push(list.section(codebase, &items));
                }
            }
        }

        let mut pieces = vec![self.opening.clone()];
        pieces.extend(notices);
        pieces.extend(sections);
        pieces.push(self.closing.to_owned());
        join_sections(pieces)
    }

    /// The edits that bring an existing file up to date. `mode` is passed on to the merge of each block.
    pub fn merge(&self, codebase: &Codebase, file: &File, mode: MergeMode) -> Update {
        let doc = &file.doc;
        let mut update = Update {
            edits: refreshed_descriptions(codebase, file),
            notes: vec![],
        };
        update_blocks(codebase, file, mode, &mut update);

        let mut sections = vec![];
        for part in &self.parts {
            match part {
                Part::Notice {
                    line,
                    skip_if_contains,
                } => {
                    if !doc.source().to_lowercase().contains(skip_if_contains) {
                        update.edits.push(insert_near_top(doc, line));
                    }
                }
                Part::Facts { heading, fact } => {
                    if heading.is_some_and(|heading| lacks_section(doc, heading, fact)) {
                        sections.push(self.facts_section(codebase, *heading, fact));
                    }
                }
                Part::Items(list) => {
                    let unlisted = list.unlisted(codebase, file);
                    if list.has_section(&codebase.snapshot, file) {
                        update
                            .edits
                            .extend(list.add_rows(codebase, file, &unlisted));
                    } else {
                        sections.push(list.section(codebase, &unlisted));
                    }
                }
            }
        }

        let added = join_sections(sections);
        if !added.is_empty() {
            update.edits.push(dialect::add_section(doc, &added));
        }
        update
    }

    /// Empty when there are no such facts.
    fn facts_section(&self, codebase: &Codebase, heading: Option<&str>, fact: &Fact) -> String {
        let block = fact.block(codebase, &self.path);
        if block.is_empty() {
            return String::new();
        }
        let body = block.text_with_marker(fact.name);
        match heading {
            Some(heading) => format!("## {heading}\n\n{body}"),
            None => body,
        }
    }
}

/// Joins the non-empty sections, with a blank line between them.
fn join_sections(mut sections: Vec<String>) -> String {
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

/// Updates each generated block above the file's manual part.
fn update_blocks(codebase: &Codebase, file: &File, mode: MergeMode, update: &mut Update) {
    let manual_start = dialect::manual_start(&file.doc);
    for location in blocks(&file.doc).filter(|location| location.lines.end <= manual_start) {
        let Some(merged) = facts::merge(codebase, file, &location, mode) else {
            continue;
        };
        update.edits.extend(merged.edits);
        for note in merged.notes {
            update
                .notes
                .push(format!("the {} section {note}", location.name));
        }
    }
}

/// Whether a document has neither the fact's block nor a handwritten section on the same topic.
fn lacks_section(doc: &Document, heading: &str, fact: &Fact) -> bool {
    if blocks(doc).any(|location| location.name == fact.name) {
        return false;
    }
    !doc.headings
        .iter()
        .any(|existing| is_handwritten_section_on(doc, existing, heading))
}

fn is_handwritten_section_on(doc: &Document, heading: &Heading, topic: &str) -> bool {
    let is_title = heading.level <= 1;
    !is_title && covers_topic(&heading.text, topic) && !holds_a_block(doc, heading)
}

fn holds_a_block(doc: &Document, heading: &Heading) -> bool {
    blocks(doc).any(|location| doc.section(heading).contains(&location.marker.start))
}

/// Inserts a line below the front matter and the title.
fn insert_near_top(doc: &Document, line: &str) -> Edit {
    let source = doc.source();
    let body_start = body_start(source);
    if let Some(title) = doc.headings.first() {
        let starts_with_title = source[body_start..title.range.start].trim().is_empty();
        if starts_with_title {
            let title_line = line_around(source, title.range.end.saturating_sub(1));
            return Edit::insert(title_line.end, format!("\n\n{line}\n"));
        }
    }
    Edit::insert(body_start, format!("{line}\n\n"))
}
