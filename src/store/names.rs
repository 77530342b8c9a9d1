//! Which names a new domain, task or item may have.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::base::error::{Result, refuse};
use crate::base::text::visible;

const MAX_NAME_BYTES: usize = 255;

/// Checks that a name is a single path segment, and does not look like an option or a hidden file.
/// `what` is the thing that it names, such as "task".
pub fn check_name(what: &str, name: &str) -> Result<()> {
    if name.trim().is_empty() {
        refuse!("a {what} needs a name");
    }
    if let Some(fault) = fault_in(name) {
        refuse!("\"{}\" cannot name a {what}: it {fault}", visible(name));
    }
    Ok(())
}

fn fault_in(name: &str) -> Option<&'static str> {
    if name.contains(['/', '\\']) {
        Some("holds a path separator")
    } else if name.contains(char::is_control) {
        Some("holds a control character")
    } else if name.starts_with('.') {
        Some("starts with a dot")
    } else if name.starts_with('-') {
        Some("starts with a dash")
    } else if name.trim() != name {
        Some("starts or ends with a space")
    } else if name.len() > MAX_NAME_BYTES {
        Some("is over 255 bytes long")
    } else {
        None
    }
}

/// Refuses a name that a folder has already, in any letter case, since many file systems ignore case.
pub fn check_free(folder: &Path, name: &str) -> Result<()> {
    let lower = name.to_lowercase();
    for taken in names_in(folder) {
        if taken.to_string_lossy().to_lowercase() == lower {
            refuse!("{} already exists", folder.join(taken).display());
        }
    }
    Ok(())
}

/// Every name in a folder, unsorted. Unreadable entries are skipped.
pub(super) fn names_in(folder: &Path) -> Vec<OsString> {
    match fs::read_dir(folder) {
        Ok(entries) => entries.flatten().map(|entry| entry.file_name()).collect(),
        Err(error) if error.kind() == ErrorKind::NotFound => vec![],
        Err(error) => {
            log::warn!("cannot read {}: {error}", folder.display());
            vec![]
        }
    }
}
