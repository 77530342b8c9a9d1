//! The description that each agent's module provides.

use super::chain::Chain;

pub struct Profile {
    /// The agent's name as its maker writes it.
    pub name: &'static str,
    /// The files and folders which show that a project uses it.
    pub own_files: &'static [&'static str],
    /// Adds the files that the agent reads to the chain, and sets its size limit if it has one.
    pub load: fn(&mut Chain),
}
