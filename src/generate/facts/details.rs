//! The feature map's detail files, which list every screen, route and table by feature.

use super::{Fact, some_of};
use crate::base::paths;
use crate::codebase::Codebase;
use crate::codebase::features::{FeatureGroup, Features};
use crate::generate::descriptions::{from_comment, own_words};
use crate::index::Block;
use crate::markdown::escape::{self, code_cell};

const SCREENS: Fact = Fact::new("screens", |codebase, _| screens(codebase));
const ROUTES: Fact = Fact::new("routes", |codebase, _| routes(codebase));
const TABLES: Fact = Fact::new("tables", |codebase, _| tables(codebase));
pub const FACTS: [Fact; 3] = [SCREENS, ROUTES, TABLES];

const KEY_COLUMNS_SHOWN: usize = 6;

pub struct DetailFile {
    pub path: &'static str,
    pub title: &'static str,
    /// The singular noun for the things that the file lists.
    pub noun: &'static str,
    pub fact: Fact,
    count: fn(&Features) -> usize,
}

pub const DETAIL_FILES: [DetailFile; 3] = [
    DetailFile {
        path: "docs/structure/screens.md",
        title: "Screens",
        noun: "screen",
        fact: SCREENS,
        count: |features| features.screens.len(),
    },
    DetailFile {
        path: "docs/structure/api-routes.md",
        title: "API Routes",
        noun: "route",
        fact: ROUTES,
        count: |features| features.routes.len(),
    },
    DetailFile {
        path: "docs/structure/db-tables.md",
        title: "Database Tables",
        noun: "table",
        fact: TABLES,
        count: |features| features.tables.len(),
    },
];

impl DetailFile {
    /// How many screens, routes or tables the file lists.
    pub fn count(&self, codebase: &Codebase) -> usize {
        (self.count)(codebase.features())
    }
}

/// Whether any screen, route or table was found in the code.
pub fn found_features(codebase: &Codebase) -> bool {
    DETAIL_FILES.iter().any(|detail| detail.count(codebase) > 0)
}

fn features_by_name(codebase: &Codebase) -> Vec<FeatureGroup<'_>> {
    let mut features = codebase.features().groups();
    features.sort_by(|a, b| a.name.cmp(&b.name));
    features
}

/// A table whose last column the user may edit.
fn table(headers: &'static [&'static str], rows: Vec<Vec<String>>) -> Block {
    Block::table(headers, Some(headers.len() - 1), rows)
}

fn screens(codebase: &Codebase) -> Block {
    const FILE: usize = 1;
    const NAME: usize = 2;

    let mut rows = vec![];
    for feature in features_by_name(codebase) {
        for screen in feature.screens {
            rows.push(vec![
                feature.name.clone(),
                code_cell(&screen.file),
                escape::cell(&screen.name),
                escape::cell(&own_words(codebase, &screen.file)),
            ]);
        }
    }
    // Match an existing row by its file, or else by its name.
    table(&["Feature", "File", "Name", "Purpose"], rows).keyed_by(&[&[FILE], &[NAME]])
}

fn routes(codebase: &Codebase) -> Block {
    const METHOD: usize = 1;
    const ROUTE: usize = 2;
    const HANDLER: usize = 3;
    const FILE: usize = 4;

    let mut rows = vec![];
    for feature in features_by_name(codebase) {
        for route in feature.routes {
            rows.push(vec![
                feature.name.clone(),
                route.method.clone(),
                code_cell(&route.path),
                code_cell(&route.handler),
                code_cell(&route.file),
                escape::cell(&from_comment(&codebase.snapshot, paths::ROOT, &route.doc)),
            ]);
        }
    }
    // The later keys still match a row when its route moves to another file, or its handler gets another route.
    let headers = &["Feature", "Method", "Route", "Handler", "File", "Purpose"];
    table(headers, rows).keyed_by(&[
        &[METHOD, ROUTE, FILE],
        &[METHOD, ROUTE],
        &[METHOD, HANDLER, FILE],
    ])
}

fn tables(codebase: &Codebase) -> Block {
    const NAME: usize = 1;
    const SOURCE: usize = 3;

    let mut rows = vec![];
    for feature in features_by_name(codebase) {
        for table in feature.tables {
            rows.push(vec![
                feature.name.clone(),
                code_cell(&table.name),
                some_of(table.keys.iter().map(String::as_str), KEY_COLUMNS_SHOWN),
                code_cell(&table.file),
                String::new(),
            ]);
        }
    }
    // Match an existing row by its name and source, or else by its name alone.
    let headers = &[
        "Feature",
        "Table or model",
        "Key columns",
        "Source",
        "Purpose",
    ];
    table(headers, rows).keyed_by(&[&[NAME, SOURCE], &[NAME]])
}
