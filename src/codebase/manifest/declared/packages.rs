//! What each language's manifest declares.

use serde_json::Value;

use super::{Bound, Declared, Need};
use crate::codebase::manifest::python_tools::requirement;
use crate::codebase::manifest::values::{dependencies, parse_json, parse_toml};

impl Declared {
    fn add_table(&mut self, table: &Value) {
        for dependency in dependencies(table) {
            self.add_dependency(&dependency.name, &dependency.version);
        }
    }

    /// Makes a tool of a language that its manifest lists among the dependencies.
    fn take_out_language(&mut self, language: &str, table: &Value) {
        self.dependencies.retain(|need| need.name != language);
        self.add_tool(language, table[language].as_str(), Bound::Floor);
    }
}

fn values_of(table: &Value) -> impl Iterator<Item = &Value> {
    table.as_object().into_iter().flat_map(|all| all.values())
}

pub fn package_json(text: &str) -> Result<Declared, String> {
    let data = parse_json(text)?;
    let mut declared = Declared::default();
    declared.set_own(data["name"].as_str(), data["version"].as_str());
    for table in ["dependencies", "devDependencies", "optionalDependencies"] {
        declared.add_table(&data[table]);
    }
    for peer in dependencies(&data["peerDependencies"]) {
        let need = Need::new(&peer.name, &peer.version, Bound::Floor);
        declared.dependencies.push(need);
    }
    for (table, bound) in [("engines", Bound::Floor), ("volta", Bound::Pin)] {
        for tool in dependencies(&data[table]) {
            declared.add_tool(&tool.name, Some(&tool.version), bound);
        }
    }
    if let Some(manager) = data["packageManager"].as_str()
        && let Some((name, version)) = manager.split_once('@')
    {
        declared.add_tool(name, Some(version), Bound::Pin);
    }
    Ok(declared)
}

pub fn cargo(text: &str) -> Result<Declared, String> {
    let data = parse_toml(text)?;
    let workspace = &data["workspace"];
    let field = |key: &str| {
        let own = data["package"][key].as_str();
        own.or(workspace["package"][key].as_str())
    };
    let mut declared = Declared::default();
    declared.set_own(field("name"), field("version"));
    declared.add_tool("rust", field("rust-version"), Bound::Floor);
    for owner in [&data, workspace]
        .into_iter()
        .chain(values_of(&data["target"]))
    {
        for table in ["dependencies", "dev-dependencies", "build-dependencies"] {
            declared.add_table(&owner[table]);
        }
    }
    Ok(declared)
}

pub fn pyproject(text: &str) -> Result<Declared, String> {
    let data = parse_toml(text)?;
    let project = &data["project"];
    let tool = &data["tool"];
    let poetry = &tool["poetry"];
    let field = |key: &str| project[key].as_str().or(poetry[key].as_str());

    let mut tables = vec![
        &project["dependencies"],
        &poetry["dependencies"],
        &poetry["dev-dependencies"],
        &tool["uv"]["dev-dependencies"],
        &tool["rye"]["dev-dependencies"],
        &data["build-system"]["requires"],
    ];
    tables.extend(values_of(&project["optional-dependencies"]));
    tables.extend(values_of(&data["dependency-groups"]));
    tables.extend(values_of(&tool["pdm"]["dev-dependencies"]));
    for groups in [&poetry["group"], &tool["hatch"]["envs"]] {
        tables.extend(values_of(groups).map(|group| &group["dependencies"]));
    }

    let mut declared = Declared::default();
    declared.set_own(field("name"), field("version"));
    for table in tables {
        declared.add_table(table);
    }
    declared.add_tool("python", project["requires-python"].as_str(), Bound::Floor);
    declared.take_out_language("python", &poetry["dependencies"]);
    Ok(declared)
}

pub fn requirements(text: &str) -> Declared {
    let mut declared = Declared::default();
    for dependency in text.lines().filter_map(|line| requirement(line.trim())) {
        declared.add_dependency(&dependency.name, &dependency.version);
    }
    declared
}

pub fn composer(text: &str) -> Result<Declared, String> {
    let data = parse_json(text)?;
    let mut declared = Declared::default();
    declared.set_own(data["name"].as_str(), data["version"].as_str());
    declared.add_table(&data["require"]);
    declared.add_table(&data["require-dev"]);
    declared.take_out_language("php", &data["require"]);
    Ok(declared)
}

pub fn go_mod(text: &str) -> Declared {
    let mut declared = Declared::default();
    for line in text.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            ["module", name, ..] => declared.set_own(Some(name), None),
            ["go", version, ..] => declared.add_tool("go", Some(version), Bound::Floor),
            ["toolchain", name, ..] => declared.add_tool("go", name.strip_prefix("go"), Bound::Pin),
            // What only a dependency needs is not the project's choice.
            [.., "//", "indirect"] => {}
            ["require", module, version, ..] | [module, version, ..]
                if module.contains('.') && version.starts_with('v') =>
            {
                declared.add_dependency(module, version);
            }
            _ => {}
        }
    }
    declared
}

/// A `Gemfile` or a gemspec.
pub fn gemfile(text: &str) -> Declared {
    let mut declared = Declared::default();
    for line in text.lines().map(str::trim) {
        let call = line.split([' ', '(']).next().unwrap_or_default();
        let mut quoted = line.split(['"', '\'']).skip(1).step_by(2);
        let Some(first) = quoted.next() else {
            continue;
        };
        if call == "gem" || call.ends_with("_dependency") {
            declared.add_dependency(first, quoted.next().unwrap_or_default());
        } else if call == "ruby" && !first.starts_with('>') {
            declared.add_tool("ruby", Some(first), Bound::Pin);
        } else if call == "ruby" || call.ends_with(".required_ruby_version") {
            declared.add_tool("ruby", Some(first), Bound::Floor);
        }
    }
    declared
}
