//! Edits that leave a drawn tree well drawn.

use super::drawn_tree::{Branch, drawn_trees, without_bars};
use crate::base::text::{Edit, Span, line_around, next_line_start, span_in, width};
use crate::markdown::{Document, holding};

/// The first characters of the connectors that end a folder's branches.
const LAST_CORNERS: [char; 3] = ['└', '`', '\\'];
const BARS: [char; 2] = ['│', '|'];

/// Renames a branch. A comment that is lined up with a neighbour's stays in its column.
pub fn rename(doc: &Document, name: &Span, new: &str) -> Edit {
    let source = doc.source();
    let line = line_around(source, name.start);
    let after = &source[name.end..line.end];
    let comment = after.trim_start_matches(' ');
    let gap = after.len() - comment.len();
    if gap == 0 || comment.is_empty() || !is_lined_up(doc, name.end + gap) {
        return Edit::replace(name.clone(), new);
    }
    let columns = width(doc.slice(name)) + gap;
    let spaces = " ".repeat(columns.saturating_sub(width(new)).max(1));
    Edit::replace(name.start..name.end + gap, format!("{new}{spaces}"))
}

/// Whether another line of the block has a word after a wide gap in this offset's column.
fn is_lined_up(doc: &Document, offset: usize) -> bool {
    let Some(block) = holding(&doc.code_blocks, offset, |block| &block.range) else {
        return false;
    };
    let own_start = line_around(doc.source(), offset).start;
    let column = width(doc.slice(&(own_start..offset)));
    let lines = doc.slice(&block.range).lines();
    let mut others = lines.filter(|line| span_in(doc.source(), line).start != own_start);
    others.any(|line| {
        let mut starts = line.char_indices().filter(|(_, c)| *c != ' ');
        starts.any(|(at, _)| line[..at].ends_with("  ") && width(&line[..at]) == column)
    })
}

/// One line of a tree.
struct Line {
    range: Span,
    /// Where its connector starts, or in an indented tree its name.
    corner: usize,
    /// The corner's place in the line, in characters.
    column: usize,
}

impl Line {
    fn of(source: &str, branch: &Branch) -> Self {
        let range = line_around(source, branch.name.start);
        let corner = range.end - without_bars(&source[range.clone()]).len();
        Self {
            column: source[range.start..corner].chars().count(),
            range,
            corner,
        }
    }
}

/// The lines of the tree that has a branch on the line of `offset`.
fn lines_around(doc: &Document, offset: usize) -> Option<Vec<Line>> {
    let block = holding(&doc.code_blocks, offset, |block| &block.range)?;
    let mut trees = drawn_trees(doc, &block.range).into_iter().map(|tree| {
        let branches = tree.branches.iter();
        branches
            .map(|branch| Line::of(doc.source(), branch))
            .collect::<Vec<_>>()
    });
    trees.find(|lines| lines.iter().any(|line| line.range.contains(&offset)))
}

pub fn is_on_branch(doc: &Document, offset: usize) -> bool {
    lines_around(doc, offset).is_some()
}

/// Removes the branches on the lines of `offsets` with all that hangs from them, and redraws what they closed.
pub fn remove(doc: &Document, offsets: &[usize]) -> Vec<Edit> {
    let mut edits = vec![];
    let mut left = offsets.to_vec();
    while let Some(offset) = left.pop() {
        let Some(lines) = lines_around(doc, offset) else {
            continue;
        };
        edits.extend(remove_from(doc.source(), &lines, offsets));
        left.retain(|other| !lines.iter().any(|line| line.range.contains(other)));
    }
    edits
}

fn remove_from(source: &str, lines: &[Line], offsets: &[usize]) -> Vec<Edit> {
    let mut edits = vec![];
    let mut kept: Vec<&Line> = vec![];
    let mut removed_column = None;
    for line in lines {
        let hangs_from_removed = removed_column.is_some_and(|column| line.column > column);
        let is_chosen = offsets.iter().any(|offset| line.range.contains(offset));
        if !hangs_from_removed && !is_chosen {
            removed_column = None;
            kept.push(line);
            continue;
        }
        edits.push(Edit::remove_lines(source, line.range.clone()));
        if !hangs_from_removed {
            removed_column = Some(line.column);
            edits.extend(close_folder(source, &kept, line));
        }
    }
    // A line that goes needs no redrawing.
    let removals: Vec<Edit> = edits
        .iter()
        .filter(|it| it.text.is_empty())
        .cloned()
        .collect();
    edits.retain(|edit| edit.text.is_empty() || !removals.iter().any(|it| it.overlaps(edit)));
    edits
}

/// If `removed` was the last of its folder, gives its corner to the branch before it, and ends the bar there.
fn close_folder(source: &str, kept: &[&Line], removed: &Line) -> Vec<Edit> {
    let corner = source[removed.corner..].chars().next();
    let Some(corner) = corner.filter(|corner| LAST_CORNERS.contains(corner)) else {
        return vec![];
    };
    let above = kept.iter().rfind(|line| line.column <= removed.column);
    let Some(sibling) = above.filter(|line| line.column == removed.column) else {
        return vec![];
    };

    let first_character = sibling.corner..source.ceil_char_boundary(sibling.corner + 1);
    let mut edits = vec![Edit::replace(first_character, corner)];
    let between = next_line_start(source, sibling.corner)..removed.range.start;
    for text in source[between].lines() {
        let line = span_in(source, text);
        if text.chars().all(|c| c.is_whitespace() || BARS.contains(&c)) {
            edits.push(Edit::remove_lines(source, line));
        } else if let Some((at, bar)) = text.char_indices().nth(removed.column)
            && BARS.contains(&bar)
        {
            let start = line.start + at;
            edits.push(Edit::replace(start..start + bar.len_utf8(), " "));
        }
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::{Text, apply_edits};

    const TREE: &str = "```\nkiln/\n├── src/\n│   ├── fire.rs   # heat\n│   └── cool.rs   # wait\n│\n└── docs/\n    └── raku.md\n```\n";

    fn without(names: &[&str]) -> String {
        let offsets: Vec<_> = names.iter().map(|name| TREE.find(name).unwrap()).collect();
        apply_edits(TREE, &remove(&Document::parse(Text::new(TREE)), &offsets))
    }

    fn renamed(source: &str, old: &str, new: &str) -> String {
        let start = source.find(old).unwrap();
        let doc = Document::parse(Text::new(source));
        apply_edits(source, &[rename(&doc, &(start..start + old.len()), new)])
    }

    #[test]
    fn the_branch_before_a_removed_last_one_closes_its_folder() {
        assert_eq!(
            without(&["docs/", "cool.rs"]),
            "```\nkiln/\n└── src/\n    └── fire.rs   # heat\n```\n"
        );
        assert_eq!(
            without(&["src/"]),
            "```\nkiln/\n│\n└── docs/\n    └── raku.md\n```\n"
        );
    }

    #[test]
    fn only_a_comment_that_was_lined_up_keeps_its_column() {
        assert!(renamed(TREE, "fire.rs", "a.rs").contains("├── a.rs      # heat"));
        assert!(renamed(TREE, "fire.rs", "long_firing.rs").contains("long_firing.rs # heat"));
        let ragged = "```\n├── fire.rs  # heat\n└── a.rs  # wait\n```\n";
        assert!(renamed(ragged, "fire.rs", "b.rs").contains("├── b.rs  # heat"));
    }
}
