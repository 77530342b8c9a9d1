//! The wrapper objects around a result's JSON.

use serde::Serialize;

/// The version of the JSON format. Scripts check it, so changing it is a breaking change.
const VERSION: u8 = 1;

/// A result's own keys, after a `version` key.
#[derive(Serialize)]
pub struct Versioned<T> {
    version: u8,
    #[serde(flatten)]
    result: T,
}

impl<T: Serialize> Versioned<T> {
    pub fn new(result: T) -> Self {
        Self {
            version: VERSION,
            result,
        }
    }
}

/// The store's domains with their tasks, which the command and the MCP server list alike.
#[derive(Serialize)]
pub struct Domains<'a, T> {
    pub domains: &'a [T],
}
