//! A README's table of variables that disagrees with `.env.example`.

use indoc::indoc;

use crate::base::paths;
use crate::base::text::{Edit, Span, trim_range};
use crate::classify::words::{Joiners, has_word};
use crate::classify::{definitions, prose};
use crate::codebase::profile::{ENV_EXAMPLE, Variable, is_variable};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::verdict::{self, Account, Weight};
use crate::markdown::{Document, Table, escape};

pub static RULE: Rule = Rule {
    id: "env-drift",
    severity: Severity::Warning,
    summary: "A README's variable table and .env.example disagree",
    explanation: "Someone who sets the project up from the README or from the example misses a variable.\n\n\
        A variable counts as documented wherever the README names it, and as present in the example even \
        when commented out. Where the two have less than half in common, the table is a selection or about \
        something else, and these are hints. So is a variable with a default that the example never had. \
        `.env` itself is never read.\n\n\
        A table that has little in common with the example is reported only when the rule is named, with \
        `--rule` or in the settings.\n\n\
        The fix is automatic when a row is missing from a table that has most of the variables. Its \
        description is the comment above the variable.",
    example: Example {
        script: indoc! {r"
            printf '%s=\n' DB_URL API_KEY PORT > .env.example
            cat > README.md <<END
            | Variable | Use |
            | --- | --- |
            | DB_URL | The database |
            | API_KEY | The bank's key |
            END
        "},
        finding: "README.md:1:1: warning[env-drift] PORT is in .env.example and not in this table",
    },
    check: Check::Document(check),
    shares_its_line: true,
    ..Rule::DEFAULT
};

const SHARES_LITTLE: &str =
    "The table and the example have little in common, so either may be a selection";

/// A table whose first column is mostly variables.
struct VariableTable<'a> {
    table: &'a Table,
    names: Vec<Span>,
    /// How many of the names the example file has too.
    shared: usize,
}

pub fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !paths::name(&checked.file.path).eq_ignore_ascii_case("readme.md") {
        return vec![];
    }
    let example_path = paths::join(checked.folder(), ENV_EXAMPLE);
    let Some(example) = checked.snapshot.text_unless_link(&example_path) else {
        return vec![];
    };
    let tables: Vec<VariableTable> = checked
        .doc
        .tables
        .iter()
        .filter_map(|table| VariableTable::read(checked.doc, table, &example))
        .collect();
    let Some(main_table) = tables.iter().max_by_key(|table| table.shared) else {
        return vec![];
    };

    let mut findings = vec![];
    for table in &tables {
        findings.extend(missing_from_example(checked, table, &example));
    }
    findings.extend(missing_from_readme(checked, main_table.table));
    findings
}

impl<'a> VariableTable<'a> {
    fn read(doc: &Document, table: &'a Table, example: &str) -> Option<Self> {
        if !prose::is_variable_column(doc.slice(table.header.cells.first()?)) {
            return None;
        }
        let first_column = table.rows.iter().filter_map(|row| row.cells.first());
        let names: Vec<Span> = first_column
            .map(|cell| name_in_cell(doc, cell))
            .filter(|name| is_variable(doc.slice(name)))
            .collect();
        if names.len() * 2 <= table.rows.len() {
            return None;
        }
        let shared = names
            .iter()
            .filter(|name| has_name(example, doc.slice(name)))
            .count();
        Some(Self {
            table,
            names,
            shared,
        })
    }
}

/// The cell's first code span, or else all of its text.
fn name_in_cell(doc: &Document, cell: &Span) -> Span {
    match doc.code_spans_in(cell).first() {
        Some(code) => code.inner.clone(),
        None => trim_range(doc.source(), cell.clone()),
    }
}

fn missing_from_example(
    checked: &CheckedFile,
    table: &VariableTable,
    example: &str,
) -> Vec<Finding> {
    let shares_little = table.shared * 2 < table.names.len();
    let mut findings = vec![];
    for span in &table.names {
        let name = checked.doc.slice(span);
        if has_name(example, name) {
            continue;
        }
        let message = format!("{name} is not in .env.example");
        let finding = checked.finding(&RULE, span.clone(), name, message);
        findings.push(if shares_little {
            finding.doubted(SHARES_LITTLE).on_request_if(true)
        } else {
            judged(checked, table.table, finding)
        });
    }
    findings
}

/// An example may leave out a variable that has a default. That it dropped one is drift.
fn judged(checked: &CheckedFile, table: &Table, finding: Finding) -> Finding {
    let name = finding.target.clone();
    let files = [paths::join(checked.folder(), ENV_EXAMPLE)];
    let question = format!("has the variable {name}");
    let verdict = verdict::ask_of_files(checked, &finding.span, &files, &question, |past| {
        let text = past.text(&files[0])?;
        Ok(text.is_some_and(|text| has_name(&text.content, &name)))
    });
    let account = Account {
        held: format!("{name} was in {ENV_EXAMPLE}"),
        broke: "took it out".into(),
        fails: format!("{ENV_EXAMPLE} has most of this table but not {name}"),
    };
    let is_set_elsewhere = definitions::is_foreign_variable(&name);
    let weight = if is_set_elsewhere || is_optional(checked.doc, table, &finding.span) {
        Weight::Guessed
    } else {
        Weight::Stated
    };
    finding.judged(&verdict, weight, &account)
}

fn is_optional(doc: &Document, table: &Table, name: &Span) -> bool {
    let Some(row) = table
        .rows
        .iter()
        .find(|row| row.range.contains(&name.start))
    else {
        return false;
    };
    let mut cells = table.header.cells.iter().zip(&row.cells).skip(1);
    cells.any(|(header, cell)| prose::says_optional(doc.slice(header), doc.slice(cell)))
}

fn missing_from_readme(checked: &CheckedFile, table: &Table) -> Vec<Finding> {
    let declared = checked.codebase.variables(checked.folder());
    let missing: Vec<&Variable> = declared
        .iter()
        .filter(|variable| !has_name(checked.doc.source(), &variable.name))
        .collect();
    let documented = declared.len() - missing.len();
    let shares_little = missing.len() * 2 > declared.len();

    let mut findings = vec![];
    for variable in missing {
        let name = &variable.name;
        let message = format!("{name} is in .env.example and not in this table");
        let edit = add_row(checked.doc, table, variable);
        let finding = checked
            .finding(&RULE, table.header.range.clone(), name, message)
            .fixed_by(format!("List {name}"), Some(vec![edit]));
        findings.push(if shares_little {
            finding.doubted(SHARES_LITTLE).on_request_if(true)
        } else if definitions::is_foreign_variable(name) || name.ends_with("_API_KEY") {
            finding.doubted("It is another service's, and the table may be of this project's own")
        } else {
            finding.because(format!(
                "This page names {documented} of the example's {} variables, and not {name}",
                declared.len()
            ))
        });
    }
    findings
}

/// Adds a row in the style of the table's last one.
fn add_row(doc: &Document, table: &Table, variable: &Variable) -> Edit {
    let mut cells = vec![];
    for header in &table.header.cells {
        if prose::is_description_column(doc.slice(header)) {
            cells.push(escape::cell(&variable.comment));
        } else {
            cells.push(String::new());
        }
    }

    let last_row = table.rows.last();
    let names_are_code = last_row.is_some_and(|row| doc.slice(&row.cells[0]).contains('`'));
    cells[0] = if names_are_code {
        format!("`{}`", variable.name)
    } else {
        variable.name.clone()
    };
    let row = table.header.line_like(doc, last_row, cells);
    Edit::add_line_after(doc.source(), table.end(), &row)
}

/// Whether the text has the name as a whole word: `DB_PORT` does not count as `PORT`.
fn has_name(text: &str, name: &str) -> bool {
    has_word(text, name, Joiners::Underscore)
}
