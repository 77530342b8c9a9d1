//! Java: its public types, its imports, and the files that they lead to.

use super::language::{Language, name_as_key, starts_with_name, top_level_symbols};
use super::project::Project;
use crate::base::paths;
use crate::classify::file_types;
use crate::codebase::facts::Import;
use crate::codebase::syntax::Expr;

pub static LANGUAGE: Language = Language {
    name: "java",
    file_types: &[file_types::JAVA],
    grammar: |_| tree_sitter_java::LANGUAGE.into(),
    code_in: None,
    symbols: |syntax| top_level_symbols(syntax, public_names),
    import_keywords: &["import"],
    imports,
    resolve,
    comes_from: starts_with_name,
    imported_item,
    submodule: |_, _| None,
    variable_key: name_as_key,
    load_order_matters: false,
    folder_is_namespace: false,
};

fn public_names(item: Expr<'_>) -> Vec<&str> {
    let modifiers = item.children().find(|child| child.kind() == "modifiers");
    let mut words = modifiers.map_or("", Expr::text).split_whitespace();
    let is_public = words.any(|word| word == "public");
    match item.name() {
        Some(name) if is_public => vec![name],
        _ => vec![],
    }
}

fn imports(declaration: Expr) -> Vec<Import> {
    match declaration.first_child() {
        Some(path) => vec![Import::new(path.text())],
        None => vec![],
    }
}

/// An import names a class, a member of a class, or a whole package.
fn resolve(project: &Project, _from: &str, source: &str) -> Option<String> {
    let path = source.replace('.', "/");
    let class = format!("{path}.java");
    let class_of_member = format!("{}.java", paths::parent(&path));
    [class, class_of_member, path]
        .iter()
        .find_map(|tail| project.snapshot.tree.ending_with(tail).next())
}

/// The class that a file is named after. A package's folder gives none.
fn imported_item(_source: &str, module: &str) -> Option<String> {
    paths::extension(module).map(|_| paths::stem(module).to_owned())
}
