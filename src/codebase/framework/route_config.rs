//! The addresses that a front end's router is configured with.

use crate::base::paths;
use crate::base::text::pattern;
use crate::codebase::source;
use crate::codebase::syntax::Expr;

/// The keys, of a route object or a `<Route>`, that say what it shows.
const SHOWN_BY: [&str; 5] = ["component", "Component", "element", "loadComponent", "lazy"];

#[derive(Debug, PartialEq)]
pub struct Destination {
    pub url: String,
    /// A component's name, or the module that is loaded for it. Empty when the code does not say.
    pub shows: String,
    /// Whether `shows` is a module of more routes, which start at `url`.
    pub continues: bool,
}

pub fn destinations(path: &str, source: &str) -> Vec<Destination> {
    if paths::has_extension(path, &["dart"]) {
        return go_router(source).unwrap_or_default();
    }
    let Some(syntax) = source::parse(path, source) else {
        return vec![];
    };
    syntax
        .all()
        .filter_map(|node| destination(node).or_else(|| file_route(node)))
        .collect()
}

fn setting<'a>(route: Expr<'a>, key: &str) -> Option<Expr<'a>> {
    let tag = route
        .field("open_tag")
        .or(Some(route).filter(|route| route.kind() == "jsx_self_closing_element"));
    match tag {
        Some(tag) if tag.name()?.ends_with("Route") => tag
            .children()
            .find(|attribute| {
                attribute
                    .children()
                    .next()
                    .is_some_and(|name| name.text() == key)
            })?
            .children()
            .nth(1),
        _ => route.property(key).filter(|_| route.kind() == "object"),
    }
}

fn destination(route: Expr) -> Option<Destination> {
    if !["object", "jsx_element", "jsx_self_closing_element"].contains(&route.kind()) {
        return None;
    }
    let (own, more) = (
        setting(route, "path")?.literal()?,
        setting(route, "loadChildren"),
    );
    let shown = more.or(SHOWN_BY.iter().find_map(|key| setting(route, key)))?;
    let mut steps: Vec<&str> = route
        .ancestors()
        .filter_map(|outer| setting(outer, "path")?.literal())
        .collect();
    steps.reverse();
    let loaded = shown.descendants().find_map(|part| {
        part.call()
            .filter(|call| call.method == "import")?
            .positional()
            .next()?
            .literal()
    });
    let named = || {
        shown
            .descendants()
            .filter(|part| part.kind() == "identifier")
            .map(Expr::text)
            .find(|name| name.starts_with(char::is_uppercase))
    };
    Some(Destination {
        url: nested(steps.into_iter().chain([own])),
        shows: loaded.or_else(named).unwrap_or_default().into(),
        continues: more.is_some(),
    })
}

/// TanStack's `createFileRoute("/a")`.
fn file_route(node: Expr) -> Option<Destination> {
    let url = node
        .call()
        .filter(|call| call.method == "createFileRoute")?
        .positional()
        .next()?
        .literal()?;
    // An underscore in front marks a layout, and one behind opts out of it. Neither is in the address.
    let steps = url
        .split('/')
        .filter(|step| !step.starts_with('_'))
        .map(|step| step.trim_end_matches('_'));
    Some(Destination {
        url: nested(steps),
        shows: String::new(),
        continues: false,
    })
}

/// A step that starts with a slash starts over.
fn nested<'a>(steps: impl IntoIterator<Item = &'a str>) -> String {
    let joined = steps.into_iter().fold(String::new(), |url, step| {
        if step.starts_with('/') {
            step.to_owned()
        } else {
            format!("{url}/{step}")
        }
    });
    format!(
        "/{}",
        joined
            .split('/')
            .filter(|step| !step.is_empty())
            .collect::<Vec<_>>()
            .join("/")
    )
}

/// Dart has no grammar here, so its nesting is read from the brackets.
fn go_router(source: &str) -> Option<Vec<Destination>> {
    let tokens = pattern!(
        r#"//.*|GoRoute\(\s*(?:name:[^,]*,\s*)?path:\s*['"]([^'"$]*)['"]|'[^'\n]*'|(\w+(?:Screen|Page|View))\(|[()]"#
    );
    // For each open bracket that is a route's, its path and its position among those found.
    let mut open: Vec<Option<(&str, usize)>> = vec![];
    let mut found: Vec<Destination> = vec![];
    for token in tokens.captures_iter(source) {
        match (token.get(1), token.get(2), &token[0]) {
            (Some(path), ..) => {
                open.push(Some((path.as_str(), found.len())));
                found.push(Destination {
                    url: nested(open.iter().flatten().map(|(path, _)| *path)),
                    shows: String::new(),
                    continues: false,
                });
            }
            (_, Some(widget), _) => {
                // The innermost widget is the screen, and those around it are transitions.
                open.iter()
                    .flatten()
                    .last()
                    .into_iter()
                    .for_each(|(_, route)| found[*route].shows = widget.as_str().into());
                open.push(None);
            }
            (.., "(") => open.push(None),
            (.., ")") => _ = open.pop(),
            _ => {}
        }
    }
    Some(found)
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
                .map(|one| format!("{} {}", one.url, one.shows))
                .collect();
            assert_eq!(found, ["/jobs JobsPage", "/jobs/:id JobPage"], "{path}");
        }
    }
}
