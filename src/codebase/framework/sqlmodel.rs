//! SQLModel: the classes that say `table=True`.

use regex::Regex;

use super::definition::Framework;
use super::python_models::{explicit_table_name, python_table_form};
use super::table_form::TableForm;
use crate::base::text::pattern;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&MODEL],
    ..Framework::orm("SQLModel", &["sqlmodel"])
};

static MODEL: TableForm = TableForm {
    may_be_in: |source| source.contains("table=True"),
    table_name: |model| {
        model
            .body
            .lines()
            .find_map(explicit_table_name)
            .or(Some(model.name))
    },
    ..python_table_form(class_regex).with_columns(field_regex)
};

/// Captures the name, and the indented lines below it.
fn class_regex() -> &'static Regex {
    pattern!(r"(?m)^class (\w+)\([^)]*\btable=True[^)]*\):.*\n((?:[ \t].*\n|\n)*)")
}

/// Captures `id` in `id: int = Field(…)`.
fn field_regex() -> &'static Regex {
    pattern!(r"^\s{1,4}(\w+): ")
}
