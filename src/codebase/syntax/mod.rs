//! A parsed file, and one way to read calls, literals and comments that serves all its languages.

use tree_sitter::{Node, Parser, Tree};

use crate::base::paths;
use crate::base::text::one_line;
use crate::codebase::source::Trouble;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Rust,
    Python,
    /// With TypeScript.
    Script,
    Go,
    Java,
}

impl Language {
    pub fn of(path: &str) -> Option<Self> {
        grammar(path).map(|(language, _)| language)
    }
}

fn grammar(path: &str) -> Option<(Language, tree_sitter::Language)> {
    let (language, grammar) = match paths::extension(path)?.to_lowercase().as_str() {
        "rs" => (Language::Rust, tree_sitter_rust::LANGUAGE),
        "py" => (Language::Python, tree_sitter_python::LANGUAGE),
        "js" | "jsx" | "mjs" | "cjs" => (Language::Script, tree_sitter_javascript::LANGUAGE),
        "ts" | "mts" | "cts" => (
            Language::Script,
            tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
        ),
        "tsx" => (Language::Script, tree_sitter_typescript::LANGUAGE_TSX),
        "go" => (Language::Go, tree_sitter_go::LANGUAGE),
        "java" => (Language::Java, tree_sitter_java::LANGUAGE),
        _ => return None,
    };
    Some((language, grammar.into()))
}

pub(super) struct Syntax<'a> {
    pub language: Language,
    tree: Tree,
    source: &'a str,
}

impl<'a> Syntax<'a> {
    /// `None` for another language, and for a file that is not worth parsing.
    pub fn parse(path: &str, source: &'a str) -> Option<Self> {
        let (language, grammar) = grammar(path).filter(|_| Trouble::of(path, source).is_none())?;
        let mut parser = Parser::new();
        parser.set_language(&grammar).ok()?;
        Some(Self {
            language,
            tree: parser.parse(source, None)?,
            source,
        })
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

    /// The smallest node at each place where a word stands, which is far quicker than a walk of the whole tree.
    pub fn at_each<'s>(&'s self, word: &'s str) -> impl Iterator<Item = Expr<'s>> {
        let root = self.root();
        let node = move |(at, _)| {
            Some(root.with(root.node.descendant_for_byte_range(at, at + word.len())?))
        };
        self.source
            .match_indices(word)
            .filter_map(node)
            .filter(move |expr| expr.text() == word)
    }

    /// Every node, outermost first.
    pub fn all(&self) -> impl Iterator<Item = Expr<'_>> {
        self.root().descendants()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Expr<'a> {
    node: Node<'a>,
    source: &'a str,
}

/// `receiver.method(arguments)`.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub whole: Expr<'a>,
    pub receiver: Option<Expr<'a>>,
    pub method: &'a str,
    arguments: Option<Expr<'a>>,
}

impl<'a> Expr<'a> {
    fn with(self, node: Node<'a>) -> Self {
        Self { node, ..self }
    }

    pub fn kind(self) -> &'a str {
        self.node.kind()
    }

    pub fn text(self) -> &'a str {
        self.source.get(self.node.byte_range()).unwrap_or_default()
    }

    /// Tells it from every other node of its kind.
    pub fn place(self) -> String {
        format!("@{:?}", self.node.byte_range())
    }

    pub fn start(self) -> usize {
        self.node.start_byte()
    }

    pub fn is(self, other: Option<Self>) -> bool {
        other.is_some_and(|other| other.node == self.node)
    }

    pub fn field(self, name: &str) -> Option<Self> {
        self.node
            .child_by_field_name(name)
            .map(|node| self.with(node))
    }

    pub fn name(self) -> Option<&'a str> {
        self.field("name").map(Self::text)
    }

    pub fn parent(self) -> Option<Self> {
        self.node.parent().map(|node| self.with(node))
    }

    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |expr| expr.parent())
    }

    /// Without punctuation, keywords and comments.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let nodes: Vec<Node> = self.node.named_children(&mut self.node.walk()).collect();
        nodes
            .into_iter()
            .map(move |node| self.with(node))
            .filter(|expr| !expr.is_comment())
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let (mut cursor, mut done) = (self.node.walk(), false);
        std::iter::from_fn(move || {
            let node = (!done).then(|| cursor.node())?;
            if !cursor.goto_first_child() {
                while !done && !cursor.goto_next_sibling() {
                    done = !cursor.goto_parent();
                }
            }
            Some(self.with(node))
        })
    }

    pub fn is_comment(self) -> bool {
        self.kind().ends_with("comment")
    }

    /// A string's content, unless something is computed in it.
    pub fn literal(self) -> Option<&'a str> {
        let is_string = self.kind().ends_with("string") || self.kind().ends_with("string_literal");
        let computed = || {
            self.children()
                .any(|part| ["interpolation", "template_substitution"].contains(&part.kind()))
        };
        (is_string && self.kind() != "concatenated_string" && !computed()).then(|| {
            self.text()
                .trim_start_matches(char::is_alphabetic)
                .trim_matches(['"', '\'', '`'])
        })
    }

    pub fn call(self) -> Option<Call<'a>> {
        let callee = match self.kind() {
            "call" | "call_expression" => self.field("function")?,
            "new_expression" => self.field("constructor")?,
            _ => return None,
        };
        let receiver = callee.field("object").or(callee.field("operand"));
        let method = ["attribute", "property", "field"]
            .iter()
            .find_map(|name| callee.field(name));
        Some(Call {
            whole: self,
            receiver,
            method: method.unwrap_or(callee).text(),
            arguments: self.field("arguments"),
        })
    }

    /// The value of a key in an object literal.
    pub fn property(self, key: &str) -> Option<Self> {
        let is_it = |pair: &Self| {
            pair.field("key")
                .is_some_and(|own| own.literal().unwrap_or(own.text()) == key)
        };
        self.children().find(is_it)?.field("value")
    }

    /// The first paragraph of a definition's docstring, or of the comment right above it.
    pub fn doc(self) -> String {
        let docstring = || {
            self.field("body")?
                .children()
                .next()?
                .children()
                .next()?
                .literal()
        };
        let text = match self.kind() {
            "function_definition" | "class_definition" => {
                docstring().unwrap_or_default().to_owned()
            }
            _ => self.comment_above(),
        };
        let lines = text.lines().map(|line| {
            line.trim()
                .trim_end_matches("*/")
                .trim_start_matches(['/', '*'])
                .trim()
        });
        let is_prose =
            |line: &&str| line.contains(char::is_alphabetic) && !line.starts_with(['@', '`', '#']);
        one_line(
            &lines
                .skip_while(|line| line.is_empty())
                .take_while(is_prose)
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    fn comment_above(self) -> String {
        let (mut comments, mut below) = (vec![], self.node);
        while let Some(above) = below.prev_named_sibling() {
            let gap = self
                .source
                .get(above.end_byte()..below.start_byte())
                .unwrap_or_default();
            let text = self.with(above).text();
            let is_adjacent = gap.matches('\n').count() + usize::from(text.ends_with('\n')) <= 1;
            match above.kind() {
                "attribute_item" => {}
                kind if kind.ends_with("comment") && is_adjacent && !text.starts_with("//!") => {
                    comments.insert(0, text.trim_end())
                }
                _ => break,
            }
            below = above;
        }
        comments.join("\n")
    }
}

impl<'a> Call<'a> {
    pub fn positional(self) -> impl Iterator<Item = Expr<'a>> {
        self.arguments
            .into_iter()
            .flat_map(Expr::children)
            .filter(|argument| argument.kind() != "keyword_argument")
    }

    pub fn keyword(self, name: &str) -> Option<Expr<'a>> {
        let is_it = |argument: &Expr| {
            argument.kind() == "keyword_argument" && argument.name() == Some(name)
        };
        self.arguments?.children().find(is_it)?.field("value")
    }
}
