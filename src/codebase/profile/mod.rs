//! A project's profile, read without parsing code: its stack, commands, variables, members and deployment.

mod commands;
mod declarations;
mod departures;
mod deployment;
mod members;
mod packages;
mod runner;
mod stack;
mod variables;

pub use commands::Command;
pub use declarations::{Declaration, Declarations};
pub use departures::{Departure, Departures};
pub use deployment::Artifact;
pub use runner::{Lookup, Manifests, ManifestsCache, Start, Tool};
pub use variables::{ENV_EXAMPLE, Variable, is_variable};

pub use super::manifest::declared::{Bound, Declared, Requirement};
pub use super::manifest::package::Package;
pub use crate::classify::code::Job;
