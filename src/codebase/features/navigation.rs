//! The addresses in the configuration of a front end's router, and what each shows.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::route::join_url;
use crate::codebase::framework::route_config::{Destination, Navigation, RouteKeys, route_object};
use crate::codebase::syntax::Expr;
use crate::codebase::{Codebase, resolve, source};

/// A file is searched for router configuration only if it contains one of these.
const ROUTER_MARKERS: [&str; 2] = ["Route", "router"];

#[derive(Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Address {
    pub url: String,
    /// The file that is shown, or the component's name if its import cannot be resolved.
    pub shows: String,
}

/// A destination, and the file that configures it.
struct ConfiguredRoute<'a> {
    file: &'a str,
    destination: Destination,
}

pub fn addresses(codebase: &Codebase, code: &[&str]) -> Vec<Address> {
    let all: Vec<ConfiguredRoute> = code
        .par_iter()
        .flat_map_iter(|file| configured_in(codebase, file))
        .collect();

    // Maps each file of child routes to the route that loads it.
    let mut loaders: HashMap<String, &ConfiguredRoute> = HashMap::new();
    for route in all.iter().filter(|route| route.destination.continues) {
        if let Some(loaded) = shown_file(codebase, route) {
            loaders.insert(loaded, route);
        }
    }

    let mut addresses = vec![];
    for route in all.iter().filter(|route| !route.destination.continues) {
        let shows = match route.destination.shows.as_str() {
            "" => route.file.to_owned(),
            name => shown_file(codebase, route).unwrap_or_else(|| name.to_owned()),
        };
        addresses.push(Address {
            url: full_url(route, &loaders),
            shows,
        });
    }
    addresses
}

/// A route's URL, prefixed with the URLs of the routes that load its file.
fn full_url(route: &ConfiguredRoute, loaders: &HashMap<String, &ConfiguredRoute>) -> String {
    let mut url = route.destination.url.clone();
    let mut file = route.file;
    // The number of rounds is limited, in case files load each other in a cycle.
    for _ in 0..loaders.len() {
        let Some(loader) = loaders.get(file) else {
            break;
        };
        url = join_url(&loader.destination.url, url.trim_start_matches('/'));
        file = loader.file;
    }
    url
}

/// The file of the component that a route shows, or of the module that it loads.
fn shown_file(codebase: &Codebase, route: &ConfiguredRoute) -> Option<String> {
    let shows = &route.destination.shows;
    for import in &codebase.facts(route.file).imports {
        if import.names.iter().any(|name| name.local == *shows) {
            return resolve::import(codebase, route.file, &import.source);
        }
    }
    resolve::import(codebase, route.file, shows)
}

fn configured_in<'a>(codebase: &Codebase, file: &'a str) -> Vec<ConfiguredRoute<'a>> {
    let Ok(text) = codebase.snapshot.text(file) else {
        return vec![];
    };
    if !ROUTER_MARKERS
        .iter()
        .any(|sign| text.content.contains(sign))
    {
        return vec![];
    }
    let found = destinations(file, &text.content);
    found
        .into_iter()
        .map(|destination| ConfiguredRoute { file, destination })
        .collect()
}

fn destinations(path: &str, text: &str) -> Vec<Destination> {
    let mut keys = RouteKeys::default();
    let mut node_readers: Vec<fn(Expr) -> Option<Destination>> = vec![];
    for navigation in FRAMEWORKS
        .iter()
        .filter_map(|framework| framework.navigation.as_ref())
    {
        match navigation {
            Navigation::Text { file_type, read } if file_type.matches(path) => return read(text),
            Navigation::Text { .. } => {}
            Navigation::Nodes(read) => node_readers.push(*read),
            Navigation::Objects {
                shown_by,
                lazily_loaded_by,
                children_loaded_by,
            } => {
                keys.shown_by.extend(*shown_by);
                keys.lazily_loaded_by.extend(*lazily_loaded_by);
                keys.children_loaded_by.extend(*children_loaded_by);
            }
        }
    }

    let Some(syntax) = source::parse(path, text) else {
        return vec![];
    };
    let mut found = vec![];
    for node in syntax.all() {
        if let Some(destination) = route_object(node, &keys) {
            found.push(destination);
        } else if let Some(destination) = node_readers.iter().find_map(|read| read(node)) {
            found.push(destination);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_routes_get_their_whole_address() {
        for (path, source) in [
            (
                "a.ts",
                "x = [{ path: 'jobs', component: JobsPage, children: [{ path: ':id', element: wrap(JobPage) }] }, { path: 'dist' }]",
            ),
            (
                "a.jsx",
                "<Route path='/jobs' component={JobsPage}><Route path=':id' element={<JobPage/>} /></Route>",
            ),
            (
                "a.dart",
                "GoRoute(path: '/jobs', builder: () => MaterialPage(child: JobsPage()), routes: [GoRoute(\npath: ':id', builder: (a) => JobPage())])",
            ),
        ] {
            let found: Vec<_> = destinations(path, source)
                .iter()
                .map(|destination| format!("{} {}", destination.url, destination.shows))
                .collect();
            assert_eq!(found, ["/jobs JobsPage", "/jobs/:id JobPage"], "{path}");
        }
    }
}
