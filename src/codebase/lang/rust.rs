//! Rust: its public items, its `use` paths, and the modules that they lead to.

use super::language::{Language, name_as_key, starts_with_name, top_level_symbols};
use super::project::Project;
use crate::base::paths;
use crate::classify::file_types;
use crate::codebase::facts::Import;
use crate::codebase::manifest::cargo;
use crate::codebase::syntax::Expr;

pub static LANGUAGE: Language = Language {
    name: "rust",
    file_types: &[file_types::RUST],
    grammar: |_| tree_sitter_rust::LANGUAGE.into(),
    code_in: None,
    symbols: |syntax| top_level_symbols(syntax, public_names),
    import_keywords: &["use", "crate", "super"],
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
    let visibility = item.first_child().map(Expr::text);
    let is_public = matches!(visibility, Some("pub" | "pub(crate)"));
    match item.name() {
        Some(name) if is_public && item.kind() != "mod_item" => vec![name],
        _ => vec![],
    }
}

fn imports(node: Expr) -> Vec<Import> {
    // An inline module is nearly always the file's tests, and its `super` is the file itself.
    // A `crate` or `super` inside a `use` is read with that `use`.
    let is_skipped = node
        .ancestors()
        .any(|above| matches!(above.kind(), "mod_item" | "use_declaration"));
    if is_skipped {
        return vec![];
    }
    if node.kind() == "use_declaration" {
        let paths = node.field("argument").map(use_paths).unwrap_or_default();
        return paths
            .iter()
            .map(|path| Import::new(path.trim_end_matches("::self")))
            .collect();
    }

    // The node starts a path in the code, such as `crate::a::b()`.
    let steps = node
        .and_ancestors()
        .take_while(|path| path.kind().starts_with("scoped_"));
    match steps.last() {
        Some(whole_path) => vec![Import::new(whole_path.text())],
        None => vec![],
    }
}

/// Expands `a::{b, c as d}` into `a::b` and `a::c`.
fn use_paths(tree: Expr) -> Vec<String> {
    match (tree.kind(), tree.field("path"), tree.field("list")) {
        ("use_list", ..) => tree.children().flat_map(use_paths).collect(),
        (_, Some(start), Some(list)) => {
            let start = start.text();
            use_paths(list)
                .iter()
                .map(|rest| format!("{start}::{rest}"))
                .collect()
        }
        ("use_as_clause", Some(path), _) => vec![path.text().to_owned()],
        _ => vec![tree.text().trim_end_matches("::*").to_owned()],
    }
}

/// Follows the steps of a path for as long as they are modules.
fn resolve(project: &Project, from: &str, source: &str) -> Option<String> {
    let (first, rest) = source.split_once("::").unwrap_or((source, ""));
    let mut module = first_module(project, from, first)?;
    for step in rest.split("::") {
        let next = match step {
            "super" => paths::parent(&module).to_owned(),
            _ => paths::join(&module, step),
        };
        if module_file(project, &next).is_none() {
            break;
        }
        module = next;
    }
    module_file(project, &module)
}

/// The module that the first step of a path names, as a path without an extension.
fn first_module(project: &Project, from: &str, step: &str) -> Option<String> {
    let own = match paths::stem(from) {
        "mod" | "lib" | "main" => paths::parent(from),
        _ => from.strip_suffix(".rs")?,
    };
    let package = match step {
        "self" => return Some(own.to_owned()),
        "super" => return Some(paths::parent(own).to_owned()),
        "crate" => return crate_root(project, from),
        _ => {
            let child = paths::join(own, step);
            if module_file(project, &child).is_some() {
                return Some(child);
            }
            let mut crates = project.packages.with_manifest(cargo::FILE_NAME);
            crates.find(|package| package.name.replace('-', "_") == step)?
        }
    };
    Some(paths::join(package.folder(), "src"))
}

/// The nearest folder with a `lib.rs` or a `main.rs`, since a manifest may put those anywhere.
fn crate_root(project: &Project, from: &str) -> Option<String> {
    let package = project
        .packages
        .around(from)
        .find(|package| package.is(cargo::FILE_NAME))?;
    let mut inside = paths::ancestors(paths::parent(from))
        .take_while(|it| paths::within(it, package.folder()).is_some());
    let has_root = |folder: &&str| {
        ["lib.rs", "main.rs"]
            .iter()
            .any(|name| project.has_file(&paths::join(folder, name)))
    };
    Some(
        inside
            .find(has_root)
            .map_or(paths::join(package.folder(), "src"), str::to_owned),
    )
}

fn module_file(project: &Project, module: &str) -> Option<String> {
    project.first_file([
        format!("{module}.rs"),
        format!("{module}/mod.rs"),
        format!("{module}/lib.rs"),
        format!("{module}/main.rs"),
    ])
}

/// The segment after the module's name: `B` in `crate::a::B`, if `module` is `a.rs`.
fn imported_item(source: &str, module: &str) -> Option<String> {
    let module_name = match paths::stem(module) {
        "mod" => paths::name(paths::parent(module)),
        stem => stem,
    };
    let steps: Vec<&str> = source
        .split([':', '.'])
        .filter(|step| !step.is_empty())
        .collect();
    let module_steps = [module_name, "crate", "super", "self"];

    // If none of these is in the path, its first segment is the name of a crate.
    let module_index = steps
        .iter()
        .rposition(|step| module_steps.contains(step))
        .unwrap_or(0);
    let item = steps.get(module_index + 1)?;
    Some(item.to_string())
}
