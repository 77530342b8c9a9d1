//! chi, a router for Go.

use super::definition::Framework;
use super::go_routing;

pub static FRAMEWORK: Framework = Framework {
    // "outer" finds both `Router` and `router`.
    signs: &["outer"],
    calls: Some(&go_routing::CALLS),
    ..Framework::server("chi", &["github.com/go-chi/chi/v5"])
};
