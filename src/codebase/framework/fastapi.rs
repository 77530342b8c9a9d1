//! FastAPI: its applications, routers and routes.

use super::definition::Framework;
use super::python_routing;
use super::wiring::{CallReader, Effect, Mount, Scope};
use crate::codebase::lang::python;
use crate::codebase::syntax::Call;

pub static FRAMEWORK: Framework = Framework {
    // "outer" finds both `Router` and `router`.
    signs: &["FastAPI", "outer", "app."],
    calls: Some(&CALLS),
    ..Framework::server("FastAPI", &["fastapi"])
};

static CALLS: CallReader = CallReader {
    language: &python::LANGUAGE,
    dependency: None,
    chain_methods: &[],
    router_variables: &[],
    read,
};

fn read(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    match call.method {
        "FastAPI" => Some(python_routing::application(call)),
        // `APIRouter` and its subclasses. This also declares the routers of Django REST framework.
        name if name.ends_with("Router") => Some(python_routing::sub_router(scope, call)),
        "include_router" => Some(vec![Effect::Mount(python_routing::inclusion(scope, call)?)]),
        "mount" => Some(vec![Effect::Mount(mounted_application(scope, call)?)]),
        "add_api_route" => python_routing::added_route(scope, call),
        "api_route" => python_routing::decorated_route(scope, call, "get"),
        "websocket" => python_routing::decorated_route(scope, call, "websocket"),
        _ => python_routing::verb_route(scope, call),
    }
}

/// Reads `parent.mount("/a", child)`.
fn mounted_application(scope: &Scope, call: Call) -> Option<Mount> {
    let child = call.argument(1).or_else(|| call.keyword("app"))?;
    let prefix = scope.prefix(call.argument(0));
    Some(Mount::new(
        scope.receiver_key(call)?,
        scope.key(child),
        prefix,
    ))
}
