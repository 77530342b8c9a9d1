//! What SQLAlchemy and Django write alike: a model is a class whose attributes are its columns.

use regex::Regex;

use super::table_form::{Column, Definition, Files, TableForm};
use crate::base::text::pattern;
use crate::classify::file_types;

/// Forms and serializers have fields too, so a file must show one of these to hold models.
const SIGNS: [&str; 3] = ["Column(", "mapped_column(", "django.db"];

pub static MODEL_CLASS: TableForm = form(class).with_columns(attribute);

/// A way to define a table in Python.
pub const fn form(definition: fn() -> &'static Regex) -> TableForm {
    TableForm {
        may_be_in: |source| SIGNS.iter().any(|sign| source.contains(sign)),
        table_name,
        ..TableForm::new(
            Files::Source(|path| file_types::PYTHON.matches(path)),
            definition,
        )
    }
}

fn class() -> &'static Regex {
    pattern!(r"(?m)^class (\w+)(\([^)]*\):.*\n(?:[ \t].*\n|\n)*)")
}

fn attribute() -> &'static Regex {
    pattern!(
        r"^\s{1,4}(\w+)(?::.*)? = (?:\w+\.)*(?:mapped_column|Column|reference_col|ForeignKey|OneToOneField|\w+Field)\("
    )
}

fn table_name<'a>(model: &Definition<'a>) -> Option<&'a str> {
    if is_abstract(model) {
        return None;
    }
    if let Some(stated) = model.body.lines().find_map(stated_name) {
        return Some(stated);
    }
    if !model.columns.iter().any(is_database_column) {
        return None;
    }
    Some(model.name)
}

fn is_abstract(model: &Definition) -> bool {
    model.body.starts_with("(object)")
        || model.body.contains("__abstract__ = True")
        || model.body.contains("abstract = True")
        || model.name.ends_with("Mixin")
        || model.name.ends_with("Base")
}

/// Reads `__tablename__ = "a"` and `db_table = "a"`.
fn stated_name(line: &str) -> Option<&str> {
    let line = line.trim();
    let assignment = line
        .strip_prefix("__tablename__")
        .or(line.strip_prefix("db_table"))?;
    assignment.split(['"', '\'']).nth(1)
}

/// A field that is not from Django's `models` belongs to a form or a serializer.
fn is_database_column(column: &Column) -> bool {
    !column.line.contains("Field(") || column.line.contains("models.")
}
