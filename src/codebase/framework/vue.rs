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
        completed_by: &[],
        continued_by: &[],
    }),
    ..Framework::named("Vue", &["vue"])
};
