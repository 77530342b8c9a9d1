//! One line of markdown, such as a description, as styled text.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use ratatui::style::Style;
use ratatui::text::Span;

use crate::tui::theme::Theme;
use crate::tui::widgets::span;

/// Keeps `1.` or `#` at the start from opening a block.
const LEAD: &str = "\u{200b}";

pub fn inline(text: &str, base: Style, theme: &Theme) -> Vec<Span<'static>> {
    if !text.contains(['`', '*', '[', '_', '~', '<', '&']) {
        return vec![span(text, base)];
    }
    let source = format!("{LEAD} {text}");
    let mut styles = vec![base];
    let mut spans = vec![];
    for (event, range) in Parser::new_ext(&source, Options::ENABLE_STRIKETHROUGH).into_offset_iter()
    {
        let style = styles.last().copied().unwrap_or(base);
        match event {
            // In a description, `__init__` is a name.
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong)
                if source[range.start..].starts_with('_') =>
            {
                spans.push(span("__", style));
            }
            Event::Start(Tag::Strong) => styles.push(style.bold()),
            Event::Start(Tag::Emphasis) => styles.push(style.italic()),
            Event::Start(Tag::Strikethrough) => styles.push(style.crossed_out()),
            Event::Start(Tag::Link { .. }) => styles.push(style.patch(theme.link)),
            Event::End(
                TagEnd::Strong | TagEnd::Emphasis | TagEnd::Strikethrough | TagEnd::Link,
            ) => {
                styles.pop();
            }
            Event::Code(code) => spans.push(span(code, style.patch(theme.code))),
            Event::InlineHtml(tag) if tag.starts_with("<br") => spans.push(span(" ", style)),
            Event::InlineHtml(tag) if is_hidden(&tag, text) => {}
            Event::Text(words) | Event::InlineHtml(words) => {
                let after_lead = words.strip_prefix(LEAD).map(str::trim_start);
                spans.push(span(after_lead.unwrap_or(&words), style));
            }
            _ => {}
        }
    }
    spans
}

/// A comment, an image, or a tag that `text` closes. The `<T>` of a type is none of these.
fn is_hidden(tag: &str, text: &str) -> bool {
    let name = tag
        .trim_start_matches(['<', '/'])
        .split([' ', '>'])
        .next()
        .unwrap_or_default();
    tag.starts_with("<!--") || name == "img" || text.contains(&format!("</{name}>"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(text: &str) -> String {
        let spans = inline(text, Style::new(), &Theme::default());
        spans.iter().map(|span| &*span.content).collect()
    }

    #[test]
    fn markup_is_drawn_and_names_keep_their_signs() {
        assert_eq!(plain("Press <kbd>q</kbd>"), "Press q");
        assert_eq!(plain("`a.rs` is **the** [door](x.md)"), "a.rs is the door");
        assert_eq!(
            plain("1. Runs __init__ on Vec<T>"),
            "1. Runs __init__ on Vec<T>"
        );
    }
}
