//! SQLAlchemy's model classes, and its `Table(…)` calls.

use regex::Regex;

use super::definition::Framework;
use super::python_models;
use super::table_form::TableForm;
use crate::base::text::pattern;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&python_models::MODEL_CLASS, &TABLE_CALL],
    ..Framework::unnamed(&[])
};

static TABLE_CALL: TableForm =
    python_models::python_table_form(table_regex).with_columns(column_regex);

/// Matches `Table("users", …`, and captures the name and the body, which runs over the indented lines.
fn table_regex() -> &'static Regex {
    pattern!(r#"(?m)\bTable\(\s*["'](\w+)["'],(.*\n(?:[ \t].*\n)*)"#)
}

/// Captures `id` in `Column("id", …)`.
fn column_regex() -> &'static Regex {
    pattern!(r#"Column\(\s*["'](\w+)"#)
}
