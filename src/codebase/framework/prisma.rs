//! The models of a Prisma schema.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&MODEL],
    ..Framework::named("Prisma", &["@prisma/client"])
};

static MODEL: TableForm = TableForm::new(Files::Schema("prisma"), model).with_columns(column);

fn model() -> &'static Regex {
    pattern!(r"(?ms)^model (\w+) \{(.*?)^\}")
}

fn column() -> &'static Regex {
    pattern!(r"^\s*(\w+)\s+(?:Int|BigInt|String)")
}
