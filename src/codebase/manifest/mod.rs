//! The commands that a project defines: package scripts, make targets and just recipes.

use super::Codebase;
use crate::base::paths;
use crate::snapshot::Kind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Runner {
    Package,
    Make,
    Just,
}

impl Runner {
    pub fn reads(self, name: &str) -> bool {
        let names: &[&str] = match self {
            Self::Package => &["package.json"],
            Self::Make => &["makefile", "gnumakefile"],
            Self::Just => &["justfile", ".justfile"],
        };
        names.iter().any(|known| name.eq_ignore_ascii_case(known))
    }

    /// What its manifest calls a command.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Package => "script",
            Self::Make => "target",
            Self::Just => "recipe",
        }
    }

    /// `None` when the manifest alone cannot say.
    pub fn commands(self, manifest: &str) -> Option<Vec<String>> {
        let (commands, is_complete) = self.stated(manifest);
        is_complete.then_some(commands)
    }

    /// The commands that it spells out, and whether those are all: not if it is malformed, includes others, or computes names.
    pub fn stated(self, manifest: &str) -> (Vec<String>, bool) {
        if self == Self::Package {
            let Ok(package) = serde_json::from_str::<serde_json::Value>(manifest) else {
                return (vec![], false);
            };
            let scripts = package["scripts"]
                .as_object()
                .into_iter()
                .flat_map(|scripts| scripts.keys().cloned());
            return (scripts.collect(), true);
        }
        let (mut commands, mut is_complete) = (vec![], true);
        for line in manifest
            .lines()
            .filter(|line| !line.starts_with([' ', '\t', '#', '[']))
        {
            let first = line
                .split(' ')
                .next()
                .unwrap_or_default()
                .trim_matches(['-', '?']);
            if ["include", "sinclude", "import", "mod", ".DEFAULT:"].contains(&first)
                || line.starts_with("$(eval")
                || line.contains("set fallback")
            {
                is_complete = false;
                continue;
            }
            let Some((head, rest)) = line.split_once(':') else {
                continue;
            };
            match (self, head.strip_prefix("alias ")) {
                (Self::Just, Some(alias)) => commands.push(alias.trim().to_owned()),
                _ if rest.starts_with('=') || (self == Self::Make && head.contains('=')) => {}
                (Self::Just, None) => commands.extend(
                    first
                        .trim_start_matches('@')
                        .split(':')
                        .next()
                        .map(str::to_owned),
                ),
                _ if head.contains('$') && !head.contains(['/', '.'])
                    || head.contains('%') && !head.contains('.') =>
                {
                    is_complete = false
                }
                _ => commands.extend(
                    head.split_whitespace()
                        .filter(|target| !target.starts_with('.') && !target.contains('%'))
                        .map(str::to_owned),
                ),
            }
        }
        (commands, is_complete)
    }
}

impl Codebase {
    /// A folder's own manifest for a runner.
    pub fn manifest(&self, folder: &str, runner: Runner) -> Option<String> {
        let children = self.snapshot.tree.children(folder);
        children
            .iter()
            .find(|node| node.kind == Kind::File && runner.reads(&node.name))
            .map(|node| paths::join(folder, &node.name))
    }

    pub fn commands_in(&self, manifest: &str, runner: Runner) -> Option<Vec<String>> {
        runner.commands(&self.snapshot.text(manifest).ok()?.content)
    }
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
        assert_eq!(
            Runner::Just
                .commands("v := \"1\"\nalias t := test\n@test name=\"a\":\n  echo\nfmt:\n")
                .unwrap(),
            ["t", "test", "fmt"]
        );
    }
}
