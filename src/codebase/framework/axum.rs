//! axum: each `.route(…)`, below the `.nest(…)` calls that its router is passed to.

use std::iter;

use super::definition::Framework;
use super::route::{
    FoundRoutes, Parsed, Route, RouteReader, RouteSources, VERBS, below, spellings,
};
use super::wiring::ANY_METHOD;
use crate::base::paths;
use crate::codebase::lang::rust;
use crate::codebase::syntax::{Call, Expr};

/// The longest chain of variables and functions that a router is followed through.
const MAX_STEPS: usize = 8;

pub static FRAMEWORK: Framework = Framework {
    route_reader: Some(RouteReader {
        language: &rust::LANGUAGE,
        signs: &["Router", ".nest(", ".route("],
        read,
    }),
    ..Framework::server("Axum", &["axum"])
};

fn read(sources: &RouteSources, found: &mut FoundRoutes) {
    for file in &sources.files {
        for call in file.syntax.all().filter_map(Expr::call) {
            let Some(handlers) = call
                .argument(1)
                .filter(|_| call.method == "route" && !is_in_tests(call.whole))
            else {
                continue;
            };
            let prefixes = prefixes(sources, file, call.whole, 0);
            for link in iter::successors(handlers.call(), |later| later.receiver?.call()) {
                let verb = last_name(link.method).trim_end_matches("_service");
                let Some(handler) = link
                    .argument(0)
                    .filter(|_| VERBS.contains(&verb) || verb == ANY_METHOD)
                else {
                    continue;
                };
                let is_named = handler.kind().ends_with("identifier");
                let route = Route {
                    method: verb.to_uppercase(),
                    file: file.path.to_owned(),
                    handler: if is_named {
                        handler.text().to_owned()
                    } else {
                        String::new()
                    },
                    ..Route::default()
                };
                found.add(&route, &prefixes, &spellings(call.argument(0)));
            }
        }
    }
}

fn last_name(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

fn is_in_tests(node: Expr) -> bool {
    node.ancestors()
        .any(|it| it.kind() == "mod_item" && matches!(it.name(), Some("test" | "tests")))
}

/// Follows the router that `node` is part of outwards: into a call, a variable, or its function's callers.
fn prefixes(sources: &RouteSources, file: &Parsed, node: Expr, steps: usize) -> Vec<String> {
    let unprefixed = vec![String::new()];
    if steps > MAX_STEPS {
        return unprefixed;
    }
    for inner in node.and_ancestors() {
        if let Some(nest) = nest_taking(inner) {
            return below(
                &prefixes(sources, file, nest.whole, steps + 1),
                &spellings(nest.argument(0)),
            );
        }
        let uses: Vec<(&Parsed, Expr)> = match inner.kind() {
            "let_declaration" => later_uses(inner).map(|it| (file, it)).collect(),
            "function_item" => callers(sources, file, inner),
            _ => continue,
        };
        let mut all: Vec<String> = uses
            .into_iter()
            .flat_map(|(file, it)| prefixes(sources, file, it, steps + 1))
            .collect();
        all.sort();
        all.dedup();
        return if all.is_empty() { unprefixed } else { all };
    }
    unprefixed
}

/// The `.nest(prefix, router)` whose router this is.
fn nest_taking(router: Expr) -> Option<Call> {
    let call = router.parent()?.parent()?.call()?;
    (call.method == "nest" && call.argument(1) == Some(router)).then_some(call)
}

/// The last use of a variable before it is bound again, which is where its router goes.
fn later_uses(declaration: Expr) -> impl Iterator<Item = Expr> {
    let name = declaration.field("pattern").map(Expr::text);
    let mut last = None;
    let statements = declaration.parent().into_iter().flat_map(Expr::children);
    for statement in statements.filter(|it| it.start() > declaration.start()) {
        let value = statement
            .field("value")
            .filter(|_| statement.kind() == "let_declaration");
        let uses = value.unwrap_or(statement).descendants();
        last = uses
            .filter(|it| it.kind() == "identifier" && Some(it.text()) == name)
            .last()
            .or(last);
        if statement.field("pattern").map(Expr::text) == name {
            break;
        }
    }
    last.into_iter()
}

fn callers<'a>(
    sources: &'a RouteSources,
    home: &Parsed,
    function: Expr,
) -> Vec<(&'a Parsed<'a>, Expr<'a>)> {
    let name = function.name().unwrap_or_default();
    let module = match paths::stem(home.path) {
        "mod" => paths::name(paths::parent(home.path)),
        stem => stem,
    };
    let mut calls = vec![];
    for file in &sources.files {
        let words = file.syntax.occurrences(name);
        let is_own_name = file.path == home.path;
        let is_imported = file.syntax.root().children().any(|it| {
            it.kind() == "use_declaration" && it.text().contains(module) && it.text().contains(name)
        });
        for call in words.filter_map(|word| word.ancestors().take(2).find_map(Expr::call)) {
            let qualifier = call
                .method
                .strip_suffix(name)
                .map(|it| last_name(it.trim_end_matches("::")));
            let is_this_one = qualifier == Some(module)
                || (qualifier == Some("") && (is_own_name || is_imported));
            if is_this_one && !is_in_tests(call.whole) {
                calls.push((file, call.whole));
            }
        }
    }
    calls
}
