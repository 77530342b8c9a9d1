//! Angular, with its router.

use super::definition::{Framework, Website};
use super::route_config::Navigation;

pub static FRAMEWORK: Framework = Framework {
    website: Website::Yes,
    has_screens: true,
    is_view: |path| path.ends_with(".component.ts"),
    navigation: Some(Navigation::Objects {
        shown_by: &["component", "loadComponent"],
        lazily_loaded_by: &[],
        children_loaded_by: &["loadChildren"],
    }),
    ..Framework::named("Angular", &["@angular/core"])
};
