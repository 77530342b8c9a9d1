//! The envelope that the JSON of a result comes in.

use serde::Serialize;

/// It is released: readers check it before they read the rest.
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
