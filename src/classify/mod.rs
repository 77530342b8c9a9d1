//! What a name or a sentence is taken for. Every word list is here.

pub mod commits;
pub mod descriptions;
pub mod file_types;
pub mod headings;
mod kinds;
pub mod topics;
pub mod wording;

pub use file_types::{FileType, has_binary_extension, has_known_extension, is_source, languages};
pub use kinds::*;
