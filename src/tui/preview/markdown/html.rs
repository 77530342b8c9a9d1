//! Draws the HTML that READMEs use, and MDX's components.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use ratatui::style::Style;

use super::elements::{Element, Kind};
use super::mdx::{COMPONENT_PREFIX, TAG_PREFIX};
use super::{Renderer, callouts};
use crate::base::text::{one_line, pattern, span_in};
use crate::tui::preview::row::Run;

/// Tags that open below this many elements are passed over.
const MAX_DEPTH: usize = 64;
const MAX_SPANNED_COLUMNS: usize = 16;
/// Their content is for no reader.
const HIDDEN: [&str; 4] = ["script", "style", "svg", "head"];
const BLOCKS: [&str; 14] = [
    "div",
    "center",
    "section",
    "article",
    "header",
    "footer",
    "nav",
    "main",
    "aside",
    "figure",
    "figcaption",
    "caption",
    "dl",
    "iframe",
];
/// These change nothing that a terminal shows.
const TRANSPARENT: [&str; 20] = [
    "a", "span", "font", "picture", "source", "sub", "sup", "big", "abbr", "thead", "tbody",
    "tfoot", "colgroup", "col", "wbr", "label", "button", "q", "time", "track",
];

struct Tag {
    name: String,
    start: StartTag<usize>,
}

impl Tag {
    fn attribute(&self, name: &str) -> Option<String> {
        let value = self.start.attributes.get(name.as_bytes())?;
        Some(String::from_utf8_lossy(value).trim().to_owned())
    }

    fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.attribute(name)?.trim_end_matches("px").parse().ok()
    }

    fn is_centred(&self) -> bool {
        self.name == "center"
            || self
                .attribute("align")
                .is_some_and(|it| it.eq_ignore_ascii_case("center"))
            || self
                .attribute("style")
                .is_some_and(|it| pattern!("text-align: *center").is_match(&it))
    }
}

fn name_of(written: &[u8]) -> String {
    let name = String::from_utf8_lossy(written);
    name.strip_prefix(TAG_PREFIX).unwrap_or(&name).to_owned()
}

impl Renderer<'_> {
    /// `html` starts on the current line. Its elements may stay open for the markdown that follows.
    pub(super) fn read_html(&mut self, html: &str) {
        let mut read_to = 0;
        for token in
            Tokenizer::new_with_emitter(html, DefaultEmitter::<usize>::new_with_span()).flatten()
        {
            let span = match &token {
                Token::StartTag(tag) => tag.span,
                Token::EndTag(tag) => tag.span,
                Token::String(text) => text.span,
                Token::Comment(comment) => comment.span,
                Token::Doctype(_) | Token::Error(_) => continue,
            };
            let line = self.line;
            let written = html.get(span.start..span.end).unwrap_or_default();
            self.read_token(token, written);
            let passed = html.get(read_to..span.end).unwrap_or_default();
            self.line = line;
            self.pass_lines(passed.matches('\n').count());
            read_to = read_to.max(span.end);
        }
        // A tag that never ends gives no token.
        self.read_html_text(html.get(read_to..).unwrap_or_default());
    }

    fn pass_lines(&mut self, lines: usize) {
        let source = self.doc.source();
        if let Some(text) = self
            .doc
            .lines
            .get(source, self.line + lines)
            .filter(|_| lines > 0)
        {
            self.line += lines;
            self.range = span_in(source, text);
        }
    }

    fn read_token(&mut self, token: Token<usize>, written: &str) {
        match token {
            Token::EndTag(tag) if self.hidden_by.is_some() => {
                self.hidden_by.take_if(|name| *name == name_of(&tag.name));
            }
            _ if self.hidden_by.is_some() => {}
            Token::StartTag(start) => self.start_tag(
                &Tag {
                    name: name_of(&start.name),
                    start,
                },
                written,
            ),
            Token::EndTag(tag) => self.end_tag(&name_of(&tag.name), written),
            Token::String(text) => self.read_html_text(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }

    fn read_html_text(&mut self, text: &str) {
        if self.code.is_some() {
            let is_first = self.code.as_ref().is_some_and(|code| code.is_empty());
            self.add_to_code(if is_first {
                text.trim_start_matches(['\r', '\n'])
            } else {
                text
            });
            return;
        }
        // What stands in an unknown tag is mostly written for an agent, line by line.
        let keeps_lines = self.elements.iter().all(|it| it.tag.is_none()) && self.has_unknown_tag;
        for (position, line) in text.split('\n').enumerate() {
            if position > 0 {
                self.pass_lines(1);
                if keeps_lines {
                    self.flush();
                }
            }
            for (at, word) in line.split([' ', '\t', '\r']).enumerate() {
                if at > 0 || position > 0 {
                    self.add_space();
                }
                self.add_words(word);
            }
        }
    }

    fn start_tag(&mut self, tag: &Tag, written: &str) {
        let name = tag.name.as_str();
        if self.code.is_some() {
            self.add_to_code(if name == "br" { "\n" } else { "" });
            return;
        }
        // In a sentence, `<script>` is a blank to fill in.
        let is_closed = || self.doc.source()[self.range.start..].contains(&format!("</{name}"));
        if HIDDEN.contains(&name) && is_closed() {
            self.hidden_by = Some(tag.name.clone());
            return;
        }
        self.end_implied_by(name);
        let depth = self.elements.len();
        if depth >= MAX_DEPTH {
            return;
        }
        if !self.open_block_tag(tag) && !self.open_inline_tag(tag) && !self.open_component(tag) {
            self.unknown_tags.insert(tag.name.clone());
            self.add_unknown_tag(written);
        }
        if let Some(element) = self.elements.get_mut(depth) {
            element.tag = Some(tag.name.clone());
            element.is_centred |= tag.is_centred() && element.kind != Kind::Inline;
        }
        let is_void = matches!(name, "img" | "source" | "col" | "wbr" | "track");
        if is_void || (tag.start.self_closing && name != "p") {
            self.close_down_to(depth);
        }
    }

    /// GitHub drops it, but an agent reads it, and `Vec<T>` needs it.
    fn add_unknown_tag(&mut self, written: &str) {
        self.has_unknown_tag = true;
        self.add(&one_line(written), self.layout.theme.dim);
    }

    /// Returns whether the tag is of this kind, as do the next two.
    fn open_block_tag(&mut self, tag: &Tag) -> bool {
        let theme = self.layout.theme;
        match tag.name.as_str() {
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                self.open_heading(usize::from(tag.name.as_bytes()[1] - b'0'));
            }
            "p" => _ = self.open(Kind::Paragraph, Style::new()),
            "blockquote" => self.open_quote(theme.dim),
            "details" => self.open_item(Kind::Margin, Run::new("▾ ", theme.accent)),
            "summary" | "dt" => _ = self.open(Kind::Block, Style::new().bold()),
            "dd" => self.open_item(Kind::Item, Run::blank(2)),
            "ul" => _ = self.open(Kind::List(None), Style::new()),
            "ol" => _ = self.open(Kind::List(tag.number("start").or(Some(1))), Style::new()),
            "li" => self.open_list_item(),
            "pre" => self.open_code(&tag.attribute("lang").unwrap_or_default()),
            "hr" => self.rule(),
            "table" => self.open_table(vec![]),
            "tr" => self.open_row(),
            "td" | "th" => {
                self.open_cell(tag.number("colspan").unwrap_or(1).min(MAX_SPANNED_COLUMNS));
                if let Some(table) = self.table.as_mut().filter(|_| tag.name == "th") {
                    table.note_header_cell();
                }
            }
            name if BLOCKS.contains(&name) => _ = self.open(Kind::Block, Style::new()),
            _ => return false,
        }
        true
    }

    fn open_inline_tag(&mut self, tag: &Tag) -> bool {
        let theme = self.layout.theme;
        let style = match (tag.name.as_str(), tag.attribute("href")) {
            ("a", Some(url)) => {
                self.open_link(&url);
                return true;
            }
            ("img" | "video" | "audio", _) => {
                self.open_image_tag(tag);
                return true;
            }
            ("br", _) => {
                self.break_line();
                return true;
            }
            ("input", _) if tag.attribute("type").is_some() => {
                self.add(
                    if tag.attribute("checked").is_some() {
                        "[✓]"
                    } else {
                        "[ ]"
                    },
                    theme.dim,
                );
                return true;
            }
            ("kbd", _) => {
                self.open(Kind::Key, theme.dim.reversed());
                self.add("\u{a0}", Style::new());
                return true;
            }
            ("b" | "strong", _) => Style::new().bold(),
            ("i" | "em" | "cite" | "var", _) => Style::new().italic(),
            ("u" | "ins", _) => Style::new().underlined(),
            ("s" | "del" | "strike", _) => Style::new().crossed_out(),
            ("code" | "tt" | "samp", _) => theme.code,
            ("mark", _) => theme.found,
            ("small", _) => theme.dim,
            (name, _) if TRANSPARENT.contains(&name) => Style::new(),
            _ => return false,
        };
        self.open(Kind::Inline, style);
        true
    }

    fn open_image_tag(&mut self, tag: &Tag) {
        let url = tag.attribute("src").unwrap_or_default();
        self.open_image(&url, tag.number("width").or(tag.number("height")));
        match tag.attribute("alt").filter(|alt| !alt.is_empty()) {
            Some(alt) => self.add(&one_line(&alt), Style::new()),
            None if url.is_empty() => self.add(&tag.name, Style::new()),
            None => self.name_image(&url),
        }
    }

    /// What a component draws is up to its site. Its title and its content are what can be shown.
    fn open_component(&mut self, tag: &Tag) -> bool {
        let Some(name) = tag.name.strip_prefix(COMPONENT_PREFIX) else {
            return false;
        };
        let title = ["title", "label", "summary", "text", "name", "value", "path"]
            .iter()
            .find_map(|it| tag.attribute(it));
        if callouts::style(name, self.layout.theme).is_some() {
            let is_generic = matches!(name, "callout" | "aside" | "admonition");
            let kind = tag
                .attribute("type")
                .unwrap_or_else(|| if is_generic { "note" } else { name }.to_owned());
            self.open_callout(&kind, &title.unwrap_or_default());
        } else if tag.attribute("src").is_some() {
            self.open_image_tag(tag);
        } else if let Some(title) = title {
            let is_in_sentence = !self.pending.is_empty();
            self.open(
                if is_in_sentence {
                    Kind::Inline
                } else {
                    Kind::Paragraph
                },
                Style::new(),
            );
            match tag.attribute("href") {
                Some(url) => self.open_link(&url),
                None => _ = self.open(Kind::Inline, Style::new()),
            }
            self.add(&title, Style::new().bold());
            self.close();
            if !is_in_sentence {
                self.flush();
            }
        } else if let Some(url) = tag.attribute("href").or(tag.attribute("to")) {
            self.open_link(&url);
        } else {
            self.open(Kind::Inline, Style::new());
        }
        true
    }

    fn end_tag(&mut self, name: &str, written: &str) {
        if self.code.is_some() && name != "pre" {
            return;
        }
        let is_match = |it: &Element| it.tag.as_deref() == Some(name) && !it.has_ended;
        match self.elements.iter().rposition(is_match) {
            Some(depth) if self.elements[depth..].iter().all(|it| it.tag.is_some()) => {
                self.close_down_to(depth);
            }
            Some(depth) => self.elements[depth].has_ended = true,
            None if name == "br" => self.break_line(),
            None if self.unknown_tags.contains(name) => self.add_unknown_tag(written),
            None => {}
        }
    }

    /// As in a browser, a new item, row or cell ends the one before it, and any block ends a paragraph.
    pub(super) fn end_implied_by(&mut self, name: &str) {
        let (ended, within): (&[&str], &[&str]) = match name {
            "li" => (&["li"], &["ul", "ol"]),
            "td" | "th" => (&["td", "th"], &["table"]),
            "tr" => (&["tr"], &["table"]),
            "p" | "div" | "table" | "ul" | "ol" | "details" | "pre" | "hr" | "h1" | "h2" | "h3" => {
                (&["p"], &["td", "th"])
            }
            _ => return,
        };
        for depth in (0..self.elements.len()).rev() {
            match self.elements[depth].tag.as_deref() {
                Some(open) if ended.contains(&open) => return self.close_down_to(depth),
                Some(open) if !within.contains(&open) => {}
                _ => return,
            }
        }
    }

    pub(super) fn close_down_to(&mut self, depth: usize) {
        while self.elements.len() > depth {
            self.close();
        }
    }
}
