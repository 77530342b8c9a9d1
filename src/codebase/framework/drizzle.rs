//! The tables of Drizzle ORM.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;
use crate::codebase::lang::javascript::is_plain_script;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&TABLE],
    ..Framework::orm("Drizzle", &["drizzle-orm"])
};

static TABLE: TableForm =
    TableForm::new(Files::Source(is_plain_script), table_regex).with_columns(column_regex);

/// Matches `pgTable("users", { … })`, and captures the name and the body.
fn table_regex() -> &'static Regex {
    pattern!(r#"(?ms)(?:pg|mysql|sqlite)Table\(\s*["'](\w+)["'],(.*?)^[})]"#)
}

/// Captures `id` in `id: serial(…)`.
fn column_regex() -> &'static Regex {
    pattern!(r"^\s*(\w+): \w+\(")
}
