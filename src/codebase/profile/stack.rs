//! The frameworks that a package is built with.

use super::Package;
use crate::base::paths;
use crate::classify::sites::HOME_PAGES;
use crate::codebase::Codebase;
use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::definition::{Framework, Website};

impl Package {
    /// The names of its frameworks and databases.
    pub fn stack(&self) -> impl Iterator<Item = &'static str> {
        self.frameworks().filter_map(|framework| framework.name)
    }

    fn frameworks(&self) -> impl Iterator<Item = &'static Framework> {
        FRAMEWORKS
            .iter()
            .copied()
            .filter(|framework| framework.is_used_by(self))
    }

    fn is_website(&self) -> bool {
        let verdicts: Vec<Website> = self
            .frameworks()
            .map(|framework| framework.website)
            .collect();
        verdicts.contains(&Website::Yes) && !verdicts.contains(&Website::No)
    }
}

impl Codebase {
    /// Whether a folder is itself a website or a web application.
    pub fn has_front_end(&self, folder: &str) -> bool {
        let tree = &self.snapshot.tree;
        let has_home_page = HOME_PAGES
            .iter()
            .any(|page| tree.node(&paths::join(folder, page)).is_some());
        has_home_page || self.packages_in(folder).any(Package::is_website)
    }
}
