//! Reading and writing cache files. A missing, truncated or damaged file is ignored.
//!
//! A cache file is a value in postcard's format, followed by a checksum of those bytes.

use std::path::Path;
use std::time::SystemTime;
use std::{env, fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::base::stored;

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
    let mut bytes = postcard::to_stdvec(value).map_err(io::Error::other)?;
    bytes.extend(checksum(&bytes));
    stored::replace(path, &bytes)
}

fn checksum(bytes: &[u8]) -> [u8; 8] {
    xxh3_64(bytes).to_le_bytes()
}

/// Tells this program from another build, which may read the same files differently.
pub fn this_build() -> Option<(SystemTime, u64)> {
    let read = || {
        let program = env::current_exe()?.metadata()?;
        io::Result::Ok((program.modified()?, program.len()))
    };
    read()
        .inspect_err(|error| log::warn!("cannot tell when this program was built: {error}"))
        .ok()
}

/// A value in a cache that is decoded only if it is needed.
#[derive(Deserialize, Serialize)]
pub struct Encoded(#[serde(with = "bytes")] Vec<u8>);

impl Encoded {
    pub fn of(value: &impl Serialize) -> Option<Self> {
        postcard::to_stdvec(value)
            .inspect_err(|error| log::warn!("a value is not cached: {error}"))
            .ok()
            .map(Self)
    }

    pub fn decode<T: DeserializeOwned>(&self) -> Option<T> {
        postcard::from_bytes(&self.0)
            .inspect_err(|error| log::warn!("a cached value is not used: {error}"))
            .ok()
    }
}

/// For `#[serde(with)]`: copies a `Vec<u8>` whole, where serde would take one byte at a time.
pub mod bytes {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(bytes)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<u8>, D::Error> {
        <&[u8]>::deserialize(from).map(<[u8]>::to_vec)
    }
}
