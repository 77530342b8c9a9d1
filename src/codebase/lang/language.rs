//! The description that each language's module provides, and the helpers that they share.

use super::project::Project;
use crate::base::paths;
use crate::base::text::Span;
use crate::classify::file_types::FileType;
use crate::codebase::facts::{Import, Symbol};
use crate::codebase::syntax::{Expr, Syntax};

/// In these functions, `source` is the imported path as it is written: `../a`, `pkg.mod`, `crate::a::B`.
pub struct Language {
    /// A unique name for the language.
    pub name: &'static str,
    pub file_types: &'static [FileType],
    pub grammar: fn(path: &str) -> tree_sitter::Language,
    /// The parts of a file that are in the language, if not all of it is.
    pub code_in: Option<fn(source: &str) -> Vec<Span>>,
    /// A file's public symbols, in the file's order.
    pub symbols: fn(&Syntax) -> Vec<Symbol>,
    /// Every import has one of these words.
    pub import_keywords: &'static [&'static str],
    /// The imports of a node that contains one of `import_keywords`.
    pub imports: fn(Expr) -> Vec<Import>,
    /// The file or folder of the project that an import in the file `from` leads to.
    pub resolve: fn(&Project, from: &str, source: &str) -> Option<String>,
    /// Whether an import comes from a dependency that a manifest declares.
    pub comes_from: fn(source: &str, dependency: &str) -> bool,
    /// The item that `source` itself names in the file `module`: `B` for `crate::a::B`.
    pub imported_item: fn(source: &str, module: &str) -> Option<String>,
    /// The `source` that `name` would have as a submodule: `a.b` for `from a import b`.
    pub submodule: fn(package: &str, name: &str) -> Option<String>,
    /// A key that identifies a variable within its file, used to track routers.
    pub variable_key: fn(Expr) -> String,
    /// Whether files that import each other in a cycle can fail to load.
    pub load_order_matters: bool,
    /// Whether the files of a folder share their names, so that an import leads to the folder.
    pub folder_is_namespace: bool,
}

impl Language {
    pub fn matches(&self, path: &str) -> bool {
        self.file_types
            .iter()
            .any(|file_type| file_type.matches(path))
    }
}

/// The symbols of a file, given the public names that one of its top-level items defines.
pub fn top_level_symbols(syntax: &Syntax, public_names: fn(Expr<'_>) -> Vec<&str>) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = vec![];
    for item in syntax.root().children() {
        for name in public_names(item) {
            let is_overload = symbols.last().is_some_and(|last| last.name == name);
            if !is_overload {
                symbols.push(Symbol {
                    name: name.to_owned(),
                    doc: item.undecorated().doc(),
                });
            }
        }
    }
    symbols
}

/// A `comes_from` for sources that are paths, as `lodash/fp` is.
pub fn is_path_in(source: &str, dependency: &str) -> bool {
    paths::within(source, dependency).is_some()
}

/// A `comes_from` for sources whose first step is the dependency, in any case and with `_` for `-`.
pub fn starts_with_name(source: &str, dependency: &str) -> bool {
    let first_step = source.split(['.', ':']).next().unwrap_or_default();
    first_step.len() == dependency.len()
        && first_step
            .replace('_', "-")
            .eq_ignore_ascii_case(&dependency.replace('_', "-"))
}

/// A `variable_key` that treats all variables with the same name in a file as one.
pub fn name_as_key(variable: Expr) -> String {
    variable.text().to_owned()
}
