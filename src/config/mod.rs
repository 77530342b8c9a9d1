//! The user's and the project's settings, and where our own files live.

mod lenient;
mod project;
mod user;

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::de::DeserializeOwned;

pub use lenient::plain_key;
pub use project::{Level, ProjectSettings};
pub use user::{Audit, Brand, UserSettings};

use crate::base::error::{Result, refusal, refuse};
use crate::base::text::{Text, nearest};
use crate::base::yaml;

/// The version of both settings files that this release writes about and reads.
const VERSION: u32 = 1;

/// Our folders under the XDG base directories.
#[derive(Clone, Debug)]
pub struct Dirs {
    pub config: PathBuf,
    /// The undo journal and the trash.
    pub state: PathBuf,
    pub cache: PathBuf,
}

impl Dirs {
    pub fn from_env() -> Result<Self> {
        let base = etcetera::base_strategy::Xdg::new()
            .map_err(|_| refusal!("no home folder: set HOME"))?;
        let state = base.state_dir().unwrap_or_else(|| base.data_dir());
        let [config, state, cache] =
            [base.config_dir(), state, base.cache_dir()].map(|dir| dir.join("ctx-tui"));
        Ok(Self {
            config,
            state,
            cache,
        })
    }

    pub fn under(folder: &Path) -> Self {
        Self {
            config: folder.join("config"),
            state: folder.join("state"),
            cache: folder.join("cache"),
        }
    }
}

/// Reads a settings file. An absent or empty one gives the defaults.
fn load<T: DeserializeOwned + Default>(path: &Path) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }
    let Some(text) = Text::read_optional(path)? else {
        return Ok(T::default());
    };
    let is_damaged = |line: &str| {
        line.split('#')
            .next()
            .is_some_and(|setting| setting.contains('\u{fffd}'))
    };
    if text.check_lossless(path).is_err() && text.content.lines().any(is_damaged) {
        refuse!(
            "{} holds bytes that are not valid {}",
            path.display(),
            text.form()
        );
    }
    let respelled = lenient::with_plain_keys(&text.content);
    if let Ok(Versioned {
        version: Some(newer),
    }) = yaml::read(&respelled)
        && newer > VERSION
    {
        refuse!(
            "{} has version {newer}, and this ctx-tui reads up to {VERSION}; upgrade it",
            path.display()
        );
    }
    // What reads as it is written is never taken for anything else.
    let read = yaml::read::<Option<T>>(&text.content).or_else(|_| yaml::read(&respelled));
    read.map(Option::unwrap_or_default).map_err(|error| {
        let line = error
            .location()
            .map(|at| format!(":{}", at.line()))
            .unwrap_or_default();
        refusal!("{}{line}: {}", path.display(), explain(&error.to_string()))
    })
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`" around the nearest valid word.
fn explain(error: &str) -> String {
    let error = error.split(" at line ").next().unwrap_or(error);
    let mut quoted = error.split('`').skip(1).step_by(2);
    let kind = [("unknown field", "key"), ("unknown variant", "value")]
        .into_iter()
        .find(|(s, _)| error.contains(s));
    match (kind, quoted.next()) {
        (Some((_, kind)), Some(word)) => unknown(kind, word, &quoted.collect::<Vec<_>>()),
        _ if ["cannot start any token", "expected alphabetic"]
            .iter()
            .any(|words| error.contains(words)) =>
        {
            "this is not YAML: quote a value that starts with a sign, as in \"*.md\"".into()
        }
        _ => error.replace("expected a sequence", "expected a list, such as [a, b]"),
    }
}

/// "unknown key "them"; did you mean "theme"?"
pub fn unknown(kind: &str, word: &str, valid: &[&str]) -> String {
    match nearest(word, valid.iter().copied()) {
        Some(meant) => format!("unknown {kind} \"{word}\"; did you mean \"{meant}\"?"),
        None => format!(
            "unknown {kind} \"{word}\"; use one of: {}",
            valid.join(", ")
        ),
    }
}

/// An error about a word in a settings file that only a layer above can judge.
pub fn reject(path: &Path, kind: &str, word: &str, valid: &[&str]) -> crate::base::error::Error {
    let text = Text::read(path)
        .map(|text| text.content)
        .unwrap_or_default();
    let line = text
        .lines()
        .position(|line| line.to_lowercase().contains(&word.to_lowercase()))
        .map(|at| format!(":{}", at + 1));
    refusal!(
        "{}{}: {}",
        path.display(),
        line.unwrap_or_default(),
        unknown(kind, word, valid)
    )
}
