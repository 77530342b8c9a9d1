//! The routers of one file, with their routes and mounts, as the frameworks' call readers find them.

use std::collections::HashMap;
use std::ptr;

use super::constants::{binding, constants};
use crate::codebase::facts::DEFAULT_EXPORT;
use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::wiring::{
    CallReader, Effect, Mount, Registration, Role, Router, Scope,
};
use crate::codebase::syntax::Expr;
use crate::codebase::{Codebase, lang, source};

#[derive(Debug, Default)]
pub struct Wiring {
    /// The routers that the file declares. Each is known by a key: the variable that holds it, or
    /// the position of the call that creates it.
    pub routers: HashMap<String, Router>,
    /// The keys that a name stands for. A list, or a loop's variable, has several.
    pub aliases: HashMap<String, Vec<String>>,
    pub mounts: Vec<Mount>,
    pub routes: Vec<Registration>,
}

/// The call readers of all frameworks, combined.
#[derive(Default)]
pub struct WiringReader {
    /// In the order of `FRAMEWORKS`, without duplicates.
    readers: Vec<&'static CallReader>,
    signs: Vec<&'static str>,
    chain_methods: Vec<&'static str>,
    router_variables: Vec<&'static str>,
}

impl WiringReader {
    pub fn of_all_frameworks() -> Self {
        let mut all = Self::default();
        for framework in FRAMEWORKS {
            all.signs.extend(framework.signs);
            if let Some(reader) = framework.calls
                && !all.readers.iter().any(|known| ptr::eq(*known, reader))
            {
                all.readers.push(reader);
                all.chain_methods.extend(reader.chain_methods);
                all.router_variables.extend(reader.router_variables);
            }
        }
        all.signs.sort_unstable();
        all.signs.dedup();
        all
    }

    /// `None` for a file that sets up no routes, as far as its language, package and text show.
    pub fn read(&self, codebase: &Codebase, path: &str) -> Option<Wiring> {
        let mut readers = self.readers.clone();
        readers.retain(|reader| applies_to(reader, codebase, path));
        if readers.is_empty() {
            return None;
        }
        let text = codebase.snapshot.text(path).ok()?.content;
        if !self.signs.iter().any(|sign| text.contains(sign)) {
            return None;
        }
        let syntax = source::parse(path, &text)?;
        let scope = Scope {
            language: lang::of(path)?,
            constants: constants(&syntax),
            chain_methods: &self.chain_methods,
        };

        let mut wiring = Wiring::default();
        for node in syntax.all() {
            self.add_alias(&mut wiring, &scope, node);
            if let Some(call) = node.call()
                && let Some(effects) = readers
                    .iter()
                    .find_map(|reader| (reader.read)(&scope, call))
            {
                wiring.apply(effects);
            }
        }
        Some(wiring)
    }

    /// Notes what a name stands for, if the node gives it a value.
    fn add_alias(&self, wiring: &mut Wiring, scope: &Scope, node: Expr) {
        if let Some(binding) = binding(node) {
            let name = scope.key(binding.name);
            // Django's `urlpatterns` is a router itself, and not another name for its value.
            if !self.router_variables.contains(&name.as_str()) {
                wiring.alias(
                    scope,
                    name.replace("module.exports", DEFAULT_EXPORT),
                    binding.value,
                );
            }
        } else if node.kind() == "export_statement"
            && let Some(value) = node.field("value")
        {
            wiring.alias(scope, DEFAULT_EXPORT.to_owned(), value);
        }
    }
}

impl Wiring {
    fn alias(&mut self, scope: &Scope, name: String, value: Expr) {
        let keys = self.aliases.entry(name).or_default();
        if matches!(value.kind(), "list" | "tuple" | "array") {
            keys.extend(value.children().map(|item| scope.key(item)));
        } else {
            keys.push(scope.key(value));
        }
    }

    fn apply(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            match effect {
                Effect::Declare { key, router } => {
                    self.routers.insert(key, router);
                }
                Effect::Assume { key } => {
                    self.routers
                        .entry(key)
                        .or_insert(Router::new(Role::Application));
                }
                Effect::Mount(mount) => self.mounts.push(mount),
                Effect::Register(route) => self.routes.push(route),
            }
        }
    }
}

fn applies_to(reader: &CallReader, codebase: &Codebase, path: &str) -> bool {
    if !reader.language.matches(path) {
        return false;
    }
    match reader.dependency {
        Some(name) => codebase
            .packages_of(path)
            .any(|package| package.needs(name)),
        None => true,
    }
}
