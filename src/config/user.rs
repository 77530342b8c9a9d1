//! `config.yaml` in the user's configuration folder: how the screens look and respond.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use super::Dirs;
use crate::error::Result;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct UserSettings {
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub theme: Option<String>,
    pub mouse: Option<bool>,
    /// The keys of each command, separated by spaces.
    pub keys: Option<BTreeMap<String, String>>,
}

impl UserSettings {
    pub fn path(dirs: &Dirs) -> PathBuf {
        dirs.config.join("config.yaml")
    }

    pub fn load(dirs: &Dirs) -> Result<Self> {
        super::load(&Self::path(dirs))
    }
}
