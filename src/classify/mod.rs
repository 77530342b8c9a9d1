//! What a name or a sentence is taken for. Every word list is here.

mod abbreviations;
pub mod client_text;
pub mod code;
pub mod comments;
pub mod commits;
pub mod descriptions;
pub mod file_names;
pub mod file_types;
mod folders;
pub mod genres;
pub mod headings;
mod placeholders;
pub mod prose;
mod secrets;
pub mod sites;
pub mod topics;
pub mod wording;
pub mod words;

pub use abbreviations::ends_with_abbreviation;
pub use file_names::{
    introduces_its_folder, is_boilerplate, is_folder_entry_point, is_imported_as, keeps_its_name,
};
pub use file_types::{FileType, has_binary_extension, has_known_extension, is_source, languages};
pub use folders::{is_foreign, is_output, is_own, is_test};
pub use placeholders::{is_example, is_placeholder};
pub use secrets::is_secret;
