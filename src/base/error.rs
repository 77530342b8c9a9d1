//! The one error type: a sentence for the user that says what failed, where, and what to do.

use std::io;
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The whole sentence, usually made with `refuse!` or `refusal!`.
    #[error("{0}")]
    Refused(String),
    /// A failed file operation, made with [`At::at`].
    #[error("cannot {action} {}: {}", path.display(), cause(source))]
    Io {
        action: &'static str,
        path: PathBuf,
        source: io::Error,
    },
    /// The file changed after the plan to edit it was made.
    #[error("{} changed in the meantime, so nothing was written", .0.display())]
    Stale(PathBuf),
    #[error("cancelled")]
    Cancelled,
}

/// The error's message in lower case, without a suffix such as "(os error 13)".
pub fn cause(error: &io::Error) -> String {
    let message = error.to_string();
    let without_code = message.split(" (os error").next().unwrap_or_default();
    without_code.to_lowercase()
}

/// Builds an [`Error::Refused`] from a format string.
macro_rules! refusal {
    ($($words:tt)*) => { $crate::base::error::Error::Refused(format!($($words)*)) };
}

/// Returns early with an [`Error::Refused`].
macro_rules! refuse {
    ($($words:tt)*) => { return Err($crate::base::error::refusal!($($words)*)) };
}

pub(crate) use {refusal, refuse};

/// Names the action and the path of a failed file operation.
pub trait At<T> {
    fn at(self, action: &'static str, path: &Path) -> Result<T>;
}

impl<T, E: Into<io::Error>> At<T> for Result<T, E> {
    fn at(self, action: &'static str, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io {
            action,
            path: path.to_owned(),
            source: source.into(),
        })
    }
}
