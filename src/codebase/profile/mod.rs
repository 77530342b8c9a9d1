//! A project's profile, read without parsing code: its stack, commands, variables, members and deployment.

mod commands;
mod deployment;
mod packages;
mod variables;

pub use commands::{Command, Job};
pub use deployment::Artifact;
pub use packages::Package;
pub use variables::{ENV_EXAMPLE, Variable, is_variable};

use super::Codebase;
use crate::base::paths;
use crate::classify;

const WORKSPACE_FILES: [&str; 5] = [
    "pnpm-workspace.yaml",
    "turbo.json",
    "nx.json",
    "lerna.json",
    "go.work",
];
const MEMBER_FOLDERS: [&str; 5] = ["apps", "packages", "services", "crates", "workspaces"];
const FRONT_ENDS: [&str; 9] = [
    "react",
    "vue",
    "svelte",
    "astro",
    "next",
    "nuxt",
    "gatsby",
    "solid-js",
    "@angular/core",
];

impl Codebase {
    /// The packages whose manifest is in this very folder.
    pub fn packages_in<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = &'a Package> {
        self.packages()
            .iter()
            .filter(move |package| package.folder() == folder)
    }

    /// What its manifest calls a folder, or else its own name.
    pub fn name_of(&self, folder: &str) -> String {
        let stated = self
            .packages_in(folder)
            .map(|package| &package.name)
            .find(|name| !name.is_empty());
        let own = || {
            self.snapshot
                .absolute(folder)
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        stated.cloned().unwrap_or_else(own)
    }

    /// The folders of a monorepo's packages. None when the project is no monorepo.
    pub fn members(&self) -> Vec<&str> {
        let patterns: Vec<String> = self
            .packages_in("")
            .flat_map(|root| root.members.clone())
            .chain(self.pnpm_members())
            .collect();
        let declared: Vec<String> = patterns
            .iter()
            .flat_map(|pattern| self.snapshot.tree.glob(&paths::join("", pattern)))
            .collect();
        let is_marked = !declared.is_empty()
            || WORKSPACE_FILES
                .iter()
                .any(|name| self.snapshot.tree.node(name).is_some());
        let is_member = |folder: &&str| {
            let is_sample = folder.split('/').any(|name| name.starts_with("example"))
                || classify::is_test(&format!("{folder}/"));
            declared.iter().any(|own| own == folder)
                || (!is_sample
                    && (!folder.contains('/') || MEMBER_FOLDERS.contains(&paths::parent(folder))))
        };
        let mut members: Vec<&str> = self
            .packages()
            .iter()
            .map(Package::folder)
            .filter(|folder| !folder.is_empty())
            .filter(is_member)
            .collect();
        members.sort_unstable();
        members.dedup();
        if is_marked || members.len() > 1 {
            members
        } else {
            vec![]
        }
    }

    /// Only the root has any.
    pub fn members_of(&self, folder: &str) -> Vec<&str> {
        if folder.is_empty() {
            self.members()
        } else {
            vec![]
        }
    }

    fn pnpm_members(&self) -> Vec<String> {
        let read = || {
            crate::base::yaml::read::<serde_json::Value>(
                &self.snapshot.own_text("pnpm-workspace.yaml")?,
            )
            .ok()
        };
        read()
            .map(|workspace| packages::strings(&workspace["packages"]).collect())
            .unwrap_or_default()
    }

    /// Whether a folder is itself a website or a web application.
    pub fn has_front_end(&self, folder: &str) -> bool {
        let has_page = |page: &&str| {
            self.snapshot
                .tree
                .node(&paths::join(folder, page))
                .is_some()
        };
        ["index.html", "public/index.html", "src/index.html"]
            .iter()
            .any(has_page)
            || self.packages_in(folder).any(|package| {
                !package.needs("react-native") && FRONT_ENDS.iter().any(|name| package.needs(name))
            })
    }
}
