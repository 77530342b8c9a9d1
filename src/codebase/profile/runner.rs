//! The programs that run a project's scripts, for checking a command that a document gives.

use crate::base::paths;
use crate::codebase::Codebase;
use crate::codebase::manifest::format::Format;
use crate::codebase::manifest::{justfile, makefile, package_json};
use crate::snapshot::{Kind, Snapshot};

/// Names a manifest format whose commands can be recognised in a document.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Runner {
    Package,
    Make,
    Just,
}

impl Runner {
    fn format(self) -> &'static Format {
        match self {
            Self::Package => &package_json::FORMAT,
            Self::Make => &makefile::FORMAT,
            Self::Just => &justfile::FORMAT,
        }
    }

    /// Whether a file with this name is its manifest.
    pub fn reads(self, name: &str) -> bool {
        self.format().is_named(name)
    }

    /// The manifest's word for a command, such as "target".
    pub fn noun(self) -> &'static str {
        let scripts = self.format().scripts.as_ref();
        scripts.map_or("command", |scripts| scripts.noun)
    }

    /// The commands that a manifest defines. `None` if the list may be incomplete.
    fn commands(self, text: &str) -> Option<Vec<String>> {
        let format = self.format().scripts.as_ref()?;
        let scripts = (format.read)(text);
        if !scripts.is_complete {
            return None;
        }
        Some(scripts.names)
    }
}

impl Codebase {
    /// A folder's own manifest for a runner.
    pub fn manifest(&self, folder: &str, runner: Runner) -> Option<String> {
        find_manifest(&self.snapshot, folder, runner.format())
    }

    /// All the commands of a manifest. `None` if it cannot be read, or the list may be incomplete.
    pub fn commands_in(&self, manifest: &str, runner: Runner) -> Option<Vec<String>> {
        let text = self.snapshot.text(manifest).ok()?;
        runner.commands(&text.content)
    }
}

/// The path of a folder's own manifest in a format.
pub(super) fn find_manifest(snapshot: &Snapshot, folder: &str, format: &Format) -> Option<String> {
    let children = snapshot.tree.children(folder);
    let file = children
        .iter()
        .find(|node| node.kind == Kind::File && format.is_named(&node.name))?;
    Some(paths::join(folder, &file.name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_and_recipes_are_told_from_variables() {
        let makefile =
            "CC := gcc\nURL = http://x\n.PHONY: lint\nlint test: deps\n\techo a: b\n%.o: %.c\n";
        assert_eq!(Runner::Make.commands(makefile).unwrap(), ["lint", "test"]);
        assert_eq!(Runner::Make.commands("include common.mk\nlint:\n"), None);

        let justfile = "v := \"1\"\nalias t := test\n@test name=\"a\":\n  echo\nfmt:\n";
        assert_eq!(
            Runner::Just.commands(justfile).unwrap(),
            ["t", "test", "fmt"]
        );
    }
}
