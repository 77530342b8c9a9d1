//! What the manifests say: each package's name, dependencies and stack.

use serde_json::Value;

use crate::base::paths;
use crate::base::text::one_line;
use crate::classify;
use crate::codebase::Codebase;

/// A dependency's name, and what to call the technology.
const STACK: [(&str, &str); 42] = [
    ("flutter", "Flutter"),
    ("next", "Next.js"),
    ("nuxt", "Nuxt"),
    ("react", "React"),
    ("vue", "Vue"),
    ("@angular/core", "Angular"),
    ("svelte", "Svelte"),
    ("astro", "Astro"),
    ("@nestjs/core", "NestJS"),
    ("laravel/framework", "Laravel"),
    ("symfony/framework-bundle", "Symfony"),
    ("streamlit", "Streamlit"),
    ("tauri", "Tauri"),
    ("flask", "Flask"),
    ("django", "Django"),
    ("fastapi", "FastAPI"),
    ("express", "Express"),
    ("rails", "Rails"),
    ("github.com/gin-gonic/gin", "Gin"),
    ("github.com/labstack/echo/v4", "Echo"),
    ("github.com/go-chi/chi/v5", "chi"),
    ("axum", "Axum"),
    ("actix-web", "Actix Web"),
    ("sqlalchemy", "SQLAlchemy"),
    ("flask-sqlalchemy", "SQLAlchemy"),
    ("@prisma/client", "Prisma"),
    ("drizzle-orm", "Drizzle"),
    ("gorm.io/gorm", "GORM"),
    ("pg", "PostgreSQL"),
    ("psycopg", "PostgreSQL"),
    ("psycopg2", "PostgreSQL"),
    ("psycopg2-binary", "PostgreSQL"),
    ("asyncpg", "PostgreSQL"),
    ("mysql", "MySQL"),
    ("mysql2", "MySQL"),
    ("sqlite3", "SQLite"),
    ("better-sqlite3", "SQLite"),
    ("aiosqlite", "SQLite"),
    ("rusqlite", "SQLite"),
    ("mongodb", "MongoDB"),
    ("mongoose", "MongoDB"),
    ("pymongo", "MongoDB"),
];
const MANIFESTS: [&str; 11] = [
    "composer.json",
    "package.json",
    "pyproject.toml",
    "requirements.txt",
    "Cargo.toml",
    "go.mod",
    "Gemfile",
    "pubspec.yaml",
    "pom.xml",
    "build.gradle",
    "build.gradle.kts",
];

/// One manifest. A folder may have several.
#[derive(Debug, Default)]
pub struct Package {
    pub manifest: String,
    pub name: String,
    pub description: String,
    pub homepage: String,
    /// Of every kind, those for development too.
    pub dependencies: Vec<String>,
    /// What it needs in order to run, each with its version as stated.
    pub libraries: Vec<(String, String)>,
    /// The language versions that it asks for, as in "Node >=20".
    pub runtimes: Vec<String>,
    /// The patterns that give a workspace's members.
    pub members: Vec<String>,
    /// As in "pnpm@9.1.0".
    pub manager: String,
    /// Why the manifest could not be read. The package then says nothing.
    pub fault: Option<String>,
}

impl Package {
    pub fn is_manifest(path: &str) -> bool {
        MANIFESTS.contains(&paths::name(path))
    }

    pub fn folder(&self) -> &str {
        paths::parent(&self.manifest)
    }

    pub fn is(&self, manifest: &str) -> bool {
        paths::name(&self.manifest) == manifest
    }

    pub fn needs(&self, dependency: &str) -> bool {
        self.dependencies
            .iter()
            .any(|own| own.eq_ignore_ascii_case(dependency))
    }

    pub fn stack(&self) -> impl Iterator<Item = &'static str> {
        STACK
            .iter()
            .filter(|(dependency, _)| self.needs(dependency))
            .map(|(_, name)| *name)
    }

    fn read(manifest: String, text: &str) -> Self {
        let data = match paths::extension(&manifest) {
            Some("json") => serde_json::from_str(text).map_err(|error| error.to_string()),
            Some("toml") => toml::from_str(text).map_err(|error| error.message().to_owned()),
            Some("yaml") => crate::base::yaml::read(text).map_err(|error| error.to_string()),
            _ => return Self::of_lines(manifest, text),
        };
        match data {
            Ok(data) => Self::of_data(manifest, &data),
            Err(why) => Self {
                manifest,
                fault: Some(one_line(&why)),
                ..Self::default()
            },
        }
    }

    fn of_lines(manifest: String, text: &str) -> Self {
        let lines = || text.lines().map(str::trim);
        let after = |word: &str| lines().find_map(|line| line.strip_prefix(word));
        let required = |line: &str| match paths::name(&manifest) {
            "go.mod" => {
                let (path, version) = line.trim_start_matches("require ").split_once(" v")?;
                Some((path.to_owned(), version.to_owned()))
            }
            "Gemfile" => Some((
                line.strip_prefix("gem ")?
                    .split(['"', '\''])
                    .nth(1)?
                    .to_owned(),
                String::new(),
            )),
            "requirements.txt" => requirement(line),
            _ => None,
        };
        let all: Vec<(String, String)> = lines().filter_map(required).collect();
        Self {
            name: after("module ").unwrap_or_default().to_owned(),
            runtimes: after("go ")
                .map(|version| format!("Go {version}"))
                .into_iter()
                .collect(),
            dependencies: all.iter().map(|(name, _)| name.clone()).collect(),
            libraries: all
                .into_iter()
                .filter(|(_, version)| !version.contains("// indirect"))
                .collect(),
            manifest,
            ..Self::default()
        }
    }

    fn of_data(manifest: String, data: &Value) -> Self {
        let (workspace, project, poetry) = (
            &data["workspace"],
            &data["project"],
            &data["tool"]["poetry"],
        );
        let stated = |key: &str| {
            let tables = [data, &data["package"], project, poetry];
            tables
                .iter()
                .find_map(|table| table[key].as_str())
                .unwrap_or_default()
                .to_owned()
        };
        let under = |key: &str| {
            [data, workspace, poetry, project]
                .iter()
                .flat_map(|table| required(&table[key]))
                .collect::<Vec<_>>()
        };
        let libraries = ["dependencies", "require"].map(under).concat();
        let groups = [
            &project["optional-dependencies"],
            &data["dependency-groups"],
        ];
        let grouped = groups
            .into_iter()
            .filter_map(Value::as_object)
            .flat_map(|groups| groups.values())
            .flat_map(required);
        let others = ["devDependencies", "dev-dependencies", "peerDependencies"]
            .map(under)
            .concat();
        let runtimes = [
            ("Node", &data["engines"]["node"]),
            ("Python", &project["requires-python"]),
            ("Rust", &data["package"]["rust-version"]),
            ("Dart", &data["environment"]["sdk"]),
        ];
        let members = [
            &data["workspaces"],
            &data["workspaces"]["packages"],
            &workspace["members"],
            &data["tool"]["uv"]["workspace"]["members"],
        ];
        Self {
            name: stated("name"),
            description: stated("description"),
            homepage: stated("homepage"),
            manager: stated("packageManager"),
            dependencies: libraries
                .iter()
                .cloned()
                .chain(others)
                .chain(grouped)
                .map(|(name, _)| name)
                .collect(),
            libraries,
            runtimes: runtimes
                .iter()
                .filter_map(|(name, version)| Some(format!("{name} {}", version.as_str()?)))
                .collect(),
            members: members.into_iter().flat_map(strings).collect(),
            manifest,
            fault: None,
        }
    }
}

pub(super) fn strings(list: &Value) -> impl Iterator<Item = String> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(|item| item.as_str().map(str::to_owned))
}

/// Names with versions, from a table of them or from a list of Python's requirements.
fn required(stated: &Value) -> Vec<(String, String)> {
    let version = |value: &Value| {
        value
            .as_str()
            .or(value["version"].as_str())
            .unwrap_or_default()
            .to_owned()
    };
    let keyed = stated
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| (name.clone(), version(value)));
    keyed
        .chain(strings(stated).filter_map(|line| requirement(&line)))
        .collect()
}

/// `flask` and `>=3` of `Flask[async]>=3`.
fn requirement(line: &str) -> Option<(String, String)> {
    let name = line
        .split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c))
        .next()?;
    let version = line[name.len()..]
        .split([';', '#'])
        .next()?
        .rsplit(']')
        .next()?
        .trim();
    name.starts_with(char::is_alphabetic)
        .then(|| (name.to_lowercase().replace('_', "-"), version.to_owned()))
}

impl Codebase {
    pub fn packages(&self) -> &[Package] {
        self.code.packages.get_or_init(|| {
            let manifests = self.snapshot.tree.files(Package::is_manifest);
            let read = |path: String| {
                let mut text = match self.snapshot.text(&path) {
                    Ok(text) => text.content,
                    Err(why) => {
                        return Package {
                            manifest: path,
                            fault: Some(why.to_string()),
                            ..Package::default()
                        };
                    }
                };
                let included: Vec<String> = text
                    .lines()
                    .filter_map(|line| line.strip_prefix("-r "))
                    .map(|other| paths::join(paths::parent(&path), other.trim()))
                    .collect();
                text.extend(
                    included
                        .iter()
                        .filter(|other| !classify::is_secret(other))
                        .filter_map(|other| Some(format!("\n{}", self.snapshot.own_text(other)?))),
                );
                Package::read(path, &text)
            };
            manifests
                .into_iter()
                .filter(|path| classify::is_own(paths::parent(path)))
                .map(read)
                .collect()
        })
    }

    /// The packages that a path lies in, the nearest first.
    pub fn packages_of<'a>(&'a self, path: &'a str) -> impl Iterator<Item = &'a Package> {
        paths::ancestors(path).flat_map(|folder| self.packages_in(folder))
    }

    /// Each manifest that could not be read, and a sentence about it.
    pub fn manifest_faults(&self) -> impl Iterator<Item = (String, String)> {
        let fault = |package: &Package| {
            Some((
                package.manifest.clone(),
                format!(
                    "is malformed, so it is skipped: {}",
                    package.fault.as_ref()?
                ),
            ))
        };
        self.packages()
            .iter()
            .filter(|package| !classify::is_test(&package.manifest))
            .filter_map(fault)
    }
}
