//! The routes that a file registers and the routers that it mounts, for Flask, FastAPI, Django, Express and Go.
//!
//! A router is known by a key that holds within the file: a variable, or the place of the call that makes it.

use std::collections::HashMap;

use crate::base::text::pattern;
use crate::codebase::lang::{self, language::Language};
use crate::codebase::source;
use crate::codebase::syntax::{Call, Expr};

const VERBS: [&str; 7] = ["get", "post", "put", "patch", "delete", "head", "options"];
/// Django's name for the routes of a module.
const PATTERNS: &str = "urlpatterns";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Application,
    /// Meant to be mounted.
    Part,
}

#[derive(Debug)]
pub struct Registration {
    pub router: String,
    pub method: String,
    /// `None` when it is computed.
    pub path: Option<String>,
    pub handler: String,
    pub doc: String,
}

#[derive(Debug)]
pub struct Mount {
    pub parent: String,
    pub child: String,
    /// The module that has the child, where the mount itself names one.
    pub module: Option<String>,
    /// `None` when it is computed.
    pub prefix: Option<String>,
    /// Whether it takes the place of the child's own prefix, as in Flask.
    pub overrides: bool,
}

#[derive(Debug, Default)]
pub struct Wiring {
    /// Each with its own prefix, which is `None` when computed.
    pub routers: HashMap<String, (Role, Option<String>)>,
    /// What a name stands for: several keys when it is a list, or a loop's variable.
    pub aliases: HashMap<String, Vec<String>>,
    pub mounts: Vec<Mount>,
    pub routes: Vec<Registration>,
}

struct Reader<'a> {
    language: &'static Language,
    /// The strings that names are given, as constants or as defaults.
    constants: HashMap<&'a str, &'a str>,
    wiring: Wiring,
}

impl Wiring {
    pub fn of(path: &str, source: &str) -> Self {
        let (Some(language), Some(syntax)) = (lang::of(path), source::parse(path, source)) else {
            return Self::default();
        };
        let constant =
            |node| binding(node).and_then(|(name, value)| Some((name.text(), value.literal()?)));
        let mut reader = Reader {
            language,
            constants: syntax.all().filter_map(constant).collect(),
            wiring: Self::default(),
        };
        for node in syntax.all() {
            reader.bind(node);
            match (node.call(), language.name) {
                (Some(call), "python") => reader.python(call).or_else(|| reader.django(call)),
                (Some(call), "javascript") => reader.express(call),
                (Some(call), "go") => reader.go(call),
                _ => None,
            };
        }
        reader.wiring
    }
}

/// A name, and the value that a statement gives it.
fn binding(node: Expr) -> Option<(Expr, Expr)> {
    let kinds = [
        "assignment",
        "assignment_expression",
        "variable_declarator",
        "short_var_declaration",
        "assignment_statement",
        "const_spec",
        "var_spec",
        "default_parameter",
        "typed_default_parameter",
        "for_statement",
    ];
    let side = |names: [&str; 2]| {
        let side = node.field(names[0]).or(node.field(names[1]))?;
        if side.kind() == "expression_list" {
            side.children().next()
        } else {
            Some(side)
        }
    };
    kinds
        .contains(&node.kind())
        .then(|| side(["left", "name"]).zip(side(["right", "value"])))?
}

impl Reader<'_> {
    fn text(&self, value: Expr) -> Option<String> {
        value
            .literal()
            .or(self.constants.get(value.text()).copied())
            .map(str::to_owned)
    }

    /// An absent argument is an empty prefix.
    fn prefix(&self, argument: Option<Expr>) -> Option<String> {
        argument.map_or(Some(String::new()), |value| self.text(value))
    }

    fn key(&self, value: Expr) -> String {
        let chains = |call: &Call| {
            VERBS.contains(&call.method)
                || ["use", "all", "With", "Use", "Subrouter"].contains(&call.method)
        };
        match value.call() {
            Some(call) => call
                .receiver
                .filter(|_| chains(&call))
                .map_or(value.position_key(), |receiver| self.key(receiver)),
            None => (self.language.variable_key)(value),
        }
    }

    fn bind(&mut self, node: Expr) {
        let default_export = || {
            node.field("value")
                .filter(|_| node.kind() == "export_statement")
                .map(|value| ("default".to_owned(), value))
        };
        let Some((name, value)) = binding(node)
            .map(|(name, value)| (self.key(name), value))
            .or_else(default_export)
        else {
            return;
        };
        if name == PATTERNS {
            return;
        }
        let values = if ["list", "tuple", "array"].contains(&value.kind()) {
            value.children().collect()
        } else {
            vec![value]
        };
        let keys: Vec<String> = values.into_iter().map(|value| self.key(value)).collect();
        self.wiring
            .aliases
            .entry(name.replace("module.exports", "default"))
            .or_default()
            .extend(keys);
    }

    fn declare(&mut self, key: String, role: Role, prefix: Option<String>) -> Option<()> {
        self.wiring.routers.insert(key, (role, prefix));
        Some(())
    }

    fn mount(&mut self, parent: String, child: String, prefix: Option<String>) -> &mut Mount {
        self.wiring.mounts.push_mut(Mount {
            parent,
            child,
            module: None,
            prefix,
            overrides: false,
        })
    }

    /// A call that makes a router below its receiver, as `r.Group("/x")` does.
    fn group(&mut self, call: Call, key: String) -> Option<()> {
        self.mount(
            self.key(call.receiver?),
            key.clone(),
            self.prefix(call.positional().next()),
        );
        self.declare(key, Role::Part, Some(String::new()))
    }

    fn register(
        &mut self,
        router: String,
        method: &str,
        path: Option<String>,
        handler: Expr,
    ) -> Option<()> {
        let named = handler
            .call()
            .and_then(|call| {
                if call.method == "as_view" {
                    call.receiver
                } else {
                    call.positional().next()
                }
            })
            .unwrap_or(handler);
        let name = named
            .name()
            .filter(|_| named.kind().contains("function"))
            .unwrap_or(named.text());
        let is_name = name
            .chars()
            .all(|c| c.is_alphanumeric() || "._$".contains(c));
        let statement = handler
            .ancestors()
            .find(|above| above.kind() == "expression_statement")
            .filter(|_| self.language.name == "javascript");
        let doc = statement.unwrap_or(handler).doc();
        self.wiring.routes.push(Registration {
            router,
            method: method.to_uppercase(),
            path,
            handler: if is_name { name } else { "" }.into(),
            doc,
        });
        Some(())
    }

    fn python(&mut self, call: Call) -> Option<()> {
        let (first, second) = (call.positional().next(), call.positional().nth(1));
        let own_prefix = call.keyword("prefix").or(call.keyword("url_prefix"));
        match call.method {
            "Flask" | "FastAPI" => self.declare(
                call.whole.position_key(),
                Role::Application,
                Some(String::new()),
            ),
            name if name.ends_with("Router") || name == "Blueprint" => self.declare(
                call.whole.position_key(),
                Role::Part,
                self.prefix(own_prefix),
            ),
            "include_router" | "register_blueprint" => {
                let overrides = call.method == "register_blueprint" && own_prefix.is_some();
                self.mount(
                    self.key(call.receiver?),
                    self.key(first.or(call.keyword("router"))?),
                    self.prefix(own_prefix),
                )
                .overrides = overrides;
                Some(())
            }
            "mount" => {
                self.mount(
                    self.key(call.receiver?),
                    self.key(second.or(call.keyword("app"))?),
                    self.prefix(first),
                );
                Some(())
            }
            name => {
                let decorated = || {
                    call.whole
                        .parent()
                        .filter(|above| above.kind() == "decorator")?
                        .parent()?
                        .field("definition")
                };
                let handler = match name {
                    "add_api_route" | "add_url_rule" => call
                        .keyword("view_func")
                        .or(call.keyword("endpoint"))
                        .or(call.positional().skip(1).last())?,
                    _ => decorated().filter(|_| {
                        VERBS.contains(&name) || ["route", "api_route", "websocket"].contains(&name)
                    })?,
                };
                let listed = call
                    .keyword("methods")
                    .map(|methods| methods.children().filter_map(Expr::literal).collect());
                let implied = if VERBS.contains(&name) || name == "websocket" {
                    name
                } else {
                    "get"
                };
                let (router, path) = (
                    self.key(call.receiver?),
                    self.text(first.or(call.keyword("path")).or(call.keyword("rule"))?),
                );
                listed
                    .unwrap_or(vec![implied])
                    .into_iter()
                    .try_for_each(|method| {
                        self.register(router.clone(), method, path.clone(), handler)
                    })
            }
        }
    }

    fn django(&mut self, call: Call) -> Option<()> {
        let is_pattern = |call: &Call| {
            call.receiver.is_none() && ["path", "re_path", "url"].contains(&call.method)
        };
        let (path, view) = (
            self.text(call.positional().next()?),
            call.positional().nth(1)?,
        );
        let path = path.map(|path| {
            if call.method == "path" {
                path
            } else {
                without_regex(&path)
            }
        });
        if call.method == "register" {
            return self.register(self.key(call.receiver?), "viewset", path, view);
        }
        let enclosing = call
            .whole
            .ancestors()
            .filter_map(Expr::call)
            .find(is_pattern);
        let parent = is_pattern(&call)
            .then(|| enclosing.map_or(PATTERNS.to_owned(), |outer| outer.whole.position_key()))?;
        self.declare(PATTERNS.into(), Role::Application, Some(String::new()));
        let Some(included) = view
            .call()
            .filter(|inner| inner.method == "include")
            .and_then(|inner| inner.positional().next())
        else {
            return self.register(parent, "any", path, view);
        };
        let included = if included.kind() == "tuple" {
            included.children().next()?
        } else {
            included
        };
        match (included.literal(), included.kind()) {
            (Some(module), _) => {
                self.mount(parent, PATTERNS.into(), path).module = Some(module.into())
            }
            (_, "list") => _ = self.mount(parent, call.whole.position_key(), path),
            _ => {
                _ = self.mount(
                    parent,
                    included.text().trim_end_matches(".urls").into(),
                    path,
                )
            }
        }
        self.declare(call.whole.position_key(), Role::Part, Some(String::new()))
    }

    fn express(&mut self, call: Call) -> Option<()> {
        let (first, last) = (call.positional().next(), call.positional().last());
        match call.method {
            "express" => self.declare(
                call.whole.position_key(),
                Role::Application,
                Some(String::new()),
            ),
            "Router" if first.is_none_or(|options| options.property("routes").is_none()) => {
                self.declare(call.whole.position_key(), Role::Part, Some(String::new()))
            }
            "route" => self.group(call, call.whole.position_key()),
            "use" => {
                let has_prefix = first.is_some_and(|first| {
                    first.kind().contains("string") || self.text(first).is_some()
                });
                let required = last?
                    .call()
                    .filter(|inner| inner.method == "require")
                    .and_then(|inner| inner.positional().next()?.literal());
                let child = if required.is_some() {
                    "default".into()
                } else {
                    self.key(last?)
                };
                self.mount(
                    self.key(call.receiver?),
                    child,
                    self.prefix(first.filter(|_| has_prefix)),
                )
                .module = required.map(str::to_owned);
                Some(())
            }
            verb if VERBS.contains(&verb) || verb == "all" => {
                let mut chain =
                    std::iter::successors(call.receiver?.call(), |inner| inner.receiver?.call());
                let path = match chain.any(|inner| inner.method == "route") {
                    true => Some(String::new()),
                    // With one argument, `app.get` reads a setting.
                    false => self.text(first.filter(|first| Some(*first) != last)?),
                };
                self.register(
                    self.key(call.receiver?),
                    if verb == "all" { "any" } else { verb },
                    path,
                    last?,
                )
            }
            _ => None,
        }
    }

    fn go(&mut self, call: Call) -> Option<()> {
        let (first, last) = (call.positional().next()?, call.positional().last()?);
        let is_verb = VERBS.contains(&&*call.method.to_lowercase()) || call.method == "Any";
        match call.method {
            "Route" | "Group" if last.kind() == "func_literal" => {
                let (key, prefix) = (
                    format!("{}#0", last.position_key()),
                    self.prefix(Some(first).filter(|first| *first != last)),
                );
                self.mount(self.key(call.receiver?), key, prefix);
                Some(())
            }
            "Group" | "PathPrefix" => self.group(call, call.whole.position_key()),
            _ if is_verb || ["HandleFunc", "Handle"].contains(&call.method) => {
                let pattern = self.text(first).filter(|_| first != last)?;
                let restricted = call
                    .whole
                    .ancestors()
                    .take(2)
                    .filter_map(Expr::call)
                    .find(|outer| outer.method == "Methods");
                let listed = restricted.and_then(|outer| outer.positional().next()?.literal());
                let (method, path) = pattern.split_once(' ').unwrap_or((
                    if is_verb {
                        call.method
                    } else {
                        listed.unwrap_or("any")
                    },
                    &pattern,
                ));
                let path = Some(path.to_owned())
                    .filter(|path| path.starts_with('/') || (path.is_empty() && is_verb))?;
                let router = self.key(call.receiver?);
                self.wiring
                    .routers
                    .entry(router.clone())
                    .or_insert((Role::Application, Some(String::new())));
                self.register(router, method, Some(path), last)
            }
            // A router that is handed to a function is that function's parameter.
            name => {
                let function = call.receiver.map_or(name.to_owned(), |package| {
                    format!("{}.{name}", package.text())
                });
                for (position, argument) in call
                    .positional()
                    .enumerate()
                    .filter(|(_, argument)| argument.literal().is_none())
                {
                    self.mount(
                        self.key(argument),
                        format!("{function}#{position}"),
                        Some(String::new()),
                    );
                }
                Some(())
            }
        }
    }
}

/// `^a/(?P<id>\d+)/?$` as `a/<id>`.
fn without_regex(route: &str) -> String {
    let named = pattern!(r"\(\?P(<\w+>)[^)]*\)").replace_all(route, "$1");
    named
        .trim_start_matches('^')
        .trim_end_matches('$')
        .trim_end_matches("/?")
        .to_owned()
}
