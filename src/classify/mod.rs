//! Heuristics that classify names, headings and sentences. Every word list is here.

pub mod abbreviations;
pub mod addresses;
pub mod client_text;
pub mod code;
pub mod commands;
pub mod comments;
pub mod commits;
pub mod conventions;
pub mod decisions;
pub mod definitions;
pub mod descriptions;
pub mod file_names;
pub mod file_types;
pub mod folders;
pub mod genres;
pub mod headings;
mod opening;
pub mod placeholders;
pub mod prose;
pub mod records;
mod secret_text;
pub mod secrets;
pub mod sites;
pub mod statuses;
pub mod topics;
pub mod wording;
pub mod words;
