//! Finding whole words in a text.

/// Which characters are part of a word, besides letters and digits.
#[derive(Clone, Copy)]
pub enum Joiners {
    /// `user_auth.rs` is three words.
    None,
    /// `user_auth.rs` is two words.
    Underscore,
    /// `_`, `/` and `.`, so that `src/user_auth.rs` is one word.
    Path,
}

impl Joiners {
    fn is_word_character(self, c: char) -> bool {
        let joins = match self {
            Self::None => false,
            Self::Underscore => c == '_',
            Self::Path => matches!(c, '_' | '/' | '.'),
        };
        joins || c.is_alphanumeric()
    }
}

/// Whether `text` has a word or a phrase as a whole, and not as part of a longer word. Letter case counts.
pub fn has_word(text: &str, word: &str, joiners: Joiners) -> bool {
    // Most texts lack the word, and `contains` is the fastest way to see that.
    if !text.contains(word) {
        return false;
    }
    let is_word_character = |c| joiners.is_word_character(c);
    memchr::memmem::find_iter(text.as_bytes(), word).any(|at| {
        let (Some(before), Some(after)) = (text.get(..at), text.get(at + word.len()..)) else {
            return false;
        };
        !before.ends_with(is_word_character) && !after.starts_with(is_word_character)
    })
}

/// Whether `text` has one of these lower-case words, in any letter case.
pub(super) fn has_any_word(text: &str, words: &[&str], joiners: Joiners) -> bool {
    let lower = text.to_lowercase();
    words.iter().any(|word| has_word(&lower, word, joiners))
}

/// The runs of letters and digits in a text.
pub(super) fn words_of(text: &str) -> Vec<&str> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).collect()
}
