//! Feature domains: the screens, routes, tables, services and tests that go by the same word.

use std::collections::BTreeMap;

use super::{Features, Route, Screen, Table};
use crate::base::paths;
use crate::base::text::singular;
use crate::classify;

/// Words that say what kind of thing something is, and not what it is about.
const KIND_WORDS: [&str; 22] = [
    "api",
    "service",
    "services",
    "middleware",
    "repository",
    "test",
    "tests",
    "spec",
    "page",
    "screen",
    "view",
    "component",
    "controller",
    "model",
    "entity",
    "index",
    "list",
    "detail",
    "details",
    "new",
    "edit",
    "create",
];

#[derive(Default)]
pub struct Domain<'a> {
    pub name: String,
    pub screens: Vec<&'a Screen>,
    pub routes: Vec<&'a Route>,
    pub tables: Vec<&'a Table>,
    pub services: Vec<&'a String>,
    pub tests: Vec<&'a String>,
}

impl Features {
    /// The fullest first. Every screen, route and table is in one.
    pub fn domains(&self) -> Vec<Domain<'_>> {
        let mut domains: BTreeMap<String, Domain> = BTreeMap::new();
        for route in &self.routes {
            domains
                .entry(of_address(&route.path))
                .or_default()
                .routes
                .push(route);
        }
        for screen in &self.screens {
            let address = self
                .navigation
                .iter()
                .find(|(_, shows)| *shows == screen.file)
                .map(|(url, _)| of_address(url));
            let name = address
                .or_else(|| known(&domains, &screen.file))
                .unwrap_or_else(|| topic(&screen.name));
            domains.entry(name).or_default().screens.push(screen);
        }
        for table in &self.tables {
            domains
                .entry(known(&domains, &table.name).unwrap_or_else(|| topic(&table.name)))
                .or_default()
                .tables
                .push(table);
        }
        for path in self.services.iter().chain(&self.tests) {
            if let Some(domain) = known(&domains, path).and_then(|name| domains.get_mut(&name)) {
                if classify::is_test(path) {
                    &mut domain.tests
                } else {
                    &mut domain.services
                }
                .push(path);
            }
        }
        let mut domains: Vec<Domain> = domains
            .into_iter()
            .map(|(name, domain)| Domain { name, ..domain })
            .collect();
        let fullness = |sizes: [usize; 3]| {
            (
                sizes.iter().filter(|size| **size > 0).count(),
                sizes.iter().sum::<usize>(),
            )
        };
        domains.sort_by_key(|one| {
            std::cmp::Reverse(fullness([
                one.screens.len(),
                one.routes.len(),
                one.tables.len(),
            ]))
        });
        domains
    }
}

/// `FlowRunsPage` and `flow_runs` both give "flow run".
fn topic(name: &str) -> String {
    let mut spaced = String::new();
    for c in name.chars() {
        spaced.extend((c.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '));
        spaced.push(c);
    }
    let spaced = spaced.to_lowercase();
    let words: Vec<&str> = spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let telling: Vec<&str> = words
        .iter()
        .copied()
        .filter(|word| !KIND_WORDS.contains(word))
        .collect();
    singular(&if telling.is_empty() { words } else { telling }.join(" "))
}

/// The first step that is no parameter and no version.
fn of_address(url: &str) -> String {
    let is_version = |step: &str| {
        step.strip_prefix('v')
            .is_some_and(|number| number.parse::<f32>().is_ok())
    };
    let step = url
        .split('/')
        .find(|step| step.starts_with(char::is_alphabetic) && *step != "api" && !is_version(step));
    step.map_or("root".into(), topic)
}

/// The domain that a file's name, or else its nearest folder's, starts with.
fn known(domains: &BTreeMap<String, Domain>, path: &str) -> Option<String> {
    let names = [paths::stem(path)]
        .into_iter()
        .chain(paths::parent(path).rsplit('/').take(2));
    names.map(topic).find_map(|topic| {
        let starts = topic
            .rmatch_indices(' ')
            .map(|(at, _)| singular(&topic[..at]));
        [topic.clone()]
            .into_iter()
            .chain(starts)
            .find(|start| domains.contains_key(start))
    })
}
