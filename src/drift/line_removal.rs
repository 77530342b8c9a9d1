//! Deleting the row, bullet or branch that a finding is on.

use super::finding::Finding;
use crate::base::text::{Edit, Span, line_around, next_line_start};
use crate::markdown::{Document, holding};
use crate::snapshot::claims::tree_edits;

/// Whether the finding's line can go without leaving half a sentence.
pub fn is_possible(finding: &Finding) -> bool {
    let Some(file) = &finding.file else {
        return false;
    };
    let at = finding.span.start;
    !finding.span.is_empty()
        && !finding.rule.shares_its_line
        && (row_or_item(&file.doc, at).is_some() || tree_edits::is_on_branch(&file.doc, at))
}

/// The edits that delete the lines of findings in one document.
pub fn edits(doc: &Document, findings: &[&Finding]) -> Vec<Edit> {
    let mut edits = vec![];
    let mut in_trees = vec![];
    for finding in findings {
        match row_or_item(doc, finding.span.start) {
            Some(range) => edits.push(remove(doc.source(), range)),
            None => in_trees.push(finding.span.start),
        }
    }
    edits.extend(tree_edits::remove(doc, &in_trees));
    merge_overlapping(edits)
}

/// The table's row at `offset`, or the list's item if it has nothing nested in it.
fn row_or_item(doc: &Document, offset: usize) -> Option<Span> {
    if holding(&doc.code_blocks, offset, |block| &block.range).is_some() {
        return None;
    }
    let mut tables = doc.tables.iter();
    if let Some(row) = tables.find_map(|table| holding(&table.rows, offset, |row| &row.range)) {
        return Some(row.range.clone());
    }
    let position = doc
        .items
        .iter()
        .rposition(|item| item.range.contains(&offset))?;
    let range = &doc.items[position].range;
    let next = doc.items.get(position + 1);
    let has_nested = next.is_some_and(|next| next.range.start < range.end);
    let before = doc.slice(&(line_around(doc.source(), range.start).start..range.start));
    let opens_its_line = before.trim_matches([' ', '\t', '>']).is_empty();
    let end = range.start + doc.slice(range).trim_end().len();
    (opens_its_line && !has_nested).then_some(range.start..end)
}

/// Between two blank lines, one of those goes too.
fn remove(source: &str, range: Span) -> Edit {
    let mut edit = Edit::remove_lines(source, range);
    let Span { start, end } = edit.range;
    if source[..start].ends_with("\n\n") && source[end..].starts_with('\n') {
        edit.range.end = next_line_start(source, end);
    }
    edit
}

/// Removals overlap when a line has two findings, or at the end of a text with no last line end.
fn merge_overlapping(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|later, earlier| {
        let overlaps = later.overlaps(earlier);
        if overlaps {
            earlier.range.end = earlier.range.end.max(later.range.end);
        }
        overlaps
    });
    edits
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::base::text::{Text, apply_edits};
    use crate::drift::rule::Rule;
    use crate::snapshot::File;

    static RULE: Rule = Rule::DEFAULT;

    fn without_gone(source: &str) -> String {
        let file = Arc::new(File::parse("a.md", Text::new(source)));
        let finding = |(at, word): (usize, &str)| Finding {
            file: Some(file.clone()),
            span: at..at + word.len(),
            ..Finding::about(&RULE, "a.md", word, "")
        };
        let findings: Vec<Finding> = source.match_indices("gone").map(finding).collect();
        let possible: Vec<&Finding> = findings.iter().filter(|it| is_possible(it)).collect();
        apply_edits(source, &edits(&file.doc, &possible))
    }

    #[test]
    fn rows_and_whole_items_go() {
        assert_eq!(
            without_gone("|a|\n|-|\n|gone gone|\n|b|\n"),
            "|a|\n|-|\n|b|\n"
        );
        assert_eq!(
            without_gone("- a\n\n- gone\n  more\n\n- b\n"),
            "- a\n\n- b\n"
        );
        assert_eq!(without_gone("- a\n- gone\n- gone"), "- a\n");
    }

    #[test]
    fn a_sentence_a_header_and_an_item_with_children_stay() {
        for source in ["It is gone.\n", "|gone|\n|-|\n|a|\n", "- gone\n  - child\n"] {
            assert_eq!(without_gone(source), source);
        }
    }
}
