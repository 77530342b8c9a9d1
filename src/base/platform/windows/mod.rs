//! Windows. `docs/install.md` lists the promises that are weaker here.

mod attributes;
mod files;
mod programs;
mod signals;
mod terminal;

pub use attributes::*;
pub use files::*;
pub use programs::*;
pub use signals::*;
pub use terminal::*;
