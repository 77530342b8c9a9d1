//! `config.yaml` in the user's configuration folder. Only this file can name a command that we run.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use super::Dirs;
use super::lenient::Switch;
use crate::base::error::Result;
use crate::base::program::Program;
use crate::guard::{self, Guard};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct UserSettings {
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub theme: Option<String>,
    pub mouse: Option<Switch>,
    /// The keys of each command, separated by spaces.
    pub keys: Option<BTreeMap<String, String>>,
    pub agent: Option<AgentSettings>,
    /// The command that runs each audit of a handover.
    pub audits: Option<BTreeMap<Audit, Program>>,
    pub brand: Option<Brand>,
}

/// The coding agent that writes drafts.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AgentSettings {
    pub command: Option<Program>,
    /// In seconds.
    pub timeout: Option<u64>,
}

/// An audit that a handover reports on.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd)]
#[serde(rename_all = "lowercase")]
pub enum Audit {
    Seo,
    Harden,
    Cso,
    /// Checks the live site.
    Validate,
}

impl Audit {
    /// Its name in a sentence.
    pub fn label(self) -> &'static str {
        match self {
            Self::Seo => "Seo",
            Self::Harden => "Harden",
            Self::Cso => "Cso",
            Self::Validate => "Validate",
        }
    }
}

/// The name and look that a handover document carries.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Brand {
    pub name: String,
    pub tagline: String,
    pub contact: String,
    #[serde(alias = "color")]
    pub colour: Option<String>,
    /// Relative to the folder of the settings.
    pub logo: Option<PathBuf>,
}

impl UserSettings {
    pub fn path(dirs: &Dirs) -> PathBuf {
        dirs.config.join("config.yaml")
    }

    pub fn load(dirs: &Dirs) -> Result<Self> {
        // The file is the user's own, and often a link into their dotfiles.
        let path = Self::path(dirs);
        let text = guard::optional(Guard::default().named_text(&path), &path)?;
        super::parse(&path, text)
    }
}
