//! The tables that SQL files create, and those that later migrations drop again.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::paths;
use crate::base::text::pattern;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&CREATE_TABLE],
    ..Framework::unnamed(&[])
};

static CREATE_TABLE: TableForm = TableForm {
    dropped,
    ..TableForm::new(Files::Schema("sql"), table_regex).with_columns(column_regex)
};

/// In goose, dbmate and sql-migrate, what follows these undoes the migration.
const DOWN_MARKERS: [&str; 3] = ["+goose Down", "migrate:down", "+migrate Down"];

/// Matches `CREATE TABLE [IF NOT EXISTS] [schema.]users (…);`, and captures the name and the body.
fn table_regex() -> &'static Regex {
    pattern!(
        r#"(?is)create\s+table\s+(?:if\s+not\s+exists\s+)?(?:[\w"`]+\.)?["`]?(\w+)["`]?\s*\((.*?)\)[^;()]*;"#
    )
}

/// Captures `id` in `id INTEGER` or `"id" INTEGER`.
fn column_regex() -> &'static Regex {
    pattern!(r#"^\s*["`]?(\w+)["`]?\s+\w"#)
}

/// Matches `CREATE TABLE a`, `DROP TABLE a` or `RENAME TO a` as `verb` and `table`, or else
/// `ALTER TABLE a RENAME TO b` as `from` and `to`.
fn statement_regex() -> &'static Regex {
    pattern!(
        r#"(?i)(?<verb>create table|drop table|rename to)\s+(?:if\s+(?:not\s+)?exists\s+)?(?:[\w"`]+\.)?["`]?(?<table>\w+)|alter table\s+["`]?(?<from>\w+)["`]?\s+rename\s+to\s+["`]?(?<to>\w+)"#
    )
}

/// The names of the tables that a migration drops or renames, and does not create again.
fn dropped(path: &str, source: &str) -> Vec<String> {
    let is_forward = path.ends_with(".sql") && !paths::stem(path).ends_with("down");
    if !is_forward {
        return vec![];
    }
    let mut dropped_names: Vec<String> = vec![];
    for found in statement_regex().captures_iter(forward_part(source)) {
        match found.name("verb") {
            Some(verb) if verb.as_str().eq_ignore_ascii_case("drop table") => {
                dropped_names.push(found["table"].to_owned());
            }
            Some(_) => dropped_names.retain(|name| *name != found["table"]),
            None => {
                dropped_names.retain(|name| *name != found["to"]);
                dropped_names.push(found["from"].to_owned());
            }
        }
    }
    dropped_names
}

fn forward_part(source: &str) -> &str {
    match DOWN_MARKERS.iter().find_map(|marker| source.find(marker)) {
        Some(down) => &source[..down],
        None => source,
    }
}
