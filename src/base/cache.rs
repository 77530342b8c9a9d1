//! Files that only save time. One that is absent, cut short or damaged is simply not used.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::xxh3_64;

use crate::base::platform;

pub fn read<T: DeserializeOwned>(path: &Path) -> Option<T> {
    let bytes = std::fs::read(path).ok()?;
    let (body, digest) = bytes.split_last_chunk()?;
    (xxh3_64(body).to_le_bytes() == *digest).then(|| postcard::from_bytes(body).ok())?
}

pub fn write(path: &Path, value: &impl Serialize) -> Option<()> {
    let folder = path.parent()?;
    platform::create_private_dir(folder).ok()?;
    let mut bytes = postcard::to_stdvec(value).ok()?;
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    let file = tempfile::NamedTempFile::new_in(folder).ok()?;
    std::fs::write(file.path(), bytes).ok()?;
    file.persist(path).ok().map(drop)
}
