//! Spring: the mapped methods of its controllers, in Java.

use super::definition::Framework;
use super::route::{
    FoundRoutes, Route, RouteReader, RouteSources, Spellings, VERBS, below, spellings,
};
use super::wiring::ANY_METHOD;
use crate::base::paths;
use crate::base::text::pattern;
use crate::codebase::lang::java;
use crate::codebase::syntax::Expr;

const STARTERS: [&str; 4] = [
    "spring-boot-starter-web",
    "spring-boot-starter-webmvc",
    "spring-boot-starter-webflux",
    "spring-webmvc",
];
const SETTINGS: [&str; 3] = [
    "application.properties",
    "application.yml",
    "application.yaml",
];

pub static FRAMEWORK: Framework = Framework {
    route_reader: Some(RouteReader {
        language: &java::LANGUAGE,
        signs: &["Controller"],
        read,
    }),
    ..Framework::server("Spring", &STARTERS)
};

fn read(sources: &RouteSources, found: &mut FoundRoutes) {
    let start = below(&[String::new()], &context_path(sources));
    for file in &sources.files {
        for class in file
            .syntax
            .all()
            .filter(|node| node.kind() == "class_declaration")
        {
            // A client of another service has mappings too.
            if !annotations(class)
                .any(|it| matches!(it.name(), Some("Controller" | "RestController")))
            {
                continue;
            }
            let mapping = annotations(class).find(|it| it.name() == Some("RequestMapping"));
            let prefixes = below(&start, &spellings(mapping.and_then(path_of)));
            let routes_before = found.routes.len();
            for method in class.field("body").into_iter().flat_map(Expr::children) {
                read_method(file.path, method, &prefixes, found);
            }
            if found.routes.len() == routes_before && class.field("interfaces").is_some() {
                found.doubt(
                    file.path,
                    "its routes are declared by an interface, and are left out",
                );
            }
        }
    }
}

fn context_path(sources: &RouteSources) -> Spellings {
    for name in SETTINGS {
        let path = paths::join(
            sources.package.folder(),
            &format!("src/main/resources/{name}"),
        );
        if let Some(text) = sources.snapshot.text_unless_link(&path)
            && let Some(found) =
                pattern!(r#"(?m)^(?:server\.servlet\.|\s+)context-path *[=:] *["']?([^\s"']+)"#)
                    .captures(&text)
        {
            return vec![Some(found[1].to_owned()).filter(|it| !it.contains('$'))];
        }
    }
    spellings(None)
}

fn read_method(file: &str, method: Expr, prefixes: &[String], found: &mut FoundRoutes) {
    for annotation in annotations(method).filter(|_| method.kind() == "method_declaration") {
        for verb in verbs_of(annotation) {
            let route = Route {
                method: verb.to_uppercase(),
                file: file.to_owned(),
                handler: method.name().unwrap_or_default().to_owned(),
                doc: method.doc(),
                ..Route::default()
            };
            found.add(&route, prefixes, &spellings(path_of(annotation)));
        }
    }
}

/// Empty for an annotation that is no mapping.
fn verbs_of(annotation: Expr) -> Vec<&'static str> {
    let Some(kind) = annotation
        .name()
        .and_then(|name| name.strip_suffix("Mapping"))
    else {
        return vec![];
    };
    let named = match (kind, element(annotation, "method")) {
        ("Request", None) => return vec![ANY_METHOD],
        ("Request", Some(methods)) => methods.text(),
        _ => kind,
    };
    let is_named = |verb: &&str| {
        named
            .split(|c: char| !c.is_alphabetic())
            .any(|word| word.eq_ignore_ascii_case(verb))
    };
    VERBS.into_iter().filter(is_named).collect()
}

fn annotations(declaration: Expr) -> impl Iterator<Item = Expr> {
    let modifiers = declaration.children().filter(|it| it.kind() == "modifiers");
    modifiers.flat_map(Expr::children)
}

fn path_of(annotation: Expr) -> Option<Expr> {
    let first = annotation.field("arguments")?.first_child()?;
    if first.kind() != "element_value_pair" {
        return Some(first);
    }
    element(annotation, "value").or(element(annotation, "path"))
}

fn element<'a>(annotation: Expr<'a>, key: &str) -> Option<Expr<'a>> {
    annotation.field("arguments")?.property(key)
}
