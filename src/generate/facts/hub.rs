//! The blocks of the feature map's main page, the hub. Each is capped so that the page stays under 200 lines.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::details::{DETAIL_FILES, found_features};
use super::{Fact, SECOND_COLUMN_EDITABLE, distinct, folder_code, some_of};
use crate::base::paths;
use crate::base::text::count;
use crate::classify::{file_types, folders};
use crate::codebase::features::FeatureGroup;
use crate::codebase::{Codebase, Cycle};
use crate::generate::descriptions::own_words;
use crate::index::Block;
use crate::markdown::escape::{self, code, code_cell};

pub const TOTALS: Fact = Fact::new("totals", |codebase, _| totals(codebase));
pub const MEMBERS: Fact = Fact::new("members", |codebase, _| members(codebase));
pub const LOOKUP: Fact = Fact::new("lookup", |codebase, _| lookup(codebase));
pub const FEATURES: Fact = Fact::new("domains", |codebase, _| features(codebase));
pub const NAVIGATION: Fact = Fact::new("navigation", |codebase, _| navigation(codebase));
pub const SERVICES: Fact = Fact::new("services", |codebase, _| services(codebase));
pub const CYCLES: Fact = Fact::new("cycles", |codebase, _| cycles(codebase));
pub const DOUBTS: Fact = Fact::new("doubts", |codebase, _| doubts(codebase));
pub const DETAILS: Fact = Fact::new("details", |codebase, _| details(codebase));
pub const FACTS: [Fact; 9] = [
    TOTALS, MEMBERS, LOOKUP, FEATURES, NAVIGATION, SERVICES, CYCLES, DOUBTS, DETAILS,
];

const MAX_LOOKUPS: usize = 12;
const MAX_FEATURES: usize = 35;
const MAX_ADDRESSES: usize = 30;
const MAX_MEMBERS: usize = 20;
const MAX_SERVICES: usize = 20;
const MAX_NOTES: usize = 10;
const MAX_LANGUAGES: usize = 3;
const NAMES_SHOWN: usize = 2;

/// A list of at most `limit` items, then a line such as "**More**: 3 deeper addresses" that ends with `rest_label`.
fn capped(items: impl ExactSizeIterator<Item = String>, limit: usize, rest_label: &str) -> Block {
    let more = items.len().saturating_sub(limit);
    let mut shown: Vec<String> = items.take(limit).collect();
    if more > 0 {
        let line = format!("**More**: {more} {rest_label}");
        shown.push(line.trim_end().to_owned());
    }
    Block::list(shown)
}

/// Formats numbers and their nouns as "2 screens, 1 table". Zero counts are left out.
fn counts(numbers: impl IntoIterator<Item = (usize, &'static str)>) -> String {
    let found = numbers.into_iter().filter(|(number, _)| *number > 0);
    let phrases: Vec<String> = found.map(|(number, noun)| count(number, noun)).collect();
    phrases.join(", ")
}

/// The main languages and the frameworks in a folder, counting only the files that pass `is_included`.
fn stack(codebase: &Codebase, folder: &str, is_included: impl Fn(&str) -> bool) -> String {
    let sources = codebase.sources().iter().map(String::as_str);
    let own_sources =
        sources.filter(|path| paths::within(path, folder).is_some() && is_included(path));
    let mut names = file_types::languages(own_sources);
    names.truncate(MAX_LANGUAGES);
    for package in codebase.packages() {
        if is_included(&package.manifest) && !folders::is_test(&package.manifest) {
            names.extend(package.stack());
        }
    }
    distinct(names).join(", ")
}

fn totals(codebase: &Codebase) -> Block {
    let mut numbers = DETAIL_FILES
        .map(|detail| (detail.count(codebase), detail.noun))
        .to_vec();
    numbers.push((codebase.features().services.len(), "service"));
    let lines = [
        ("Holds", counts(numbers)),
        ("Stack", stack(codebase, paths::ROOT, |_| true)),
    ];
    let with_facts = lines.iter().filter(|(_, facts)| !facts.is_empty());
    Block::list(with_facts.map(|(label, facts)| format!("**{label}**: {facts}")))
}

/// How much one package of a monorepo holds.
#[derive(Default)]
struct Contents {
    screens: usize,
    routes: usize,
    tables: usize,
    sources: usize,
}

impl Contents {
    fn features(&self) -> usize {
        self.screens + self.routes + self.tables
    }
}

/// In a monorepo, each package with its counts, the largest first.
fn members(codebase: &Codebase) -> Block {
    let mut members: Vec<_> = contents_by_member(codebase).into_iter().collect();
    if members.len() < 2 {
        return Block::list([]);
    }
    members.sort_by_key(|(_, contents)| Reverse((contents.features(), contents.sources)));
    let items = members
        .iter()
        .map(|(folder, contents)| member(codebase, folder, contents));
    capped(items, MAX_MEMBERS, "")
}

fn contents_by_member(codebase: &Codebase) -> BTreeMap<&str, Contents> {
    let mut members: BTreeMap<&str, Contents> = BTreeMap::new();
    let features = codebase.features();
    for member in features
        .screens
        .iter()
        .filter_map(|screen| member_of(codebase, &screen.file))
    {
        members.entry(member).or_default().screens += 1;
    }
    for member in features
        .routes
        .iter()
        .filter_map(|route| member_of(codebase, &route.file))
    {
        members.entry(member).or_default().routes += 1;
    }
    for member in features
        .tables
        .iter()
        .filter_map(|table| member_of(codebase, &table.file))
    {
        members.entry(member).or_default().tables += 1;
    }
    for member in codebase
        .sources()
        .iter()
        .filter_map(|path| member_of(codebase, path))
    {
        members.entry(member).or_default().sources += 1;
    }
    members
}

/// The folder of the innermost package that a file is in.
fn member_of<'a>(codebase: &'a Codebase, path: &'a str) -> Option<&'a str> {
    Some(codebase.packages_of(path).next()?.folder())
}

fn member(codebase: &Codebase, folder: &str, contents: &Contents) -> String {
    let stack = stack(codebase, folder, |path| {
        member_of(codebase, path) == Some(folder)
    });
    let counts = counts([
        (contents.screens, "screen"),
        (contents.routes, "route"),
        (contents.tables, "table"),
        (contents.sources, "source file"),
    ]);
    format!("{} ({stack}): {counts}", folder_code(folder))
}

/// For each of the largest features, one screen, route and table to start from.
fn lookup(codebase: &Codebase) -> Block {
    let mut rows = vec![];
    for feature in codebase.features().groups().iter().take(MAX_LOOKUPS) {
        rows.push(vec![
            feature.name.clone(),
            shortest_cell(feature.screens.iter().map(|screen| &screen.file)),
            shortest_cell(feature.routes.iter().map(|route| &route.path)),
            shortest_cell(feature.tables.iter().map(|table| &table.name)),
        ]);
    }
    Block::table(&["Feature", "Screen", "API", "Table"], None, rows)
}

fn shortest_cell<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let shortest = names.min_by_key(|name| name.len());
    code_cell(shortest.map_or("", String::as_str))
}

fn features(codebase: &Codebase) -> Block {
    let features = codebase.features().groups();
    capped(
        features.iter().map(feature),
        MAX_FEATURES,
        "in the detail files",
    )
}

fn feature(feature: &FeatureGroup) -> String {
    let routes_label = format!("{} in", count(feature.routes.len(), "route"));
    let parts = [
        labelled("screens", feature.screens.iter().map(|screen| &screen.file)),
        labelled(
            &routes_label,
            feature.routes.iter().map(|route| &route.file),
        ),
        labelled("tables", feature.tables.iter().map(|table| &table.name)),
        labelled("services", feature.services.iter().copied()),
        labelled("tests", feature.tests.iter().copied()),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    format!("**{}**: {}", feature.name, parts.join("; "))
}

/// A label and the first few names. `None` when there are none.
fn labelled<'a>(label: &str, names: impl ExactSizeIterator<Item = &'a String>) -> Option<String> {
    if names.len() == 0 {
        return None;
    }
    Some(format!(
        "{label} {}",
        some_of(names.map(String::as_str), NAMES_SHOWN)
    ))
}

/// The URLs with the fewest segments, in alphabetical order, each with its screens.
fn navigation(codebase: &Codebase) -> Block {
    let mut screens_by_url: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for address in &codebase.features().navigation {
        screens_by_url
            .entry(&address.url)
            .or_default()
            .push(&address.shows);
    }
    let mut addresses: Vec<_> = screens_by_url.into_iter().collect();
    addresses.sort_by_key(|(url, _)| url.matches('/').count());
    let shown = addresses.len().min(MAX_ADDRESSES);
    addresses[..shown].sort();

    let items = addresses
        .into_iter()
        .map(|(url, screens)| format!("{} → {}", code(url), some_of(screens, NAMES_SHOWN)));
    capped(items, MAX_ADDRESSES, "deeper addresses")
}

fn services(codebase: &Codebase) -> Block {
    let services = &codebase.features().services;
    let mut rows = vec![];
    for path in services.iter().take(MAX_SERVICES) {
        rows.push(vec![
            code_cell(path),
            escape::cell(&own_words(codebase, path)),
        ]);
    }
    if services.len() > MAX_SERVICES {
        let more = services.len() - MAX_SERVICES;
        rows.push(vec![format!("{more} more"), String::new()]);
    }
    Block::table(&["Service", "Purpose"], SECOND_COLUMN_EDITABLE, rows)
}

fn cycles(codebase: &Codebase) -> Block {
    let cycles = codebase.graph().cycles();
    capped(
        cycles.iter().map(cycle),
        MAX_NOTES,
        "from `ctx check --rule import-cycle`",
    )
}

/// Formats a cycle as "`a` → `b` → `a`".
fn cycle(cycle: &Cycle) -> String {
    let files = cycle.files.iter().chain(cycle.files.first());
    let spans: Vec<String> = files.map(|path| code(path)).collect();
    spans.join(" → ")
}

/// Notes on the parts of the code that could not be mapped.
fn doubts(codebase: &Codebase) -> Block {
    let features = codebase.features();
    let mut items = vec![];
    if !features.screens.is_empty() && features.navigation.is_empty() {
        items.push("**Navigation**: no router configuration was recognised".to_owned());
    }
    if !found_features(codebase) {
        items.push(
            "**Features**: no screen, route or table of a framework that ctx-tui knows".to_owned(),
        );
    }
    for same_file in features.doubts.chunk_by(|a, b| a.path == b.path) {
        let path = &same_file[0].path;
        let doubts: Vec<&str> = same_file
            .iter()
            .map(|note| note.sentence.as_str())
            .collect();
        items.push(format!("{}: {}", code(path), doubts.join("; ")));
    }
    capped(items.into_iter(), MAX_NOTES, "files, which `ctx map` names")
}

/// Each detail file, and how much it lists.
fn details(codebase: &Codebase) -> Block {
    let mut items = vec![];
    for detail in &DETAIL_FILES {
        let found = detail.count(codebase);
        if found > 0 {
            items.push(format!(
                "{}: {}",
                code(detail.path),
                count(found, detail.noun)
            ));
        }
    }
    Block::list(items)
}
