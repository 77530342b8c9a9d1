//! A document's names of code, sorted by whether the project has them.

use crate::base::text::Span;
use crate::codebase::Codebase;
use crate::markdown::Document;
use crate::snapshot::Layer;
use crate::snapshot::claims::{Symbol, symbols};
use crate::snapshot::genre::Genre;

#[derive(Default)]
pub struct CodeNames {
    pub present: Vec<Span>,
    /// Most of these were never the project's.
    pub absent: Vec<Symbol>,
}

impl CodeNames {
    /// Empty where names are not judged: in a task, a record or a template, and without the whole history.
    pub fn of(codebase: &Codebase, doc: &Document, genre: Genre) -> Self {
        let mut names = Self::default();
        let snapshot = &codebase.snapshot;
        if matches!(genre, Genre::Historical | Genre::Template) || snapshot.layer != Layer::Project
        {
            return names;
        }
        let symbols = symbols(doc);
        if symbols.is_empty() {
            return names;
        }
        let history = snapshot.history();
        if history.is_none_or(|history| history.is_shallow() || history.is_partial()) {
            return names;
        }
        for symbol in symbols {
            if is_present(codebase, doc.slice(&symbol.span)) {
                names.present.push(symbol.span);
            } else {
                names.absent.push(symbol);
            }
        }
        names
    }
}

/// Whether the project has a name, or one that a library would make it from.
fn is_present(codebase: &Codebase, name: &str) -> bool {
    let has = |name: &str| codebase.has_name(name);
    // `KILN_MAX_CONE` may be a prefix and a field, and `--no-cool` the opposite of `--cool`.
    let is_variable = !name.contains(char::is_lowercase);
    let without_prefix = name.split_once('_').map(|(_, rest)| rest);
    has(name)
        || name.strip_prefix("--no-").is_some_and(has)
        || (is_variable && without_prefix.is_some_and(|rest| rest.contains('_') && has(rest)))
}
