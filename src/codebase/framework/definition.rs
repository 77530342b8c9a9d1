//! The description that each framework's module provides.

use super::route::{FolderRoute, Placement, RouteFile, RouteReader};
use super::route_config::Navigation;
use super::table_form::TableForm;
use super::wiring::CallReader;
use crate::codebase::manifest::package::Package;

/// A framework starts from `named` or `unnamed`, and sets only the parts that it has.
pub struct Framework {
    /// The name shown in a project's stack. `None` if it is not listed there.
    pub name: Option<&'static str>,
    /// A package uses the framework if it depends on one of these.
    pub dependencies: &'static [&'static str],
    pub website: Website,
    /// Whether screens are looked for in the packages that use it.
    pub has_screens: bool,
    /// Whether a file is of a kind that can be a screen.
    pub is_view: fn(path: &str) -> bool,
    /// How a front end's router is configured.
    pub navigation: Option<Navigation>,
    /// The page or endpoint that a file defines through file-based routing.
    pub folder_route: fn(&Placement) -> Option<FolderRoute>,
    /// Substrings found in its routing code. A file is parsed for calls only if it has one from some framework.
    pub signs: &'static [&'static str],
    /// How routes are read from calls.
    pub calls: Option<&'static CallReader>,
    /// How routes are read from a file that is only for them.
    pub route_file: Option<RouteFile>,
    /// How routes are read that the other ways do not cover, such as those of annotations.
    pub route_reader: Option<RouteReader>,
    /// What a package that uses it must have, so that the map can say when it found none.
    pub implies: &'static [Implied],
    /// How it defines database tables.
    pub tables: &'static [&'static TableForm],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Implied {
    Routes,
    Tables,
}

/// What using a framework says about whether a package is a website.
#[derive(Clone, Copy, PartialEq)]
pub enum Website {
    Unknown,
    Yes,
    /// The package is not a website, whatever else it uses.
    No,
}

impl Framework {
    pub const fn named(name: &'static str, dependencies: &'static [&'static str]) -> Self {
        Self {
            name: Some(name),
            ..Self::unnamed(dependencies)
        }
    }

    pub const fn unnamed(dependencies: &'static [&'static str]) -> Self {
        Self {
            name: None,
            dependencies,
            website: Website::Unknown,
            has_screens: false,
            is_view: |_| false,
            navigation: None,
            folder_route: |_| None,
            signs: &[],
            calls: None,
            route_file: None,
            route_reader: None,
            implies: &[],
            tables: &[],
        }
    }

    pub const fn server(name: &'static str, dependencies: &'static [&'static str]) -> Self {
        Self {
            implies: &[Implied::Routes],
            ..Self::named(name, dependencies)
        }
    }

    pub const fn orm(name: &'static str, dependencies: &'static [&'static str]) -> Self {
        Self {
            implies: &[Implied::Tables],
            ..Self::named(name, dependencies)
        }
    }

    pub const fn making_websites(mut self) -> Self {
        self.website = Website::Yes;
        self
    }

    pub fn is_used_by(&self, package: &Package) -> bool {
        self.dependencies.iter().any(|name| package.needs(name))
    }
}
