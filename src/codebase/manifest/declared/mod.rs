//! The versions and dependencies that one file declares, read from its text alone, so that an old
//! version reads as the current one does.

mod packages;
mod toolchains;

use serde::{Deserialize, Serialize};

use crate::base::version::Version;
use crate::base::{error, paths};
use crate::classify::stack::subject_key;
use crate::snapshot::Past;

#[derive(Default)]
pub struct Declared {
    /// The package's own name. Empty if it has none.
    pub name: String,
    pub own_version: Option<Requirement>,
    /// Languages, and the tools that a version manager installs.
    pub tools: Vec<Need>,
    pub dependencies: Vec<Need>,
}

pub struct Need {
    pub name: String,
    /// `None` if any version will do.
    pub requirement: Option<Requirement>,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Requirement {
    pub bound: Bound,
    pub lowest: Version,
    /// Where the other ranges of `^17 || ^18` start.
    pub alternatives: Vec<Version>,
}

#[derive(Clone, Copy, Deserialize, PartialEq, Serialize)]
pub enum Bound {
    /// Nothing older works.
    Floor,
    /// The version in use, which says nothing of older ones.
    Pin,
}

/// The error says why the text is malformed.
type Reader = fn(&str) -> Result<Declared, String>;

fn reader_of(name: &str) -> Option<Reader> {
    Some(match name {
        "package.json" => packages::package_json,
        "Cargo.toml" => packages::cargo,
        "pyproject.toml" => packages::pyproject,
        "composer.json" => packages::composer,
        "go.mod" => |text| Ok(packages::go_mod(text)),
        "Gemfile" => |text| Ok(packages::gemfile(text)),
        "pom.xml" | "build.gradle" | "build.gradle.kts" => |text| Ok(toolchains::java_build(text)),
        ".nvmrc" | ".node-version" => |text| Ok(toolchains::one_pin("node", text)),
        ".python-version" => |text| Ok(toolchains::one_pin("python", text)),
        ".ruby-version" => |text| Ok(toolchains::one_pin("ruby", text)),
        ".java-version" => |text| Ok(toolchains::one_pin("java", text)),
        ".go-version" => |text| Ok(toolchains::one_pin("go", text)),
        ".bun-version" => |text| Ok(toolchains::one_pin("bun", text)),
        "rust-toolchain" | "rust-toolchain.toml" => toolchains::rust_toolchain,
        ".tool-versions" => |text| Ok(toolchains::tool_versions(text)),
        "mise.toml" | ".mise.toml" => toolchains::mise,
        _ if name.ends_with(".gemspec") => |text| Ok(packages::gemfile(text)),
        _ if name.ends_with(".txt") && name.contains("requirements") => {
            |text| Ok(packages::requirements(text))
        }
        _ => return None,
    })
}

impl Declared {
    pub fn is_read_from(path: &str) -> bool {
        reader_of(paths::name(path)).is_some()
    }

    /// `None` if the file is malformed, or of no format that we read.
    pub fn read(path: &str, text: &str) -> Option<Self> {
        // The parser's message is left out, since it may quote the file.
        reader_of(paths::name(path))?(text)
            .inspect_err(|_| log::info!("a version of {path} is malformed, so it is not used"))
            .ok()
    }

    /// `None` if the commit had no such file, or a malformed one.
    pub fn at(past: &Past, path: &str) -> error::Result<Option<Self>> {
        Ok(past
            .text(path)?
            .and_then(|text| Self::read(path, &text.content)))
    }

    /// What it asks of the tool or dependency that has this [`subject_key`].
    pub fn requirements_of(&self, key: &str) -> Vec<Requirement> {
        let needs = self.tools.iter().chain(&self.dependencies);
        needs
            .filter(|need| subject_key(&need.name) == key)
            .filter_map(|need| need.requirement.clone())
            .collect()
    }

    pub fn depends_on(&self, name: &str) -> bool {
        self.dependencies.iter().any(|need| need.name == name)
    }

    fn add_tool(&mut self, name: &str, range: Option<&str>, bound: Bound) {
        if let Some(range) = range {
            self.tools.push(Need::new(name, range, bound));
        }
    }

    /// An open range is a floor. `^1.2` is taken for the version in use.
    fn add_dependency(&mut self, name: &str, range: &str) {
        let is_open = range.contains('>') && !range.contains("~>");
        let bound = if is_open { Bound::Floor } else { Bound::Pin };
        self.dependencies.push(Need::new(name, range, bound));
    }

    fn set_own(&mut self, name: Option<&str>, version: Option<&str>) {
        self.name = name.unwrap_or_default().to_owned();
        self.own_version = version.and_then(|version| Requirement::parse(version, Bound::Pin));
    }
}

impl Need {
    fn new(name: &str, range: &str, bound: Bound) -> Self {
        Self {
            name: name.to_owned(),
            requirement: Requirement::parse(range, bound),
        }
    }
}

impl Requirement {
    /// `None` for a range with no lower end, such as `*`, `<3` or `workspace:^`.
    fn parse(range: &str, bound: Bound) -> Option<Self> {
        let mut starts: Vec<Version> = range.split('|').filter_map(lower_end).collect();
        starts.sort();
        let (lowest, alternatives) = starts.split_first()?;
        Some(Self {
            bound,
            lowest: lowest.clone(),
            alternatives: alternatives.to_vec(),
        })
    }

    /// Whether one of its ranges starts at this version.
    pub fn names(&self, version: &Version) -> bool {
        version.covers(&self.lowest) || self.alternatives.iter().any(|other| version.covers(other))
    }
}

fn lower_end(range: &str) -> Option<Version> {
    range.split(',').find_map(|clause| {
        Version::at_start(clause.trim_start_matches(['>', '=', '^', '~', 'v', ' ', '(']))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file's name and text, a subject, and its lowest version there.
    const SAMPLES: &[(&str, &str, &str, &str)] = &[
        (
            "package.json",
            r#"{"engines": {"node": "^20.1 || ^18.2"}}"#,
            "node",
            "18.2",
        ),
        (
            "package.json",
            r#"{"packageManager": "pnpm@9.1.0+sha"}"#,
            "pnpm",
            "9.1.0",
        ),
        (
            "package.json",
            r#"{"dependencies": {"next": "workspace:1"}}"#,
            "next",
            "",
        ),
        (
            "Cargo.toml",
            "[workspace.package]\nrust-version = '1.80'",
            "rust",
            "1.80",
        ),
        (
            "pyproject.toml",
            "[project]\nrequires-python = '<4,>=3.9'",
            "python",
            "3.9",
        ),
        (
            "pyproject.toml",
            "[tool.poetry.dependencies]\npython = '^3.8'",
            "python",
            "3.8",
        ),
        (
            "requirements-dev.txt",
            "Django[a]==4.2.1 # x",
            "django",
            "4.2.1",
        ),
        (
            "go.mod",
            "go 1.21\nrequire a.invalid/gin/v2 v2.1.0",
            "gin",
            "2.1.0",
        ),
        (
            "Gemfile",
            "ruby '3.2.1'\ngem 'rails', '~> 7.1'",
            "rails",
            "7.1",
        ),
        (
            "a.gemspec",
            "s.required_ruby_version = '>= 2.7'",
            "ruby",
            "2.7",
        ),
        (
            "pom.xml",
            "<maven.compiler.source>1.8</maven.compiler.source>",
            "java",
            "8",
        ),
        (
            "build.gradle.kts",
            "kotlin { jvmToolchain(17) }",
            "java",
            "17",
        ),
        (".nvmrc", "v20.1.0\n", "node", "20.1.0"),
        (".nvmrc", "lts/iron\n", "node", ""),
        ("rust-toolchain", "nightly-2024-01-01", "rust", ""),
        (
            "rust-toolchain.toml",
            "[toolchain]\nchannel = '1.81'",
            "rust",
            "1.81",
        ),
        (
            ".tool-versions",
            "nodejs 20.1\njava temurin-21.0.1",
            "java",
            "21.0.1",
        ),
        (
            "mise.toml",
            "[tools]\ngolang = { version = '1.22' }",
            "go",
            "1.22",
        ),
    ];

    #[test]
    fn each_format_gives_its_versions() {
        for &(path, text, key, expected) in SAMPLES {
            let found = Declared::read(path, text)
                .expect("well formed")
                .requirements_of(key);
            let lowest = found.first().map(|first| first.lowest.to_string());
            assert_eq!(lowest.unwrap_or_default(), expected, "{path}: {text}");
        }
    }
}
