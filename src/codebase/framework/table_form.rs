//! The syntax with which an ORM or a schema format defines a table, and which columns are keys.

use regex::Regex;

use crate::classify::code::is_id_column;

/// In one format or another, these declare a column to be a key.
const KEY_MARKERS: [&str; 6] = [
    "primary",
    "foreignkey(",
    "foreign_key=",
    "onetoone",
    "references ",
    "@id",
];
/// A line that starts with one of these is a constraint, although it looks like a column.
const CONSTRAINT_KEYWORDS: [&str; 7] = [
    "primary",
    "foreign",
    "constraint",
    "unique",
    "key",
    "references",
    "on",
];

/// One way to define a table. Several frameworks may share one.
pub struct TableForm {
    pub written_in: Files,
    /// Whether a file's text is worth searching.
    pub may_be_in: fn(source: &str) -> bool,
    /// Captures the name, and then the body that holds the columns.
    pub definition: fn() -> &'static Regex,
    /// Captures the name of the column on a line of the body.
    pub column: Option<fn() -> &'static Regex>,
    /// The name of the table. `None` if the match is not a table, as with an abstract model.
    pub table_name: for<'a> fn(&Definition<'a>) -> Option<&'a str>,
    /// The tables that a file drops, for a format whose files are applied one after another.
    pub dropped: fn(path: &str, source: &str) -> Vec<String>,
}

/// The files in which a form is looked for.
pub enum Files {
    /// The source files whose path passes this test.
    Source(fn(path: &str) -> bool),
    /// The files with this extension, which are not source code.
    Schema(&'static str),
}

/// A match of `TableForm::definition`.
pub struct Definition<'a> {
    pub name: &'a str,
    pub body: &'a str,
    pub columns: Vec<Column<'a>>,
}

pub struct Column<'a> {
    pub name: &'a str,
    pub line: &'a str,
}

impl TableForm {
    /// A form where each match is a table, whose columns are not read.
    pub const fn new(written_in: Files, definition: fn() -> &'static Regex) -> Self {
        Self {
            written_in,
            may_be_in: |_| true,
            definition,
            column: None,
            table_name: |definition| Some(definition.name),
            dropped: |_, _| vec![],
        }
    }

    pub const fn with_columns(mut self, column: fn() -> &'static Regex) -> Self {
        self.column = Some(column);
        self
    }

    pub fn definitions_in<'a>(&self, source: &'a str) -> Vec<Definition<'a>> {
        if !(self.may_be_in)(source) {
            return vec![];
        }
        let mut definitions = vec![];
        for found in (self.definition)().captures_iter(source) {
            if let Some(name) = found.get(1) {
                let body = found.get(2).map_or("", |body| body.as_str());
                let columns = body
                    .lines()
                    .filter_map(|line| self.column_on(line))
                    .collect();
                definitions.push(Definition {
                    name: name.as_str(),
                    body,
                    columns,
                });
            }
        }
        definitions
    }

    fn column_on<'a>(&self, line: &'a str) -> Option<Column<'a>> {
        let pattern = self.column?();
        let name = pattern.captures(line)?.get(1)?.as_str();
        Some(Column { name, line })
    }
}

impl Column<'_> {
    /// Whether it is a primary or a foreign key.
    pub fn is_key(&self) -> bool {
        if CONSTRAINT_KEYWORDS.contains(&self.name.to_lowercase().as_str()) {
            return false;
        }
        let line = self.line.to_lowercase();
        is_id_column(self.name) || KEY_MARKERS.iter().any(|marker| line.contains(marker))
    }
}
