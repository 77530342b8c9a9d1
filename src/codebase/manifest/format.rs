//! The description that each manifest format's module provides, and the arguments of its functions.

use super::call::{Call, Otherwise};
use super::files::Files;
use super::package::{Package, Packages};
use super::scripts::Scripts;
use crate::base::error::Result;
use crate::base::paths;
use crate::classify::code::Job;
use crate::snapshot::Snapshot;

/// One kind of manifest. It describes a package, defines scripts, or does both.
pub struct Format {
    /// `*.ext` stands for any name with that ending.
    pub file_names: &'static [&'static str],
    pub package: Option<PackageFormat>,
    pub scripts: Option<ScriptFormat>,
}

pub struct PackageFormat {
    /// The error says why the manifest is malformed. The caller fills in `Package::manifest`.
    pub read: fn(&Manifest) -> std::result::Result<Package, String>,
    /// The tool's built-in command for a job, such as `cargo test`.
    pub usual_command: fn(&Folder, &Package, Job) -> Option<String>,
}

pub struct ScriptFormat {
    /// What the format calls a script, such as "target".
    pub noun: &'static str,
    /// The command before a script's name, such as `npm run`.
    pub program: fn(&Folder) -> String,
    pub read: fn(&Files, path: &str) -> Result<Scripts>,
    /// Scripts that the program runs automatically, such as npm's `install`. They are never a job's command.
    pub hooks: &'static [&'static str],
    /// Whether a script is private, or only a template's placeholder.
    pub is_unlisted: fn(name: &str, text: &str) -> bool,
    pub runner: Runner,
}

/// How a command finds one of a format's scripts.
pub struct Runner {
    pub programs: &'static [&'static str],
    /// The scripts that a program's arguments ask for.
    pub calls: for<'a> fn(program: &'a str, arguments: &[&'a str]) -> Vec<Call<'a>>,
    /// What the programs read in a folder that has none of the format's own file names.
    pub other_file_names: &'static [&'static str],
    /// Whether they look in the folders above when there is no manifest.
    pub searches_upward: bool,
    pub otherwise: fn(&Files, folder: &str, &Scripts, &Call) -> Result<Otherwise>,
}

impl Runner {
    pub const DEFAULT: Self = Self {
        programs: &[],
        calls: |_, _| vec![],
        other_file_names: &[],
        searches_upward: true,
        otherwise: |_, _, _, _| Ok(Otherwise::Fails),
    };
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
    pub fn has_name(&self, name: &str) -> bool {
        let is_like = |known: &&str| {
            known
                .strip_prefix('*')
                .map_or(name == *known, |ending| name.ends_with(ending))
        };
        self.file_names.iter().any(is_like)
    }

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
