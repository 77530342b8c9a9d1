//! Linux and macOS.

mod attributes;
mod files;
mod programs;
mod signals;

pub use attributes::*;
pub use files::*;
pub use programs::*;
pub use signals::*;
