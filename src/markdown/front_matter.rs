//! The YAML at the top of a document.

use super::Document;
use super::link::{Link, LinkKind};
use crate::base::text::{Span, pattern, span_in};
use crate::base::yaml;

/// Where a document's front matter is.
struct FrontMatter {
    /// Between the `---` lines.
    yaml: Span,
    /// Just past the closing line.
    end: usize,
}

/// The YAML between the fences at the top of a document.
pub fn front_matter(source: &str) -> Option<Span> {
    FrontMatter::find(source).map(|found| found.yaml)
}

/// Where the document starts after its front matter, or 0 if it has none.
pub fn body_start(source: &str) -> usize {
    FrontMatter::find(source).map_or(0, |found| found.end)
}

impl FrontMatter {
    /// pulldown-cmark's front matter option is not used, because it also matches two `---` lines
    /// in the middle of a document.
    fn find(source: &str) -> Option<Self> {
        let mut lines = source.split_inclusive('\n');
        let opening = lines.next()?;
        if opening.trim_end() != "---" {
            return None;
        }

        let mut yaml = opening.len()..opening.len();
        let closing = loop {
            let line = lines.next()?;
            if matches!(line.trim_end(), "---" | "...") {
                break line;
            }
            yaml.end += line.len();
        };
        if is_prose(&source[yaml.clone()]) {
            return None;
        }

        let end = yaml.end + closing.len();
        Some(Self { yaml, end })
    }
}

/// Whether the text between two `---` lines is prose and not YAML: it has no key, or starts with a
/// blank line.
fn is_prose(text: &str) -> bool {
    !text.is_empty() && (!text.contains(':') || text.starts_with(['\n', '\r']))
}

fn is_shaped_like_a_path(value: &str) -> bool {
    // The pattern takes a millisecond to compile, which most checks can do without.
    if !value.contains('.') || value.contains(' ') {
        return false;
    }
    let path = pattern!(
        r"^(?:\.\.?/[\p{L}0-9_./#-]+|[\p{L}0-9_./-]+\.[a-z][a-z0-9]{1,4}(?:#[\p{L}0-9_-]+)?)$"
    );
    path.is_match(value)
}

/// The markdown links in the front matter's values, and the values that are shaped like a path.
pub(super) fn links(source: &str, yaml: &Span) -> Vec<Link> {
    let mut links = vec![];
    let mut key = &source[yaml.start..yaml.start];
    for line in source[yaml.clone()].lines() {
        let mut value = line.trim().trim_start_matches("- ");
        if value.starts_with('#') {
            continue;
        }
        // The items of a list have the key above them.
        if let Some(pair) = value
            .split_once(": ")
            .or(value.strip_suffix(':').map(|key| (key, "")))
        {
            (key, value) = pair;
        }
        if !line.contains(['.', '(']) {
            continue;
        }
        let field = |url: &str, label: &str| Link {
            label: span_in(source, label),
            ..Link::plain(LinkKind::Field, source, span_in(source, url))
        };
        for found in pattern!(r#"\]\([^\s()<>"'\\]+\)"#).find_iter(line) {
            let url = &line[found.start() + "](".len()..found.end() - ")".len()];
            links.push(field(url, &url[..0]));
        }
        let list = value.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
        let items = list.map_or_else(|| vec![value], |list| list.split(',').collect());
        let items = items
            .into_iter()
            .map(|it| it.trim().trim_matches(['"', '\'']));
        links.extend(
            items
                .filter(|it| is_shaped_like_a_path(it))
                .map(|url| field(url, key)),
        );
    }
    links
}

impl Document {
    /// A top-level text value of the front matter. Invalid YAML has none.
    pub fn front_matter_value(&self, key: &str) -> Option<String> {
        let text = self.slice(self.front_matter.as_ref()?);
        if !text.contains(key) {
            return None;
        }
        let values: serde_yaml::Value = yaml::read(text).ok()?;
        values.get(key)?.as_str().map(str::to_owned)
    }
}
