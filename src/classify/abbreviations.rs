//! Words whose full stop does not end a sentence.

const ABBREVIATIONS: &[&str] = &["e.g", "i.e", " vs"];

/// Whether a full stop after this text would only close an abbreviation.
pub fn ends_with_abbreviation(text: &str) -> bool {
    ABBREVIATIONS.iter().any(|short| text.ends_with(short))
}
