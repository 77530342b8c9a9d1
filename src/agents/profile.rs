//! The description that each agent's module provides.

use std::env;
use std::path::PathBuf;

use super::chain::Chain;
use super::hook::HookSetting;

pub struct Profile {
    /// The agent's name as its maker writes it.
    pub name: &'static str,
    /// The files and folders which show that a project uses it.
    pub own_files: &'static [&'static str],
    /// The folder of the user's own settings.
    pub home: fn() -> Option<PathBuf>,
    /// Adds the files that the agent reads to the chain, and sets its size limit if it has one.
    pub load: fn(&mut Chain),
    pub hook: HookSetting,
}

/// The folder that an environment variable names, or else `~/{usual}`.
pub fn configured_folder(variable: &str, usual: &str) -> Option<PathBuf> {
    match env::var_os(variable) {
        Some(folder) if !folder.is_empty() => Some(folder.into()),
        _ => Some(env::home_dir()?.join(usual)),
    }
}
