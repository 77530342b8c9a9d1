//! The YAML at the top of a document.

use super::Document;
use crate::base::text::Span;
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

impl Document {
    /// A top-level text value of the front matter. Invalid YAML has none.
    pub fn front_matter_value(&self, key: &str) -> Option<String> {
        let text = self.slice(self.front_matter.as_ref()?);
        let values: serde_yaml::Value = yaml::read(text).ok()?;
        values.get(key)?.as_str().map(str::to_owned)
    }
}
