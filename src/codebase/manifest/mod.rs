//! The table of manifest formats. Each has a file here, which says how it is read and its usual commands.

pub mod call;
pub mod declared;
pub mod files;
pub mod format;
mod make_variables;
pub mod package;
mod package_managers;
pub mod python_tools;
pub mod scripts;
pub mod values;
mod xml;

pub mod cargo;
mod composer;
mod dotnet;
mod gemfile;
pub mod go_mod;
mod gradle;
mod justfile;
pub mod makefile;
mod maven;
mod mise;
pub mod package_json;
mod pubspec;
mod pyproject;
mod requirements;
mod taskfile;

/// A folder's scripts are listed in this order.
pub static FORMATS: &[&format::Format] = &[
    &makefile::FORMAT,
    &justfile::FORMAT,
    &taskfile::FORMAT,
    &mise::FORMAT,
    &package_json::FORMAT,
    &cargo::FORMAT,
    &pyproject::FORMAT,
    &requirements::FORMAT,
    &go_mod::FORMAT,
    &gemfile::FORMAT,
    &pubspec::FORMAT,
    &composer::FORMAT,
    &maven::FORMAT,
    &gradle::FORMAT,
    &dotnet::FORMAT,
];
