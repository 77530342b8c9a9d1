//! Reading and writing cache files. A missing, truncated or damaged file is ignored.
//!
//! A cache file is a value in postcard's format, followed by a checksum of those bytes.

use std::path::Path;
use std::{fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;
use xxhash_rust::xxh3::xxh3_64;

use crate::base::platform;

pub fn read<T: DeserializeOwned>(path: &Path) -> Option<T> {
    let bytes = match fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
        Err(error) => {
            log::warn!("the cache {} is not used: {error}", path.display());
            return None;
        }
    };
    let value = decode(&bytes);
    if value.is_none() {
        log::warn!("the cache {} is not used: it is damaged", path.display());
    }
    value
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (body, stored_checksum) = bytes.split_last_chunk()?;
    if checksum(body) != *stored_checksum {
        return None;
    }
    postcard::from_bytes(body).ok()
}

/// A failure is only logged, because it just makes the next run slower.
pub fn write(path: &Path, value: &impl Serialize) {
    if let Err(error) = try_write(path, value) {
        log::warn!("cannot write the cache {}: {error}", path.display());
    }
}

fn try_write(path: &Path, value: &impl Serialize) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    platform::create_private_dir(folder)?;

    let mut bytes = postcard::to_stdvec(value).map_err(io::Error::other)?;
    bytes.extend(checksum(&bytes));

    // Write a temporary file and rename it, so that a reader never sees half a file.
    let file = NamedTempFile::new_in(folder)?;
    fs::write(file.path(), bytes)?;
    file.persist(path)?;
    Ok(())
}

fn checksum(bytes: &[u8]) -> [u8; 8] {
    xxh3_64(bytes).to_le_bytes()
}
