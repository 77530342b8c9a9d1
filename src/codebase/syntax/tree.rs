//! A file's syntax tree, and ways to find nodes in it.

use std::iter;

use tree_sitter::{Language, Parser, Point, Range, Tree};

use super::expr::Expr;
use crate::base::text::{Span, line_around};

pub struct Syntax<'a> {
    tree: Tree,
    source: &'a str,
}

impl<'a> Syntax<'a> {
    /// With `parts`, all else in the source is passed over.
    pub fn parse(grammar: &Language, source: &'a str, parts: Option<Vec<Span>>) -> Option<Self> {
        let mut parser = Parser::new();
        parser.set_language(grammar).ok()?;
        if let Some(parts) = parts {
            // No ranges at all would mean the whole file.
            let ranges: Vec<Range> = iter::once(0..0)
                .chain(parts)
                .map(|part| range_in(source, part))
                .collect();
            parser.set_included_ranges(&ranges).ok()?;
        }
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
    pub fn occurrences<'s>(&'s self, word: &str) -> impl Iterator<Item = Expr<'s>> {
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

fn range_in(source: &str, part: Span) -> Range {
    let point = |at: usize| {
        Point::new(
            source[..at].matches('\n').count(),
            at - line_around(source, at).start,
        )
    };
    Range {
        start_byte: part.start,
        end_byte: part.end,
        start_point: point(part.start),
        end_point: point(part.end),
    }
}
