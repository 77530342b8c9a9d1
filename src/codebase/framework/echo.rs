//! Echo, a router for Go.

use super::definition::Framework;
use super::go_routing;

pub static FRAMEWORK: Framework = Framework {
    signs: &["echo.", ".Group("],
    calls: Some(&go_routing::CALLS),
    ..Framework::server("Echo", &["github.com/labstack/echo/v4"])
};
