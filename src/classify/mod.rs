//! What a name or a sentence is taken for. Every word list is here.

pub mod commits;
pub mod descriptions;
mod file_names;
pub mod file_types;
mod folders;
pub mod headings;
mod placeholders;
mod secrets;
pub mod topics;
pub mod wording;

pub use file_names::{is_barrel, is_boilerplate, keeps_its_name};
pub use file_types::{FileType, has_binary_extension, has_known_extension, is_source, languages};
pub use folders::{is_foreign, is_output, is_own, is_test};
pub use placeholders::{is_example, is_placeholder};
pub use secrets::is_secret;
