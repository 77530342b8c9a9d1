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

static TABLE_CALL: TableForm = python_models::form(table).with_columns(column);

fn table() -> &'static Regex {
    pattern!(r#"(?m)\bTable\(\s*["'](\w+)["'],(.*\n(?:[ \t].*\n)*)"#)
}

fn column() -> &'static Regex {
    pattern!(r#"Column\(\s*["'](\w+)"#)
}
