//! The one merge: a generated file is a list of parts, each added where it lacks and updated where it is ours.

use super::facts::{self, Fact};
use super::item_list::{ItemList, refreshed_descriptions};
use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::classify::descriptions::covers_topic;
use crate::codebase::Codebase;
use crate::index::{MergeMode, blocks, dialect};
use crate::markdown::{Document, Heading, body_start};
use crate::snapshot::File;

/// What a generated file should hold.
pub struct Page {
    pub path: String,
    /// What a new file starts with.
    pub opening: String,
    pub parts: Vec<Part>,
    /// What a new file ends with.
    pub closing: &'static str,
}

pub enum Part {
    /// A block under a heading. If a person has a section of that title, theirs stands and ours is left out.
    /// One with an empty heading follows the opening, and is only written into a new file.
    Facts {
        heading: &'static str,
        fact: Fact,
    },
    /// A line that must be near the top, unless the file has the words `known_by`, in any letter case.
    Notice {
        line: String,
        known_by: &'static str,
    },
    Items(ItemList),
}

/// What brings an existing file up to date with its page.
pub struct Update {
    pub edits: Vec<Edit>,
    /// What a person should know.
    pub notes: Vec<String>,
}

impl Part {
    pub fn facts(heading: &'static str, fact: Fact) -> Self {
        Self::Facts { heading, fact }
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
                    sections.push(self.facts_section(codebase, heading, fact));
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

    /// What gives a file every part of the page.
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
                Part::Notice { line, known_by } => {
                    if !doc.source().to_lowercase().contains(known_by) {
                        update.edits.push(insert_near_top(doc, line));
                    }
                }
                Part::Facts { heading, fact } => {
                    if lacks_section(doc, heading, fact) {
                        sections.push(self.facts_section(codebase, heading, fact));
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
    fn facts_section(&self, codebase: &Codebase, heading: &str, fact: &Fact) -> String {
        let block = fact.block(codebase, &self.path);
        if block.is_empty() {
            return String::new();
        }
        let body = block.text_with_marker(fact.name);
        if heading.is_empty() {
            body
        } else {
            format!("## {heading}\n\n{body}")
        }
    }
}

/// Joins those that are not empty, with a blank line between them.
fn join_sections(mut sections: Vec<String>) -> String {
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

/// Updates each block of ours that a file has above its manual part.
fn update_blocks(codebase: &Codebase, file: &File, mode: MergeMode, update: &mut Update) {
    let manual = dialect::manual_start(&file.doc);
    for placed in blocks(&file.doc).filter(|placed| placed.lines.end <= manual) {
        let Some(merged) = facts::merge(codebase, file, &placed, mode) else {
            continue;
        };
        update.edits.extend(merged.edits);
        for note in merged.notes {
            update
                .notes
                .push(format!("the {} section {note}", placed.name));
        }
    }
}

/// Whether a document has neither our block nor a person's section on the same topic.
fn lacks_section(doc: &Document, heading: &str, fact: &Fact) -> bool {
    if heading.is_empty() || blocks(doc).any(|placed| placed.name == fact.name) {
        return false;
    }
    !doc.headings.iter().any(|theirs| {
        theirs.level > 1 && covers_topic(&theirs.text, heading) && !holds_a_block(doc, theirs)
    })
}

fn holds_a_block(doc: &Document, heading: &Heading) -> bool {
    blocks(doc).any(|placed| doc.section(heading).contains(&placed.marker.start))
}

/// Inserts a line below the front matter and the title.
fn insert_near_top(doc: &Document, line: &str) -> Edit {
    let source = doc.source();
    let body_start = body_start(source);
    match doc.headings.first() {
        Some(title) if source[body_start..title.range.start].trim().is_empty() => {
            let title_line = line_around(source, title.range.end.saturating_sub(1));
            Edit::insert(title_line.end, format!("\n\n{line}\n"))
        }
        _ => Edit::insert(body_start, format!("{line}\n\n")),
    }
}
