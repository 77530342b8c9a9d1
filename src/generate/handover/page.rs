//! The document as one HTML file that needs nothing else.

use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use pulldown_cmark::{Event, Parser, Tag, TagEnd, html};
use serde_json::json;

use super::Language;
use super::gates::MARKS;
use crate::base::error::{At, Result, refusal, refuse};
use crate::base::paths;
use crate::config::Brand;
use crate::generate::template::fill;
use crate::markdown::{Document, OPTIONS, split_front_matter};

const TEMPLATE: &str = include_str!("../../../assets/templates/handover/page.html");
const COLOUR: &str = "#1f4e5f";
const MAX_LOGO_BYTES: u64 = 2 << 20;

fn escaped(text: &str) -> String {
    let mut out = String::new();
    html::push_html(&mut out, [Event::Text(text.into())].into_iter());
    out.replace('"', "&quot;")
}

/// Told by the policy in its head, since a client's page does not name the tool.
pub fn is_ours(page: &str) -> bool {
    TEMPLATE
        .lines()
        .find(|line| line.contains("Content-Security-Policy"))
        .is_some_and(|line| page.contains(line))
}

/// What stands above the first rule is the cover. `settings` is the folder that the logo's path starts from.
pub fn html(doc: &Document, language: Language, brand: &Brand, settings: &Path) -> Result<String> {
    let colour = brand.colour.as_deref().unwrap_or(COLOUR);
    if !colour.strip_prefix('#').is_some_and(|digits| {
        [3, 6].contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    }) {
        refuse!("brand.colour is \"{colour}\"; write it in quotes, as in \"{COLOUR}\"");
    }
    let whole = body(doc);
    let (cover, body) = whole
        .split_once("<hr />")
        .filter(|(cover, _)| !cover.contains("<h2"))
        .unwrap_or(("", &whole));
    let facts = json!({
        "language": language.code(), "colour": colour, "cover": cover, "body": body,
        "title": escaped(doc.headings.first().map_or("", |title| &title.text)),
        "brand": escaped(&brand.name), "tagline": escaped(&brand.tagline),
        "logo": brand.logo.as_ref().map(|logo| embedded(&settings.join(logo))).transpose()?,
    });
    fill(TEMPLATE, |name| facts[name].clone())
}

fn embedded(logo: &Path) -> Result<String> {
    let kinds = [
        ("png", "png"),
        ("jpg", "jpeg"),
        ("jpeg", "jpeg"),
        ("svg", "svg+xml"),
        ("webp", "webp"),
    ];
    let kind = kinds
        .iter()
        .find(|(extension, _)| paths::has_extension(&logo.to_string_lossy(), &[extension]));
    let is_small = logo.metadata().at("read the logo", logo)?.len() <= MAX_LOGO_BYTES;
    let (_, kind) = kind.filter(|_| is_small).ok_or_else(|| {
        refusal!(
            "the logo {} must be a PNG, JPEG, WebP or SVG file of at most 2 MiB",
            logo.display()
        )
    })?;
    Ok(format!(
        "data:image/{kind};base64,{}",
        BASE64_STANDARD.encode(std::fs::read(logo).at("read the logo", logo)?)
    ))
}

/// HTML in the markdown stays text. An image gives its words, and so does a link that would not work for the reader.
fn body(doc: &Document) -> String {
    let (anchors, start) = (doc.anchors(), split_front_matter(doc.source()).1);
    let mut is_link_kept = true;
    let events = Parser::new_ext(&doc.source()[start..], OPTIONS)
        .into_offset_iter()
        .filter_map(|(event, range)| match event {
            Event::Html(_) | Event::InlineHtml(_)
                if doc.source()[start + range.start..].starts_with("<!--") =>
            {
                None
            }
            Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
            Event::Start(Tag::Link {
                ref dest_url,
                link_type,
                ..
            }) => {
                is_link_kept = link_type == pulldown_cmark::LinkType::Email
                    || ["#", "https://", "http://", "mailto:", "tel:"]
                        .iter()
                        .any(|opening| dest_url.starts_with(opening));
                is_link_kept.then_some(event)
            }
            Event::End(TagEnd::Link) => is_link_kept.then_some(event),
            Event::Start(Tag::Heading { level, .. }) => {
                let id = anchors
                    .iter()
                    .find(|(_, at)| *at >= start + range.start)
                    .map(|(id, _)| id.as_str().into());
                Some(Event::Start(Tag::Heading {
                    level,
                    id,
                    classes: vec![],
                    attrs: vec![],
                }))
            }
            other => Some(other),
        });
    let events = pulldown_cmark::TextMergeStream::new(events).map(|event| match event {
        Event::Text(text) if MARKS.iter().any(|mark| text.contains(mark)) => {
            Event::InlineHtml(marked(&text).into())
        }
        other => other,
    });
    let mut out = String::new();
    html::push_html(&mut out, events);
    out
}

fn marked(text: &str) -> String {
    let piece = |piece: &str| match MARKS.iter().find_map(|mark| piece.find(mark)) {
        Some(at) => format!(
            "{}<mark>{}</mark>",
            escaped(&piece[..at]),
            escaped(&piece[at..])
        ),
        None => escaped(piece),
    };
    text.split_inclusive(']').map(piece).collect()
}
