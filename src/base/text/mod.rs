//! Text as it is stored, measured and shown.

mod detect;
mod display;
mod edit;
mod encoding;
mod identifiers;
mod line_ends;
mod lines;
mod numbers;
mod time;
mod words;

pub use display::{pad, truncate, truncate_start, visible, visible_line, width};
pub use edit::{Edit, apply_edits};
pub use encoding::{Text, Unreadable};
pub use identifiers::{identifier_key, identifiers, is_compound};
pub use line_ends::keep_line_ends;
pub use lines::{LineIndex, line_around, lines, next_line_start, span_in, trim_range};
pub use numbers::{count, size, thousands};
pub use time::{age, ago, date, today, unix_seconds};
pub use words::{capitalised, closest_match, fill, kebab, one_line, singular, truncate_words};

/// A range of bytes in a text.
pub type Span = std::ops::Range<usize>;

/// An invisible character that follows many emoji.
pub const EMOJI_VARIATION_SELECTOR: char = '\u{fe0f}';

/// A constant regex that is compiled when first used.
macro_rules! pattern {
    ($source:expr) => {{
        static COMPILED: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| {
            regex::Regex::new($source).expect("a constant pattern is valid")
        });
        &*COMPILED
    }};
}

pub(crate) use pattern;
