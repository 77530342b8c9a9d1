//! The one reader for Go's routers, whose methods overlap too much to be told apart.

use super::route::VERBS;
use super::wiring::{ANY_METHOD, CallReader, Effect, Mount, Registration, Scope};
use crate::codebase::lang::go;
use crate::codebase::syntax::{Call, Expr, parameter_key};

pub static CALLS: CallReader = CallReader {
    language: &go::LANGUAGE,
    dependency: None,
    chain_methods: &["With", "Use", "Subrouter"],
    router_variables: &[],
    read,
};

fn read(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    let last = call.last_argument()?;
    match call.method {
        "Route" | "Group" if last.kind() == "func_literal" => group_by_function(scope, call, last),
        "Group" | "PathPrefix" => scope.group(call),
        "HandleFunc" | "Handle" => route(scope, call, last),
        method if is_verb(method) => route(scope, call, last),
        _ => Some(passed_routers(scope, call)),
    }
}

fn is_verb(method: &str) -> bool {
    method == "Any" || VERBS.iter().any(|verb| verb.eq_ignore_ascii_case(method))
}

/// Reads `r.Route("/a", func(r chi.Router) { … })`, where the prefix may be left out.
fn group_by_function(scope: &Scope, call: Call, function: Expr) -> Option<Vec<Effect>> {
    let child = parameter_key(&function.position_key(), 0);
    let prefix = scope.prefix(call.argument(0).filter(|first| *first != function));
    let mount = Mount::new(scope.receiver_key(call)?, child, prefix);
    Some(vec![Effect::Mount(mount)])
}

/// Reads `r.GET("/a", handler)` and `mux.HandleFunc("GET /a", handler)`.
fn route(scope: &Scope, call: Call, handler: Expr) -> Option<Vec<Effect>> {
    let pattern = scope.string(call.argument(0).filter(|first| *first != handler)?)?;
    let (method, path) = match pattern.split_once(' ') {
        Some(method_and_path) => method_and_path,
        None if is_verb(call.method) => (call.method, pattern.as_str()),
        None => (chained_method(call).unwrap_or(ANY_METHOD), pattern.as_str()),
    };
    let is_group_root = path.is_empty() && is_verb(call.method);
    if !path.starts_with('/') && !is_group_root {
        return None;
    }

    let key = scope.receiver_key(call)?;
    let route = Registration::new(key.clone(), method, Some(path.to_owned()), handler);
    Some(vec![Effect::Assume { key }, Effect::Register(route)])
}

/// The method in a `.Methods("GET")` that follows a call.
fn chained_method(call: Call<'_>) -> Option<&str> {
    let selector = call.whole.parent()?;
    selector.parent()?.argument_of("Methods")?.literal()
}

/// Any argument may be a router, so each is mounted on the parameter that takes it.
fn passed_routers(scope: &Scope, call: Call) -> Vec<Effect> {
    let function = match call.receiver {
        Some(package) => format!("{}.{}", package.text(), call.method),
        None => call.method.to_owned(),
    };
    let mut effects = vec![];
    for (position, argument) in call.positional().enumerate() {
        if argument.literal().is_none() {
            let parameter = parameter_key(&function, position);
            let mount = Mount::new(scope.key(argument), parameter, Some(String::new()));
            effects.push(Effect::Mount(mount));
        }
    }
    effects
}
