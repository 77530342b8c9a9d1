//! The user's and the project's settings, and where our own files live.

mod dirs;
mod lenient;
mod messages;
mod project;
mod user;

use std::path::Path;

use serde::de::DeserializeOwned;

pub use dirs::Dirs;
pub use lenient::plain_key;
pub use messages::{reject, unknown};
pub use project::{Level, ProjectSettings};
pub use user::{Audit, Brand, UserSettings};

use crate::base::error::{Result, refusal, refuse};
use crate::base::text::Text;
use crate::base::yaml;

/// The version of both settings files that this release writes about and reads.
const VERSION: u32 = 1;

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
        refusal!(
            "{}{line}: {}",
            path.display(),
            messages::explain(&error.to_string())
        )
    })
}
