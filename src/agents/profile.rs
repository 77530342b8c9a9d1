//! What the file of each agent has to say about it.

use super::chain::Chain;

pub struct Profile {
    /// The agent's name as its maker writes it.
    pub name: &'static str,
    /// The files and folders which show that a project uses it.
    pub own_files: &'static [&'static str],
    /// Puts what the agent reads into the chain, with its limit if it has one.
    pub load: fn(&mut Chain),
}
