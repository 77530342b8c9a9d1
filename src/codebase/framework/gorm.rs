//! GORM's models: the Go structs that embed `gorm.Model` or have a `gorm:` tag.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;
use crate::classify::file_types;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&MODEL],
    ..Framework::named("GORM", &["gorm.io/gorm"])
};

const GO_FILES: Files = Files::Source(|path| file_types::GO.matches(path));
static MODEL: TableForm = TableForm::new(GO_FILES, model).with_columns(field);

fn model() -> &'static Regex {
    pattern!(r"(?m)^type (\w+) struct \{([^}]*\bgorm(?:\.Model|:)[^}]*)\}")
}

fn field() -> &'static Regex {
    pattern!(r"^\s*(\w+)\s+\S")
}
