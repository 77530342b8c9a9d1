//! The user's and the project's settings, and the folders that ctx-tui keeps its files in.

mod dirs;
mod lenient;
mod messages;
mod project;
mod user;

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

pub use dirs::Dirs;
pub use lenient::Switch;
pub use lenient::plain_key;
pub use messages::{unknown, unknown_in_file};
pub use project::{Level, ProjectSettings};
pub use user::{Audit, Brand, UserSettings};

use crate::base::error::{Result, refuse};
use crate::base::text::Text;
use crate::base::yaml;

/// The latest version of either settings file that this release reads.
const VERSION: u32 = 1;

/// Parses the settings file at `path`. An absent or empty one gives the defaults.
fn parse<T: DeserializeOwned + Default>(path: &Path, text: Option<Text>) -> Result<T> {
    let Some(text) = text else {
        return Ok(T::default());
    };
    check_encoding(path, &text)?;
    let respelled = lenient::with_plain_keys(&text.content);
    check_version(path, &respelled)?;

    // Try the text as written first, so that respelling never changes what a valid file means.
    let settings: Option<T> = yaml::read(&text.content)
        .or_else(|_| yaml::read(&respelled))
        .map_err(|error| messages::invalid_yaml(path, &text, &error))?;
    Ok(settings.unwrap_or_default())
}

/// Refuses a file with invalid bytes in a setting. In a comment they do no harm.
fn check_encoding(path: &Path, text: &Text) -> Result<()> {
    let is_lossy = text.check_lossless(path).is_err();
    if is_lossy && text.content.lines().any(has_damaged_setting) {
        refuse!(
            "{} holds bytes that are not valid {}",
            path.display(),
            text.storage_name()
        );
    }
    Ok(())
}

fn has_damaged_setting(line: &str) -> bool {
    let before_comment = line.split('#').next().unwrap_or_default();
    before_comment.contains(char::REPLACEMENT_CHARACTER)
}

/// Refuses a file that was written for a later release.
fn check_version(path: &Path, text: &str) -> Result<()> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }

    // Invalid YAML is reported when the settings themselves are read.
    if let Ok(file) = yaml::read::<Versioned>(text)
        && let Some(version) = file.version
        && version > VERSION
    {
        refuse!(
            "{} has version {version}, and this ctx-tui reads up to {VERSION}; upgrade it",
            path.display()
        );
    }
    Ok(())
}
