//! A node of a syntax tree together with its text.

use std::iter;

use tree_sitter::{Node, TreeCursor};

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub(super) node: Node<'a>,
    /// The text of the whole file.
    pub(super) source: &'a str,
}

/// Compares nodes by identity, not by their text.
impl PartialEq for Expr<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<'a> Expr<'a> {
    /// Another node of the same file.
    pub(super) fn with(self, node: Node<'a>) -> Self {
        Self { node, ..self }
    }

    pub fn kind(self) -> &'a str {
        self.node.kind()
    }

    /// Itself, if it is of this kind.
    pub fn of_kind(self, kind: &str) -> Option<Self> {
        if self.kind() == kind {
            Some(self)
        } else {
            None
        }
    }

    pub fn is_comment(self) -> bool {
        self.kind().ends_with("comment")
    }

    pub fn text(self) -> &'a str {
        self.source.get(self.node.byte_range()).unwrap_or_default()
    }

    pub fn start(self) -> usize {
        self.node.start_byte()
    }

    /// A key for an unnamed node, made from its position in the file, such as `@10..24`.
    pub fn position_key(self) -> String {
        format!("@{}..{}", self.node.start_byte(), self.node.end_byte())
    }

    pub fn field(self, name: &str) -> Option<Self> {
        self.node
            .child_by_field_name(name)
            .map(|node| self.with(node))
    }

    /// The first of these fields that it has.
    pub fn first_field(self, names: &[&str]) -> Option<Self> {
        names.iter().find_map(|name| self.field(name))
    }

    pub fn name(self) -> Option<&'a str> {
        self.field("name").map(Self::text)
    }

    /// The definition below its decorators, or else itself.
    pub fn undecorated(self) -> Self {
        self.field("definition").unwrap_or(self)
    }

    pub fn parent(self) -> Option<Self> {
        self.node.parent().map(|node| self.with(node))
    }

    /// The node's ancestors, nearest first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        iter::successors(self.parent(), |expr| expr.parent())
    }

    /// Itself, and then its ancestors.
    pub fn and_ancestors(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |expr| expr.parent())
    }

    /// The node's children, without punctuation, keywords and comments.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let nodes: Vec<Node> = self.node.named_children(&mut self.node.walk()).collect();
        nodes
            .into_iter()
            .map(move |node| self.with(node))
            .filter(|expr| !expr.is_comment())
    }

    pub fn first_child(self) -> Option<Self> {
        self.children().next()
    }

    /// Itself and every node in it, outermost first.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut cursor = self.node.walk();
        iter::successors(Some(self), move |_| {
            next_node(&mut cursor).map(|node| self.with(node))
        })
    }

    /// A string's content, unless something is computed in it.
    pub fn literal(self) -> Option<&'a str> {
        let kind = self.kind();
        let is_string = kind.ends_with("string") || kind.ends_with("string_literal");
        if !is_string || kind == "concatenated_string" || self.has_interpolation() {
            return None;
        }
        let without_prefix = self.text().trim_start_matches(char::is_alphabetic);
        Some(without_prefix.trim_matches(['"', '\'', '`']))
    }

    fn has_interpolation(self) -> bool {
        self.children()
            .any(|part| matches!(part.kind(), "interpolation" | "template_substitution"))
    }

    /// A string's content, or the text of anything else.
    pub fn unquoted(self) -> &'a str {
        self.literal().unwrap_or(self.text())
    }

    /// The value of a key in an object literal.
    pub fn property(self, key: &str) -> Option<Self> {
        let pair = self
            .children()
            .find(|pair| pair.field("key").map(Self::unquoted) == Some(key))?;
        pair.field("value")
    }
}

/// Moves the cursor to the next node in depth-first order.
fn next_node<'a>(cursor: &mut TreeCursor<'a>) -> Option<Node<'a>> {
    if cursor.goto_first_child() {
        return Some(cursor.node());
    }
    while !cursor.goto_next_sibling() {
        if !cursor.goto_parent() {
            return None;
        }
    }
    Some(cursor.node())
}

/// A key such as `Register#0` for a parameter. It is the same inside the function and at its call sites.
pub fn parameter_key(function: &str, position: usize) -> String {
    format!("{function}#{position}")
}

pub fn is_parameter_key(key: &str) -> bool {
    key.contains('#')
}
