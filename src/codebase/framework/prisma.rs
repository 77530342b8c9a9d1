//! The models of a Prisma schema.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&MODEL],
    ..Framework::orm("Prisma", &["@prisma/client"])
};

static MODEL: TableForm =
    TableForm::new(Files::Schema("prisma"), model_regex).with_columns(column_regex);

/// Matches `model User { … }`, and captures the name and the body.
fn model_regex() -> &'static Regex {
    pattern!(r"(?ms)^model (\w+) \{(.*?)^\}")
}

/// Captures `id` in `id Int @id`. Only integer and string columns are considered as keys.
fn column_regex() -> &'static Regex {
    pattern!(r"^\s*(\w+)\s+(?:Int|BigInt|String)")
}
