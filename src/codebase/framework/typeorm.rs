//! TypeORM: the classes that are decorated as entities.

use regex::Regex;

use super::definition::Framework;
use super::table_form::{Definition, Files, TableForm};
use crate::base::text::pattern;
use crate::codebase::lang::javascript;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&ENTITY],
    ..Framework::orm("TypeORM", &["typeorm"])
};

const SCRIPTS: Files = Files::Source(|path| javascript::LANGUAGE.matches(path));
static ENTITY: TableForm = TableForm {
    may_be_in: |source| source.contains("typeorm"),
    table_name,
    ..TableForm::new(SCRIPTS, entity_regex).with_columns(field_regex)
};

/// Captures all from `@Entity` to the class's name, and then its body.
fn entity_regex() -> &'static Regex {
    pattern!(r"(?ms)^(@Entity\(.*?\bclass \w+)(.*?)^\}")
}

/// Captures `id` in `id: number`, also after a decorator.
fn field_regex() -> &'static Regex {
    pattern!(r"^\s{1,4}(?:@\w+\(.*\)\s*)?(?:public |readonly )*(\w+)[?!]?: ")
}

/// The name in `@Entity('a')` or `@Entity({ name: 'a' })`, or else that of the class.
fn table_name<'a>(entity: &Definition<'a>) -> Option<&'a str> {
    match pattern!(r#"^@Entity\(\s*(?:\{[^}]*\bname:\s*)?['"`](\w+)"#).captures(entity.name) {
        Some(stated) => Some(stated.get(1)?.as_str()),
        None => entity.name.rsplit(' ').next(),
    }
}
