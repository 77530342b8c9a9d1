//! The models of Mongoose. Their fields are stated elsewhere, and are not read.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Files, TableForm};
use crate::base::text::pattern;
use crate::codebase::lang::javascript::is_plain_script;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&MODEL],
    ..Framework::unnamed(&["mongoose"])
};

static MODEL: TableForm = TableForm::new(Files::Source(is_plain_script), model_regex);

/// Captures `User` in `mongoose.model("User", schema)`.
fn model_regex() -> &'static Regex {
    pattern!(r#"mongoose\.model(?:<\w+>)?\(\s*["'](\w+)["'],"#)
}
