//! Planners for documents that are generated from facts. Handwritten text is kept, and nothing is invented.

pub mod changelog;
mod descriptions;
mod dialects;
pub mod facts;
mod generated;
pub mod handover;
mod indexes;
mod item_list;
mod map;
mod outcome;
mod page;
pub mod scaffold;
pub mod subject;
pub mod template;

pub use descriptions::{is_only_names, own_words, quote_imports};
pub use dialects::{WRITABLE, file_name};
pub use generated::{Generated, Tally};
pub use indexes::{dialect_in_use, indexes};
pub use map::map;
