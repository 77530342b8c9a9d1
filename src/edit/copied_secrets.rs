//! Keeps a secret known as one when its copy gets another name.

use std::path::Path;

use walkdir::WalkDir;

use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::paths;
use crate::classify::secrets::is_secret;

/// Marks a copy whose name would not otherwise say that it is a secret.
const SECRET_ENDING: &str = ".secret";

/// The files of a copy that were secrets by the names that they had.
#[derive(Clone, Default)]
pub struct CopiedSecrets {
    /// The copy is one file, and a secret.
    pub is_whole: bool,
    /// The paths of the secrets in a copied folder.
    inside: Vec<String>,
}

impl CopiedSecrets {
    /// `real` is `source` with its links resolved.
    pub fn of(source: &Path, real: &Path) -> Result<Self> {
        let has_secret_name = |path: &Path| is_secret(&path.with_slashes());
        let mut secrets = Self::default();
        if !real.is_dir() {
            secrets.is_whole = has_secret_name(source) || has_secret_name(real);
            return Ok(secrets);
        }
        for entry in WalkDir::new(real) {
            let entry = entry.at("read", source)?;
            if entry.file_type().is_file()
                && has_secret_name(entry.path())
                && let Ok(inside) = entry.path().strip_prefix(real)
            {
                secrets.inside.push(inside.with_slashes().into_owned());
            }
        }
        Ok(secrets)
    }

    /// The proposed name, with an ending if it needs one to stay a secret's name.
    pub fn marked(&self, name: String) -> String {
        if self.is_whole && !is_secret(&name) {
            return name + SECRET_ENDING;
        }
        name
    }

    /// Fails if a secret would pass for an ordinary file once the copy is at `path`.
    pub fn check_kept(&self, path: &str) -> Result<()> {
        if self.is_whole && !is_secret(path) {
            refuse!(
                "the file may hold a secret, and as {path} it would be committed and shown to \
                agents; give it a name that ends in {SECRET_ENDING}"
            );
        }
        for inside in &self.inside {
            if !is_secret(&paths::join(path, inside)) {
                refuse!(
                    "{inside} may hold a secret, and in {path} it would be committed and shown to \
                    agents; add the folder's files one by one"
                );
            }
        }
        Ok(())
    }
}
