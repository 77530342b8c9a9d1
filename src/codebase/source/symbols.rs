//! What a file offers to others.

use super::Symbol;
use crate::codebase::syntax::{Expr, Language, Syntax};

pub(super) fn public(syntax: &Syntax) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = vec![];
    for item in syntax.root().children() {
        let (names, documented) = match syntax.language {
            Language::Rust => (rust(item), item),
            Language::Python => (python(item), item.field("definition").unwrap_or(item)),
            Language::Script => (script(item), item),
            Language::Go => (go(item), item),
            Language::Java => (java(item), item),
        };
        for name in names {
            // An overload is declared several times in a row.
            if symbols.last().is_none_or(|last| last.name != name) {
                symbols.push(Symbol {
                    name: name.to_owned(),
                    doc: documented.doc(),
                });
            }
        }
    }
    if let Some(listed) = python_all(syntax) {
        symbols.retain(|symbol| listed.contains(&symbol.name.as_str()));
    }
    symbols
}

fn rust(item: Expr<'_>) -> Vec<&str> {
    let is_public = item
        .children()
        .next()
        .is_some_and(|first| ["pub", "pub(crate)"].contains(&first.text()));
    item.name()
        .filter(|_| is_public && item.kind() != "mod_item")
        .into_iter()
        .collect()
}

fn python(item: Expr<'_>) -> Vec<&str> {
    let constant = || {
        let assignment = item
            .children()
            .next()
            .filter(|first| first.kind() == "assignment")?;
        Some(assignment.field("left")?.text()).filter(|name| {
            name.len() > 2
                && name
                    .chars()
                    .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_')
        })
    };
    let name = match item.kind() {
        "function_definition" | "class_definition" | "decorated_definition" => {
            item.field("definition").unwrap_or(item).name()
        }
        _ => constant(),
    };
    name.filter(|name| !name.starts_with('_'))
        .into_iter()
        .collect()
}

/// The names in `__all__`, when it is one plain list.
fn python_all<'a>(syntax: &'a Syntax) -> Option<Vec<&'a str>> {
    let mut places = syntax.at_each("__all__");
    let only = places
        .next()
        .filter(|_| syntax.language == Language::Python && places.next().is_none())?;
    let list = only
        .parent()?
        .field("right")
        .filter(|list| ["list", "tuple"].contains(&list.kind()))?;
    list.children().map(Expr::literal).collect()
}

fn script(item: Expr<'_>) -> Vec<&str> {
    if item.kind() != "export_statement" {
        return item
            .children()
            .next()
            .and_then(common_js)
            .unwrap_or_default();
    }
    let exported = item
        .field("declaration")
        .or(item.field("value"))
        .or(item.children().next());
    let Some(exported) = exported.filter(|_| item.field("source").is_none()) else {
        return vec![];
    };
    match exported.kind() {
        "identifier" => vec![exported.text()],
        "export_clause" => exported
            .children()
            .filter_map(|one| Some(one.field("alias").or(one.field("name"))?.text()))
            .filter(|name| *name != "default")
            .collect(),
        "lexical_declaration" | "variable_declaration" => exported
            .children()
            .filter_map(|one| one.field("name"))
            .filter(|name| name.kind() == "identifier")
            .map(Expr::text)
            .collect(),
        _ => exported.name().into_iter().collect(),
    }
}

fn common_js(assignment: Expr<'_>) -> Option<Vec<&str>> {
    let (target, value) = (assignment.field("left")?.text(), assignment.field("right")?);
    match (
        target
            .trim_start_matches("module.")
            .strip_prefix("exports")?,
        value.kind(),
    ) {
        ("", "object") => Some(
            value
                .children()
                .filter(|one| one.kind() != "spread_element")
                .map(|one| one.field("key").or(one.field("name")).unwrap_or(one))
                .map(|key| key.literal().unwrap_or(key.text()))
                .collect(),
        ),
        ("", "identifier") => Some(vec![value.text()]),
        (rest, _) => Some(vec![
            rest.strip_prefix('.').filter(|name| !name.contains('.'))?,
        ]),
    }
}

fn go(item: Expr<'_>) -> Vec<&str> {
    let specs = item.children().flat_map(|spec| {
        if spec.kind() == "var_spec_list" {
            spec.children().collect()
        } else {
            vec![spec]
        }
    });
    let names: Vec<&str> = match item.kind() {
        "function_declaration" => item.name().into_iter().collect(),
        "type_declaration" | "const_declaration" | "var_declaration" => {
            specs.filter_map(Expr::name).collect()
        }
        _ => vec![],
    };
    names
        .into_iter()
        .filter(|name| name.starts_with(char::is_uppercase))
        .collect()
}

fn java(item: Expr<'_>) -> Vec<&str> {
    let modifiers = item.children().find(|first| first.kind() == "modifiers");
    let is_public =
        modifiers.is_some_and(|words| words.text().split_whitespace().any(|word| word == "public"));
    item.name().filter(|_| is_public).into_iter().collect()
}

/// Whether a file defines or imports a name, at any depth. Only using it, or a comment, is neither.
/// `None` when its syntax cannot tell.
pub fn declares(path: &str, source: &str, name: &str) -> Option<bool> {
    let syntax = Syntax::parse(path, source).filter(|syntax| !syntax.has_errors())?;
    let is_declared = |word: Expr| {
        let binds = |parent: Expr| {
            ["name", "left", "alias", "key", "pattern"]
                .iter()
                .any(|field| word.is(parent.field(field)))
                && !parent.kind().starts_with("scoped_")
        };
        // A macro, a pattern or a string may define it in ways that the syntax does not show.
        let may_define = |kind: &str| {
            [
                "import",
                "export_clause",
                "use_",
                "macro",
                "_pattern",
                "pattern_list",
                "string",
                "shorthand",
            ]
            .iter()
            .any(|part| kind.contains(part))
        };
        let is_assigned = |member: Expr| {
            member
                .parent()
                .is_some_and(|parent| member.is(parent.field("left")))
        };
        word.parent()
            .is_some_and(|parent| binds(parent) || is_assigned(parent))
            || [word]
                .into_iter()
                .chain(word.ancestors())
                .any(|node| may_define(node.kind()))
    };
    Some(syntax.at_each(name).any(is_declared))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_in_a_comment_or_a_call_is_not_declared() {
        let source = "// old was here\nuse a::Kept;\nstruct S { field: u8 }\nimpl S { fn method() { b::called(); } }\n";
        let declared =
            ["old", "Kept", "field", "method", "called"].map(|name| declares("a.rs", source, name));
        assert_eq!(declared, [false, true, true, true, false].map(Some));
    }
}
