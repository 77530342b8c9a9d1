//! Routes and their addresses, and the types for routes files and file-based routing.

use crate::base::paths;
use crate::codebase::manifest::package::Package;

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
