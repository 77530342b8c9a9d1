//! Django's URL patterns, and the view sets of Django REST framework.

use super::definition::Framework;
use super::wiring::{ANY_METHOD, CallReader, Effect, Mount, Registration, Role, Scope};
use crate::base::text::pattern;
use crate::codebase::lang::python;
use crate::codebase::syntax::{Call, Expr};

/// Django's name for the routes of a module.
const URL_PATTERNS: &str = "urlpatterns";

pub static FRAMEWORK: Framework = Framework {
    signs: &[URL_PATTERNS],
    calls: Some(&CALLS),
    ..Framework::server("Django", &["django"])
};

static CALLS: CallReader = CallReader {
    language: &python::LANGUAGE,
    dependency: None,
    chain_methods: &[],
    router_variables: &[URL_PATTERNS],
    read,
};

fn read(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    if call.method == "register" {
        return view_set(scope, call);
    }
    if is_url_pattern(&call) {
        return url_pattern(scope, call);
    }
    None
}

fn is_url_pattern(call: &Call) -> bool {
    call.receiver.is_none() && matches!(call.method, "path" | "re_path" | "url")
}

/// Reads `router.register("a", AViewSet)`.
fn view_set(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    let view = call.argument(1)?;
    let route = Registration::new(
        scope.receiver_key(call)?,
        "viewset",
        path_of(scope, call),
        view,
    );
    Some(vec![Effect::Register(route)])
}

/// Reads `path("a/", view)` and `path("a/", include(…))`.
fn url_pattern(scope: &Scope, call: Call) -> Option<Vec<Effect>> {
    let view = call.argument(1)?;
    let path = path_of(scope, call);
    let mut enclosing_calls = call.whole.ancestors().filter_map(Expr::call);
    let parent = match enclosing_calls.find(is_url_pattern) {
        Some(enclosing) => enclosing.whole.position_key(),
        None => URL_PATTERNS.to_owned(),
    };

    let mut effects = vec![Effect::declare(URL_PATTERNS.to_owned(), Role::Application)];
    let Some(included) = view.argument_of("include") else {
        effects.push(Effect::Register(Registration::new(
            parent, ANY_METHOD, path, view,
        )));
        return Some(effects);
    };
    if let Some(patterns) = without_app_name(included) {
        effects.push(Effect::Mount(inclusion(call, parent, path, patterns)));
        effects.push(Effect::declare(call.whole.position_key(), Role::SubRouter));
    }
    Some(effects)
}

/// Returns `patterns` for the tuple `(patterns, "app")`.
fn without_app_name(included: Expr) -> Option<Expr> {
    match included.kind() {
        "tuple" => included.first_child(),
        _ => Some(included),
    }
}

/// Reads the argument of `include(…)`: a module's name, an inline list, or a variable.
fn inclusion(call: Call, parent: String, prefix: Option<String>, patterns: Expr) -> Mount {
    if let Some(module) = patterns.literal() {
        let mut mount = Mount::new(parent, URL_PATTERNS.to_owned(), prefix);
        mount.module = Some(module.to_owned());
        return mount;
    }
    let child = match patterns.kind() {
        "list" => call.whole.position_key(),
        _ => patterns.text().trim_end_matches(".urls").to_owned(),
    };
    Mount::new(parent, child, prefix)
}

/// The route's path, or `None` if it is computed. `re_path` and `url` take a regular expression.
fn path_of(scope: &Scope, call: Call) -> Option<String> {
    let written = scope.string(call.argument(0)?)?;
    match call.method {
        "path" => Some(written),
        _ => Some(without_regex(&written)),
    }
}

/// Turns `^a/(?P<id>\d+)/?$` into `a/<id>`.
fn without_regex(route: &str) -> String {
    let named = pattern!(r"\(\?P(<\w+>)[^)]*\)").replace_all(route, "$1");
    named
        .trim_start_matches('^')
        .trim_end_matches('$')
        .trim_end_matches("/?")
        .to_owned()
}
