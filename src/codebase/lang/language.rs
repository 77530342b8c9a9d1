//! What the file of a language fills in, and the helpers that several languages use for it.

use super::project::Project;
use crate::base::paths;
use crate::classify::file_types::FileType;
use crate::codebase::facts::{Import, Symbol};
use crate::codebase::syntax::{Expr, Syntax};

/// In its functions, `source` is what an import names, as it is written: `../a`, `pkg.mod`, `crate::a::B`.
pub struct Language {
    /// Tells it from the others.
    pub name: &'static str,
    pub file_types: &'static [FileType],
    pub grammar: fn(path: &str) -> tree_sitter::Language,
    /// What a file offers to others, in the file's order.
    pub symbols: fn(&Syntax) -> Vec<Symbol>,
    /// Every import has one of these words.
    pub import_keywords: &'static [&'static str],
    /// What is imported by a node that holds one of the keywords, if anything.
    pub imports: fn(Expr) -> Vec<Import>,
    /// The file or folder of the project that an import in the file `from` leads to.
    pub resolve: fn(&Project, from: &str, source: &str) -> Option<String>,
    /// Whether an import comes from a dependency that a manifest declares.
    pub comes_from: fn(source: &str, dependency: &str) -> bool,
    /// What is imported from the file `module`, where `source` itself names it.
    pub imported_item: fn(source: &str, module: &str) -> Option<String>,
    /// The source that would import `name`, where a name taken from a package can be a module.
    pub submodule: fn(package: &str, name: &str) -> Option<String>,
    /// Tells a variable from the others of its file, for following a router.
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

/// A `variable_key` that takes all variables of one name in a file for the same.
pub fn name_as_key(variable: Expr) -> String {
    variable.text().to_owned()
}
