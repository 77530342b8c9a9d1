//! Text as it is stored, measured and shown.

mod display;
mod encoding;
mod lines;
mod words;

pub use display::{pad, truncate, truncate_start, visible, visible_line, width};
pub use encoding::{Text, Unreadable};
pub use lines::{Edit, LineIndex, apply_edits, line_around, span_in, trim_range};
pub use words::{
    age, ago, capitalised, count, date, fill, has_word, kebab, nearest, one_line, says, singular,
    size, thousands, today, truncate_words, unix_seconds,
};

pub type Span = std::ops::Range<usize>;

/// A pattern that is compiled when first used.
macro_rules! pattern {
    ($source:expr) => {{
        static COMPILED: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| {
            regex::Regex::new($source).expect("a constant pattern is valid")
        });
        &*COMPILED
    }};
}

pub(crate) use pattern;
