//! What a name or a sentence is taken for. Every word list is here.

mod kinds;
pub mod wording;

pub use kinds::*;
