//! Two items of a folder, or two records, with one ID.

use std::collections::HashMap;

use indoc::indoc;

use crate::base::paths;
use crate::base::text::Span;
use crate::classify::decisions;
use crate::codebase::Codebase;
use crate::drift::checked::CheckedFile;
use crate::drift::decision_files;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::silence;
use crate::snapshot::registry::{Registry, key};
use crate::snapshot::{Item, Listing, Node};

pub static RULE: Rule = Rule {
    id: "duplicate-id",
    severity: Severity::Error,
    summary: "Two items of a folder, or two records, share an ID",
    explanation: "The ID no longer names one item, so a reference to it may lead to the wrong one.\n\n\
        It usually means that two people each added the next document. This covers numbered indexes, \
        registries of records, and folders of ADRs. The later by name is reported. Translations, dates, and \
        a record's attachments and amendments are not, and neither is a folder with its own indexing \
        conventions.\n\n\
        There is no automatic fix, because references to the ID may mean either item. In a numbered index, \
        `renumber` gives each its own.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 01 | 01-plan.md | The plan |
            | 01 | 01-risks.md | The risks |
            END
            touch 01-plan.md 01-risks.md
        "},
        finding: "INDEX.md:4:3: error[duplicate-id] 01-risks.md has the same ID as 01-plan.md",
    },
    check: Check::Several(&[
        Check::Document(check),
        Check::Document(check_registry),
        Check::Tree(check_decision_folders),
    ]),
    compares_entries: true,
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for listing in checked.standard_listings() {
        let items: Vec<&Item> = listing
            .items
            .iter()
            .filter(|item| item.id.is_some() && is_visible(checked, item))
            .collect();
        for same_id in items.chunk_by(|a, b| a.id == b.id) {
            let first = same_id[0];
            for later in &same_id[1..] {
                if !share_a_row(listing, first, later) {
                    findings.push(duplicate(checked, listing, first, later));
                }
            }
        }
    }
    findings
}

fn is_visible(checked: &CheckedFile, item: &Item) -> bool {
    checked
        .snapshot
        .tree
        .node(&item.path)
        .is_some_and(Node::is_visible)
}

/// Files that one row names together, such as a diagram and its source, are one item.
fn share_a_row(listing: &Listing, a: &Item, b: &Item) -> bool {
    match (listing.entry(a), listing.entry(b)) {
        (Some((_, _, a)), Some((_, _, b))) => a.range == b.range,
        _ => false,
    }
}

fn duplicate(checked: &CheckedFile, listing: &Listing, first: &Item, later: &Item) -> Finding {
    let name = checked.relative_path(&later.path);
    let message = format!("{name} has the same ID as {}", first.name);
    checked
        .finding(&RULE, checked.id_anchor(listing, later), name, message)
        .because(format!(
            "{} and {} have one number, and no row names them together",
            first.name, later.name
        ))
        .offer_renumbering(&listing.folder)
}

fn check_registry(checked: &CheckedFile) -> Vec<Finding> {
    let Some(registry) = Registry::read(checked.snapshot, checked.file) else {
        return vec![];
    };
    let doc = checked.doc;
    let inline = registry
        .records
        .iter()
        .filter(|record| record.file.path == checked.file.path);
    let mut titled: Vec<Titled> = inline
        .map(|record| Titled {
            id: &record.id,
            title: record.title.clone(),
            span: record.heading.clone(),
        })
        .collect();
    if registry.records.is_empty() {
        for (id, _, row) in &registry.rows {
            titled.push(Titled {
                id,
                title: row.description_text(doc),
                span: row.range.clone(),
            });
        }
    }

    let mut findings = vec![];
    let mut firsts = HashMap::new();
    for later in &titled {
        let first = *firsts.entry(key(later.id)).or_insert(later);
        if !decisions::is_same_subject(&first.title, &later.title)
            && !decisions::is_attachment(&later.title)
        {
            let message = format!(
                "{} is also the ID on line {}",
                later.id,
                doc.lines.line(first.span.start)
            );
            let reason = format!(
                "\"{}\" and \"{}\" are different records",
                first.title, later.title
            );
            findings.push(
                checked
                    .finding(&RULE, later.span.clone(), later.id, message)
                    .because(reason),
            );
        }
    }
    findings
}

/// A record of a registry, or its row where the registry is only a table.
struct Titled<'a> {
    id: &'a str,
    title: String,
    span: Span,
}

fn check_decision_folders(codebase: &Codebase) -> Vec<Finding> {
    let mut findings = vec![];
    for clash in decision_files::clashes(&codebase.snapshot) {
        let first = paths::name(&clash.first.path);
        let name = paths::name(&clash.later.path);
        let message = format!("{name} has the same number as {first}");
        let reason = format!(
            "Both are number {}, and neither mentions the other",
            clash.number
        );
        let title = clash.later.doc.headings.first();
        let mut found = vec![Finding {
            file: Some(clash.later.clone()),
            span: title.map_or(0..0, |title| title.range.clone()),
            ..Finding::about(&RULE, &clash.later.path, name, message).because(reason)
        }];
        silence::drop_ignored(&mut found, &clash.later.doc);
        findings.extend(found);
    }
    findings
}
