//! Directory trees drawn in code blocks with `├──` and `└──`.

use crate::base::paths;
use crate::base::text::Span;
use crate::markdown::Document;

const BRANCHES: [&str; 8] = ["├──", "└──", "├─", "└─", "|--", "`--", "+--", "\\--"];

#[derive(Default)]
pub struct DrawnTree {
    /// The name on the line above the first branch, if any.
    pub root: String,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    /// From the tree's root.
    pub path: String,
    /// The path of the branch that it hangs from.
    pub parent: String,
    pub name: Span,
    /// Whatever follows the name.
    pub comment: Span,
}

pub fn drawn_trees(doc: &Document, block: &Span) -> Vec<DrawnTree> {
    let (mut trees, mut above) = (vec![DrawnTree::default()], Vec::<(usize, String)>::new());
    let mut start = block.start;
    for line in doc.slice(block).split_inclusive('\n') {
        let (line_start, line) = (start, line.trim_end());
        start += doc.source()[start..]
            .find('\n')
            .map_or(line.len(), |at| at + 1);
        let mut stem = line.trim_start_matches([' ', '│', '\u{a0}', '\t']);
        while let Some(deeper) = stem.strip_prefix("| ") {
            stem = deeper.trim_start();
        }
        let Some(rest) = BRANCHES.iter().find_map(|branch| stem.strip_prefix(branch)) else {
            if stem.len() == line.trim_start().len()
                && !stem.is_empty()
                && !stem.starts_with(['#', '`', '~', '|'])
            {
                trees.push(DrawnTree {
                    root: stem
                        .split_whitespace()
                        .next()
                        .unwrap_or_default()
                        .to_owned(),
                    branches: vec![],
                });
                above.clear();
            }
            continue;
        };
        let rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "─-📁📂📄".contains(c));
        let name = rest
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .trim_end_matches([',', ':']);
        let (depth, name_start) = (
            line[..line.len() - stem.len()].chars().count(),
            line_start + line.len() - rest.len(),
        );
        while above.pop_if(|(other, _)| *other >= depth).is_some() {}
        let parent = above
            .last()
            .map(|(_, path)| path.clone())
            .unwrap_or_default();
        let path = paths::join(&parent, name);
        above.push((depth, path.clone()));
        let branch = Branch {
            path,
            parent,
            name: name_start..name_start + name.len(),
            comment: name_start + name.len()..line_start + line.len(),
        };
        trees
            .last_mut()
            .into_iter()
            .zip([branch])
            .for_each(|(tree, branch)| tree.branches.push(branch));
    }
    trees.retain(|tree| !tree.branches.is_empty());
    trees
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::Text;

    #[test]
    fn branches_nest_by_column_in_either_alphabet() {
        let doc = Document::parse(Text::new(
            "```\napp/\n├── cmd/\n│   └── main.go  # entry | point\n└── go.mod\n\nlib\n|-- a\n|   `-- b\n```\n",
        ));
        let trees = drawn_trees(&doc, &doc.code_blocks[0].range);
        let paths: Vec<Vec<&str>> = trees
            .iter()
            .map(|tree| {
                tree.branches
                    .iter()
                    .map(|branch| branch.path.as_str())
                    .collect()
            })
            .collect();
        assert_eq!(
            paths,
            [vec!["cmd", "cmd/main.go", "go.mod"], vec!["a", "a/b"]]
        );
        assert_eq!(
            (
                trees[0].root.as_str(),
                doc.slice(&trees[0].branches[1].name)
            ),
            ("app/", "main.go")
        );
    }
}
