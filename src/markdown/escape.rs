//! Escaping a user's words so that markdown shows them as typed, and reading them back.

use percent_encoding::percent_encode_byte;

use crate::base::text::one_line;

/// Escapes text for a heading or a list item: joins its lines, and escapes HTML tags and comments.
pub fn inline(words: &str) -> String {
    let line = one_line(words);
    let has_code_spans = has_paired_backticks(&line);
    let mut escaped = String::with_capacity(line.len());
    let mut in_code = false;
    for (at, c) in line.char_indices() {
        if c == '`' && has_code_spans {
            in_code = !in_code;
        }
        let opens_html = c == '<' && line[at + 1..].starts_with(starts_html_tag);
        if opens_html && !in_code && !escaped.ends_with('\\') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Whether `<` and then this character open a tag, a comment or the like.
fn starts_html_tag(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '!' | '/' | '?')
}

fn has_paired_backticks(line: &str) -> bool {
    line.matches('`').count().is_multiple_of(2)
}

/// Escapes all markup but code spans, for text that is not markdown, such as a commit's subject.
pub fn literal(words: &str) -> String {
    let line = one_line(words);
    let has_code_spans = has_paired_backticks(&line) && !line.contains("``");
    let mut escaped = String::with_capacity(line.len());
    let mut in_code = false;
    for (at, c) in line.char_indices() {
        let before = &line[..at];
        let after = &line[at + c.len_utf8()..];
        if c == '`' && has_code_spans {
            in_code = !in_code;
        } else if !in_code && is_markup(before, c, after) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Whether markdown may give `c` a meaning between these neighbours.
fn is_markup(before: &str, c: char, after: &str) -> bool {
    match c {
        '_' => {
            let is_inside_word =
                before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
            !is_inside_word
        }
        '&' => !after.starts_with(' '),
        _ => "`\\*[]<~".contains(c),
    }
}

/// A name as a code span, on one line.
pub fn code(name: &str) -> String {
    let name = name.replace(['\n', '\r'], " ");
    if name.contains('`') {
        format!("`` {name} ``")
    } else {
        format!("`{name}`")
    }
}

/// A name as a code span in a table cell. An empty name gives an empty cell.
pub fn code_cell(name: &str) -> String {
    if name.is_empty() {
        return String::new();
    }
    pipes(&code(name))
}

/// Markdown with its pipes escaped, so that it stays in one table cell.
pub fn pipes(markdown: &str) -> String {
    markdown.replace('|', "\\|")
}

/// Escapes text for a table cell.
pub fn cell(words: &str) -> String {
    // A pipe that is escaped already must not get a second backslash.
    let with_bare_pipes = inline(words).replace("\\|", "|");
    let mut escaped = pipes(&with_bare_pipes);
    // A final backslash would escape the pipe that closes the cell.
    if escaped.ends_with('\\') {
        escaped.push(' ');
    }
    escaped
}

/// Escapes text for a paragraph, so that it is not read as a heading, a list or another block.
pub fn paragraph(words: &str) -> String {
    line_start(inline(words))
}

/// Escapes the start of a line of inline markdown where it would open a heading, a list or the like.
pub fn line_start(line: String) -> String {
    let first_word = line.split(' ').next().unwrap_or_default();
    if let Some(number) = list_number(first_word) {
        return format!("{number}\\{}", &line[number.len()..]);
    }

    let is_marker = !first_word.is_empty() && first_word.chars().all(|c| "#-+*_=".contains(c));
    let is_fence = line.starts_with("```") || line.starts_with("~~~");
    let is_quote_or_row = line.starts_with(['>', '|']);
    let is_definition = line.starts_with('[') && line.contains("]:");
    if is_marker || is_fence || is_quote_or_row || is_definition {
        return format!("\\{line}");
    }
    line
}

/// The number in `1.` or `1)`.
fn list_number(word: &str) -> Option<&str> {
    word.strip_suffix(['.', ')'])
        .filter(|number| number.parse::<u32>().is_ok())
}

/// Reverses [`cell`] and [`paragraph`], and drops a trailing comment. Other markup stays.
pub fn unescape(markdown: &str) -> String {
    let line = one_line(without_comment(markdown));
    let mut typed = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let is_escape = c == '\\' && is_added_escape(&typed, &line[at + 1..]);
        if !is_escape {
            typed.push(c);
        }
    }
    typed
}

/// Whether a backslash between these neighbours is one that [`cell`] or [`paragraph`] adds.
fn is_added_escape(before: &str, after: &str) -> bool {
    if after.starts_with(['|', '<']) {
        return true;
    }
    // Digits may come first, as in `1\. first`.
    let is_at_start = before.chars().all(|c| c.is_ascii_digit());
    is_at_start && after.starts_with(|c: char| c.is_ascii_punctuation())
}

/// The markdown without a trailing `<!-- comment -->`.
pub fn without_comment(markdown: &str) -> &str {
    if let Some(unclosed) = markdown.trim_end().strip_suffix("-->")
        && let Some((before, _)) = unclosed.rsplit_once("<!--")
        && !before.ends_with('\\')
    {
        return before.trim_end();
    }
    markdown
}

/// A path as a link's destination.
pub fn destination(path: &str) -> String {
    encode_destination(path, Brackets::None)
}

/// A path as a link's destination, for a link that has it between `<` and `>`.
pub(super) fn destination_in_angle_brackets(path: &str) -> String {
    encode_destination(path, Brackets::Angle)
}

/// The brackets around a link's destination.
#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    None,
    /// `<a b>`, which may hold spaces and any parentheses.
    Angle,
}

fn encode_destination(path: &str, brackets: Brackets) -> String {
    let in_angle_brackets = brackets == Brackets::Angle;
    let is_balanced = has_balanced_parentheses(path);
    let mut written = String::with_capacity(path.len());
    for c in path.chars() {
        let needs_encoding = match c {
            ' ' => !in_angle_brackets,
            '(' | ')' => !in_angle_brackets && !is_balanced,
            _ => "%#?<>|\\\"':".contains(c) || c.is_ascii_control(),
        };
        if needs_encoding {
            written.push_str(percent_encode_byte(c as u8));
        } else {
            written.push(c);
        }
    }
    written
}

fn has_balanced_parentheses(path: &str) -> bool {
    let opens_first = path.find('(') <= path.find(')');
    opens_first && path.matches('(').count() == path.matches(')').count()
}

/// Escapes text for a link's label.
pub fn label(words: &str) -> String {
    inline(words).replace('[', "\\[").replace(']', "\\]")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::Text;
    use crate::markdown::Document;

    const HOSTILE: [&str; 9] = [
        "a | b",
        "<!-- hide -->",
        "# title",
        "1. first",
        "```",
        "`Vec<T>` <b>",
        "---",
        "[a]: b",
        "C:\\",
    ];

    #[test]
    fn words_come_back_from_a_cell() {
        for typed in HOSTILE {
            let doc = Document::parse(Text::new(format!("|a|b|\n|-|-|\n|{}|x|\n", cell(typed))));
            assert_eq!(unescape(doc.slice(&doc.tables[0].rows[0].cells[0])), typed);
            assert!(doc.html.is_empty());
        }
    }

    #[test]
    fn words_come_back_from_a_paragraph() {
        for typed in HOSTILE {
            let doc = Document::parse(Text::new(format!("{}\n", paragraph(typed))));
            assert_eq!(unescape(doc.slice(&doc.paragraphs[0])), typed);
        }
    }
}
