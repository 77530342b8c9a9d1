//! A remark about one file, for the user to read.

/// Sorts by path, and then by sentence.
#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct FileNote {
    pub path: String,
    pub sentence: String,
}

impl FileNote {
    pub fn new(path: impl Into<String>, sentence: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            sentence: sentence.into(),
        }
    }
}
