//! NestJS: the decorated methods of its controllers.

use super::definition::Framework;
use super::route::{FoundRoutes, Route, RouteReader, RouteSources, VERBS, below, spellings};
use super::wiring::ANY_METHOD;
use crate::codebase::lang::javascript;
use crate::codebase::syntax::{Call, Expr};

pub static FRAMEWORK: Framework = Framework {
    route_reader: Some(RouteReader {
        language: &javascript::LANGUAGE,
        signs: &[
            "@Controller",
            "setGlobalPrefix",
            "enableVersioning",
            "RouterModule",
        ],
        read,
    }),
    ..Framework::server("NestJS", &["@nestjs/core"])
};

fn read(sources: &RouteSources, found: &mut FoundRoutes) {
    let start = global_prefix(sources, found);
    for file in &sources.files {
        for class in file
            .syntax
            .all()
            .filter(|node| node.kind() == "class_declaration")
        {
            let Some(controller) = controller_of(class) else {
                continue;
            };
            let options = controller.argument(0);
            let path = options.and_then(|it| {
                if it.kind() == "object" {
                    it.property("path")
                } else {
                    Some(it)
                }
            });
            read_methods(file.path, class, &below(&start, &spellings(path)), found);
        }
    }
}

fn global_prefix(sources: &RouteSources, found: &mut FoundRoutes) -> Vec<String> {
    let mut prefix = vec![String::new()];
    for file in &sources.files {
        for call in file.syntax.all().filter_map(Expr::call) {
            let is_router_module = call.receiver.is_some_and(|it| it.text() == "RouterModule");
            if call.method == "setGlobalPrefix" {
                prefix = below(&[String::new()], &spellings(call.argument(0)));
                if call.argument(1).is_some() {
                    found.doubt(
                        file.path,
                        "some routes are excluded from the global prefix, and show with it",
                    );
                }
            } else if call.method == "enableVersioning" || is_router_module {
                found.doubt(
                    file.path,
                    "the prefixes of versions and modules are left out",
                );
            }
        }
    }
    prefix
}

/// An exported class has its decorators before the word `export`.
fn controller_of(class: Expr) -> Option<Call> {
    let export = class.parent().and_then(|it| it.of_kind("export_statement"));
    let around = class
        .children()
        .chain(export.into_iter().flat_map(Expr::children));
    around
        .filter_map(decorator_call)
        .find(|call| call.method == "Controller")
}

fn decorator_call(node: Expr) -> Option<Call> {
    node.of_kind("decorator")?.first_child()?.call()
}

/// A method's decorators are the members that stand before it.
fn read_methods(file: &str, class: Expr, prefixes: &[String], found: &mut FoundRoutes) {
    let mut decorators: Vec<Expr> = vec![];
    for member in class.field("body").into_iter().flat_map(Expr::children) {
        if member.kind() == "decorator" {
            decorators.push(member);
            continue;
        }
        decorators.extend(member.children().filter(|it| it.kind() == "decorator"));
        let doc = decorators
            .first()
            .map(|first| first.doc())
            .unwrap_or_default();
        for call in decorators.drain(..).filter_map(decorator_call) {
            let method = match call.method.to_lowercase().as_str() {
                "all" => ANY_METHOD.to_owned(),
                "sse" => "get".to_owned(),
                verb if VERBS.contains(&verb) => verb.to_owned(),
                _ => continue,
            };
            let route = Route {
                method: method.to_uppercase(),
                file: file.to_owned(),
                handler: member.name().unwrap_or_default().to_owned(),
                doc: doc.clone(),
                ..Route::default()
            };
            found.add(&route, prefixes, &spellings(call.argument(0)));
        }
    }
}
