//! The tables in the `schema.rb` of Active Record, the ORM of Rails.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;
use crate::classify::file_types;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&CREATE_TABLE],
    ..Framework::unnamed(&[])
};

const RUBY_FILES: Files = Files::Source(|path| file_types::RUBY.matches(path));
static CREATE_TABLE: TableForm = TableForm::new(RUBY_FILES, table_regex).with_columns(column_regex);

/// Matches `create_table "users" … end`, and captures the name and the body.
fn table_regex() -> &'static Regex {
    pattern!(r#"(?ms)^  create_table "(\w+)"(.*?)^  end"#)
}

/// Captures `email` in `t.string "email"`.
fn column_regex() -> &'static Regex {
    pattern!(r#"^\s*t\.\w+\s+"(\w+)""#)
}
