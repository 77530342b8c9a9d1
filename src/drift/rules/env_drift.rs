//! A README's table of variables against `.env.example`.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::{Edit, Span, has_word, trim_range};
use crate::codebase::profile::{ENV_EXAMPLE, Variable, is_variable};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::markdown::{Document, Table, escape};

pub static RULE: Rule = Rule {
    shares_its_line: true,
    ..Rule::new(
        "env-drift",
        Severity::Warning,
        Check::Document(check),
        "A README's variable table and .env.example disagree",
        "Someone who sets the project up from one of them misses a variable. A variable counts as documented \
         wherever the README names it, and as present in the example even when commented out. Where the two have \
         less than half in common, the table is a selection or about something else, and these are hints. `.env` \
         itself is never read.\n\n\
         The fix is automatic when a row is missing. Its description is the comment above the variable.",
    )
};

/// The variables in a table's first column.
fn documented(doc: &Document, table: &Table) -> Vec<Span> {
    let name = |cell: &Span| {
        doc.code_spans_in(cell)
            .first()
            .map_or(trim_range(doc.source(), cell.clone()), |code| {
                code.inner.clone()
            })
    };
    let names: Vec<Span> = table
        .rows
        .iter()
        .filter_map(|row| row.cells.first())
        .map(name)
        .filter(|name| is_variable(doc.slice(name)))
        .collect();
    let header = table
        .header
        .cells
        .first()
        .map(|cell| doc.slice(cell).to_lowercase())
        .unwrap_or_default();
    let is_about_variables = ["var", "env", "name", "key", "setting"]
        .iter()
        .any(|word| header.contains(word));
    if is_about_variables && names.len() * 2 > table.rows.len() {
        names
    } else {
        vec![]
    }
}

pub fn check(checked: &CheckedFile) -> Vec<Finding> {
    let codebase = checked.codebase;
    let (doc, snapshot) = (checked.doc, checked.snapshot);
    let is_readme = paths::name(&checked.file.path).eq_ignore_ascii_case("readme.md");
    let Some(example) = is_readme
        .then(|| snapshot.own_text(&paths::join(checked.folder(), ENV_EXAMPLE)))
        .flatten()
    else {
        return vec![];
    };
    let declared = codebase.variables(checked.folder());
    let tables: Vec<_> = doc
        .tables
        .iter()
        .map(|table| (table, documented(doc, table)))
        .collect();
    let shared = |names: &[Span]| {
        names
            .iter()
            .filter(|name| has_word(&example, doc.slice(name)))
            .count()
    };
    let Some((table, _)) = tables
        .iter()
        .filter(|(_, names)| !names.is_empty())
        .max_by_key(|(_, names)| shared(names))
    else {
        return vec![];
    };

    let mut findings = vec![];
    for (_, names) in &tables {
        let extra = names
            .iter()
            .filter(|name| !has_word(&example, doc.slice(name)));
        let report = |name: &Span| {
            checked.finding(
                &RULE,
                name.clone(),
                doc.slice(name),
                format!("{} is not in .env.example", doc.slice(name)),
            )
        };
        findings.extend(extra.map(|name| report(name).hint_if(shared(names) * 2 < names.len())));
    }
    let missing: Vec<_> = declared
        .iter()
        .filter(|variable| !has_word(doc.source(), &variable.name))
        .collect();
    for Variable { name, comment, .. } in &missing {
        let in_code = table
            .rows
            .last()
            .is_some_and(|row| doc.slice(&row.cells[0]).contains('`'));
        let describes = |cell: &Span| {
            ["desc", "purpose", "what", "note", "meaning"]
                .iter()
                .any(|word| doc.slice(cell).to_lowercase().contains(word))
        };
        let mut contents: Vec<String> = table
            .header
            .cells
            .iter()
            .map(|cell| {
                if describes(cell) {
                    escape::cell(comment)
                } else {
                    String::new()
                }
            })
            .collect();
        contents[0] = if in_code {
            format!("`{name}`")
        } else {
            name.to_string()
        };
        let row = Edit::add_line_after(
            doc.source(),
            table.end(),
            &table.header.line_like(doc, table.rows.last(), contents),
        );
        let finding = checked.finding(
            &RULE,
            table.header.range.clone(),
            name,
            format!("{name} is in .env.example and not in this table"),
        );
        findings.push(
            finding
                .fixed_by(format!("List {name}"), Some(vec![row]))
                .hint_if(missing.len() * 2 > declared.len()),
        );
    }
    findings
}
