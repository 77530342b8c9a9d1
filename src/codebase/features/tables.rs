//! Database tables and models, from schemas, ORM classes and SQL.

use std::collections::BTreeMap;

use rayon::prelude::*;
use regex::Regex;

use super::Table;
use crate::base::paths;
use crate::base::text::{pattern, singular};
use crate::classify;
use crate::codebase::Codebase;

/// How one kind of file defines a table.
struct Form {
    extensions: &'static [&'static str],
    /// Gives the name, and the body that holds the columns.
    definition: &'static str,
    /// Gives a column's name.
    column: &'static str,
}

const SCRIPTS: &[&str] = &["js", "ts", "mjs"];
/// Models come before SQL, since the first to define a name is taken as its source.
const FORMS: [Form; 8] = [
    Form {
        extensions: &["prisma"],
        definition: r"(?ms)^model (\w+) \{(.*?)^\}",
        column: r"^\s*(\w+)\s+(?:Int|BigInt|String)",
    },
    Form {
        extensions: &["py"],
        definition: r"(?m)^class (\w+)(\([^)]*\):.*\n(?:[ \t].*\n|\n)*)",
        column: r"^\s{1,4}(\w+)(?::.*)? = (?:\w+\.)*(?:mapped_column|Column|reference_col|ForeignKey|OneToOneField|\w+Field)\(",
    },
    Form {
        extensions: &["py"],
        definition: r#"(?m)\bTable\(\s*["'](\w+)["'],(.*\n(?:[ \t].*\n)*)"#,
        column: r#"Column\(\s*["'](\w+)"#,
    },
    Form {
        extensions: &["rb"],
        definition: r#"(?ms)^  create_table "(\w+)"(.*?)^  end"#,
        column: r#"^\s*t\.\w+\s+"(\w+)""#,
    },
    Form {
        extensions: SCRIPTS,
        definition: r#"(?ms)(?:pg|mysql|sqlite)Table\(\s*["'](\w+)["'],(.*?)^[})]"#,
        column: r"^\s*(\w+): \w+\(",
    },
    Form {
        extensions: SCRIPTS,
        definition: r#"mongoose\.model(?:<\w+>)?\(\s*["'](\w+)["'],()"#,
        column: "",
    },
    Form {
        extensions: &["go"],
        definition: r"(?m)^type (\w+) struct \{([^}]*\bgorm(?:\.Model|:)[^}]*)\}",
        column: r"^\s*(\w+)\s+\S",
    },
    Form {
        extensions: &["sql"],
        definition: r#"(?is)create\s+table\s+(?:if\s+not\s+exists\s+)?(?:[\w"`]+\.)?["`]?(\w+)["`]?\s*\((.*?)\)[^;()]*;"#,
        column: r#"^\s*["`]?(\w+)["`]?\s+\w"#,
    },
];

pub fn all(codebase: &Codebase, code: &[&str]) -> Vec<Table> {
    let schemas = codebase
        .snapshot
        .tree
        .files(|name| paths::has_extension(name, &["sql", "prisma"]));
    let schemas = schemas
        .iter()
        .map(String::as_str)
        .filter(|path| classify::is_own(paths::parent(path)) && !classify::is_test(path));
    // A migration in code tells of a table's past, and its model of today.
    let models = code
        .iter()
        .copied()
        .filter(|path| !path.contains("migrat") && !path.contains("alembic"));
    let files: Vec<&str> = models.chain(schemas).collect();
    let mut tables: BTreeMap<(String, String), Table> = BTreeMap::new();
    for form in FORMS.iter().filter(|form| {
        files
            .iter()
            .any(|path| paths::has_extension(path, form.extensions))
    }) {
        let (Ok(definition), Ok(column)) = (Regex::new(form.definition), Regex::new(form.column))
        else {
            continue;
        };
        let read = |path: &&str| {
            let source = codebase
                .snapshot
                .text(path)
                .map(|text| text.content)
                .unwrap_or_default();
            let defined = definition
                .captures_iter(&source)
                .filter(|_| may_hold_tables(path, &source));
            (
                defined
                    .filter_map(|found| table(path, &found[1], &found[2], &column))
                    .collect::<Vec<_>>(),
                dropped(path, &source),
            )
        };
        let found: Vec<_> = files
            .par_iter()
            .filter(|path| paths::has_extension(path, form.extensions))
            .map(|path| (path, read(path)))
            .collect();
        for (path, (defined, dropped)) in found {
            let home = codebase
                .packages_of(path)
                .next()
                .map_or("", |package| package.folder());
            let key = |name: &str| {
                (
                    singular(&name.to_lowercase().replace('_', "")),
                    home.to_owned(),
                )
            };
            defined
                .into_iter()
                .for_each(|table| _ = tables.entry(key(&table.name)).or_insert(table));
            tables.retain(|own, table| {
                !(table.file.ends_with(".sql") && dropped.iter().any(|name| key(name) == *own))
            });
        }
    }
    tables.into_values().collect()
}

/// Other Python classes have fields too, such as forms and serializers.
fn may_hold_tables(path: &str, source: &str) -> bool {
    !paths::has_extension(path, &["py"])
        || ["Column(", "mapped_column(", "django.db"]
            .iter()
            .any(|sign| source.contains(sign))
}

fn table(file: &str, name: &str, body: &str, column: &Regex) -> Option<Table> {
    let columns: Vec<(&str, &str)> = body
        .lines()
        .filter_map(|line| Some((column.captures(line)?.get(1)?.as_str(), line)))
        .collect();
    let stated = body.lines().find_map(|line| {
        line.trim()
            .strip_prefix("__tablename__")
            .or(line.trim().strip_prefix("db_table"))?
            .split(['"', '\''])
            .nth(1)
    });
    let is_abstract = body.starts_with("(object)")
        || body.contains("__abstract__ = True")
        || body.contains("abstract = True")
        || name.ends_with("Mixin")
        || name.ends_with("Base");
    let has_own_columns = columns
        .iter()
        .any(|(_, line)| !line.contains("Field(") || line.contains("models."));
    if paths::has_extension(file, &["py"])
        && (is_abstract || !(has_own_columns || stated.is_some()))
    {
        return None;
    }
    let is_key = |(name, line): &&(&str, &str)| {
        let says = ["primary", "foreignkey(", "onetoone", "references ", "@id"]
            .iter()
            .any(|word| line.to_lowercase().contains(word));
        let is_constraint = [
            "primary",
            "foreign",
            "constraint",
            "unique",
            "key",
            "references",
            "on",
        ]
        .contains(&&*name.to_lowercase());
        !is_constraint
            && (says
                || *name == "id"
                || ["_id", "Id", "ID"]
                    .iter()
                    .any(|ending| name.ends_with(ending)))
    };
    Some(Table {
        name: stated.unwrap_or(name).into(),
        keys: columns
            .iter()
            .filter(is_key)
            .map(|(name, _)| name.to_string())
            .collect(),
        file: file.into(),
    })
}

/// The tables that a migration leaves dropped or renamed away.
fn dropped(path: &str, source: &str) -> Vec<String> {
    let is_forward = path.ends_with(".sql") && !paths::stem(path).ends_with("down");
    let statements = pattern!(
        r#"(?i)(create table|drop table|rename to)\s+(?:if\s+(?:not\s+)?exists\s+)?(?:[\w"`]+\.)?["`]?(\w+)|alter table\s+["`]?(\w+)["`]?\s+rename\s+to\s+["`]?(\w+)"#
    );
    if !is_forward {
        return vec![];
    }
    let forward = ["+goose Down", "migrate:down", "+migrate Down"]
        .iter()
        .find_map(|marker| source.split_once(marker))
        .map_or(source, |(up, _)| up);
    let mut gone: Vec<String> = vec![];
    for found in statements.captures_iter(forward) {
        let drops = found
            .get(1)
            .is_some_and(|verb| verb.as_str().eq_ignore_ascii_case("drop table"));
        let (left, made) = if drops {
            (found.get(2), None)
        } else {
            (found.get(3), found.get(2).or(found.get(4)))
        };
        gone.retain(|name| made.is_none_or(|made| made.as_str() != name));
        gone.extend(left.map(|name| name.as_str().to_owned()));
    }
    gone
}
