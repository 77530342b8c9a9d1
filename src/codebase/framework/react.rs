//! React, with React Router.

use super::definition::{Framework, Website};
use super::route_config::Navigation;
use crate::codebase::lang::javascript;

pub static FRAMEWORK: Framework = Framework {
    website: Website::Yes,
    has_screens: true,
    is_view: javascript::has_jsx,
    navigation: Some(Navigation::Objects {
        shown_by: &["component", "Component", "element"],
        lazily_loaded_by: &["lazy"],
        children_loaded_by: &[],
    }),
    ..Framework::named("React", &["react"])
};
