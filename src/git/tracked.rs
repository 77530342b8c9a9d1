//! Whether git tracks or ignores a folder.

use super::{Repo, program};

impl Repo {
    /// Whether the staging area has any file in this folder.
    pub fn tracks_files_in(&self, folder: &str) -> bool {
        self.answer(["ls-files", "--", &program::literal(folder)])
            .is_some()
    }

    /// Whether any of git's ignore files, the user's own included, covers this path.
    pub fn ignores(&self, path: &str) -> bool {
        // With `./`, a leading colon is part of the name.
        self.answer(["check-ignore", "--", &format!("./{path}")])
            .is_some()
    }
}
