//! The YAML at the top of a document.

use crate::base::text::Span;

/// The front matter, if any, and where the body starts. The parser's own option for this also takes
/// a pair of rules in the middle of a document.
pub fn split_front_matter(source: &str) -> (Option<Span>, usize) {
    let mut lines = source.split_inclusive('\n');
    let Some(opening) = lines.next().filter(|line| line.trim_end() == "---") else {
        return (None, 0);
    };
    let mut end = opening.len();
    for line in lines {
        if matches!(line.trim_end(), "---" | "...") {
            let yaml = &source[opening.len()..end];
            let is_yaml =
                yaml.is_empty() || (yaml.contains(':') && !yaml.starts_with(['\n', '\r']));
            return if is_yaml {
                (Some(opening.len()..end), end + line.len())
            } else {
                (None, 0)
            };
        }
        end += line.len();
    }
    (None, 0)
}
