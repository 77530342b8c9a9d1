//! Small JSON files of our own, each with the version of its format.

use std::path::Path;
use std::{fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use super::platform;

/// A format that is stored.
pub trait Stored: DeserializeOwned + Serialize {
    const VERSION: u32;

    /// Fails if a later release wrote the JSON.
    fn from_json(json: &[u8]) -> io::Result<Self> {
        let Versioned { version, value } = serde_json::from_slice(json)?;
        if version > Self::VERSION {
            return Err(io::Error::other("a later release wrote it"));
        }
        Ok(value)
    }

    fn to_json(&self) -> io::Result<Vec<u8>> {
        let version = Self::VERSION;
        let mut json = serde_json::to_vec(&Versioned {
            version,
            value: self,
        })?;
        json.push(b'\n');
        Ok(json)
    }

    /// For a file whose loss costs nothing. `None` if it is absent or cannot be used.
    fn load(path: &Path) -> Option<Self> {
        match fs::read(path).and_then(|json| Self::from_json(&json)) {
            Ok(value) => Some(value),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => {
                log::warn!("{} is not used: {error}", path.display());
                None
            }
        }
    }

    /// For the same kind of file, so a failure is only logged.
    fn save(&self, path: &Path) {
        if let Err(error) = self.try_save(path) {
            log::warn!("cannot write {}: {error}", path.display());
        }
    }

    fn try_save(&self, path: &Path) -> io::Result<()> {
        replace(path, &self.to_json()?)
    }
}

#[derive(Deserialize, Serialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    value: T,
}

/// Writes a private file, of which a reader never sees half.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    platform::create_private_dir(folder)?;
    let file = NamedTempFile::new_in(folder)?;
    fs::write(file.path(), bytes)?;
    file.persist(path)?;
    Ok(())
}

/// The name of the file that holds what is stored about a path.
pub fn name_for(path: &Path) -> String {
    let hash = xxhash_rust::xxh3::xxh3_64(path.as_os_str().as_encoded_bytes());
    format!("{hash:016x}.json")
}
