//! The places in a document that have no words yet, and the edits that give them some.

use std::collections::HashSet;

use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, span_in};
use crate::generate::{handover, is_only_names};
use crate::index::{Certainty, Entry, Section, blocks, dialect};
use crate::markdown::{Document, Row, escape};
use crate::snapshot::{File, Inventory, Snapshot};

/// The headers of the generated columns that hold words.
const WORD_COLUMNS: [&str; 3] = ["Purpose", "What", "Description"];
/// How a generated document says that sections are left for a writer.
const LEFT_FOR_A_PERSON: &str = "<!-- For a person to add:";

/// What is to be written.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub enum Kind {
    Description,
    Trigger,
    /// A cell of a generated table.
    Cell,
    Purpose,
    Guidance,
    Contract,
    Risk,
    Routing,
    Overview,
    Boundaries,
    Invariants,
    Story,
}

impl Kind {
    /// Its name in a key, and for a section its heading.
    pub fn name(self) -> &'static str {
        match self {
            Self::Description | Self::Cell => "description",
            Self::Trigger => "when to read",
            Self::Purpose => "Purpose",
            Self::Guidance => "For AI Agents",
            Self::Contract => "Interface Contract",
            Self::Risk => "Modification Risk",
            Self::Routing => "Task Routing",
            Self::Overview => "Overview",
            Self::Boundaries => "Boundaries",
            Self::Invariants => "Invariants",
            Self::Story => "What was done",
        }
    }

    pub fn is_in_a_row(self) -> bool {
        matches!(self, Self::Description | Self::Trigger | Self::Cell)
    }
}

enum Place<'a> {
    Entry(&'a Section, &'a Entry),
    Cell(Span),
    Section,
    Line(Span),
}

pub struct Blank<'a> {
    /// Unique in its document.
    pub key: String,
    pub kind: Kind,
    /// The files and folders that it is about.
    pub about: Vec<String>,
    /// The names in its row, whose definitions a writer should see.
    pub names: Vec<&'a str>,
    place: Place<'a>,
}

/// In the order of the document, with the sections last.
pub fn of<'a>(snapshot: &Snapshot, file: &'a File) -> Vec<Blank<'a>> {
    let mut blanks = in_entries(snapshot, file);
    blanks.extend(in_generated_tables(snapshot, file));
    for &kind in sections_of(file) {
        if !file
            .doc
            .headings
            .iter()
            .any(|heading| heading.text.eq_ignore_ascii_case(kind.name()))
        {
            blanks.push(Blank::whole(kind, file, Place::Section));
        }
    }
    if let Some(mark) = handover::summary_mark(&file.doc) {
        blanks.push(Blank::whole(
            Kind::Story,
            file,
            Place::Line(span_in(file.doc.source(), mark)),
        ));
    }
    let mut keys = HashSet::new();
    blanks.retain(|blank| keys.insert(blank.key.clone()));
    blanks
}

fn lacks_words(words: &str) -> bool {
    words.is_empty() || is_only_names(words)
}

fn in_entries<'a>(snapshot: &Snapshot, file: &'a File) -> Vec<Blank<'a>> {
    let Some(index) = &file.index else {
        return vec![];
    };
    let doc = &file.doc;
    let manual_start = dialect::manual_start(doc);
    let generated: Vec<Span> = blocks(doc).map(|block| block.lines).collect();
    let mut blanks = vec![];
    for listed in &Inventory::of(snapshot, file).listed {
        let (section, entry) = (listed.section(index), listed.entry(index));
        let is_ours_to_fill = section.claim == Certainty::Stated
            && entry.names.len() == 1
            && entry.range.end <= manual_start
            && !generated
                .iter()
                .any(|lines| lines.contains(&entry.range.start));
        let Some(path) = listed.found().first().filter(|_| is_ours_to_fill) else {
            continue;
        };
        let cells = [
            (
                Kind::Description,
                lacks_words(&entry.description_text(doc))
                    && section.describe(doc, entry, "").is_some(),
            ),
            (
                Kind::Trigger,
                entry.trigger_text(doc).is_empty() && section.set_trigger(doc, entry, "").is_some(),
            ),
        ];
        for (kind, _) in cells.into_iter().filter(|(_, is_blank)| *is_blank) {
            blanks.push(Blank {
                key: format!("{}: {}", paths::relative(file.folder(), path), kind.name()),
                kind,
                about: vec![path.clone()],
                names: vec![],
                place: Place::Entry(section, entry),
            });
        }
    }
    blanks
}

fn in_generated_tables<'a>(snapshot: &Snapshot, file: &'a File) -> Vec<Blank<'a>> {
    let doc = &file.doc;
    let manual_start = dialect::manual_start(doc);
    let mut blanks = vec![];
    for block in blocks(doc).filter(|block| block.lines.end <= manual_start) {
        let Some(table) = doc
            .tables
            .iter()
            .find(|table| block.lines.contains(&table.rule.start))
        else {
            continue;
        };
        let mut headers = table.header.cells.iter();
        let Some(column) = headers.position(|cell| WORD_COLUMNS.contains(&doc.slice(cell).trim()))
        else {
            continue;
        };
        for row in table
            .rows
            .iter()
            .filter(|row| block.lines.contains(&row.range.start))
        {
            blanks.extend(in_generated_row(snapshot, file, row, column));
        }
    }
    blanks
}

fn in_generated_row<'a>(
    snapshot: &Snapshot,
    file: &'a File,
    row: &Row,
    column: usize,
) -> Option<Blank<'a>> {
    let doc = &file.doc;
    let cell = row
        .cells
        .get(column)
        .filter(|cell| lacks_words(doc.slice(cell).trim()))?;
    let facts = row.range.start..cell.start;
    let links = doc.links_in(&facts).iter().filter_map(|link| link.local());
    let mut names: Vec<&str> = doc
        .code_spans_in(&facts)
        .iter()
        .map(|code| doc.slice(&code.inner))
        .collect();
    let find = |name: &str| {
        let mut candidates = [file.folder(), paths::ROOT]
            .into_iter()
            .map(|base| paths::join(base, name));
        candidates.find(|path| {
            !path.is_empty() && !name.starts_with('/') && snapshot.tree.node(path).is_some()
        })
    };
    let mut about: Vec<String> = links.filter_map(|url| find(&url.path)).collect();
    about.extend(names.iter().filter_map(|name| find(name)));
    names.retain(|name| find(name).is_none());
    if names.is_empty() && about.is_empty() {
        return None;
    }

    let words = row.cells[..column]
        .iter()
        .map(|cell| doc.slice(cell).trim());
    let words = words.map(|it| {
        it.strip_prefix('[')
            .and_then(|it| it.split("](").next())
            .unwrap_or(it)
    });
    let key = words
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join(" | ")
        .replace('`', "");
    Some(Blank {
        key: format!("{key}: {}", Kind::Cell.name()),
        kind: Kind::Cell,
        about,
        names,
        place: Place::Cell(cell.clone()),
    })
}

/// Only a document that shows itself to be generated is owed any section.
fn sections_of(file: &File) -> &'static [Kind] {
    let doc = &file.doc;
    let has_block = |name: &str| blocks(doc).any(|block| block.name == name);
    let has_comment = |start: &str| {
        doc.html
            .iter()
            .any(|html| doc.slice(html).starts_with(start))
    };
    if file.has_dialect(&dialect::AGENTS) && has_comment("<!-- Generated:") {
        &[Kind::Purpose, Kind::Guidance]
    } else if file.has_dialect(&dialect::MODULE) && has_comment(LEFT_FOR_A_PERSON) {
        &[Kind::Contract, Kind::Risk, Kind::Routing]
    } else if has_block("code-map") && has_comment(LEFT_FOR_A_PERSON) {
        &[Kind::Overview, Kind::Boundaries, Kind::Invariants]
    } else if has_block("key-facts") || has_block("totals") {
        &[Kind::Overview]
    } else {
        &[]
    }
}

impl<'a> Blank<'a> {
    fn whole(kind: Kind, file: &File, place: Place<'a>) -> Self {
        Self {
            key: kind.name().to_owned(),
            kind,
            about: vec![file.folder().to_owned()],
            names: vec![],
            place,
        }
    }

    /// `words` is one line for a row, and otherwise markdown that is already escaped.
    pub fn edits(&self, doc: &Document, words: &str) -> Vec<Edit> {
        match &self.place {
            Place::Entry(section, entry) if self.kind == Kind::Trigger => {
                section.set_trigger(doc, entry, words).unwrap_or_default()
            }
            Place::Entry(section, entry) => section.describe(doc, entry, words).unwrap_or_default(),
            Place::Cell(cell) => vec![Edit::replace(
                cell.clone(),
                format!(" {} ", escape::cell(words)),
            )],
            Place::Line(line) => vec![Edit::replace(line.clone(), words)],
            Place::Section => {
                vec![self.new_section(doc, &format!("## {}\n\n{words}\n", self.kind.name()))]
            }
        }
    }

    /// What opens a document goes before its first section, and the rest where a writer was asked for.
    fn new_section(&self, doc: &Document, section: &str) -> Edit {
        let mut before = request_for_a_writer(doc).map(|line| line.start);
        if matches!(self.kind, Kind::Purpose | Kind::Overview) {
            let first = doc.headings.iter().find(|heading| heading.level == 2);
            before = first.map(|heading| heading.range.start).or(before);
        }
        match before {
            Some(start) => Edit::insert(start, format!("{section}\n")),
            None => dialect::add_section(doc, section),
        }
    }
}

fn request_for_a_writer(doc: &Document) -> Option<Span> {
    let comment = doc
        .html
        .iter()
        .find(|html| doc.slice(html).starts_with(LEFT_FOR_A_PERSON))?;
    Some(line_around(doc.source(), comment.start))
}

/// Removes the comment that asks for sections, once the document has them all.
pub fn without_request(snapshot: &Snapshot, file: &File) -> Option<Edit> {
    let line = request_for_a_writer(&file.doc).filter(|_| !sections_of(file).is_empty())?;
    if of(snapshot, file)
        .iter()
        .any(|blank| !blank.kind.is_in_a_row())
    {
        return None;
    }
    let source = file.doc.source();
    Some(Edit::replace(
        source[..line.start].trim_end().len()..line.end,
        "",
    ))
}
