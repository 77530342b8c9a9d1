//! The fragments that a document answers to: GitHub's heading slugs and HTML anchors.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Document;

/// Each anchor's name and the offset that it leads to.
pub type Anchors = Vec<(String, usize)>;

impl Document {
    pub fn anchors(&self) -> Anchors {
        let mut anchors = Anchors::new();
        let mut uses: HashMap<String, usize> = HashMap::new();
        for heading in &self.headings {
            let slug = slug(&heading.text);
            let earlier = *uses
                .entry(slug.clone())
                .and_modify(|uses| *uses += 1)
                .or_default();
            anchors.push((
                if earlier == 0 {
                    slug
                } else {
                    format!("{slug}-{earlier}")
                },
                heading.range.start,
            ));
            // Site generators read `{#name}` at the end of a heading.
            if let Some((_, name)) = heading
                .text
                .strip_suffix('}')
                .and_then(|text| text.rsplit_once("{#"))
            {
                anchors.push((name.trim().to_owned(), heading.range.start));
            }
        }
        for html in &self.html {
            let text = self.slice(html);
            for (at, attribute) in text.match_indices("id=").chain(text.match_indices("name=")) {
                let value = text[at + attribute.len()..].trim_start_matches(['"', '\'']);
                let name = value
                    .split(['"', '\'', '>', ' '])
                    .next()
                    .unwrap_or_default();
                anchors.push((name.to_owned(), html.start));
            }
        }
        anchors
    }
}

pub fn slug(heading: &str) -> String {
    let kept =
        |c: &char| c.is_alphanumeric() || is_combining_mark(*c) || matches!(c, ' ' | '-' | '_');
    heading
        .chars()
        .filter(kept)
        .flat_map(char::to_lowercase)
        .map(|c| if c == ' ' { '-' } else { c })
        .collect()
}

/// Whether a link's fragment reaches an anchor.
pub fn same_anchor(fragment: &str, anchor: &str) -> bool {
    anchor_key(fragment) == anchor_key(anchor)
}

/// GitHub ignores letter case, and people cannot see whether an emoji left its variation selector in the slug.
pub fn anchor_key(name: &str) -> String {
    let name = name.strip_prefix("user-content-").unwrap_or(name);
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfc()
        .filter(|c| *c != '\u{fe0f}')
        .flat_map(char::to_lowercase)
        .collect()
}
