//! Separates an MDX page's markdown from its JavaScript, so that the markdown parser can read it.
//!
//! Every byte of markdown keeps its offset, and all else turns into spaces.

use super::CodeBlock;
use super::html::Attribute;
use crate::base::text::Span;

/// Each tag or expression that never closes costs a search to the page's end.
const MAX_UNCLOSED: usize = 16;

/// What is no markdown in an MDX page. Every list is in the order of the source.
#[derive(Default)]
pub(super) struct Script<'a> {
    /// Imports, exports, tags, expressions and comments.
    pub parts: Vec<Span>,
    /// The attributes of its tags that have a plain value.
    pub attributes: Vec<Attribute<'a>>,
    /// They are found here because MDX lets a fence have any indentation.
    pub code_blocks: Vec<CodeBlock>,
}

impl<'a> Script<'a> {
    pub fn find(source: &'a str, body_start: usize) -> Self {
        let mut scanner = Scanner {
            source,
            script: Self::default(),
            unclosed: 0,
        };
        let mut at = body_start;
        while at < source.len() {
            at = scanner.read_line(at);
        }
        scanner.script
    }

    /// The page from `body_start` on, as plain markdown of the same length.
    pub fn markdown(&self, source: &str, body_start: usize) -> String {
        let mut bytes = source.as_bytes().to_vec();
        let blocks = self.code_blocks.iter().map(|block| &block.range);
        for range in self.parts.iter().chain(blocks) {
            for byte in &mut bytes[range.clone()] {
                if !matches!(byte, b'\n' | b'\r') {
                    *byte = b' ';
                }
            }
        }
        bytes.drain(..body_start);
        remove_indentation(&mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// MDX has no indented code. Each line's indentation moves to the end of the line before it.
fn remove_indentation(bytes: &mut [u8]) {
    let mut at = 0;
    while let Some(found) = memchr::memchr(b'\n', &bytes[at..]) {
        let next = at + found + 1;
        let ending = if bytes[at..next].ends_with(b"\r\n") {
            2
        } else {
            1
        };
        let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
        at = next + bytes[next..].iter().take_while(is_blank).count();
        bytes[next - ending..at].rotate_left(ending);
    }
}

struct Scanner<'a> {
    source: &'a str,
    script: Script<'a>,
    unclosed: usize,
}

impl<'a> Scanner<'a> {
    /// Reads the line at `start` and all that it opens. Returns where the next line starts.
    fn read_line(&mut self, start: usize) -> usize {
        let line = &self.source[start..self.line_end(start)];
        if let Some(end) = self.read_fence(start, line) {
            return end;
        }
        let is_statement = line.starts_with("import ") || line.starts_with("export ");
        if is_statement && self.starts_block(start) {
            let end = self.statement_end(start);
            self.script.parts.push(start..end);
            return end;
        }

        // Spaces in place of a tag would change a heading's anchor, so the parser reads those.
        let is_heading = line.trim_start().starts_with('#');
        let bytes = self.source.as_bytes();
        let mut at = start;
        while let Some(&byte) = bytes.get(at) {
            at = match byte {
                b'\n' => return at + 1,
                b'\\' if bytes.get(at + 1).is_some_and(u8::is_ascii_punctuation) => at + 2,
                b'`' => self.code_span_end(at),
                b'<' | b'{' => self.read_part(at, is_heading).unwrap_or(at + 1),
                _ => at + 1,
            };
        }
        at
    }

    fn line_end(&self, at: usize) -> usize {
        let length = self.source[at..].find('\n');
        length.map_or(self.source.len(), |length| at + length + 1)
    }

    /// Inside a paragraph, `import` is a word.
    fn starts_block(&self, start: usize) -> bool {
        let above = self.source[..start].lines().next_back();
        let above = above.unwrap_or_default().trim();
        above.is_empty() || above == "---" || above.starts_with('#')
    }

    /// Imports and exports run to a blank line outside their brackets.
    fn statement_end(&self, start: usize) -> usize {
        let mut depth = 0;
        let mut end = start;
        let mut first_blank = None;
        for line in self.source[start..].split_inclusive('\n') {
            if line.trim().is_empty() {
                if depth <= 0 {
                    return end;
                }
                first_blank.get_or_insert(end);
            }
            for byte in line.bytes() {
                depth += i64::from(b"{([".contains(&byte)) - i64::from(b"})]".contains(&byte));
            }
            end += line.len();
        }
        first_blank.filter(|_| depth > 0).unwrap_or(end)
    }

    fn read_fence(&mut self, start: usize, line: &str) -> Option<usize> {
        let is_margin = |c: char| c.is_ascii_digit() || " \t>-*+.".contains(c);
        let opening = line.trim_start_matches(is_margin);
        let mark = opening.chars().next().filter(|c| matches!(c, '`' | '~'))?;
        let info = opening.trim_start_matches(mark);
        let fence = &opening[..opening.len() - info.len()];
        if fence.len() < 3 || (mark == '`' && info.contains('`')) {
            return None;
        }

        let mut end = start + line.len();
        for inner in self.source[end..].split_inclusive('\n') {
            end += inner.len();
            let inner = inner.trim_start_matches([' ', '\t', '>']);
            if inner.starts_with(fence) && inner.trim_start_matches(mark).trim().is_empty() {
                break;
            }
        }
        let language = info.trim().split([' ', ',', '{']).next();
        let range_start = start + line.len() - opening.len();
        self.script.code_blocks.push(CodeBlock {
            range: range_start..self.source[..end].trim_end().len(),
            language: language.unwrap_or_default().to_lowercase(),
        });
        Some(end)
    }

    /// Just past the code span at `start`, or past its backticks if its paragraph does not close it.
    fn code_span_end(&self, start: usize) -> usize {
        let bytes = self.source.as_bytes();
        let run = |at: usize| bytes[at..].iter().take_while(|&&it| it == b'`').count();
        let length = run(start);
        let mut at = start + length;
        while let Some(found) = memchr::memchr2(b'`', b'\n', &bytes[at..]) {
            at += found;
            if bytes[at] == b'\n' {
                at += 1;
                let next = self.source[at..self.line_end(at)].trim();
                if next.is_empty() || next.starts_with("```") {
                    break;
                }
            } else if run(at) == length {
                return at + length;
            } else {
                at += run(at);
            }
        }
        start + length
    }

    /// Reads the comment, tag or expression at `start`, and returns its end.
    fn read_part(&mut self, start: usize, is_heading: bool) -> Option<usize> {
        let (before, rest) = self.source.split_at(start);
        if self.unclosed > MAX_UNCLOSED {
            return None;
        }
        // In a link's destination, braces and angle brackets are markdown's.
        let stands_alone = before.is_empty() || before.ends_with([' ', '\t', '\n', '>']);
        let end = if rest.starts_with("<!--") {
            rest.find("-->").map(|at| start + at + "-->".len())
        } else if rest.starts_with("{/*") || (rest.starts_with('{') && stands_alone && !is_heading)
        {
            self.expression_end(start)
        } else if is_heading || before.ends_with("](") || before.ends_with("]: ") {
            return None;
        } else {
            self.read_tag(start, tag_name(rest)?)
        };
        match end {
            Some(end) => self.script.parts.push(start..end),
            None => self.unclosed += 1,
        }
        end
    }

    /// Quotes are not followed, since an apostrophe in a nested tag's text opens no string.
    fn expression_end(&self, start: usize) -> Option<usize> {
        let bytes = self.source.as_bytes();
        let mut depth = 0;
        let mut at = start;
        loop {
            match *bytes.get(at)? {
                b'{' => depth += 1,
                b'}' if depth == 1 => return Some(at + 1),
                b'}' => depth -= 1,
                b'/' if bytes[at..].starts_with(b"/*") && b"{ \n".contains(&bytes[at - 1]) => {
                    at += self.source[at..].find("*/")?;
                }
                _ => {}
            }
            at += 1;
        }
    }

    fn read_tag(&mut self, start: usize, tag: &'a str) -> Option<usize> {
        let mut attributes = vec![];
        let mut at = start + 1;
        loop {
            at = match *self.source.as_bytes().get(at)? {
                b'>' => break,
                b'<' | b'`' => return None,
                b'{' => self.expression_end(at)?,
                quote @ (b'"' | b'\'') => {
                    let name = self.source[start..at].trim_end().strip_suffix('=')?;
                    let value = at + 1..at + 1 + self.source[at + 1..].find(char::from(quote))?;
                    let end = value.end + 1;
                    attributes.push(Attribute {
                        tag,
                        name: name.split_whitespace().next_back()?,
                        value,
                        is_quoted: true,
                    });
                    end
                }
                _ => at + 1,
            };
        }
        self.script.attributes.append(&mut attributes);
        Some(at + 1)
    }
}

/// The name of the tag that opens or closes at the start of `text`. A fragment's is empty.
fn tag_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let inside = inside.strip_prefix('/').unwrap_or(inside);
    let length = inside.find(|c: char| !c.is_ascii_alphanumeric() && !"._-".contains(c))?;
    let (name, after) = inside.split_at(length);
    let is_named = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && after.starts_with([' ', '\t', '\r', '\n', '/', '>']);
    (is_named || inside.starts_with('>')).then_some(name)
}

#[cfg(test)]
mod tests {
    use crate::base::text::Text;
    use crate::markdown::Document;

    fn urls(source: &str) -> Vec<String> {
        let doc = Document::parse_mdx(Text::new(source));
        doc.links.into_iter().map(|link| link.url).collect()
    }

    #[test]
    fn markdown_counts_at_any_depth_of_tags() {
        let source = "<Tabs>\r\n    <Tab icon={<Buoy />} href=\"a\">\r\n        [b](b) é\r\n\
            \t\t```md\r\n[no](no)\r\n\t\t```\r\n        [c](<c d>)</Tab>\r\n</Tabs>";
        assert_eq!(urls(source), ["a", "b", "c d"]);
    }

    #[test]
    fn javascript_has_no_links() {
        let source = "export const a = {\n\n  b: rows[0](no),\n}\n\n{/* it's\n\n[no](no) } */}\n\
            <Code text={`<img src=\"no\">`} /> {rows[1](no)} `<b` 1 < 2 [a](a)\nimport [b](b)";
        assert_eq!(urls(source), ["a", "b"]);
    }
}
