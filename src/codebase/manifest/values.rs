//! Reading the values that manifests in JSON, TOML and YAML have in common.

use serde_json::Value;

use super::package::{Dependency, Package};
use super::python_tools::requirement;

pub fn parse_json(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

pub fn parse_toml(text: &str) -> Result<Value, String> {
    toml::from_str(text).map_err(|error| error.message().to_owned())
}

/// A package with a name, a description and a homepage, each from the first table that states it.
pub fn package_from_tables(tables: &[&Value]) -> Package {
    Package {
        name: first_text(tables, "name"),
        description: first_text(tables, "description"),
        homepage: first_text(tables, "homepage"),
        ..Package::default()
    }
}

/// The string at a key in the first table that has one, or an empty string.
pub fn first_text(tables: &[&Value], key: &str) -> String {
    let stated = tables.iter().find_map(|table| table[key].as_str());
    stated.unwrap_or_default().to_owned()
}

/// The strings in a list. Empty if the value is not a list.
pub fn strings(list: &Value) -> Vec<String> {
    let Some(items) = list.as_array() else {
        return vec![];
    };
    items
        .iter()
        .filter_map(Value::as_str)
        .map(str::to_owned)
        .collect()
}

/// From a table of names and versions, or from a list of requirements such as `flask>=3`.
pub fn dependencies(stated: &Value) -> Vec<Dependency> {
    match stated.as_object() {
        Some(table) => table
            .iter()
            .map(|(name, value)| Dependency {
                name: name.clone(),
                version: version(value),
            })
            .collect(),
        None => strings(stated)
            .iter()
            .filter_map(|line| requirement(line))
            .collect(),
    }
}

fn version(dependency: &Value) -> String {
    let stated = dependency.as_str().or(dependency["version"].as_str());
    stated.unwrap_or_default().to_owned()
}
