//! Extracts a definition's docstring or doc comment.

use super::expr::Expr;
use crate::base::text::{one_line, pattern};
use crate::guard;

impl Expr<'_> {
    /// The first paragraph of a definition's docstring, or of the comment right above it.
    pub fn doc(self) -> String {
        let paragraph = match self.kind() {
            "function_definition" | "class_definition" => {
                first_paragraph(docstring(self).unwrap_or_default())
            }
            _ => first_paragraph(&comment_above(self)),
        };
        guard::unless_secret(&paragraph).to_owned()
    }
}

fn docstring(definition: Expr<'_>) -> Option<&str> {
    let first_statement = definition.field("body")?.first_child()?;
    first_statement.first_child()?.literal()
}

/// Attributes may stand between a comment and its definition.
fn comment_above(definition: Expr) -> String {
    let mut comments = vec![];
    let mut below = definition;
    while let Some(node) = below.node.prev_named_sibling() {
        let above = below.with(node);
        let is_about_file = above.text().starts_with("//!");
        if above.is_comment() && !is_about_file && !has_blank_line_between(above, below) {
            comments.push(above.text().trim_end());
        } else if above.kind() != "attribute_item" {
            break;
        }
        below = above;
    }
    comments.reverse();
    comments.join("\n")
}

fn has_blank_line_between(above: Expr, below: Expr) -> bool {
    let gap = above
        .source
        .get(above.node.end_byte()..below.start())
        .unwrap_or_default();
    let mut line_breaks = gap.matches('\n').count();
    // In some grammars a comment includes its line break.
    if above.text().ends_with('\n') {
        line_breaks += 1;
    }
    line_breaks > 1
}

fn first_paragraph(comment: &str) -> String {
    let lines = comment
        .lines()
        .map(without_markers)
        .skip_while(|line| line.is_empty());
    let paragraph: Vec<&str> = lines.take_while(|line| is_prose(line)).collect();
    let text = one_line(&paragraph.join(" "));
    let code = pattern!(r"<code>(.*?)</code>|\{@(?:code|link) +#?([^ }]+)[^}]*\}");
    code.replace_all(&text, "`$1$2`").into_owned()
}

fn without_markers(line: &str) -> &str {
    line.trim()
        .trim_end_matches("*/")
        .trim_start_matches(['/', '*'])
        .trim()
}

/// Whether a line is ordinary text, rather than a tag, a code fence or a heading.
fn is_prose(line: &str) -> bool {
    line.contains(char::is_alphabetic)
        && !line.starts_with(['@', '`', '#'])
        && !line.starts_with("<p>")
}
