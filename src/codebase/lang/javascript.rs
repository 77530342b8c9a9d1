//! JavaScript and TypeScript: their exports, their imports, and the files that those lead to.

use std::cmp::Reverse;

use serde_json::Value;

use super::language::{Language, is_path_in, name_as_key, top_level_symbols};
use super::project::{Project, Root, Roots};
use crate::base::json::json_with_comments;
use crate::base::paths;
use crate::classify::file_types;
use crate::codebase::facts::{DEFAULT_EXPORT, Import, ImportedName};
use crate::codebase::manifest::package_json;
use crate::codebase::manifest::values::strings;
use crate::codebase::syntax::{Call, Expr};

pub static LANGUAGE: Language = Language {
    name: "javascript",
    file_types: &[file_types::JAVASCRIPT, file_types::TYPESCRIPT],
    grammar,
    code_in: None,
    symbols: |syntax| top_level_symbols(syntax, exported_names),
    import_keywords: &["import", "export", "require"],
    imports,
    resolve,
    comes_from: is_path_in,
    imported_item: |_, _| None,
    submodule: |_, _| None,
    variable_key: name_as_key,
    load_order_matters: true,
    folder_is_namespace: false,
};

/// An import may leave out its extension. These are then tried, in this order.
const IMPLIED_EXTENSIONS: [&str; 9] = [
    "ts", "tsx", "js", "jsx", "mjs", "cjs", "d.ts", "vue", "svelte",
];
/// TypeScript imports its own files by the extension that they have once compiled.
const COMPILED_ENDINGS: [&str; 3] = [".js", ".jsx", ".mjs"];
/// The aliases that bundlers set up, and the folder of the package that each stands for.
const USUAL_ALIASES: [(&str, &str); 3] = [("@/", "src"), ("~/", "src"), ("$lib/", "src/lib")];

/// The most files that are read for one tsconfig, which also ends a cycle of them.
const MAX_CONFIGS: usize = 8;

/// Whether a file's extension is `.jsx` or `.tsx`.
pub fn has_jsx(path: &str) -> bool {
    LANGUAGE.matches(path) && path.ends_with(['x', 'X'])
}

/// Whether a file is JavaScript or TypeScript without JSX.
pub fn is_plain_script(path: &str) -> bool {
    LANGUAGE.matches(path) && !has_jsx(path)
}

fn grammar(path: &str) -> tree_sitter::Language {
    if file_types::JAVASCRIPT.matches(path) {
        tree_sitter_javascript::LANGUAGE.into()
    } else if has_jsx(path) {
        tree_sitter_typescript::LANGUAGE_TSX.into()
    } else {
        tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into()
    }
}

fn exported_names(statement: Expr<'_>) -> Vec<&str> {
    let names = match statement.kind() {
        "export_statement" => module_exports(statement),
        _ => common_js_exports(statement),
    };
    names.unwrap_or_default()
}

fn module_exports(statement: Expr<'_>) -> Option<Vec<&str>> {
    let is_re_export = statement.field("source").is_some();
    if is_re_export {
        return None;
    }
    let exported = statement
        .first_field(&["declaration", "value"])
        .or_else(|| statement.first_child())?;
    Some(match exported.kind() {
        "identifier" => vec![exported.text()],
        "export_clause" => {
            let names = exported.children().filter_map(alias_or_name);
            names.filter(|name| *name != DEFAULT_EXPORT).collect()
        }
        "lexical_declaration" | "variable_declaration" => {
            exported.children().filter_map(variable_name).collect()
        }
        _ => vec![exported.name()?],
    })
}

/// Returns `b` for `a as b`, and `a` for a plain `a`.
fn alias_or_name(specifier: Expr<'_>) -> Option<&str> {
    specifier.first_field(&["alias", "name"]).map(Expr::text)
}

/// `None` where the value is destructured.
fn variable_name(declarator: Expr<'_>) -> Option<&str> {
    declarator
        .field("name")?
        .of_kind("identifier")
        .map(Expr::text)
}

/// Reads `module.exports = …` and `exports.a = …`.
fn common_js_exports(statement: Expr<'_>) -> Option<Vec<&str>> {
    let assignment = statement.first_child()?;
    let target = assignment.field("left")?.text();
    let value = assignment.field("right")?;
    let member = target
        .trim_start_matches("module.")
        .strip_prefix("exports")?;

    if let Some(name) = member.strip_prefix('.')
        && !name.contains('.')
    {
        return Some(vec![name]);
    }
    match (member, value.kind()) {
        ("", "object") => {
            let properties = value
                .children()
                .filter(|property| property.kind() != "spread_element");
            Some(properties.map(property_name).collect())
        }
        ("", "identifier") => Some(vec![value.text()]),
        _ => None,
    }
}

fn property_name(property: Expr<'_>) -> &str {
    property
        .first_field(&["key", "name"])
        .unwrap_or(property)
        .unquoted()
}

fn imports(node: Expr) -> Vec<Import> {
    // In `import(…)`, the keyword has a node of its own inside the call.
    let call = match node.kind() {
        "import" => node.parent().and_then(Expr::call),
        _ => node.call(),
    };
    let import = match call {
        Some(call) => import_by_call(call),
        None => import_by_statement(node),
    };
    Vec::from_iter(import)
}

/// Reads `import … from 'a'` and `export … from 'a'`.
fn import_by_statement(statement: Expr) -> Option<Import> {
    let source = statement.field("source")?.literal()?;
    let is_for_types = statement.text().split_whitespace().nth(1) == Some("type");
    Some(Import {
        source: source.to_owned(),
        names: statement.descendants().filter_map(imported_name).collect(),
        deferred: is_for_types,
    })
}

fn imported_name(part: Expr) -> Option<ImportedName> {
    match part.kind() {
        "import_specifier" | "export_specifier" => {
            Some(ImportedName::new(part.name()?, alias_or_name(part)?))
        }
        "namespace_import" => Some(ImportedName::whole_module(part.first_child()?.text())),
        "import_clause" => {
            let local = part.children().find(|child| child.kind() == "identifier")?;
            Some(ImportedName::new(DEFAULT_EXPORT, local.text()))
        }
        _ => None,
    }
}

/// Reads `require('a')` and `import('a')`.
fn import_by_call(call: Call) -> Option<Import> {
    let source = call.argument(0)?.literal()?;
    Some(Import {
        source: source.to_owned(),
        names: assigned_names(call).unwrap_or_default(),
        deferred: call.method == "import" || call.whole.ancestors().any(is_function),
    })
}

fn is_function(node: Expr) -> bool {
    node.kind().contains("function") || node.kind() == "method_definition"
}

/// The variables that are declared with a call's result.
fn assigned_names(call: Call) -> Option<Vec<ImportedName>> {
    let target = call
        .whole
        .parent()?
        .of_kind("variable_declarator")?
        .field("name")?;
    if target.kind() != "object_pattern" {
        return Some(vec![ImportedName::whole_module(target.text())]);
    }
    let mut names = vec![];
    for property in target.children() {
        let name = property.field("key").unwrap_or(property);
        let local = property.field("value").unwrap_or(property);
        names.push(ImportedName::new(name.text(), local.text()));
    }
    Some(names)
}

fn resolve(project: &Project, from: &str, source: &str) -> Option<String> {
    let folder = paths::parent(from);
    if source.starts_with('.') {
        return file_at(project, folder, source);
    }

    let configured =
        paths::ancestors(folder).flat_map(|above| project.roots(above, configured_aliases));
    for alias in configured {
        if let Some(rest) = source.strip_prefix(&alias.prefix)
            && let Some(file) = file_at(project, &alias.folder, rest)
        {
            return Some(file);
        }
    }

    let home = project.packages.home_of(from);
    for (prefix, folder) in USUAL_ALIASES {
        if let Some(rest) = source.strip_prefix(prefix)
            && let Some(file) = file_at(project, &paths::join(home, folder), rest)
        {
            return Some(file);
        }
    }

    // An import of another package of the project leads to its folder.
    let mut packages = project.packages.with_manifest(package_json::FILE_NAME);
    let other = packages.find(|package| {
        !package.name.is_empty() && package.folder() != home && is_path_in(source, &package.name)
    })?;
    Some(other.folder().to_owned())
}

/// Resolves a relative import. `./a` may be `a`, `a.ts` or `a/index.ts`, with any implied extension.
fn file_at(project: &Project, folder: &str, relative: &str) -> Option<String> {
    let path = paths::join(folder, relative);
    if project.has_file(&path) {
        return Some(path);
    }
    let stem = COMPILED_ENDINGS
        .iter()
        .find_map(|ending| path.strip_suffix(ending))
        .unwrap_or(&path);
    with_extension(project, stem).or_else(|| with_extension(project, &format!("{stem}/index")))
}

fn with_extension(project: &Project, stem: &str) -> Option<String> {
    project.first_file(
        IMPLIED_EXTENSIONS
            .iter()
            .map(|extension| format!("{stem}.{extension}")),
    )
}

/// The import aliases of each tsconfig, by its folder.
fn configured_aliases(project: &Project) -> Roots {
    let mut roots = Roots::new();
    for path in project.snapshot.tree.files(is_config) {
        let folder = paths::parent(&path);
        roots
            .entry(folder.to_owned())
            .or_default()
            .extend(aliases_of(project, &path));
    }
    roots
}

fn is_config(name: &str) -> bool {
    name == "jsconfig.json" || (name.starts_with("tsconfig") && name.ends_with(".json"))
}

/// A tsconfig and those that it extends, the nearest first, each with its folder.
fn config_chain(project: &Project, path: &str) -> Vec<(String, Value)> {
    let mut chain = vec![];
    let mut waiting = vec![path.to_owned()];
    while let Some(path) = waiting.pop().filter(|_| chain.len() < MAX_CONFIGS) {
        let Some(text) = project.snapshot.text_unless_link(&path) else {
            continue;
        };
        let config = match json_with_comments(&text) {
            Ok(config) => config,
            Err(why) => {
                log::warn!("{path} gives no aliases: {why}");
                continue;
            }
        };
        let folder = paths::parent(&path).to_owned();
        let mut bases = strings(&config["extends"]);
        bases.extend(config["extends"].as_str().map(str::to_owned));
        for base in bases.iter().filter(|base| base.starts_with('.')) {
            waiting.push(paths::join(
                &folder,
                &format!("{}.json", base.trim_end_matches(".json")),
            ));
        }
        chain.push((folder, config));
    }
    chain
}

fn aliases_of(project: &Project, path: &str) -> Vec<Root> {
    let chain = config_chain(project, path);
    let option = |name: &str| {
        chain
            .iter()
            .find_map(|(folder, it)| Some((folder, it["compilerOptions"].get(name)?)))
    };
    let base = option("baseUrl").and_then(|(folder, url)| Some(paths::join(folder, url.as_str()?)));

    // An entry such as `"@/*": ["src/*"]` gives the prefix `@/` and the folder `src/`.
    let mut aliases = vec![];
    if let Some((folder, Value::Object(table))) = option("paths") {
        for (prefix, targets) in table {
            aliases.extend(strings(targets).iter().map(|target| Root {
                prefix: prefix.trim_end_matches('*').to_owned(),
                folder: paths::join(
                    base.as_ref().unwrap_or(folder),
                    target.trim_end_matches('*'),
                ),
            }));
        }
    }
    aliases.sort_by_key(|alias| Reverse(alias.prefix.len()));
    // With a `baseUrl`, any import may be relative to it, so the prefix is empty.
    aliases.extend(base.map(|folder| Root {
        prefix: String::new(),
        folder,
    }));
    aliases
}
