//! A file's syntax tree, and ways to find nodes in it.

use tree_sitter::{Language, Parser, Tree};

use super::expr::Expr;

pub struct Syntax<'a> {
    tree: Tree,
    source: &'a str,
}

impl<'a> Syntax<'a> {
    pub fn parse(grammar: &Language, source: &'a str) -> Option<Self> {
        let mut parser = Parser::new();
        parser.set_language(grammar).ok()?;
        let tree = parser.parse(source, None)?;
        Some(Self { tree, source })
    }

    pub fn has_errors(&self) -> bool {
        self.tree.root_node().has_error()
    }

    pub fn root(&self) -> Expr<'_> {
        Expr {
            node: self.tree.root_node(),
            source: self.source,
        }
    }

    /// Each node that is just this word. Searching the text is far quicker than walking the tree.
    pub fn occurrences<'s>(&'s self, word: &'s str) -> impl Iterator<Item = Expr<'s>> {
        let root = self.root();
        self.source
            .match_indices(word)
            .filter_map(move |(at, _)| root.node.descendant_for_byte_range(at, at + word.len()))
            .map(move |node| root.with(node))
            .filter(move |expr| expr.text() == word)
    }

    /// Every node, outermost first.
    pub fn all(&self) -> impl Iterator<Item = Expr<'_>> {
        self.root().descendants()
    }
}
