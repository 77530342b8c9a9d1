//! Writing a project's indexes and its feature map from facts. What a person wrote stays, and nothing is invented.

pub mod changelog;
mod dialects;
pub mod facts;
mod generated;
pub mod handover;
mod indexes;
mod map;
mod outcome;
mod page;
pub mod scaffold;
pub mod subject;
pub mod template;
mod descriptions;

pub use dialects::{WRITABLE, file_name};
pub use generated::{Generated, Tally};
pub use indexes::{dialect_in_use, indexes};
pub use map::map;
pub use descriptions::{is_only_names, own_words};
