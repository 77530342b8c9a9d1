//! Flutter, with go_router.

use super::definition::Framework;
use super::route_config::{Destination, Navigation};
use crate::base::text::pattern;
use crate::classify::file_types;

pub static FRAMEWORK: Framework = Framework {
    has_screens: true,
    is_view: |path| file_types::DART.matches(path),
    navigation: Some(Navigation::Text {
        file_type: &file_types::DART,
        read: go_routes,
    }),
    ..Framework::named("Flutter", &["flutter"])
};

/// A `GoRoute(` whose bracket has not closed yet.
struct OpenRoute<'a> {
    path: &'a str,
    /// Its position among the destinations.
    index: usize,
}

/// Reads nested `GoRoute(path: '/a', …)` calls. Dart is not parsed, so nesting is tracked by brackets.
fn go_routes(source: &str) -> Vec<Destination> {
    // A token is a comment, a `GoRoute(` with its `path`, a string, a `widget` such as `HomePage(`, or a
    // bracket. Comments and strings are matched so that the brackets in them do not count.
    let tokens = pattern!(
        r#"//.*|GoRoute\(\s*(?:name:[^,]*,\s*)?path:\s*['"](?<path>[^'"$]*)['"]|'[^'\n]*'|(?<widget>\w+(?:Screen|Page|View))\(|[()]"#
    );
    // One entry for each open bracket, which is `None` if the bracket is not a route's.
    let mut open: Vec<Option<OpenRoute>> = vec![];
    let mut destinations: Vec<Destination> = vec![];
    for token in tokens.captures_iter(source) {
        if let Some(path) = token.name("path") {
            open.push(Some(OpenRoute {
                path: path.as_str(),
                index: destinations.len(),
            }));
            let paths = open.iter().flatten().map(|route| route.path);
            destinations.push(Destination::at(paths));
        } else if let Some(widget) = token.name("widget") {
            // The innermost widget is the screen, and those around it are transitions.
            if let Some(route) = open.iter().flatten().next_back() {
                destinations[route.index].shows = widget.as_str().to_owned();
            }
            open.push(None);
        } else if &token[0] == "(" {
            open.push(None);
        } else if &token[0] == ")" {
            open.pop();
        }
    }
    destinations
}
