//! The places in a document that a `#fragment` can lead to: GitHub's heading slugs and HTML anchors.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Document;
use crate::base::text::EMOJI_VARIATION_SELECTOR;

/// A target for a `#fragment`: its name and its offset in the document.
#[derive(Debug)]
pub struct Anchor {
    pub name: String,
    pub offset: usize,
}

impl Anchor {
    fn new(name: impl Into<String>, offset: usize) -> Self {
        Self {
            name: name.into(),
            offset,
        }
    }
}

impl Document {
    /// All anchors: first the headings, then the `id` and `name` attributes in HTML.
    pub fn anchors(&self) -> Vec<Anchor> {
        let mut anchors = vec![];
        let mut uses = HashMap::new();
        for heading in &self.headings {
            let start = heading.range.start;
            anchors.push(Anchor::new(
                number_repeats(slug(&heading.text), &mut uses),
                start,
            ));
            if let Some(name) = custom_anchor(&heading.text) {
                anchors.push(Anchor::new(name, start));
            }
        }

        for html in &self.html {
            let text = self.slice(html);
            for name in attribute_values(text, "id=").chain(attribute_values(text, "name=")) {
                anchors.push(Anchor::new(name, html.start));
            }
        }
        anchors
    }
}

/// GitHub tells equal headings apart as `usage`, `usage-1`, `usage-2`.
fn number_repeats(slug: String, uses: &mut HashMap<String, usize>) -> String {
    let count = uses.entry(slug.clone()).or_default();
    let earlier_uses = *count;
    *count += 1;
    match earlier_uses {
        0 => slug,
        _ => format!("{slug}-{earlier_uses}"),
    }
}

/// The name in a heading that ends with `{#name}`, which site generators read.
fn custom_anchor(heading: &str) -> Option<&str> {
    let (_, name) = heading.strip_suffix('}')?.rsplit_once("{#")?;
    Some(name.trim())
}

/// The values of an HTML attribute. `attribute` includes the equals sign, as in `id=`.
fn attribute_values<'a>(html: &'a str, attribute: &'a str) -> impl Iterator<Item = &'a str> {
    html.match_indices(attribute).map(move |(at, _)| {
        let value = html[at + attribute.len()..].trim_start_matches(['"', '\'']);
        value
            .split(['"', '\'', '>', ' '])
            .next()
            .unwrap_or_default()
    })
}

/// The anchor that GitHub makes of a heading.
pub fn slug(heading: &str) -> String {
    let mut slug = String::with_capacity(heading.len());
    for c in heading.chars() {
        if c == ' ' {
            slug.push('-');
        } else if c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '-' | '_') {
            slug.extend(c.to_lowercase());
        }
    }
    slug
}

/// Whether a link's fragment reaches an anchor.
pub fn same_anchor(fragment: &str, anchor: &str) -> bool {
    anchor_key(fragment) == anchor_key(anchor)
}

/// The form in which anchors are compared. GitHub ignores letter case, and people cannot see
/// whether an emoji left its variation selector in the slug.
pub fn anchor_key(name: &str) -> String {
    let name = name.strip_prefix("user-content-").unwrap_or(name);
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfc()
        .filter(|&c| c != EMOJI_VARIATION_SELECTOR)
        .flat_map(char::to_lowercase)
        .collect()
}
