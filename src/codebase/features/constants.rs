//! The names that a file gives a value, and where each of them holds.

use std::collections::HashMap;

use crate::codebase::framework::wiring::Constant;
use crate::codebase::syntax::{Expr, Syntax};

/// The kinds of node that give a name a value, in all grammars.
const BINDING_KINDS: [&str; 10] = [
    "assignment",
    "assignment_expression",
    "variable_declarator",
    "short_var_declaration",
    "assignment_statement",
    "const_spec",
    "var_spec",
    "default_parameter",
    "typed_default_parameter",
    "for_statement",
];

/// A name, and the value that a statement gives it.
pub struct Binding<'a> {
    pub name: Expr<'a>,
    pub value: Expr<'a>,
}

/// Every binding of each name. A plain parameter counts, since it hides a constant of its name.
pub fn constants<'a>(syntax: &'a Syntax) -> HashMap<&'a str, Vec<Constant<'a>>> {
    let mut constants: HashMap<&str, Vec<Constant>> = HashMap::new();
    for node in syntax.all() {
        let (name, value) = match (binding(node), parameter_name(node)) {
            (Some(binding), _) => (binding.name, binding.value.literal()),
            (None, Some(name)) => (name, None),
            (None, None) => continue,
        };
        let is_function = |it: &Expr| it.field("parameters").is_some();
        let scope = node.ancestors().find(is_function).unwrap_or(syntax.root());
        let scope = scope.start()..scope.start() + scope.text().len();
        constants
            .entry(name.text())
            .or_default()
            .push(Constant { scope, value });
    }
    constants
}

fn parameter_name(node: Expr) -> Option<Expr> {
    if !node.kind().ends_with("parameter")
        && !matches!(node.kind(), "identifier" | "parameter_declaration")
    {
        return None;
    }
    node.parent()
        .filter(|list| list.kind().ends_with("parameters") || list.kind() == "parameter_list")?;
    node.descendants().find(|it| it.kind() == "identifier")
}

pub fn binding(node: Expr) -> Option<Binding> {
    if !BINDING_KINDS.contains(&node.kind()) {
        return None;
    }
    Some(Binding {
        name: first_of_list(node.first_field(&["left", "name"])?)?,
        value: first_of_list(node.first_field(&["right", "value"])?)?,
    })
}

/// Returns `a` for the list `a, b`. Any other expression is returned as it is.
fn first_of_list(side: Expr) -> Option<Expr> {
    match side.kind() {
        "expression_list" => side.first_child(),
        _ => Some(side),
    }
}
