//! How GitHub and site generators turn a heading into an anchor.

use unicode_normalization::UnicodeNormalization;

use crate::base::text::pattern;

/// One way to make an anchor of a heading. The examples are for `Café & v1.2`.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum SlugStyle {
    /// `café--v12`
    GitHub,
    /// `café-v12`
    Collapsed,
    /// `cafe-v12`, as Python-Markdown writes it.
    Ascii,
    /// `cafe-v1-2`, as VitePress writes it.
    Dashed,
    /// Only letters and digits are compared. It stands for a style that we cannot know.
    Letters,
}

impl SlugStyle {
    pub const COUNT: usize = 5;

    pub fn slug(self, heading: &str) -> String {
        match self {
            Self::GitHub => slug(heading),
            Self::Collapsed => collapse(&slug(heading)),
            Self::Ascii => {
                let ascii: String = heading.nfkd().filter(char::is_ascii).collect();
                collapse(&slug(&ascii))
            }
            Self::Dashed => {
                let plain = without_accents(heading).to_lowercase();
                collapse(&pattern!(r"[\s[:punct:]“”‘’]").replace_all(&plain, "-"))
            }
            Self::Letters => {
                let mut letters = without_accents(heading).to_lowercase();
                letters.retain(char::is_alphanumeric);
                letters
            }
        }
    }
}

/// The anchor that GitHub makes of a heading.
pub fn slug(heading: &str) -> String {
    let lower = heading.to_lowercase();
    if lower.is_ascii() {
        let is_kept = |c: &char| c.is_ascii_alphanumeric() || matches!(c, ' ' | '-' | '_');
        let kept: String = lower.chars().filter(is_kept).collect();
        return kept.replace(' ', "-");
    }
    // GitHub's table is that of Unicode 13, and drops what came later.
    pattern!(r"[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc} -]|\P{Age=13.0}")
        .replace_all(&lower, "")
        .replace(' ', "-")
}

/// One hyphen for each run of them, and none at either end.
fn collapse(slug: &str) -> String {
    let words: Vec<&str> = slug.split('-').filter(|word| !word.is_empty()).collect();
    words.join("-")
}

fn without_accents(text: &str) -> String {
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    text.nfkd().filter(|c| !is_accent(c)).nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_style_spells_a_heading_in_its_own_way() {
        for (style, expected) in [
            (SlugStyle::GitHub, "café--v12"),
            (SlugStyle::Collapsed, "café-v12"),
            (SlugStyle::Ascii, "cafe-v12"),
            (SlugStyle::Dashed, "cafe-v1-2"),
            (SlugStyle::Letters, "cafev12"),
        ] {
            assert_eq!(style.slug("Café & v1.2"), expected);
        }
    }

    #[test]
    fn github_keeps_letters_marks_digits_and_connectors() {
        for (heading, expected) in [
            ("m² ½ ①", "m--"),
            ("Ⅳ ٣ Ⓐ", "ⅳ-٣-ⓐ"),
            ("a‿b–c\u{a0}d", "a‿bcd"),
            ("⚓ हिन्दी", "-हिन्दी"),
        ] {
            assert_eq!(slug(heading), expected);
        }
    }
}
