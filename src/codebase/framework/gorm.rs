//! GORM's models: the Go structs that embed `gorm.Model` or have a `gorm:` tag.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;
use crate::classify::file_types;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&MODEL],
    ..Framework::orm("GORM", &["gorm.io/gorm", "github.com/jinzhu/gorm"])
};

const GO_FILES: Files = Files::Source(|path| file_types::GO.matches(path));
static MODEL: TableForm = TableForm::new(GO_FILES, model_regex).with_columns(field_regex);

/// Matches `type User struct { gorm.Model … }`, and captures the name and the body.
fn model_regex() -> &'static Regex {
    pattern!(r"(?m)^type (\w+) struct \{([^}]*\bgorm(?:\.Model|:)[^}]*)\}")
}

/// Captures `Name` in `Name string`.
fn field_regex() -> &'static Regex {
    pattern!(r"^\s*(\w+)\s+\S")
}
