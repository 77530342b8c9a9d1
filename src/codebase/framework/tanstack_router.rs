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
    // A segment `_name` is a layout, and is not in the address. `name_` opts out of a layout, and means `name`.
    let steps = url.split('/').filter(|step| !step.starts_with('_'));
    Some(Destination::at(
        steps.map(|step| step.trim_end_matches('_')),
    ))
}
