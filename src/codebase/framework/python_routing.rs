//! Routing shared by Flask and FastAPI: routers with a prefix, and routes added by a decorator or a call.

use super::route::VERBS;
use super::wiring::{Effect, Mount, Registration, Role, Router, Scope};
use crate::codebase::syntax::{Call, Expr};

pub fn application(call: Call) -> Vec<Effect> {
    vec![Effect::declare(
        call.whole.position_key(),
        Role::Application,
    )]
}

/// Reads a call such as `APIRouter(prefix="/a")` or `Blueprint(…)`.
pub fn sub_router(scope: &Scope, call: Call) -> Vec<Effect> {
    let router = Router {
        role: Role::SubRouter,
        prefix: scope.prefix(prefix_argument(call)),
    };
    vec![Effect::Declare {
        key: call.whole.position_key(),
        router,
    }]
}

pub fn prefix_argument(call: Call) -> Option<Expr> {
    call.keyword("prefix")
        .or_else(|| call.keyword("url_prefix"))
}

/// Reads `parent.include(child, prefix=…)`, whatever the method is called.
pub fn inclusion(scope: &Scope, call: Call) -> Option<Mount> {
    let child = call.argument(0).or_else(|| call.keyword("router"))?;
    let prefix = scope.prefix(prefix_argument(call));
    Some(Mount::new(
        scope.receiver_key(call)?,
        scope.key(child),
        prefix,
    ))
}

/// Reads a decorator that is named after its method, as `@app.post("/a")` is.
pub fn verb_route(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    if !VERBS.contains(&call.method) {
        return None;
    }
    decorated_route(scope, call, call.method)
}

pub fn decorated_route(scope: &Scope, call: Call, default_method: &str) -> Option<Vec<Effect>> {
    let decorator = call.whole.parent()?.of_kind("decorator")?;
    let handler = decorator.parent()?.field("definition")?;
    routes(scope, call, default_method, handler)
}

/// Reads a call that is given both a path and a handler.
pub fn added_route(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    let by_keyword = call
        .keyword("view_func")
        .or_else(|| call.keyword("endpoint"));
    let handler = by_keyword.or_else(|| call.positional().skip(1).last())?;
    routes(scope, call, "get", handler)
}

/// A route for each of the call's `methods`.
fn routes(scope: &Scope, call: Call, default_method: &str, handler: Expr) -> Option<Vec<Effect>> {
    let router = scope.receiver_key(call)?;
    let path_argument = call
        .argument(0)
        .or_else(|| call.keyword("path"))
        .or_else(|| call.keyword("rule"))?;
    let path = scope.string(path_argument);
    let methods = match call.keyword("methods") {
        Some(listed) => listed.children().filter_map(Expr::literal).collect(),
        None => vec![default_method],
    };

    let mut effects = vec![];
    for method in methods {
        let route = Registration::new(router.clone(), method, path.clone(), handler);
        effects.push(Effect::Register(route));
    }
    Some(effects)
}
