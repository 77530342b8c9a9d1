//! Model classes, shared by SQLAlchemy and Django: a class whose attributes are its columns.

use regex::Regex;

use super::table_form::{Column, Definition, Files, TableForm};
use crate::base::text::pattern;
use crate::classify::file_types;

/// Django forms and serializers have fields too, so a file is searched only if it contains one of these.
const MODEL_MARKERS: [&str; 3] = ["Column(", "mapped_column(", "django.db"];

pub static MODEL_CLASS: TableForm = python_table_form(class_regex).with_columns(column_regex);

/// A `TableForm` for Python files, whose tables match the `definition` regex.
pub const fn python_table_form(definition: fn() -> &'static Regex) -> TableForm {
    TableForm {
        may_be_in: |source| MODEL_MARKERS.iter().any(|sign| source.contains(sign)),
        table_name,
        ..TableForm::new(
            Files::Source(|path| file_types::PYTHON.matches(path)),
            definition,
        )
    }
}

/// Matches `class User(Base):` and its indented lines. Captures the name, and then everything from `(Base)` on.
fn class_regex() -> &'static Regex {
    pattern!(r"(?m)^class (\w+)(\([^)]*\):.*\n(?:[ \t].*\n|\n)*)")
}

/// Captures `id` in `id = db.Column(…)` or `id = models.AutoField(…)`, at one level of indentation
/// only. `reference_col` is a common Flask helper for foreign keys.
fn column_regex() -> &'static Regex {
    pattern!(
        r"^\s{1,4}(\w+)(?::.*)? = (?:\w+\.)*(?:mapped_column|Column|reference_col|ForeignKey|OneToOneField|\w+Field)\("
    )
}

fn table_name<'a>(model: &Definition<'a>) -> Option<&'a str> {
    if is_abstract(model) {
        return None;
    }
    if let Some(stated) = model.body.lines().find_map(explicit_table_name) {
        return Some(stated);
    }
    if !model.columns.iter().any(is_database_column) {
        return None;
    }
    Some(model.name)
}

fn is_abstract(model: &Definition) -> bool {
    // The body starts with the base classes. A class that extends only `object` is a mixin.
    model.body.starts_with("(object)")
        || model.body.contains("__abstract__ = True")
        || model.body.contains("abstract = True")
        || is_base_of_other_models(model)
}

/// SQLAlchemy has no mark for a base class. One that states its table, or extends a `Model`, is none.
fn is_base_of_other_models(model: &Definition) -> bool {
    let bases = model.body.split(')').next().unwrap_or_default();
    let has_a_table = bases.contains("Model")
        || model.body.contains("= models.")
        || model
            .body
            .lines()
            .any(|line| explicit_table_name(line).is_some());
    (model.name.ends_with("Mixin") || model.name.ends_with("Base")) && !has_a_table
}

/// Reads `__tablename__ = "a"` and `db_table = "a"`.
pub fn explicit_table_name(line: &str) -> Option<&str> {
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
