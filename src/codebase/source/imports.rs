//! What a file takes from others, as it is written.

use super::Import;
use crate::codebase::syntax::{Expr, Language, Syntax};

pub(super) fn all(syntax: &Syntax) -> Vec<Import> {
    let keywords: &[&str] = match syntax.language {
        Language::Rust => &["use", "crate", "super"],
        Language::Script => &["import", "export", "require"],
        _ => &["import"],
    };
    let mut statements: Vec<Expr> = keywords
        .iter()
        .flat_map(|word| syntax.at_each(word))
        .filter_map(Expr::parent)
        .collect();
    statements.sort_by_key(|statement| statement.start());
    let read = match syntax.language {
        Language::Rust => rust,
        Language::Python => python,
        Language::Script => script,
        Language::Go => go,
        Language::Java => java,
    };
    statements
        .into_iter()
        .flat_map(|statement| read(statement).unwrap_or_default())
        .collect()
}

fn plain(source: &str) -> Import {
    Import {
        source: source.to_owned(),
        ..Import::default()
    }
}

fn pair(name: &str, local: &str) -> (String, String) {
    (name.to_owned(), local.to_owned())
}

fn rust(node: Expr) -> Option<Vec<Import>> {
    // An inline module is nearly always the file's tests, and its `super` is the file itself.
    if node
        .ancestors()
        .any(|above| ["mod_item", "use_declaration"].contains(&above.kind()))
    {
        return None;
    }
    if node.kind() == "use_declaration" {
        return Some(
            use_paths(node.field("argument")?)
                .iter()
                .map(|path| plain(path.trim_end_matches("::self")))
                .collect(),
        );
    }
    let whole = [node]
        .into_iter()
        .chain(node.ancestors())
        .take_while(|path| path.kind().starts_with("scoped_"))
        .last()?;
    Some(vec![plain(whole.text())])
}

fn use_paths(tree: Expr) -> Vec<String> {
    match (tree.kind(), tree.field("path"), tree.field("list")) {
        ("use_list", ..) => tree.children().flat_map(use_paths).collect(),
        (_, Some(path), Some(list)) => use_paths(list)
            .iter()
            .map(|rest| format!("{}::{rest}", path.text()))
            .collect(),
        ("use_as_clause", Some(path), _) => vec![path.text().to_owned()],
        _ => vec![tree.text().trim_end_matches("::*").to_owned()],
    }
}

fn python(statement: Expr) -> Option<Vec<Import>> {
    let is_not_on_import = |above: Expr| {
        above.field("condition").is_some_and(|test| {
            test.text().ends_with("TYPE_CHECKING") || test.text().starts_with("__name__")
        })
    };
    let deferred = statement
        .ancestors()
        .any(|above| above.kind() == "function_definition" || is_not_on_import(above));
    let module = statement.field("module_name");
    let names = statement
        .children()
        .filter(|name| !name.is(module))
        .map(|name| {
            let own = name.name().unwrap_or(name.text());
            (own, name.field("alias").map_or(own, Expr::text))
        });
    match (statement.kind(), module) {
        ("import_statement", _) => Some(
            names
                .map(|(own, local)| Import {
                    names: vec![pair("", local)],
                    deferred,
                    ..plain(own)
                })
                .collect(),
        ),
        (_, module) => Some(vec![Import {
            names: names.map(|(own, local)| pair(own, local)).collect(),
            deferred,
            ..plain(module?.text())
        }]),
    }
}

fn script(node: Expr) -> Option<Vec<Import>> {
    let Some(call) = node
        .call()
        .or_else(|| node.parent()?.call().filter(|_| node.kind() == "import"))
    else {
        let source = node.field("source")?.literal()?;
        let name = |part: Expr| match part.kind() {
            "import_specifier" | "export_specifier" => Some(pair(
                part.name()?,
                part.field("alias").or(part.field("name"))?.text(),
            )),
            "namespace_import" => Some(pair("", part.children().next()?.text())),
            "import_clause" => part
                .children()
                .find(|first| first.kind() == "identifier")
                .map(|local| pair("default", local.text())),
            _ => None,
        };
        let deferred = node.text().split_whitespace().nth(1) == Some("type");
        return Some(vec![Import {
            names: node.descendants().filter_map(name).collect(),
            deferred,
            ..plain(source)
        }]);
    };
    let names = match call
        .whole
        .parent()
        .filter(|parent| parent.kind() == "variable_declarator")
        .and_then(|parent| parent.field("name"))
    {
        Some(pattern) if pattern.kind() == "object_pattern" => pattern
            .children()
            .map(|one| {
                pair(
                    one.field("key").unwrap_or(one).text(),
                    one.field("value").unwrap_or(one).text(),
                )
            })
            .collect(),
        local => local.iter().map(|local| pair("", local.text())).collect(),
    };
    let deferred = call.method == "import"
        || node
            .ancestors()
            .any(|above| above.kind().contains("function") || above.kind() == "method_definition");
    Some(vec![Import {
        names,
        deferred,
        ..plain(call.positional().next()?.literal()?)
    }])
}

fn go(declaration: Expr) -> Option<Vec<Import>> {
    let import = |spec: Expr| {
        let path = spec.field("path")?.literal()?;
        Some(Import {
            names: vec![pair("", spec.name().or(path.rsplit('/').next())?)],
            ..plain(path)
        })
    };
    Some(declaration.descendants().filter_map(import).collect())
}

fn java(declaration: Expr) -> Option<Vec<Import>> {
    Some(vec![plain(declaration.children().next()?.text())])
}
