//! TanStack Router, where each file states its own address.

use super::definition::Framework;
use super::route_config::{Destination, Navigation};
use crate::codebase::syntax::Expr;

pub static FRAMEWORK: Framework = Framework {
    navigation: Some(Navigation::Nodes(file_route)),
    ..Framework::unnamed(&[])
};

/// Reads `createFileRoute("/a")`.
fn file_route(node: Expr) -> Option<Destination> {
    let url = node.argument_of("createFileRoute")?.literal()?;
    // An underscore in front marks a layout, and one behind opts out of it. Neither is in the address.
    let steps = url.split('/').filter(|step| !step.starts_with('_'));
    Some(Destination::at(
        steps.map(|step| step.trim_end_matches('_')),
    ))
}
