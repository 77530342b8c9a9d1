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
    ..TableForm::new(Files::Schema("sql"), table).with_columns(column)
};

/// In goose, dbmate and sql-migrate, what follows these undoes the migration.
const DOWN_MARKERS: [&str; 3] = ["+goose Down", "migrate:down", "+migrate Down"];

fn table() -> &'static Regex {
    pattern!(
        r#"(?is)create\s+table\s+(?:if\s+not\s+exists\s+)?(?:[\w"`]+\.)?["`]?(\w+)["`]?\s*\((.*?)\)[^;()]*;"#
    )
}

fn column() -> &'static Regex {
    pattern!(r#"^\s*["`]?(\w+)["`]?\s+\w"#)
}

/// Matches a `verb` with its `table`, or a renaming `from` one name `to` another.
fn statement() -> &'static Regex {
    pattern!(
        r#"(?i)(?<verb>create table|drop table|rename to)\s+(?:if\s+(?:not\s+)?exists\s+)?(?:[\w"`]+\.)?["`]?(?<table>\w+)|alter table\s+["`]?(?<from>\w+)["`]?\s+rename\s+to\s+["`]?(?<to>\w+)"#
    )
}

/// The tables that a migration leaves dropped or renamed away.
fn dropped(path: &str, source: &str) -> Vec<String> {
    let is_forward = path.ends_with(".sql") && !paths::stem(path).ends_with("down");
    if !is_forward {
        return vec![];
    }
    let mut gone: Vec<String> = vec![];
    for found in statement().captures_iter(forward_part(source)) {
        match found.name("verb") {
            Some(verb) if verb.as_str().eq_ignore_ascii_case("drop table") => {
                gone.push(found["table"].to_owned());
            }
            Some(_) => gone.retain(|name| *name != found["table"]),
            None => {
                gone.retain(|name| *name != found["to"]);
                gone.push(found["from"].to_owned());
            }
        }
    }
    gone
}

fn forward_part(source: &str) -> &str {
    match DOWN_MARKERS.iter().find_map(|marker| source.find(marker)) {
        Some(down) => &source[..down],
        None => source,
    }
}
