//! Helpers that every other module uses. Nothing here knows of markdown, git or a project.

pub mod cache;
pub mod disk_paths;
pub mod error;
pub mod file_note;
#[cfg(test)]
pub mod generated;
pub mod hash;
pub mod inputs;
pub mod json;
pub mod logger;
pub mod paths;
pub mod platform;
pub mod program;
pub mod progress;
pub mod stamp;
pub mod stdout;
pub mod stored;
pub mod text;
pub mod threads;
pub mod version;
pub mod yaml;
