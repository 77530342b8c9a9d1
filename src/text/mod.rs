//! Text as it is stored, measured and shown.

mod display;
mod encoding;
mod lines;
pub mod paths;
mod words;

pub use display::{pad, truncate, truncate_start, visible, visible_line, width};
pub use encoding::{Text, Unreadable};
pub use lines::{Edit, LineIndex, apply_edits, line_around, span_in, trim_range};
pub use words::{
    age, ago, capitalised, count, date, fill, has_word, kebab, nearest, one_line, singular, size, thousands,
    today, truncate_words, unix_seconds,
};

pub type Span = std::ops::Range<usize>;
