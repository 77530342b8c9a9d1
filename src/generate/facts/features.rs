//! The blocks of the feature map. Those of the hub are capped, so that it stays under 200 lines.

use std::collections::BTreeMap;

use super::{code, code_cell, folder_code, some_of};
use crate::base::paths;
use crate::base::text::count;
use crate::classify;
use crate::codebase::features::{Domain, Route, Screen, Table};
use crate::codebase::{Codebase, Cycle};
use crate::generate::descriptions::{from_comment, own_words};
use crate::index::Block;
use crate::markdown::escape;

const MAX_LOOKUPS: usize = 12;
const MAX_DOMAINS: usize = 35;
const MAX_ADDRESSES: usize = 30;
const MAX_MEMBERS: usize = 20;
const MAX_SERVICES: usize = 20;
const MAX_NOTES: usize = 10;

pub fn block(codebase: &Codebase, name: &str) -> Option<Block> {
    let snapshot = &*codebase.snapshot;
    let features = || codebase.features();
    Some(match name {
        "totals" => totals(codebase),
        "members" => members(codebase),
        "lookup" => lookup(codebase),
        "domains" => capped(
            features().domains().iter().map(domain).collect(),
            MAX_DOMAINS,
            "in the detail files",
        ),
        "navigation" => navigation(codebase),
        "services" => services(codebase),
        "cycles" => {
            let item = |cycle: &Cycle| {
                cycle
                    .files
                    .iter()
                    .chain(cycle.files.first())
                    .map(|path| code(path))
                    .collect::<Vec<_>>()
                    .join(" → ")
            };
            capped(
                codebase.graph().cycles().iter().map(item).collect(),
                MAX_NOTES,
                "from `ctx check --rule import-cycle`",
            )
        }
        "doubts" => doubts(codebase),
        "details" => Block::list(
            details(codebase)
                .into_iter()
                .filter(|(.., found)| *found > 0)
                .map(|(path, noun, found)| format!("{}: {}", code(path), count(found, noun)))
                .collect::<Vec<_>>(),
        ),
        "screens" => by_domain(
            codebase,
            &["Feature", "File", "Name", "Purpose"],
            &[&[1], &[2]],
            |domain| {
                let row = |screen: &&Screen| {
                    vec![
                        code_cell(&screen.file),
                        escape::cell(&screen.name),
                        escape::cell(&own_words(codebase, &screen.file)),
                    ]
                };
                domain.screens.iter().map(row).collect()
            },
        ),
        "routes" => by_domain(
            codebase,
            &["Feature", "Method", "Route", "Handler", "File", "Purpose"],
            &[&[1, 2, 4], &[1, 2], &[1, 3, 4]],
            |domain| {
                let row = |route: &&Route| {
                    vec![
                        route.method.clone(),
                        code_cell(&route.path),
                        code_cell(&route.handler),
                        code_cell(&route.file),
                        escape::cell(&from_comment(snapshot, "", &route.doc)),
                    ]
                };
                domain.routes.iter().map(row).collect()
            },
        ),
        "tables" => by_domain(
            codebase,
            &[
                "Feature",
                "Table or model",
                "Key columns",
                "Source",
                "Purpose",
            ],
            &[&[1, 3], &[1]],
            |domain| {
                let row = |table: &&Table| {
                    vec![
                        code_cell(&table.name),
                        some_of(table.keys.iter().map(String::as_str), 6),
                        code_cell(&table.file),
                        String::new(),
                    ]
                };
                domain.tables.iter().map(row).collect()
            },
        ),
        _ => return None,
    })
}

/// Each detail file, what it lists, and how many.
pub fn details(codebase: &Codebase) -> [(&'static str, &'static str, usize); 3] {
    let features = codebase.features();
    [
        (
            "docs/structure/screens.md",
            "screen",
            features.screens.len(),
        ),
        (
            "docs/structure/api-routes.md",
            "route",
            features.routes.len(),
        ),
        (
            "docs/structure/db-tables.md",
            "table",
            features.tables.len(),
        ),
    ]
}

fn capped(mut items: Vec<String>, most: usize, elsewhere: &str) -> Block {
    if items.len() > most {
        let more = items.len() - most;
        items.truncate(most);
        items.push(
            format!("**More**: {more} {elsewhere}")
                .trim_end()
                .to_owned(),
        );
    }
    Block::list(items)
}

fn by_domain(
    codebase: &Codebase,
    headers: &'static [&'static str],
    keys: &'static [&'static [usize]],
    rows_of: impl Fn(&Domain) -> Vec<Vec<String>>,
) -> Block {
    let mut domains = codebase.features().domains();
    domains.sort_by(|a, b| a.name.cmp(&b.name));
    let rows = domains.iter().flat_map(|domain| {
        rows_of(domain)
            .into_iter()
            .map(|row| [vec![domain.name.clone()], row].concat())
    });
    Block::table(headers, Some(headers.len() - 1), rows.collect()).keyed_by(keys)
}

fn stack(codebase: &Codebase, folder: &str, is_own: impl Fn(&str) -> bool) -> String {
    let packages = codebase
        .packages()
        .iter()
        .filter(|package| is_own(&package.manifest) && !classify::is_test(&package.manifest));
    let mut names = classify::languages(
        codebase
            .sources()
            .iter()
            .map(String::as_str)
            .filter(|path| paths::within(path, folder).is_some() && is_own(path)),
    );
    names.truncate(3);
    for name in packages.flat_map(|package| package.stack()) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    names.join(", ")
}

fn totals(codebase: &Codebase) -> Block {
    let counts = details(codebase)
        .map(|(_, noun, found)| (noun, found))
        .into_iter()
        .chain([("service", codebase.features().services.len())]);
    let counts: Vec<String> = counts
        .filter(|(_, found)| *found > 0)
        .map(|(noun, found)| count(found, noun))
        .collect();
    let lines = [
        ("Holds", counts.join(", ")),
        ("Stack", stack(codebase, "", |_| true)),
    ];
    Block::list(
        lines
            .iter()
            .filter(|(_, facts)| !facts.is_empty())
            .map(|(label, facts)| format!("**{label}**: {facts}"))
            .collect::<Vec<_>>(),
    )
}

/// In a monorepo, each package with what it holds, the fullest first.
fn members(codebase: &Codebase) -> Block {
    let (features, home) = (codebase.features(), |path: &str| {
        codebase
            .packages_of(path)
            .next()
            .map(|package| package.folder().to_owned())
    });
    let mut members: BTreeMap<String, [usize; 4]> = BTreeMap::new();
    let files: [Vec<&String>; 4] = [
        features.screens.iter().map(|one| &one.file).collect(),
        features.routes.iter().map(|one| &one.file).collect(),
        features.tables.iter().map(|one| &one.file).collect(),
        codebase.sources().iter().collect(),
    ];
    for (column, files) in files.iter().enumerate() {
        files
            .iter()
            .filter_map(|path| home(path))
            .for_each(|member| members.entry(member).or_default()[column] += 1);
    }
    let mut members: Vec<_> = if members.len() > 1 {
        members.into_iter().collect()
    } else {
        vec![]
    };
    members.sort_by_key(|(_, held)| std::cmp::Reverse((held[..3].iter().sum::<usize>(), held[3])));
    let item = |(folder, held): &(String, [usize; 4])| {
        let counts = held
            .iter()
            .zip(["screen", "route", "table", "source file"])
            .filter(|(found, _)| **found > 0)
            .map(|(found, noun)| count(*found, noun));
        let name = folder_code(folder);
        format!(
            "{name} ({}): {}",
            stack(codebase, folder, |path| home(path).as_ref() == Some(folder)),
            counts.collect::<Vec<_>>().join(", ")
        )
    };
    let mut items: Vec<String> = members.iter().take(MAX_MEMBERS).map(item).collect();
    items.resize(members.len(), String::new());
    capped(items, MAX_MEMBERS, "")
}

fn services(codebase: &Codebase) -> Block {
    let services = &codebase.features().services;
    let rows = services
        .iter()
        .take(MAX_SERVICES)
        .map(|path| vec![code_cell(path), escape::cell(&own_words(codebase, path))]);
    let more = (services.len() > MAX_SERVICES).then(|| {
        vec![
            format!("{} more", services.len() - MAX_SERVICES),
            String::new(),
        ]
    });
    Block::table(&["Service", "Purpose"], Some(1), rows.chain(more).collect())
}

fn lookup(codebase: &Codebase) -> Block {
    let row = |domain: &Domain| {
        let screen = domain
            .screens
            .iter()
            .map(|screen| &screen.file)
            .min_by_key(|file| file.len());
        let route = domain
            .routes
            .iter()
            .map(|route| &route.path)
            .min_by_key(|path| path.len());
        let table = domain
            .tables
            .iter()
            .map(|table| &table.name)
            .min_by_key(|name| name.len());
        [domain.name.clone()]
            .into_iter()
            .chain([screen, route, table].map(|one| code_cell(one.map_or("", String::as_str))))
            .collect()
    };
    Block::table(
        &["Feature", "Screen", "API", "Table"],
        None,
        codebase
            .features()
            .domains()
            .iter()
            .take(MAX_LOOKUPS)
            .map(row)
            .collect(),
    )
}

fn domain(domain: &Domain) -> String {
    let routes = if domain.routes.is_empty() {
        String::new()
    } else {
        format!("{} in", count(domain.routes.len(), "route"))
    };
    let parts: [(&str, Vec<&str>); 5] = [
        (
            "screens",
            domain
                .screens
                .iter()
                .map(|screen| screen.file.as_str())
                .collect(),
        ),
        (
            &routes,
            domain
                .routes
                .iter()
                .map(|route| route.file.as_str())
                .collect(),
        ),
        (
            "tables",
            domain
                .tables
                .iter()
                .map(|table| table.name.as_str())
                .collect(),
        ),
        (
            "services",
            domain.services.iter().map(|path| path.as_str()).collect(),
        ),
        (
            "tests",
            domain.tests.iter().map(|path| path.as_str()).collect(),
        ),
    ];
    let parts = parts
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(label, names)| format!("{label} {}", some_of(names, 2)));
    format!(
        "**{}**: {}",
        domain.name,
        parts.collect::<Vec<_>>().join("; ")
    )
}

/// The shallowest addresses, in the order of a tree.
fn navigation(codebase: &Codebase) -> Block {
    let mut addresses: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    codebase
        .features()
        .navigation
        .iter()
        .for_each(|(url, shows)| addresses.entry(url).or_default().push(shows));
    let mut addresses: Vec<_> = addresses.into_iter().collect();
    addresses.sort_by_key(|(url, _)| url.matches('/').count());
    let shown = addresses.len().min(MAX_ADDRESSES);
    addresses[..shown].sort();
    capped(
        addresses
            .into_iter()
            .map(|(url, shows)| format!("{} → {}", code(url), some_of(shows, 2)))
            .collect(),
        MAX_ADDRESSES,
        "deeper addresses",
    )
}

fn doubts(codebase: &Codebase) -> Block {
    let features = codebase.features();
    let lost = (!features.screens.is_empty() && features.navigation.is_empty())
        .then(|| "**Navigation**: no router configuration was recognised".to_owned());
    let empty = details(codebase)
        .iter()
        .all(|(.., found)| *found == 0)
        .then(|| {
            "**Features**: no screen, route or table of a framework that ctx-tui knows".to_owned()
        });
    let by_file = features.doubts.chunk_by(|a, b| a.0 == b.0).map(|same| {
        format!(
            "{}: {}",
            code(&same[0].0),
            same.iter()
                .map(|(_, words)| words.as_str())
                .collect::<Vec<_>>()
                .join("; ")
        )
    });
    capped(
        lost.into_iter().chain(empty).chain(by_file).collect(),
        MAX_NOTES,
        "files, which `ctx map` names",
    )
}
