//! Directory trees drawn in code blocks with `├──` and `└──`, or with spaces alone.

use crate::base::paths;
use crate::base::text::{Span, span_in};
use crate::markdown::Document;

/// The line art before a name. `├──` must come before `├─`, since the first match wins.
const CONNECTORS: [&str; 8] = ["├──", "└──", "├─", "└─", "|--", "`--", "+--", "\\--"];
/// Characters that are skipped between a connector and the name.
const DECORATIONS: &str = "─-📁📂📄";

#[derive(Default)]
pub struct DrawnTree {
    /// The name on the line above the first branch. It is empty if there is none.
    pub root: Span,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    /// From the tree's root.
    pub path: String,
    /// The path of the parent branch.
    pub parent: String,
    pub name: Span,
    /// Whatever follows the name.
    pub comment: Span,
}

/// A branch that may be the parent of the following lines.
struct OpenBranch {
    column: usize,
    path: String,
}

pub fn drawn_trees(doc: &Document, block: &Span) -> Vec<DrawnTree> {
    let mut trees = vec![];
    let mut tree = DrawnTree::default();
    let mut open = vec![];
    let mut line_start = block.start;
    for whole_line in doc.slice(block).split_inclusive('\n') {
        let line = whole_line.trim_end();
        if let Some(branch) = read_branch(line, line_start, &mut open) {
            tree.branches.push(branch);
        } else if let Some(root) = read_root(line) {
            trees.push(tree);
            tree = DrawnTree {
                root: span_in(doc.source(), root),
                branches: vec![],
            };
            open.clear();
        }
        line_start += whole_line.len();
    }
    trees.push(tree);
    trees.retain(|tree| !tree.branches.is_empty());
    if trees.is_empty() {
        trees.extend(indented_tree(doc, block));
    }
    trees
}

/// A block in which nearly every line opens with a path. A deeper line lies under a folder.
fn indented_tree(doc: &Document, block: &Span) -> Option<DrawnTree> {
    let text = doc.slice(block);
    if !text.contains('/') {
        return None;
    }
    let mut branches: Vec<Branch> = vec![];
    let mut open = vec![];
    let mut other_lines = 0;
    for line in text.lines().map(str::trim_end) {
        let rest = line.trim_start();
        if rest.is_empty() || rest.starts_with(['`', '~', '#']) || rest.starts_with("...") {
            continue;
        }
        if !opens_with_a_name(rest) {
            other_lines += 1;
            if other_lines > branches.len() {
                return None;
            }
            continue;
        }
        let line_start = span_in(doc.source(), line).start;
        branches.push(branch_at(
            line,
            line_start,
            line.len() - rest.len(),
            rest,
            &mut open,
        ));
    }
    // A flat list of names with no comments is what `ls` prints.
    let is_flat = branches.iter().all(|branch| branch.parent.is_empty());
    let has_comments = branches
        .iter()
        .all(|branch| doc.slice(&branch.comment).contains('#'));
    if branches.len() < 2 || (is_flat && !has_comments) {
        return None;
    }

    // A single top line may be the project's own name, as it may in a tree with lines.
    let mut root = Span::default();
    if branches
        .iter()
        .skip(1)
        .all(|branch| !branch.parent.is_empty())
    {
        let top = branches.remove(0);
        for branch in &mut branches {
            branch.path = paths::relative(&top.path, &branch.path);
            branch.parent = paths::within(&branch.parent, &top.path)?.to_owned();
        }
        root = top.name;
    }
    Some(DrawnTree { root, branches })
}

/// Whether a line is a folder's or a file's name, and then at most a comment.
fn opens_with_a_name(line: &str) -> bool {
    let (name, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let is_name = name.ends_with('/') || paths::extension(name).is_some() || name.starts_with('.');
    let is_comment = rest.is_empty()
        || rest.starts_with([' ', '\t', '#', '-', '—', '–', '←', '→', '(', '/', '<']);
    is_name && is_comment && !name.contains(['(', '=', ':', ';', '"'])
}

/// A line without its indent and the vertical bars of the levels above it.
pub fn without_bars(line: &str) -> &str {
    let mut rest = line.trim_start_matches([' ', '│', '\u{a0}', '\t']);
    while let Some(deeper) = rest.strip_prefix("| ") {
        rest = deeper.trim_start();
    }
    rest
}

/// The first word of a line that is not a comment, a fence or part of a drawing.
fn read_root(line: &str) -> Option<&str> {
    let text = without_bars(line);
    let has_bars = text.len() != line.trim_start().len();
    if has_bars || text.starts_with(['#', '`', '~', '|']) {
        return None;
    }
    text.split_whitespace().next()
}

/// Reads a line that has a connector, and makes it the innermost of the `open` branches.
fn read_branch(line: &str, line_start: usize, open: &mut Vec<OpenBranch>) -> Option<Branch> {
    let drawn = without_bars(line);
    let rest = CONNECTORS
        .iter()
        .find_map(|connector| drawn.strip_prefix(connector))?
        .trim_start_matches(|c: char| c.is_whitespace() || DECORATIONS.contains(c));
    let column = line[..line.len() - drawn.len()].chars().count();
    Some(branch_at(line, line_start, column, rest, open))
}

/// The branch whose name opens `rest`, which is the end of `line`.
fn branch_at(
    line: &str,
    line_start: usize,
    column: usize,
    rest: &str,
    open: &mut Vec<OpenBranch>,
) -> Branch {
    let first_word = rest.split_whitespace().next().unwrap_or_default();
    let name = first_word.trim_end_matches([',', ':']);
    while open.last().is_some_and(|branch| branch.column >= column) {
        open.pop();
    }
    let parent = open
        .last()
        .map(|branch| branch.path.clone())
        .unwrap_or_default();
    let path = paths::join(&parent, name);
    open.push(OpenBranch {
        column,
        path: path.clone(),
    });

    let line_end = line_start + line.len();
    let name_start = line_end - rest.len();
    let name_end = name_start + name.len();
    Branch {
        path,
        parent,
        name: name_start..name_end,
        comment: name_end..line_end,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::Text;

    fn paths_in(tree: &DrawnTree) -> Vec<&str> {
        tree.branches
            .iter()
            .map(|branch| branch.path.as_str())
            .collect()
    }

    #[test]
    fn branches_nest_by_column_in_either_alphabet() {
        let doc = Document::parse(Text::new(
            "```\napp/\n├── cmd/\n│   └── main.go  # entry | point\n└── go.mod\n\nlib\n|-- a\n|   `-- b\n```\n",
        ));
        let trees = drawn_trees(&doc, &doc.code_blocks[0].range);
        let paths: Vec<_> = trees.iter().map(paths_in).collect();
        assert_eq!(
            paths,
            [vec!["cmd", "cmd/main.go", "go.mod"], vec!["a", "a/b"]]
        );
        assert_eq!(doc.slice(&trees[0].root), "app/");
        assert_eq!(doc.slice(&trees[0].branches[1].name), "main.go");
    }
}
