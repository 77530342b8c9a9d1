//! Writing a user's words into markdown so that they stay words, and reading them back.

use crate::base::text::one_line;

/// Words for a heading or a list item: one line that opens no tag or comment.
pub fn inline(words: &str) -> String {
    let line = one_line(words);
    let paired = line.matches('`').count().is_multiple_of(2);
    let (mut escaped, mut in_code) = (String::with_capacity(line.len()), false);
    for (at, c) in line.char_indices() {
        in_code ^= c == '`' && paired;
        let opens_html = c == '<'
            && line[at + 1..].starts_with(|c: char| c.is_alphabetic() || "!/?".contains(c));
        if opens_html && !in_code && !escaped.ends_with('\\') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Words that were not written as markdown, such as a commit's subject: only their code spans stay markup.
pub fn literal(words: &str) -> String {
    let line = one_line(words);
    let paired = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut escaped, mut in_code) = (String::with_capacity(line.len()), false);
    for (at, c) in line.char_indices() {
        in_code ^= c == '`' && paired;
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        let is_markup = match c {
            '`' => !paired,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            '&' => !after.starts_with(' '),
            _ => "\\*[]<~".contains(c),
        };
        escaped.extend(
            (is_markup && !in_code)
                .then_some('\\')
                .into_iter()
                .chain([c]),
        );
    }
    escaped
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

/// A name as a code span in a table cell. No name gives an empty cell.
pub fn code_cell(name: &str) -> String {
    if name.is_empty() {
        String::new()
    } else {
        code(name).replace('|', "\\|")
    }
}

/// Words for a table cell.
pub fn cell(words: &str) -> String {
    let escaped = inline(words).replace("\\|", "|").replace('|', "\\|");
    // A final backslash would escape the pipe that closes the cell.
    if escaped.ends_with('\\') {
        escaped + " "
    } else {
        escaped
    }
}

/// Words for a paragraph of their own, which must not start another kind of block.
pub fn paragraph(words: &str) -> String {
    opening_no_block(inline(words))
}

/// A line of inline markdown that a paragraph or a list item can start with.
pub fn opening_no_block(line: String) -> String {
    let first = line.split(' ').next().unwrap_or_default();
    let digits = first.trim_end_matches(['.', ')']);
    if digits.len() + 1 == first.len() && digits.parse::<u32>().is_ok() {
        return format!("{digits}\\{}", &line[digits.len()..]);
    }
    let is_marker = !first.is_empty() && first.chars().all(|c| "#-+*_=".contains(c));
    let opens_block = ["```", "~~~", ">", "|"]
        .iter()
        .any(|opening| line.starts_with(opening));
    if is_marker || opens_block || (line.starts_with('[') && line.contains("]:")) {
        format!("\\{line}")
    } else {
        line
    }
}

/// The words of a cell or paragraph as they were typed: markup stays, escapes and comments go.
pub fn words(markdown: &str) -> String {
    let line = one_line(without_comment(markdown));
    let mut plain = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let next = line[at + c.len_utf8()..].chars().next().unwrap_or(' ');
        let at_start = plain.chars().all(|c| c.is_ascii_digit());
        if !(c == '\\' && (matches!(next, '|' | '<') || (at_start && next.is_ascii_punctuation())))
        {
            plain.push(c);
        }
    }
    plain
}

/// The markdown without a closing `<!-- comment -->`.
pub fn without_comment(markdown: &str) -> &str {
    match markdown
        .trim_end()
        .strip_suffix("-->")
        .and_then(|open| open.rsplit_once("<!--"))
    {
        Some((before, _)) if !before.ends_with('\\') => before.trim_end(),
        _ => markdown,
    }
}

/// A path as a link's destination.
pub fn destination(path: &str, in_angle_brackets: bool) -> String {
    let balanced =
        path.matches('(').count() == path.matches(')').count() && path.find('(') <= path.find(')');
    let mut written = String::with_capacity(path.len());
    for c in path.chars() {
        let ends_bare = c == ' ' || (matches!(c, '(' | ')') && !balanced);
        if "%#?<>|\\\"':".contains(c) || c.is_ascii_control() || (ends_bare && !in_angle_brackets) {
            written.push_str(percent_encoding::percent_encode_byte(c as u8));
        } else {
            written.push(c);
        }
    }
    written
}

/// Words as a link's label.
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
            assert_eq!(words(doc.slice(&doc.tables[0].rows[0].cells[0])), typed);
            assert!(doc.html.is_empty());
        }
    }

    #[test]
    fn words_come_back_from_a_paragraph() {
        for typed in HOSTILE {
            let doc = Document::parse(Text::new(format!("{}\n", paragraph(typed))));
            assert_eq!(words(doc.slice(&doc.paragraphs[0])), typed);
        }
    }
}
