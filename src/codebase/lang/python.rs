//! Python: its public names, its imports, and the modules that they lead to.

use super::language::{Language, name_as_key, starts_with_name, top_level_symbols};
use super::project::{Project, Root, Roots};
use crate::base::paths;
use crate::classify::file_types;
use crate::codebase::facts::{Import, ImportedName, Symbol};
use crate::codebase::syntax::{Expr, Syntax};

pub static LANGUAGE: Language = Language {
    name: "python",
    file_types: &[file_types::PYTHON],
    grammar: |_| tree_sitter_python::LANGUAGE.into(),
    code_in: None,
    symbols,
    import_keywords: &["import"],
    imports,
    resolve,
    comes_from: starts_with_name,
    imported_item: |_, _| None,
    submodule: |package, name| Some(submodule(package, name)),
    variable_key: name_as_key,
    load_order_matters: true,
    folder_is_namespace: false,
};

/// A shorter name in capitals is a type variable, such as `T`.
const MIN_CONSTANT_LENGTH: usize = 3;

fn symbols(syntax: &Syntax) -> Vec<Symbol> {
    let mut symbols = top_level_symbols(syntax, public_names);
    if let Some(listed) = names_in_all(syntax) {
        symbols.retain(|symbol| listed.contains(&symbol.name.as_str()));
    }
    symbols
}

fn public_names(item: Expr<'_>) -> Vec<&str> {
    let name = match item.kind() {
        "function_definition" | "class_definition" | "decorated_definition" => {
            item.undecorated().name()
        }
        _ => constant_name(item),
    };
    match name {
        Some(name) if !name.starts_with('_') => vec![name],
        _ => vec![],
    }
}

fn constant_name(statement: Expr<'_>) -> Option<&str> {
    let assignment = statement.first_child()?.of_kind("assignment")?;
    let name = assignment.field("left")?.text();
    let is_in_capitals = name
        .chars()
        .all(|c| matches!(c, 'A'..='Z' | '0'..='9' | '_'));
    if !is_in_capitals || name.len() < MIN_CONSTANT_LENGTH {
        return None;
    }
    Some(name)
}

/// The names in `__all__`, when it is one plain list.
fn names_in_all<'a>(syntax: &'a Syntax) -> Option<Vec<&'a str>> {
    let mut mentions = syntax.occurrences("__all__");
    let only = mentions.next()?;
    if mentions.next().is_some() {
        return None;
    }
    let list = only.parent()?.field("right")?;
    if !matches!(list.kind(), "list" | "tuple") {
        return None;
    }
    list.children().map(Expr::literal).collect()
}

fn imports(statement: Expr) -> Vec<Import> {
    let deferred = statement.ancestors().any(is_skipped_while_loading);
    let module = statement.field("module_name");
    let names = statement
        .children()
        .filter(|child| Some(*child) != module)
        .map(imported_name);

    if statement.kind() == "import_statement" {
        let whole_module = |imported: ImportedName| Import {
            source: imported.name,
            names: vec![ImportedName::whole_module(&imported.local)],
            deferred,
        };
        return names.map(whole_module).collect();
    }
    let Some(module) = module else {
        return vec![];
    };
    vec![Import {
        source: module.text().to_owned(),
        names: names.collect(),
        deferred,
    }]
}

/// Reads `a`, or `a as b`.
fn imported_name(node: Expr) -> ImportedName {
    let name = node.name().unwrap_or(node.text());
    let local = node.field("alias").map_or(name, Expr::text);
    ImportedName::new(name, local)
}

/// Whether the code in a block does not run when its module is imported.
fn is_skipped_while_loading(block: Expr) -> bool {
    if block.kind() == "function_definition" {
        return true;
    }
    let Some(condition) = block.field("condition") else {
        return false;
    };
    condition.text().ends_with("TYPE_CHECKING") || condition.text().starts_with("__name__")
}

fn submodule(package: &str, name: &str) -> String {
    let dot = if package.ends_with('.') { "" } else { "." };
    format!("{package}{dot}{name}")
}

fn resolve(project: &Project, from: &str, source: &str) -> Option<String> {
    let module = source.trim_start_matches('.');
    let path = module.replace('.', "/");
    let mut folders_above = paths::ancestors(paths::parent(from));

    // One dot is the file's own folder, and each further dot is a folder up.
    let dots = source.len() - module.len();
    if dots > 0 {
        return file_below(project, folders_above.nth(dots - 1)?, &path);
    }

    for folder in folders_above.filter(|folder| !is_package(project, folder)) {
        let found = file_below(project, folder, &path)
            .or_else(|| file_below(project, &paths::join(folder, "src"), &path));
        if found.is_some() {
            return found;
        }
    }
    let root = installed_root(project, module.split('.').next()?)?;
    file_below(project, root, &path)
}

fn file_below(project: &Project, root: &str, module_path: &str) -> Option<String> {
    let path = paths::join(root, module_path);
    project.first_file([format!("{path}.py"), paths::join(&path, "__init__.py")])
}

fn is_package(project: &Project, folder: &str) -> bool {
    let marker = paths::join(folder, "__init__.py");
    project.snapshot.tree.node(&marker).is_some()
}

/// The folder that holds a top-level package elsewhere in the project. The package must be the only one of
/// its name and lie beside a manifest, so that some folder's `tests` or `utils` is not taken for it.
fn installed_root<'a>(project: &'a Project, name: &str) -> Option<&'a str> {
    let [only] = project.roots(name, top_level_packages) else {
        return None;
    };
    for package in &project.packages.all {
        let home = package.folder();
        if only.folder == home || only.folder == paths::join(home, "src") {
            return Some(&only.folder);
        }
    }
    None
}

/// The packages that are not inside another package, by name.
fn top_level_packages(project: &Project) -> Roots {
    let mut roots = Roots::new();
    for package in project
        .sources
        .iter()
        .filter_map(|path| path.strip_suffix("/__init__.py"))
    {
        let name = paths::name(package);
        let folder = paths::parent(package);
        if !is_package(project, folder) {
            let root = Root {
                prefix: name.to_owned(),
                folder: folder.to_owned(),
            };
            roots.entry(name.to_owned()).or_default().push(root);
        }
    }
    roots
}
