//! Paths as the system writes them. On Windows they differ from those in documents and in git.

use std::borrow::Cow;
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

pub trait DiskPath {
    /// With every link resolved. Unlike `canonicalize`, it gives `C:\work` and not `\\?\C:\work`, which git
    /// does not take and no other path starts with.
    fn canonical(&self) -> io::Result<PathBuf>;

    /// As a document or git would write it.
    fn with_slashes(&self) -> Cow<'_, str>;

    /// The part below `folder`, with slashes. `None` if it lies elsewhere, or is not Unicode.
    fn below(&self, folder: &Path) -> Option<String>;
}

impl DiskPath for Path {
    fn canonical(&self) -> io::Result<PathBuf> {
        dunce::canonicalize(self)
    }

    fn with_slashes(&self) -> Cow<'_, str> {
        let text = self.to_string_lossy();
        if MAIN_SEPARATOR == '/' {
            return text;
        }
        text.replace(MAIN_SEPARATOR, "/").into()
    }

    fn below(&self, folder: &Path) -> Option<String> {
        let rest = self.strip_prefix(folder).ok()?;
        rest.to_str()?;
        Some(rest.with_slashes().into_owned())
    }
}
