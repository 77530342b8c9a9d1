//! Go's own `net/http`, and gorilla/mux, which extends it.

use super::definition::Framework;
use super::go_routing;

pub static FRAMEWORK: Framework = Framework {
    signs: &["http"],
    calls: Some(&go_routing::CALLS),
    ..Framework::unnamed(&[])
};
