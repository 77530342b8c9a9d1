//! Routes and their addresses, and the types for routes files and file-based routing.

use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::codebase::lang::language::Language;
use crate::codebase::manifest::package::Package;
use crate::codebase::syntax::{Expr, Syntax};
use crate::snapshot::Snapshot;

/// The HTTP methods that routers have a function for.
pub const VERBS: [&str; 7] = ["get", "post", "put", "patch", "delete", "head", "options"];

/// Routes are sorted by these fields, in this order.
#[derive(Clone, Debug, Default, Eq, Ord, PartialEq, PartialOrd)]
pub struct Route {
    pub path: String,
    pub method: String,
    pub file: String,
    /// Empty when it has no name.
    pub handler: String,
    pub doc: String,
}

/// A file that holds nothing but routes.
pub struct RouteFile {
    /// What its path ends with.
    pub path_ending: &'static str,
    pub read: fn(path: &str, source: &str) -> ListedRoutes,
}

#[derive(Default)]
pub struct ListedRoutes {
    pub routes: Vec<Route>,
    /// A sentence about each thing that could not be worked out.
    pub doubts: Vec<String>,
}

/// Reads all of a package's routes from its parsed files.
pub struct RouteReader {
    pub language: &'static Language,
    /// A file is parsed only if it has one of these.
    pub signs: &'static [&'static str],
    pub read: fn(&RouteSources, &mut FoundRoutes),
}

pub struct RouteSources<'a> {
    pub snapshot: &'a Snapshot,
    pub package: &'a Package,
    pub files: Vec<Parsed<'a>>,
}

pub struct Parsed<'a> {
    pub path: &'a str,
    pub syntax: Syntax<'a>,
}

#[derive(Default)]
pub struct FoundRoutes {
    pub routes: Vec<Route>,
    pub doubts: Vec<FileNote>,
}

/// The ways in which one part of an address is written. `None` for one that is computed.
pub type Spellings = Vec<Option<String>>;

/// Shown in place of a prefix that is computed.
pub const UNKNOWN_PREFIX: &str = "/…";
pub const COMPUTED_PREFIX: &str = "a router's prefix is computed, and shows as …";

impl FoundRoutes {
    /// Adds `route` at each of `paths` below each of `prefixes`. Its own path is ignored.
    pub fn add(&mut self, route: &Route, prefixes: &[String], paths: &Spellings) {
        for path in paths {
            let Some(path) = path else {
                self.doubt(
                    &route.file,
                    "a route is left out, with a path that is computed",
                );
                continue;
            };
            for prefix in prefixes {
                if prefix.contains(UNKNOWN_PREFIX) {
                    self.doubt(&route.file, COMPUTED_PREFIX);
                }
                self.routes.push(Route {
                    path: join_url(prefix, path),
                    ..route.clone()
                });
            }
        }
    }

    pub fn doubt(&mut self, file: &str, sentence: &str) {
        self.doubts.push(FileNote::new(file, sentence));
    }
}

/// Each of `starts`, followed by each spelling of the next part.
pub fn below(starts: &[String], next: &Spellings) -> Vec<String> {
    let mut joined = vec![];
    for start in starts {
        joined.extend(
            next.iter()
                .map(|it| join_url(start, it.as_deref().unwrap_or(UNKNOWN_PREFIX))),
        );
    }
    joined
}

/// A string, or each in a list. No value at all is the empty path.
pub fn spellings(value: Option<Expr>) -> Spellings {
    match value {
        None => vec![Some(String::new())],
        Some(list) if list.kind().contains("array") => {
            list.children().flat_map(|it| spellings(Some(it))).collect()
        }
        Some(one) => vec![one.literal().map(str::to_owned)],
    }
}

/// Where a file lies in its package, below `src/` if it is in there.
pub struct Placement<'a> {
    pub package: &'a Package,
    /// The first folder, such as `pages`.
    pub top: &'a str,
    /// The path from that folder.
    pub rest: &'a str,
}

/// What a file serves in a framework that routes by folders, and at which address.
pub enum FolderRoute {
    Page(String),
    Endpoint(String),
}

impl Placement<'_> {
    pub fn stem(&self) -> &str {
        paths::stem(self.rest)
    }

    /// The address given by the file's folders: `app/users/page.tsx` gives `/users`.
    pub fn folder_url(&self) -> String {
        url_of(paths::parent(self.rest))
    }

    /// The address given by the file's folders and name: `pages/users/new.tsx` gives `/users/new`.
    pub fn file_url(&self) -> String {
        url_of(&paths::join(paths::parent(self.rest), self.stem()))
    }
}

/// A `(group)` and an `index` are not part of an address.
fn url_of(path: &str) -> String {
    let steps: Vec<&str> = path
        .split('/')
        .filter(|step| !step.starts_with('(') && *step != "index")
        .collect();
    join_url("", &steps.join("/"))
}

/// Joins two parts of an address with one slash. A trailing slash is kept.
pub fn join_url(start: &str, rest: &str) -> String {
    let mut joined = match rest {
        "" => start.to_owned(),
        _ => format!(
            "{}/{}",
            start.trim_end_matches('/'),
            rest.trim_start_matches('/')
        ),
    };
    if !joined.starts_with('/') {
        joined.insert(0, '/');
    }
    joined
}
