//! Go: its exported names, its imports, and the folders that they lead to.

use super::language::{Language, is_path_in, top_level_symbols};
use super::project::Project;
use crate::base::paths;
use crate::classify::file_types;
use crate::codebase::facts::{Import, ImportedName};
use crate::codebase::manifest::go_mod;
use crate::codebase::syntax::{Expr, parameter_key};

pub static LANGUAGE: Language = Language {
    name: "go",
    file_types: &[file_types::GO],
    grammar: |_| tree_sitter_go::LANGUAGE.into(),
    code_in: None,
    symbols: |syntax| top_level_symbols(syntax, exported_names),
    import_keywords: &["import"],
    imports: |declaration| declaration.descendants().filter_map(import).collect(),
    resolve,
    comes_from: is_path_in,
    imported_item: |_, _| None,
    submodule: |_, _| None,
    variable_key,
    load_order_matters: false,
    folder_is_namespace: true,
};

fn exported_names(item: Expr<'_>) -> Vec<&str> {
    let definitions = match item.kind() {
        "function_declaration" => vec![item],
        "type_declaration" | "const_declaration" | "var_declaration" => specs(item),
        _ => vec![],
    };
    let names = definitions.into_iter().filter_map(Expr::name);
    names
        .filter(|name| name.starts_with(char::is_uppercase))
        .collect()
}

/// The items of a declaration: one in `var a int`, and several in `var ( … )`.
fn specs(declaration: Expr) -> Vec<Expr> {
    let mut specs = vec![];
    for child in declaration.children() {
        if child.kind() == "var_spec_list" {
            specs.extend(child.children());
        } else {
            specs.push(child);
        }
    }
    specs
}

fn import(spec: Expr) -> Option<Import> {
    let path = spec.field("path")?.literal()?;
    let local = spec.name().unwrap_or(paths::name(path));
    Some(Import {
        names: vec![ImportedName::whole_module(local)],
        ..Import::new(path)
    })
}

fn resolve(project: &Project, _from: &str, source: &str) -> Option<String> {
    for module in project.packages.with_manifest(go_mod::FILE_NAME) {
        if !module.name.is_empty()
            && let Some(inside) = paths::within(source, &module.name)
        {
            let folder = paths::join(module.folder(), inside);
            if project.snapshot.tree.was_entered(&folder) {
                return Some(folder);
            }
        }
    }
    None
}

/// Qualifies a name with its function: `Register#0` is a parameter, and `main/r` is a variable.
fn variable_key(variable: Expr) -> String {
    let name = variable.text();
    let mut outermost = None;
    for function in variable.ancestors() {
        let Some(parameters) = function.field("parameters") else {
            continue;
        };
        if let Some(position) = parameters
            .children()
            .position(|parameter| parameter.name() == Some(name))
        {
            return parameter_key(&function_key(function), position);
        }
        outermost = Some(function);
    }
    let scope = outermost.map(function_key).unwrap_or_default();
    format!("{scope}/{name}")
}

fn function_key(function: Expr) -> String {
    match function.name() {
        Some(name) => name.to_owned(),
        None => function.position_key(),
    }
}
