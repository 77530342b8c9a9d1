//! Vue and Svelte files, of which the scripts are read.

use super::javascript;
use super::language::Language;
use crate::base::text::{Span, pattern};
use crate::classify::file_types;

pub static LANGUAGE: Language = Language {
    name: "components",
    file_types: &[file_types::VUE, file_types::SVELTE],
    grammar: |_| tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into(),
    code_in: Some(scripts),
    // What a script exports are the component's properties.
    symbols: |_| vec![],
    load_order_matters: false,
    ..javascript::LANGUAGE
};

fn scripts(source: &str) -> Vec<Span> {
    let script = pattern!(r#"(?ms)^\s*<script\b(?:"[^"]*"|'[^']*'|[^>])*>(.*?)</script>"#);
    script
        .captures_iter(source)
        .filter_map(|found| Some(found.get(1)?.range()))
        .collect()
}
