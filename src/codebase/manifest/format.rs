//! The description that each manifest format's module provides, and the arguments of its functions.

use super::package::{Package, Packages};
use crate::base::paths;
use crate::classify::code::Job;
use crate::snapshot::Snapshot;

/// One kind of manifest. It describes a package, defines scripts, or does both.
pub struct Format {
    pub file_names: &'static [&'static str],
    pub package: Option<PackageFormat>,
    pub scripts: Option<ScriptFormat>,
}

pub struct PackageFormat {
    /// The error says why the manifest is malformed. The caller fills in `Package::manifest`.
    pub read: fn(&Manifest) -> Result<Package, String>,
    /// The tool's built-in command for a job, such as `cargo test`.
    pub usual_command: fn(&Folder, &Package, Job) -> Option<String>,
}

pub struct ScriptFormat {
    /// What the format calls a script, such as "target".
    pub noun: &'static str,
    /// The command before a script's name, such as `npm run`.
    pub program: fn(&Folder) -> String,
    pub read: fn(text: &str) -> Scripts,
    /// Scripts that the program runs automatically, such as npm's `install`. They are never a job's command.
    pub hooks: &'static [&'static str],
    /// Whether a script is only a template's placeholder.
    pub is_stub: fn(name: &str, text: &str) -> bool,
}

/// The scripts that a manifest defines by name.
pub struct Scripts {
    pub names: Vec<String>,
    /// False if the manifest is malformed, includes others, or computes names.
    pub is_complete: bool,
}

/// A manifest that is to be read.
pub struct Manifest<'a> {
    pub snapshot: &'a Snapshot,
    pub path: &'a str,
    pub text: &'a str,
}

/// The folder in which a command would be typed.
pub struct Folder<'a> {
    pub snapshot: &'a Snapshot,
    pub packages: &'a Packages,
    pub path: &'a str,
}

impl Format {
    /// Whether a file has one of its names, in any case, as `make` and `just` accept it.
    pub fn is_named(&self, name: &str) -> bool {
        self.file_names
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known))
    }
}

impl Folder<'_> {
    pub fn has(&self, name: &str) -> bool {
        self.snapshot
            .tree
            .node(&paths::join(self.path, name))
            .is_some()
    }

    pub fn has_here_or_above(&self, name: &str) -> bool {
        paths::ancestors(self.path).any(|path| Folder { path, ..*self }.has(name))
    }

    /// The folder's own wrapper script if it has one, or else the installed program.
    pub fn wrapper_or(&self, wrapper: &str, program: &str) -> String {
        if self.has(wrapper) {
            return format!("./{wrapper}");
        }
        program.to_owned()
    }
}
