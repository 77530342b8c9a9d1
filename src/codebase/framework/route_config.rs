//! Reads the addresses in a front-end router's configuration.

use crate::classify::file_types::FileType;
use crate::codebase::syntax::Expr;

/// How a front end's router is configured.
pub enum Navigation {
    /// By objects or `<Route>` tags that have a `path`, and may be nested.
    Objects {
        /// The keys that say what a route shows.
        shown_by: &'static [&'static str],
        /// The keys that load the route lazily, such as `lazy`. Used only if no `shown_by` key is set.
        lazily_loaded_by: &'static [&'static str],
        /// The keys that load a module of child routes, such as `loadChildren`.
        children_loaded_by: &'static [&'static str],
    },
    /// By other syntax. The function is given every node of a file.
    Nodes(fn(Expr) -> Option<Destination>),
    /// In a language that we do not parse.
    Text {
        file_type: &'static FileType,
        read: fn(source: &str) -> Vec<Destination>,
    },
}

#[derive(Debug, PartialEq)]
pub struct Destination {
    pub url: String,
    /// A component's name, or the module that is loaded for it. Empty when the code does not say.
    pub shows: String,
    /// Whether `shows` is a module of child routes, whose addresses start with `url`.
    pub continues: bool,
}

/// The keys of `Navigation::Objects`, from all routers.
#[derive(Default)]
pub struct RouteKeys {
    pub shown_by: Vec<&'static str>,
    pub lazily_loaded_by: Vec<&'static str>,
    pub children_loaded_by: Vec<&'static str>,
}

impl Destination {
    /// Joins nested paths, outermost first. A path that starts with a slash discards the earlier ones.
    pub fn at<'a>(paths: impl IntoIterator<Item = &'a str>) -> Self {
        let mut steps = vec![];
        for path in paths {
            if path.starts_with('/') {
                steps.clear();
            }
            steps.extend(path.split('/').filter(|step| !step.is_empty()));
        }
        Self {
            url: format!("/{}", steps.join("/")),
            shows: String::new(),
            continues: false,
        }
    }
}

/// Reads `{ path: "a", component: A }` and `<Route path="a" element={<A/>} />`.
pub fn route_object(route: Expr, keys: &RouteKeys) -> Option<Destination> {
    let is_object_or_tag = matches!(
        route.kind(),
        "object" | "jsx_element" | "jsx_self_closing_element"
    );
    if !is_object_or_tag {
        return None;
    }
    // Without a path of its own, it is only a layout for its children.
    path_of(route)?;
    let more_routes = first_setting(route, &keys.children_loaded_by);
    let shown = more_routes
        .or_else(|| first_setting(route, &keys.shown_by))
        .or_else(|| first_setting(route, &keys.lazily_loaded_by))?;
    let shows = loaded_module(shown).or_else(|| component_name(shown));

    let mut paths: Vec<&str> = route.and_ancestors().filter_map(path_of).collect();
    paths.reverse();
    Some(Destination {
        shows: shows.unwrap_or_default().to_owned(),
        continues: more_routes.is_some(),
        ..Destination::at(paths)
    })
}

fn path_of(route: Expr<'_>) -> Option<&str> {
    setting(route, "path")?.literal()
}

fn first_setting<'a>(route: Expr<'a>, keys: &[&str]) -> Option<Expr<'a>> {
    keys.iter().find_map(|key| setting(route, key))
}

/// The value of an object's key, or of a `<Route>`'s attribute.
fn setting<'a>(route: Expr<'a>, key: &str) -> Option<Expr<'a>> {
    let tag = match route.kind() {
        "object" => return route.property(key),
        "jsx_self_closing_element" => route,
        _ => route.field("open_tag")?,
    };
    if !tag.name()?.ends_with("Route") {
        return None;
    }
    let attribute = tag
        .children()
        .find(|attribute| attribute.first_child().map(Expr::text) == Some(key))?;
    attribute.children().nth(1)
}

/// Returns `./a` for `() => import("./a")`.
fn loaded_module(shown: Expr<'_>) -> Option<&str> {
    shown
        .descendants()
        .find_map(|part| part.argument_of("import")?.literal())
}

fn component_name(shown: Expr<'_>) -> Option<&str> {
    let identifiers = shown
        .descendants()
        .filter(|part| part.kind() == "identifier");
    identifiers
        .map(Expr::text)
        .find(|name| name.starts_with(char::is_uppercase))
}
