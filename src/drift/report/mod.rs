//! The result of a check, and each format that `check` prints it in.

mod github;
mod json;
mod line_hashes;
mod model;
mod sarif;
mod text;
mod wording;

pub use github::github;
pub use json::json;
pub use model::Report;
pub use sarif::sarif;
pub use text::{summary, text};
