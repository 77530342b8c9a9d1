//! A version number, as exact as it was written.

use std::fmt;

use serde::{Deserialize, Serialize};

/// `18` has one part and `18.0.0` has three. Semver's crates read neither `18` nor `3.9.x` so.
#[derive(Clone, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Version(Vec<u32>);

impl Version {
    /// The numbers that a text starts with: `1.2` for `1.2.x` and `1.2-beta`.
    pub fn at_start(text: &str) -> Option<Self> {
        let numbers = text
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .next()?;
        let parts: Vec<u32> = numbers
            .split('.')
            .map_while(|part| part.parse().ok())
            .collect();
        (!parts.is_empty()).then_some(Self(parts))
    }

    pub fn parts(&self) -> usize {
        self.0.len()
    }

    /// Whether the two agree as far as both go, as `1.21` and `1.21.3` do.
    pub fn covers(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a == b)
    }

    /// Whether they differ only in a patch release.
    pub fn has_minor_of(&self, other: &Self) -> bool {
        self.0.len() > 2 && self.0.get(..2) == other.0.get(..2)
    }

    /// Whether semantic versioning takes them for compatible.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        match self.0.first() {
            Some(0) => self.has_minor_of(other),
            major => major == other.0.first(),
        }
    }

    pub fn is_older_than(&self, other: &Self) -> bool {
        self < other && !self.covers(other)
    }

    /// This version, with no more parts than `model` has.
    pub fn as_exact_as(&self, model: &Self) -> Self {
        Self(self.0.iter().copied().take(model.parts()).collect())
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let parts: Vec<String> = self.0.iter().map(u32::to_string).collect();
        formatter.write_str(&parts.join("."))
    }
}
