//! Express: its applications, routers and routes.

use std::iter;

use super::definition::Framework;
use super::route::VERBS;
use super::wiring::{ANY_METHOD, CallReader, Effect, Mount, Registration, Role, Scope};
use crate::codebase::facts::DEFAULT_EXPORT;
use crate::codebase::lang::javascript;
use crate::codebase::syntax::{Call, Expr};

const DEPENDENCY: &str = "express";

pub static FRAMEWORK: Framework = Framework {
    // "outer" finds both `Router` and `router`.
    signs: &["express", "outer", "app."],
    calls: Some(&CALLS),
    ..Framework::server("Express", &[DEPENDENCY])
};

static CALLS: CallReader = CallReader {
    language: &javascript::LANGUAGE,
    dependency: Some(DEPENDENCY),
    chain_methods: &["use", "all"],
    router_variables: &[],
    read,
};

fn read(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    let effect = match call.method {
        "express" => Effect::declare(call.whole.position_key(), Role::Application),
        "Router" if !is_front_end_router(call) => {
            Effect::declare(call.whole.position_key(), Role::SubRouter)
        }
        "route" => return scope.group(call),
        "use" => Effect::Mount(mount(scope, call)?),
        "all" => Effect::Register(route(scope, call, ANY_METHOD)?),
        verb if VERBS.contains(&verb) => Effect::Register(route(scope, call, verb)?),
        _ => return None,
    };
    Some(vec![effect])
}

/// A front end's `Router` is given its routes as an option.
fn is_front_end_router(call: Call) -> bool {
    call.argument(0)
        .is_some_and(|options| options.property("routes").is_some())
}

/// Reads `parent.use("/a", child)`, where the prefix may be left out.
fn mount(scope: &Scope, call: Call) -> Option<Mount> {
    let parent = scope.receiver_key(call)?;
    let child = call.last_argument()?;
    let prefix = scope.prefix(call.argument(0).filter(|first| is_string(scope, *first)));

    let Some(module) = child.argument_of("require").and_then(Expr::literal) else {
        return Some(Mount::new(parent, scope.key(child), prefix));
    };
    let mut mount = Mount::new(parent, DEFAULT_EXPORT.to_owned(), prefix);
    mount.module = Some(module.to_owned());
    Some(mount)
}

fn is_string(scope: &Scope, value: Expr) -> bool {
    value.kind().contains("string") || scope.string(value).is_some()
}

/// Reads `router.get("/a", handler)` and `router.route("/a").get(handler)`.
fn route(scope: &Scope, call: Call, method: &str) -> Option<Registration> {
    let handler = call.last_argument()?;
    let path = if follows_route_call(call) {
        Some(String::new())
    } else {
        // With one argument, `app.get` reads a setting.
        let path = call.argument(0).filter(|first| *first != handler)?;
        scope.string(path)
    };

    let mut route = Registration::new(scope.receiver_key(call)?, method, path, handler);
    // A route's comment stands above the whole statement.
    if let Some(statement) = handler
        .ancestors()
        .find(|above| above.kind() == "expression_statement")
    {
        route.doc = statement.doc();
    }
    Some(route)
}

fn follows_route_call(call: Call) -> bool {
    let chain = iter::successors(Some(call), |later| later.receiver?.call());
    chain.skip(1).any(|earlier| earlier.method == "route")
}
