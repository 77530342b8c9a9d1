//! `.ctx-tui.yaml`: a project's settings for the drift check. They cannot name a command to run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use super::lenient::{Patterns, Switch, one_of, plain_key};
use crate::base::error::{Result, refusal};
use crate::base::hash::digest;
use crate::guard::Guard;

const DEFAULT_STALE_AFTER_DAYS: u32 = 30;

/// The severity that a project gives a rule.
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
        // `no` and `false` turn a rule off too.
        if let Ok(Switch::Off) = Switch::try_from(word.clone()) {
            return Ok(Self::Off);
        }
        let levels = [
            ("error", Self::Error),
            ("warning", Self::Warning),
            ("hint", Self::Hint),
            ("off", Self::Off),
        ];
        one_of(&word, &levels)
    }
}

/// The file as it is written.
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
    /// A hash of the file's text.
    pub digest: u64,
}

impl ProjectSettings {
    pub const FILE: &str = ".ctx-tui.yaml";

    pub fn load(guard: &Guard, root: &Path) -> Result<Self> {
        let path = root.join(Self::FILE);
        let text = guard.optional_text(&path)?;
        let digest = digest(text.as_ref().map(|text| &text.content));
        let stored: Stored = super::parse(&path, text)?;

        let exclude = compile(&stored.exclude.unwrap_or_default(), &path)?;
        let mut covers = BTreeMap::new();
        for (document, sources) in stored.covers.unwrap_or_default() {
            covers.insert(document, compile(&sources, &path)?);
        }
        let mut rules = BTreeMap::new();
        for (rule, level) in stored.rules.unwrap_or_default() {
            rules.insert(plain_key(&rule), level);
        }

        Ok(Self {
            path,
            exclude,
            rules,
            stale_after_days: stored.stale_after_days.unwrap_or(DEFAULT_STALE_AFTER_DAYS),
            covers,
            digest,
        })
    }

    /// Whether `exclude` matches the path, or a folder above it.
    pub fn excludes(&self, path: &str, is_dir: bool) -> bool {
        self.exclude
            .matched_path_or_any_parents(path, is_dir)
            .is_ignore()
    }
}

/// Patterns are written as in `.gitignore`. `file` is only for naming the settings in an error.
fn compile(patterns: &Patterns, file: &Path) -> Result<Gitignore> {
    let invalid = |error: ignore::Error| refusal!("{}: {error}", file.display());
    let mut builder = GitignoreBuilder::new("");
    for line in &patterns.lines {
        builder.add_line(None, line).map_err(invalid)?;
    }
    builder.build().map_err(invalid)
}
