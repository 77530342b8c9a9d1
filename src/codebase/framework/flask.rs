//! Flask: its applications, blueprints and routes.

use super::definition::Framework;
use super::python_routing;
use super::wiring::{CallReader, Effect, Scope};
use crate::codebase::lang::python;
use crate::codebase::syntax::Call;

pub static FRAMEWORK: Framework = Framework {
    // "lueprint" finds both `Blueprint` and `blueprint`.
    signs: &["Flask", "lueprint", "app."],
    calls: Some(&CALLS),
    ..Framework::server("Flask", &["flask"])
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
        "Flask" => Some(python_routing::application(call)),
        "Blueprint" => Some(python_routing::sub_router(scope, call)),
        "register_blueprint" => {
            let mut mount = python_routing::inclusion(scope, call)?;
            mount.replaces_prefix = python_routing::prefix_argument(call).is_some();
            Some(vec![Effect::Mount(mount)])
        }
        "add_url_rule" => python_routing::added_route(scope, call),
        "route" => python_routing::decorated_route(scope, call, "get"),
        _ => python_routing::verb_route(scope, call),
    }
}
