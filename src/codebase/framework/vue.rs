//! Vue, with Vue Router.

use super::definition::{Framework, Website};
use super::route_config::Navigation;
use crate::classify::file_types;

pub static FRAMEWORK: Framework = Framework {
    website: Website::Yes,
    has_screens: true,
    is_view: |path| file_types::VUE.matches(path),
    navigation: Some(Navigation::Objects {
        shown_by: &["component"],
        lazily_loaded_by: &[],
        children_loaded_by: &[],
    }),
    ..Framework::named("Vue", &["vue"])
};
