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
static CREATE_TABLE: TableForm = TableForm::new(RUBY_FILES, table).with_columns(column);

fn table() -> &'static Regex {
    pattern!(r#"(?ms)^  create_table "(\w+)"(.*?)^  end"#)
}

fn column() -> &'static Regex {
    pattern!(r#"^\s*t\.\w+\s+"(\w+)""#)
}
