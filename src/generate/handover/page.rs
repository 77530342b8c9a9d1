//! Rendering the handover document as one self-contained HTML file.

use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use pulldown_cmark::{Event, HeadingLevel, LinkType, Parser, Tag, TagEnd, TextMergeStream, html};
use serde_json::json;

use super::Language;
use super::gates::MARKS;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::paths;
use crate::base::text::Text;
use crate::config::Brand;
use crate::generate::template::fill;
use crate::markdown::{Anchor, Document, OPTIONS, body_start};

const TEMPLATE: &str = include_str!("../../../assets/templates/handover/page.html");
const DEFAULT_COLOUR: &str = "#1f4e5f";
const MAX_LOGO_BYTES: u64 = 2 * 1024 * 1024;
/// The prefixes of links that still work without the project's files.
const PORTABLE_LINKS: [&str; 5] = ["#", "https://", "http://", "mailto:", "tel:"];

/// Whether a page came from the template. The page does not name the tool, so its Content-Security-Policy line is the
/// sign.
pub fn is_generated(page: &str) -> bool {
    TEMPLATE
        .lines()
        .find(|line| line.contains("Content-Security-Policy"))
        .is_some_and(|line| page.contains(line))
}

/// The whole page. The logo's path starts from `settings_folder`.
pub fn html(
    doc: &Document,
    language: Language,
    brand: &Brand,
    settings_folder: &Path,
) -> Result<String> {
    let colour = brand.colour.as_deref().unwrap_or(DEFAULT_COLOUR);
    if !is_hex_colour(colour) {
        refuse!("brand.colour is \"{colour}\"; write it in quotes, as in \"{DEFAULT_COLOUR}\"");
    }
    let logo = match &brand.logo {
        Some(logo) => Some(data_url(&settings_folder.join(logo))?),
        None => None,
    };

    // The text above the first horizontal rule is the cover, unless it contains a chapter heading.
    let whole = render(doc);
    let (cover, body) = match whole.split_once("<hr />") {
        Some((cover, body)) if !cover.contains("<h2") => (cover, body),
        _ => ("", whole.as_str()),
    };
    let title = doc.headings.first().map_or("", |title| &title.text);

    let facts = json!({
        "language": language.code(),
        "colour": colour,
        "cover": cover,
        "body": body,
        "title": escape(title),
        "brand": escape(&brand.name),
        "tagline": escape(&brand.tagline),
        "logo": logo,
    });
    fill(TEMPLATE, |name| facts[name].clone())
}

fn is_hex_colour(colour: &str) -> bool {
    let Some(digits) = colour.strip_prefix('#') else {
        return false;
    };
    matches!(digits.len(), 3 | 6) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Makes text safe in an element and in an attribute.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    html::push_html(&mut escaped, [Event::Text(text.into())].into_iter());
    escaped.replace('"', "&quot;")
}

fn data_url(logo: &Path) -> Result<String> {
    let size = logo.metadata().at("read the logo", logo)?.len();
    let media_type = match media_type(logo) {
        Some(media_type) if size <= MAX_LOGO_BYTES => media_type,
        _ => refuse!(
            "the logo {} must be a PNG, JPEG, WebP or SVG file of at most 2 MiB",
            logo.display()
        ),
    };
    let bytes = Text::read_bytes(logo).map_err(|why| why.at(logo))?;
    Ok(format!(
        "data:{media_type};base64,{}",
        BASE64_STANDARD.encode(bytes)
    ))
}

fn media_type(image: &Path) -> Option<&'static str> {
    const TYPES: [(&str, &str); 5] = [
        ("png", "image/png"),
        ("jpg", "image/jpeg"),
        ("jpeg", "image/jpeg"),
        ("svg", "image/svg+xml"),
        ("webp", "image/webp"),
    ];
    let name = image.with_slashes();
    TYPES
        .into_iter()
        .find(|(extension, _)| paths::has_extension(&name, &[extension]))
        .map(|(_, media_type)| media_type)
}

/// The markdown as HTML.
fn render(doc: &Document) -> String {
    let anchors = doc.anchors();
    let events = safe_events(doc, &anchors);
    // The parser splits text at each bracket, so a mark is whole only after merging.
    let events = TextMergeStream::new(events.into_iter()).map(highlight_marks);
    let mut rendered = String::new();
    html::push_html(&mut rendered, events);
    rendered
}

/// Parses the Markdown for a client's page. Raw HTML is shown as text, and comments are dropped.
/// Images, and links that would not work for the reader, are reduced to their text.
fn safe_events<'a>(doc: &'a Document, anchors: &'a [Anchor]) -> Vec<Event<'a>> {
    let body_start = body_start(doc.source());
    let parser = Parser::new_ext(&doc.source()[body_start..], OPTIONS);

    let mut events = vec![];
    let mut is_link_kept = true;
    for (event, range) in parser.into_offset_iter() {
        let offset = body_start + range.start;
        if let Event::Start(Tag::Link {
            link_type,
            dest_url,
            ..
        }) = &event
        {
            is_link_kept = *link_type == LinkType::Email || is_portable(dest_url);
        }
        match event {
            Event::Html(text) | Event::InlineHtml(text) => {
                if !doc.source()[offset..].starts_with("<!--") {
                    events.push(Event::Text(text));
                }
            }
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => {}
            Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) if !is_link_kept => {}
            Event::Start(Tag::Heading { level, .. }) => {
                events.push(heading_start(level, anchors, offset));
            }
            other => events.push(other),
        }
    }
    events
}

fn is_portable(url: &str) -> bool {
    PORTABLE_LINKS.iter().any(|start| url.starts_with(start))
}

/// Opens the heading at `offset`, with its anchor as its ID and no other attribute.
fn heading_start(level: HeadingLevel, anchors: &[Anchor], offset: usize) -> Event<'_> {
    let anchor = anchors.iter().find(|anchor| anchor.offset >= offset);
    let id = anchor.map(|anchor| anchor.name.as_str().into());
    Event::Start(Tag::Heading {
        level,
        id,
        classes: vec![],
        attrs: vec![],
    })
}

/// Wraps each place that a person must complete in `<mark>`.
fn highlight_marks(event: Event) -> Event {
    match event {
        Event::Text(text) if find_mark(&text).is_some() => {
            let html: String = text.split_inclusive(']').map(highlight_from_mark).collect();
            Event::InlineHtml(html.into())
        }
        other => other,
    }
}

fn highlight_from_mark(text: &str) -> String {
    let Some(start) = find_mark(text) else {
        return escape(text);
    };
    let (before, mark) = text.split_at(start);
    format!("{}<mark>{}</mark>", escape(before), escape(mark))
}

fn find_mark(text: &str) -> Option<usize> {
    MARKS.iter().find_map(|mark| text.find(mark))
}
