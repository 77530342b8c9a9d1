//! Gin, a router for Go.

use super::definition::Framework;
use super::go_routing;

pub static FRAMEWORK: Framework = Framework {
    signs: &["gin.", ".Group("],
    calls: Some(&go_routing::CALLS),
    ..Framework::server("Gin", &["github.com/gin-gonic/gin"])
};
