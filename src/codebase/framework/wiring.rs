//! What a call can do to routers, and the helpers with which frameworks read their calls.
//!
//! A router is identified within its file by a key: a variable, or the position of the call that creates it.

use std::collections::HashMap;

use super::route::VERBS;
use crate::base::text::Span;
use crate::codebase::lang::language::Language;
use crate::codebase::syntax::{Call, Expr};

/// The method of a route that answers to all of them.
pub const ANY_METHOD: &str = "any";

/// Reads the calls with which a framework sets up routes. Several frameworks may share one.
pub struct CallReader {
    pub language: &'static Language,
    /// If set, only the files of a package that needs this are read.
    pub dependency: Option<&'static str>,
    /// Methods that return their own router, as those named after HTTP methods do.
    pub chain_methods: &'static [&'static str],
    /// Variables that are routers themselves, whatever is assigned to them.
    pub router_variables: &'static [&'static str],
    /// `None` leaves the call to the next reader.
    pub read: fn(&Scope, Call) -> Option<Vec<Effect>>,
}

/// One thing that a call does.
pub enum Effect {
    Declare {
        key: String,
        router: Router,
    },
    /// Treats the key as an application, unless it is declared as something else.
    Assume {
        key: String,
    },
    Mount(Mount),
    Register(Registration),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Application,
    /// A router that is meant to be mounted on another, such as a Flask blueprint.
    SubRouter,
}

#[derive(Debug)]
pub struct Router {
    pub role: Role,
    /// `None` when it is computed.
    pub prefix: Option<String>,
}

/// One router put below another.
#[derive(Debug)]
pub struct Mount {
    pub parent: String,
    pub child: String,
    /// The module that has the child, where the mount itself names one.
    pub module: Option<String>,
    /// `None` when it is computed.
    pub prefix: Option<String>,
    /// Whether `prefix` replaces the child's own prefix.
    pub replaces_prefix: bool,
}

/// A route as it is registered on its router, without any prefix.
#[derive(Debug)]
pub struct Registration {
    pub router: String,
    pub method: String,
    /// `None` when it is computed.
    pub path: Option<String>,
    pub handler: String,
    pub doc: String,
}

/// One binding of a name.
pub struct Constant<'a> {
    /// The function that it is in, or else the whole file.
    pub scope: Span,
    /// `None` unless it is a string.
    pub value: Option<&'a str>,
}

/// What the names in one file stand for.
pub struct Scope<'a> {
    pub language: &'static Language,
    pub constants: HashMap<&'a str, Vec<Constant<'a>>>,
    /// The `chain_methods` of every `CallReader`.
    pub chain_methods: &'a [&'static str],
}

impl Effect {
    /// Declares a router that has no prefix of its own.
    pub fn declare(key: String, role: Role) -> Self {
        Self::Declare {
            key,
            router: Router::new(role),
        }
    }
}

impl Router {
    pub fn new(role: Role) -> Self {
        Self {
            role,
            prefix: Some(String::new()),
        }
    }
}

impl Mount {
    pub fn new(parent: String, child: String, prefix: Option<String>) -> Self {
        Self {
            parent,
            child,
            module: None,
            prefix,
            replaces_prefix: false,
        }
    }
}

impl Registration {
    pub fn new(router: String, method: &str, path: Option<String>, handler: Expr) -> Self {
        Self {
            router,
            method: method.to_uppercase(),
            path,
            handler: handler_name(handler).to_owned(),
            doc: handler.doc(),
        }
    }
}

/// Empty for a handler that is written in place and has no name.
fn handler_name(handler: Expr<'_>) -> &str {
    let handler = wrapped_handler(handler).unwrap_or(handler);
    let name = match handler.name() {
        Some(name) if handler.kind().contains("function") => name,
        _ => handler.text(),
    };
    let is_name = name
        .chars()
        .all(|c| c.is_alphanumeric() || "._$".contains(c));
    if is_name { name } else { "" }
}

/// Returns `a` for `wrap(a)`, and `A` for `A.as_view()`.
fn wrapped_handler(handler: Expr) -> Option<Expr> {
    let call = handler.call()?;
    match call.method {
        "as_view" => call.receiver,
        _ => call.argument(0),
    }
}

impl Scope<'_> {
    /// The value of a string literal or constant. `None` if it is computed.
    pub fn string(&self, value: Expr) -> Option<String> {
        value
            .literal()
            .or_else(|| self.constant(value))
            .map(str::to_owned)
    }

    /// The one value that the nearest scope gives a name.
    fn constant(&self, name: Expr) -> Option<&str> {
        let all = self.constants.get(name.text())?;
        let around = all.iter().filter(|it| it.scope.contains(&name.start()));
        let nearest = around.clone().min_by_key(|it| it.scope.len())?;
        let mut in_nearest = around.filter(|it| it.scope == nearest.scope);
        nearest
            .value
            .filter(|_| in_nearest.all(|it| it.value == nearest.value))
    }

    /// The prefix given by an argument: empty if the argument is absent, and `None` if it is computed.
    pub fn prefix(&self, argument: Option<Expr>) -> Option<String> {
        match argument {
            Some(value) => self.string(value),
            None => Some(String::new()),
        }
    }

    /// The router key of an expression. A chain such as `r.use(a).use(b)` has the key of `r`.
    pub fn key(&self, value: Expr) -> String {
        let Some(call) = value.call() else {
            return (self.language.variable_key)(value);
        };
        let returns_receiver =
            VERBS.contains(&call.method) || self.chain_methods.contains(&call.method);
        match call.receiver {
            Some(receiver) if returns_receiver => self.key(receiver),
            _ => value.position_key(),
        }
    }

    pub fn receiver_key(&self, call: Call) -> Option<String> {
        call.receiver.map(|receiver| self.key(receiver))
    }

    /// Reads a call that makes a router below its receiver, as `r.Group("/x")` does.
    pub fn group(&self, call: Call) -> Option<Vec<Effect>> {
        let key = call.whole.position_key();
        let mount = Mount::new(
            self.receiver_key(call)?,
            key.clone(),
            self.prefix(call.argument(0)),
        );
        Some(vec![
            Effect::Mount(mount),
            Effect::declare(key, Role::SubRouter),
        ])
    }
}
