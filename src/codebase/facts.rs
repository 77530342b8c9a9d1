//! The facts parsed from one source file. These types are cached, so changing them needs a new `CACHE_VERSION`.

use serde::{Deserialize, Serialize};

use crate::classify::code::{has_generated_name, has_minified_name, is_generated_header};

/// The name under which a module's default export is imported.
pub const DEFAULT_EXPORT: &str = "default";

/// A larger source file is data or a bundle.
const MAX_BYTES: usize = 1 << 20;
/// A file whose average line is longer is minified.
const MINIFIED_LINE_BYTES: usize = 500;
/// A generated file says so within this many lines.
const HEADER_LINES: usize = 8;

#[derive(Debug, Default, Deserialize, Serialize)]
pub struct Facts {
    pub lines: usize,
    /// The public symbols, in the file's order.
    pub symbols: Vec<Symbol>,
    pub imports: Vec<Import>,
    pub trouble: Option<Trouble>,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Symbol {
    pub name: String,
    /// The first paragraph of its doc comment.
    pub doc: String,
}

#[derive(Debug, Default, Deserialize, Serialize)]
pub struct Import {
    /// As the language writes it: `../a`, `pkg.mod`, `crate::a::B`.
    pub source: String,
    pub names: Vec<ImportedName>,
    /// Whether the import is only for types, or runs inside a function. Such an import cannot cause a cycle.
    pub deferred: bool,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct ImportedName {
    /// The name in the module that exports it. Empty if the whole module is imported.
    pub name: String,
    /// The name in the importing file: `b` in `import { a as b }`.
    pub local: String,
}

/// Why a file's facts are missing, or may be incomplete.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub enum Trouble {
    Unreadable,
    Generated,
    Minified,
    TooLarge,
    Malformed,
}

impl Import {
    /// An import that lists no names and is not deferred.
    pub fn new(source: &str) -> Self {
        Self {
            source: source.to_owned(),
            ..Self::default()
        }
    }
}

impl ImportedName {
    pub fn new(name: &str, local: &str) -> Self {
        Self {
            name: name.to_owned(),
            local: local.to_owned(),
        }
    }

    pub fn whole_module(local: &str) -> Self {
        Self::new("", local)
    }

    /// Whether it is a whole module, or all of a module's names.
    pub fn is_everything(&self) -> bool {
        self.name.is_empty() || self.name == "*"
    }

    /// The name to display. For a default export, this is the local name.
    pub fn shown(&self) -> &str {
        if self.name == DEFAULT_EXPORT {
            &self.local
        } else {
            &self.name
        }
    }
}

impl Trouble {
    /// The rest of a sentence that starts with the file's path.
    pub fn description(self) -> &'static str {
        match self {
            Self::Unreadable => "cannot be read as text",
            Self::Generated => "is generated, and was not parsed",
            Self::Minified => "is minified, and was not parsed",
            Self::TooLarge => "is over 1 MiB, and was not parsed",
            Self::Malformed => "parses only in part",
        }
    }

    /// Detects a generated, minified or oversized file, without parsing it.
    pub fn of(path: &str, source: &str) -> Option<Self> {
        if has_generated_name(path) || is_generated_header(&header_comments(source)) {
            return Some(Self::Generated);
        }
        let average_line_bytes = source.len() / source.lines().count().max(1);
        if has_minified_name(path) || average_line_bytes > MINIFIED_LINE_BYTES {
            return Some(Self::Minified);
        }
        if source.len() > MAX_BYTES {
            return Some(Self::TooLarge);
        }
        None
    }
}

fn header_comments(source: &str) -> String {
    let header = source.lines().take(HEADER_LINES);
    header
        .filter(|line| line.starts_with(['/', '#']) || line.starts_with(" *"))
        .collect()
}
