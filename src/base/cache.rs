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
    let bytes = fs::read(path).ok()?;
    let (body, stored_checksum) = bytes.split_last_chunk()?;
    if checksum(body) != *stored_checksum {
        return None;
    }
    postcard::from_bytes(body).ok()
}

/// A failure is ignored, because it only makes the next run slower.
pub fn write(path: &Path, value: &impl Serialize) {
    let _ = try_write(path, value);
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
