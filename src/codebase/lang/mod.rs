//! The table of the languages that are parsed. Each has its own module here.

pub mod language;
pub mod project;

mod components;
pub mod go;
pub mod java;
pub mod javascript;
pub mod python;
pub mod rust;

use language::Language;

pub static LANGUAGES: &[&Language] = &[
    &rust::LANGUAGE,
    &python::LANGUAGE,
    &javascript::LANGUAGE,
    &components::LANGUAGE,
    &go::LANGUAGE,
    &java::LANGUAGE,
];

/// The language of a file, if it is one that we parse.
pub fn of(path: &str) -> Option<&'static Language> {
    LANGUAGES
        .iter()
        .copied()
        .find(|language| language.matches(path))
}
