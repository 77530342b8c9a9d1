//! The feature map's detail files, which list every screen, route and table by feature.

use super::{Fact, some_of};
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
    /// For one of the things that it lists.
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
    /// How many things it lists.
    pub fn count(&self, codebase: &Codebase) -> usize {
        (self.count)(codebase.features())
    }
}

/// Whether the code has any screen, route or table that we know.
pub fn found_features(codebase: &Codebase) -> bool {
    DETAIL_FILES.iter().any(|detail| detail.count(codebase) > 0)
}

fn features_by_name(codebase: &Codebase) -> Vec<FeatureGroup<'_>> {
    let mut features = codebase.features().groups();
    features.sort_by(|a, b| a.name.cmp(&b.name));
    features
}

/// A table whose last column is for a person to reword.
fn table(headers: &'static [&'static str], rows: Vec<Vec<String>>) -> Block {
    Block::table(headers, Some(headers.len() - 1), rows)
}

fn screens(codebase: &Codebase) -> Block {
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
    // A row is known by its file, or else by its name.
    table(&["Feature", "File", "Name", "Purpose"], rows).keyed_by(&[&[1], &[2]])
}

fn routes(codebase: &Codebase) -> Block {
    let mut rows = vec![];
    for feature in features_by_name(codebase) {
        for route in feature.routes {
            rows.push(vec![
                feature.name.clone(),
                route.method.clone(),
                code_cell(&route.path),
                code_cell(&route.handler),
                code_cell(&route.file),
                escape::cell(&from_comment(&codebase.snapshot, "", &route.doc)),
            ]);
        }
    }
    // A row is still known when its route moves to another file, or its handler gets another route.
    let headers = &["Feature", "Method", "Route", "Handler", "File", "Purpose"];
    table(headers, rows).keyed_by(&[&[1, 2, 4], &[1, 2], &[1, 3, 4]])
}

fn tables(codebase: &Codebase) -> Block {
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
    // A row is known by its name and its source, or else by its name alone.
    let headers = &[
        "Feature",
        "Table or model",
        "Key columns",
        "Source",
        "Purpose",
    ];
    table(headers, rows).keyed_by(&[&[1, 3], &[1]])
}
