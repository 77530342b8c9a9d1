//! What a document says about itself at its top: its title, and fields such as a status or a date.

use crate::markdown::{Document, body_start};

/// How much of the text after the front matter counts as the opening.
const MAX_BYTES: usize = 800;
/// The opening ends at the first section, unless that has one of these titles.
const FIELD_HEADINGS: [&str; 4] = ["status", "date", "metadata", "statut"];
/// What may stand around a field's name.
const MARKUP: [char; 8] = [' ', '*', '_', '-', '>', '#', '|', '`'];

/// All in lower case.
pub struct Opening {
    /// Empty if there is none.
    pub title: String,
    front_matter: String,
    /// From the front matter to the first section.
    pub text: String,
}

impl Opening {
    pub fn of(doc: &Document) -> Self {
        let source = doc.source();
        let start = body_start(source);
        let mut end = source.floor_char_boundary(start + MAX_BYTES);
        let mut sections = doc.headings.iter().skip(1);
        if let Some(section) = sections.find(|heading| !is_field_heading(&heading.text)) {
            end = end.min(section.range.start);
        }

        let front_matter = source[..start].to_lowercase();
        let title = match doc.headings.first() {
            Some(heading) if heading.level == 1 => heading.text.to_lowercase(),
            _ => value_of(&front_matter, "title")
                .unwrap_or_default()
                .to_owned(),
        };
        let code = doc.code_blocks.first().map(|block| block.range.start);
        let end = end.min(code.unwrap_or(end)).max(start);
        Self {
            title,
            front_matter,
            text: source[start..end].to_lowercase(),
        }
    }

    pub fn has_front_matter_key(&self, key: &str) -> bool {
        self.in_front_matter(key).is_some()
    }

    pub fn in_front_matter(&self, key: &str) -> Option<&str> {
        value_of(&self.front_matter, key)
    }

    /// The value of `**Name:** value`, of the row `| Name | value |`, or of a section of that name.
    pub fn in_text(&self, name: &str) -> Option<&str> {
        if !self.text.contains(name) {
            return None;
        }
        let mut lines = self.text.lines().filter(|line| !line.trim().is_empty());
        while let Some(line) = lines.next() {
            let Some(rest) = line.trim_start_matches(MARKUP).strip_prefix(name) else {
                continue;
            };
            let rest = rest.trim_start_matches([' ', '*', '_']).trim_end();
            if matches!(rest, "" | ":") {
                return lines.next();
            }
            if let Some(value) = rest.strip_prefix([':', '|', '：']) {
                return Some(value);
            }
        }
        None
    }
}

fn is_field_heading(heading: &str) -> bool {
    let name = heading.split(':').next().unwrap_or(heading);
    FIELD_HEADINGS
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known))
}

/// A top-level value, read by line: parsing every page's YAML would slow a check down.
fn value_of<'a>(front_matter: &'a str, key: &str) -> Option<&'a str> {
    let mut lines = front_matter.lines();
    let value = lines.find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
    Some(value.trim().trim_matches(['"', '\'']))
}

#[cfg(test)]
pub(super) fn parsed(text: &str) -> Document {
    Document::parse(crate::base::text::Text::decode(text.as_bytes()).expect("plain text"))
}
