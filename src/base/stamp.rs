//! Telling that a file has not changed without reading it, as git does.

use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::hash::{digest, mix};
use super::platform::FileState;
use crate::base::disk_paths::DiskPath;

/// Two writes within this time may leave the same time on a file.
const CLOCK_TICK: Duration = Duration::from_millis(50);
/// The same, on a file system that keeps only whole seconds.
const COARSE_CLOCK_TICK: Duration = Duration::from_secs(3);

/// If two stamps of a path are equal, it has not changed between them.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Stamp(u64);

impl Stamp {
    /// `read_from` is the earliest time at which the caller may have read the file. A file that was
    /// written around or after it could change again unseen, so its stamp equals no later one.
    pub fn of(state: &io::Result<FileState>, read_from: SystemTime) -> Self {
        let file = match state {
            Ok(file) => file,
            Err(error) => return Self(digest(error.kind())),
        };
        if !has_settled(file.changed, read_from) {
            return Self(digest(SystemTime::now()));
        }
        Self(mix([
            file.identity,
            file.bytes,
            file.changed.as_nanos() as u64,
        ]))
    }

    pub fn number(self) -> u64 {
        self.0
    }

    /// For a path that is about to be read, and may be a link. Where it leads counts too.
    pub fn of_path(path: &Path) -> Self {
        let target = Self::of(&FileState::of(path), SystemTime::now());
        let way = (path.read_link().ok(), path.canonical().ok());
        Self(digest((target, way)))
    }
}

/// `changed` counts from the start of 1970.
fn has_settled(changed: Duration, now: SystemTime) -> bool {
    let tick = if changed.subsec_nanos() == 0 {
        COARSE_CLOCK_TICK
    } else {
        CLOCK_TICK
    };
    now.duration_since(SystemTime::UNIX_EPOCH)
        .is_ok_and(|now| now.saturating_sub(changed) > tick)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_trusted_only_once_the_file_systems_clock_has_moved_on() {
        let at = Duration::from_millis;
        let now = SystemTime::UNIX_EPOCH + at(10_500);
        assert!(has_settled(at(10_400), now));
        assert!(!has_settled(at(10_490), now));
        assert!(!has_settled(at(20_001), now));
        assert!(!has_settled(at(9_000), now));
        assert!(has_settled(at(7_000), now));
    }
}
