//! The places in a document that a `#fragment` can lead to: its headings' slugs and HTML anchors.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::destination::Syntax;
use super::slugs::{SlugStyle, slug};
use super::{Document, html};
use crate::base::text::{EMOJI_VARIATION_SELECTOR, pattern};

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

/// The anchors that a site's generator gives a page, in one style.
#[derive(Debug)]
pub struct SiteAnchors {
    style: SlugStyle,
    keys: HashSet<String>,
}

impl SiteAnchors {
    pub fn has(&self, fragment: &str) -> bool {
        let key = anchor_key(fragment);
        let in_style = match self.style {
            SlugStyle::Letters => self.style.slug(&key),
            // Some generators put an underscore before a leading digit.
            _ => key.trim_start_matches('_').to_owned(),
        };
        self.keys.contains(&key) || self.keys.contains(&in_style)
    }
}

impl Document {
    /// All anchors on GitHub: first the headings, then the `id` and `name` attributes in HTML.
    pub fn anchors(&self) -> Vec<Anchor> {
        let mut anchors = vec![];
        let mut uses = HashMap::new();
        for (start, text) in self.heading_texts() {
            anchors.push(Anchor::new(number_repeats(slug(&text), &mut uses), start));
            if let Some(name) = custom_anchor(&text) {
                anchors.push(Anchor::new(name, start));
            }
        }

        for span in &self.html {
            for attribute in html::attributes(self.source(), span) {
                if !attribute.is_named(&["id", "name"]) {
                    continue;
                }
                let name = Syntax::Attribute.decode(self.slice(&attribute.value));
                // The slash of `<a name=x/>` is not meant as part of the name.
                anchors.push(Anchor::new(name.trim_end_matches('/'), span.start));
            }
        }
        anchors
    }

    /// The anchors of the page in a site, whose markdown has more ways to make one than GitHub's.
    pub fn site_anchors(&self, style: SlugStyle) -> SiteAnchors {
        let mut titles: Vec<String> = vec![];
        titles.extend(self.heading_texts().into_iter().map(|(_, text)| text));
        titles.extend(self.nested_titles());
        titles.extend(self.tab_titles());
        titles.extend(self.front_matter_value("title"));

        let mut keys: HashSet<String> = self.declared_ids().map(anchor_key).collect();
        let mut uses: HashMap<String, usize> = HashMap::new();
        for title in titles {
            keys.insert(anchor_key(&style.slug(&title)));
            let slug = anchor_key(&style.slug(without_site_markup(&title).trim()));
            let earlier = uses.entry(slug.clone()).or_default();
            // Python-Markdown numbers a heading that leaves no letters from the first one on.
            let number = *earlier + usize::from(slug.is_empty());
            *earlier += 1;
            if number > 0 {
                keys.extend(["-", "_", ""].map(|joiner| format!("{slug}{joiner}{number}")));
            }
            keys.insert(slug);
        }
        SiteAnchors { style, keys }
    }

    /// The headings in markdown and in HTML, in order, each with its offset.
    fn heading_texts(&self) -> Vec<(usize, String)> {
        let mut texts = vec![];
        for heading in &self.headings {
            texts.push((heading.range.start, heading.text.clone()));
        }
        for span in &self.html {
            texts.extend(html::headings(self.source(), span));
        }
        texts.sort_by_key(|(start, _)| *start);
        texts
    }

    /// Defined terms, and headings in a site's own blocks, which GitHub takes for code or HTML.
    fn nested_titles(&self) -> impl Iterator<Item = String> {
        let title = pattern!(r"(?m)^[ \t]*#{1,6}[ \t]*(.+)|^(.+)\n\s*: ");
        title
            .captures_iter(self.source())
            .filter_map(|found| found.get(1).or(found.get(2)))
            .filter(|title| !self.is_in_heading(title.start()))
            .map(|title| title.as_str().trim().to_owned())
    }

    /// Each `=== "Tab"`, alone and after the heading above it.
    fn tab_titles(&self) -> Vec<String> {
        let mut titles = vec![];
        for tab in pattern!(r#"(?m)^[ \t]*===[+!]* "(.+)""#).captures_iter(self.source()) {
            let above = self.headings_above(tab.get_match().start()).next();
            titles.extend(above.map(|heading| format!("{} {}", heading.text, &tab[1])));
            titles.push(tab[1].to_owned());
        }
        titles
    }

    fn is_in_heading(&self, offset: usize) -> bool {
        super::holding(&self.headings, offset, |heading| &heading.range).is_some()
    }

    /// The names in `{#id}`, `{: #id }`, `{/* #id */}`, `[#id]`, `(id)=` and `id="id"`.
    fn declared_ids(&self) -> impl Iterator<Item = &str> {
        let id = pattern!(
            r#"(?m)(?:\{[^{}#\n]*|\[)#([^\s{}\]\\]+)|^\(([^()\s]+)\)=|[\s:{](?:id|name)=["']?([^\s"'{}<>]+)"#
        );
        id.captures_iter(self.source())
            .filter_map(|found| found.iter().skip(1).flatten().next())
            .map(|name| name.as_str())
    }
}

/// A heading without its attributes in braces, its icons such as `:gear:`, and its tags.
fn without_site_markup(heading: &str) -> String {
    pattern!(r"\{[^{}]*\}\s*$|:[a-z0-9_+-]+:|<[^<>]*>|\]\([^()]*\)")
        .replace_all(heading, "")
        .into_owned()
}

/// GitHub tells equal headings apart as `usage`, `usage-1`, `usage-2`, and skips a name in use.
fn number_repeats(slug: String, uses: &mut HashMap<String, usize>) -> String {
    let mut name = slug.clone();
    while uses.contains_key(&name) {
        let count = uses.entry(slug.clone()).or_default();
        *count += 1;
        name = format!("{slug}-{count}");
    }
    uses.insert(name.clone(), 0);
    name
}

/// The name in a heading that ends with `{#name}`, which site generators read.
fn custom_anchor(heading: &str) -> Option<&str> {
    let (_, inside) = heading.strip_suffix('}')?.rsplit_once('{')?;
    let name = inside.trim_start_matches([':', ' ']).strip_prefix('#')?;
    name.split_whitespace().next()
}

/// Whether a link's fragment reaches an anchor.
pub fn same_anchor(fragment: &str, anchor: &str) -> bool {
    anchor_key(fragment) == anchor_key(anchor)
}

/// The form in which anchors are compared. GitHub ignores letter case, and people cannot see
/// whether an emoji left its variation selector or its joiner in the slug.
pub fn anchor_key(name: &str) -> String {
    const JOINER: char = '\u{200d}';

    let name = name.strip_prefix("user-content-").unwrap_or(name);
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.to_lowercase()
        .nfc()
        .filter(|&c| c != EMOJI_VARIATION_SELECTOR && c != JOINER)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::Text;

    fn names(source: &str) -> Vec<String> {
        let anchors = Document::parse(Text::new(source)).anchors();
        anchors.into_iter().map(|anchor| anchor.name).collect()
    }

    #[test]
    fn a_repeat_skips_a_number_that_a_heading_has_taken() {
        assert_eq!(
            names("# Tide\n# Tide 1\n<h2>Tide</h2>\n\n# Tide 1\n"),
            ["tide", "tide-1", "tide-2", "tide-1-1"]
        );
    }

    #[test]
    fn attributes_are_read_in_any_spelling() {
        let source =
            "<A NAME = 'a b'></A> <p data-id=\"no\" title=\"id=no\" ID=c> <!-- <a id=no> -->";
        assert_eq!(names(source), ["a b", "c"]);
    }
}
