//! `.ctx-tui.yaml`: what a project says about checking it. It can never name a command.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use super::lenient::{Patterns, Switch, one_of, plain_key};
use crate::base::error::{Result, refusal};

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(try_from = "String")]
pub enum Level {
    Error,
    Warning,
    Hint,
    Off,
}

impl TryFrom<String> for Level {
    type Error = String;

    fn try_from(word: String) -> Result<Self, String> {
        let is_no = Switch::try_from(word.clone()).is_ok_and(|switch| !switch.0);
        let word = if is_no { "off".into() } else { word };
        one_of(
            &word,
            &[
                ("error", Self::Error),
                ("warning", Self::Warning),
                ("hint", Self::Hint),
                ("off", Self::Off),
            ],
        )
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Stored {
    #[serde(rename = "version")]
    _version: Option<u32>,
    exclude: Option<Patterns>,
    rules: Option<BTreeMap<String, Level>>,
    stale_after_days: Option<u32>,
    covers: Option<BTreeMap<String, Patterns>>,
}

#[derive(Debug)]
pub struct ProjectSettings {
    pub path: PathBuf,
    exclude: Gitignore,
    /// Severities by rule ID.
    pub rules: BTreeMap<String, Level>,
    pub stale_after_days: u32,
    /// The sources that each document covers.
    pub covers: BTreeMap<String, Gitignore>,
}

impl ProjectSettings {
    pub const FILE: &str = ".ctx-tui.yaml";

    pub fn load(root: &Path) -> Result<Self> {
        let path = root.join(Self::FILE);
        let stored: Stored = super::load(&path)?;
        let patterns = |lines: &[String]| {
            let mut builder = GitignoreBuilder::new("");
            let added = lines
                .iter()
                .try_for_each(|line| builder.add_line(None, line).map(drop));
            added
                .and_then(|()| builder.build())
                .map_err(|error| refusal!("{}: {error}", path.display()))
        };
        let covers = stored
            .covers
            .iter()
            .flatten()
            .map(|(doc, sources)| Ok((doc.clone(), patterns(&sources.0)?)));
        Ok(Self {
            exclude: patterns(&stored.exclude.unwrap_or_default().0)?,
            covers: covers.collect::<Result<_>>()?,
            rules: stored
                .rules
                .into_iter()
                .flatten()
                .map(|(rule, level)| (plain_key(&rule), level))
                .collect(),
            stale_after_days: stored.stale_after_days.unwrap_or(30),
            path,
        })
    }

    pub fn excludes(&self, path: &str, is_dir: bool) -> bool {
        self.exclude
            .matched_path_or_any_parents(path, is_dir)
            .is_ignore()
    }
}
