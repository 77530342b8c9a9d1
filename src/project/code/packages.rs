//! What the manifests say: each package's name, dependencies, stack, and how to build and test it.

use serde_json::Value;

use crate::project::{Runner, Snapshot, kinds};
use crate::text::paths;

/// A dependency's name, and what to call the technology.
const STACK: [(&str, &str); 36] = [
    ("flutter", "Flutter"),
    ("next", "Next.js"),
    ("nuxt", "Nuxt"),
    ("react", "React"),
    ("vue", "Vue"),
    ("@angular/core", "Angular"),
    ("svelte", "Svelte"),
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
const MANIFESTS: [&str; 10] = [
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
    pub dependencies: Vec<String>,
}

impl Package {
    pub fn folder(&self) -> &str {
        paths::parent(&self.manifest)
    }

    pub fn is(&self, manifest: &str) -> bool {
        paths::name(&self.manifest) == manifest
    }

    pub fn needs(&self, dependency: &str) -> bool {
        self.dependencies.iter().any(|own| own.eq_ignore_ascii_case(dependency))
    }

    pub fn stack(&self) -> impl Iterator<Item = &'static str> {
        STACK.iter().filter(|(dependency, _)| self.needs(dependency)).map(|(_, name)| *name)
    }

    /// A malformed manifest gives a package that says nothing.
    fn read(manifest: String, text: &str) -> Self {
        let data: Value = match paths::extension(&manifest) {
            Some("json") => serde_json::from_str(text).ok(),
            Some("toml") => toml::from_str(text).ok(),
            Some("yaml") => serde_yaml::from_str(text).ok(),
            _ => None,
        }
        .unwrap_or_default();
        let stated = |key: &str| {
            let tables = [&data, &data["package"], &data["project"], &data["tool"]["poetry"]];
            tables.iter().find_map(|table| table[key].as_str()).unwrap_or_default().to_owned()
        };
        let lines = || text.lines().map(str::trim);
        let (name, dependencies) = match paths::name(&manifest) {
            "go.mod" => {
                let required = lines()
                    .filter_map(|line| line.trim_start_matches("require ").split_once(" v"))
                    .map(|(path, _)| path.to_owned());
                (
                    lines().find_map(|line| line.strip_prefix("module ")).unwrap_or_default().to_owned(),
                    required.collect(),
                )
            }
            "Gemfile" => (
                String::new(),
                lines()
                    .filter_map(|line| line.strip_prefix("gem ")?.split(['"', '\'']).nth(1))
                    .map(str::to_owned)
                    .collect(),
            ),
            "requirements.txt" => (String::new(), lines().filter_map(requirement).collect()),
            _ => (stated("name"), dependencies(&data)),
        };
        Self { name, description: stated("description"), dependencies, manifest }
    }
}

fn dependencies(data: &Value) -> Vec<String> {
    let tables = [data, &data["workspace"], &data["tool"]["poetry"]].map(|table| {
        ["dependencies", "devDependencies", "dev-dependencies", "peerDependencies"].map(|key| &table[key])
    });
    let keyed =
        tables.iter().flatten().filter_map(|table| table.as_object()).flat_map(|table| table.keys().cloned());
    let groups = [&data["project"]["optional-dependencies"], &data["dependency-groups"]]
        .into_iter()
        .filter_map(Value::as_object)
        .flat_map(|groups| groups.values());
    let lists =
        [&data["project"]["dependencies"]].into_iter().chain(groups).filter_map(Value::as_array).flatten();
    keyed.chain(lists.filter_map(|line| requirement(line.as_str()?))).collect()
}

/// The name in `Flask[async]>=3`.
fn requirement(line: &str) -> Option<String> {
    let name = line.split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).next()?;
    name.starts_with(char::is_alphabetic).then(|| name.to_lowercase().replace('_', "-"))
}

impl Snapshot {
    pub fn packages(&self) -> &[Package] {
        self.code.packages.get_or_init(|| {
            let manifests = self.tree.files(|name| MANIFESTS.contains(&name));
            let read = |path: String| {
                let mut text = self.text(&path).ok()?.content;
                let included: Vec<String> = text
                    .lines()
                    .filter_map(|line| line.strip_prefix("-r "))
                    .map(|other| paths::join(paths::parent(&path), other.trim()))
                    .collect();
                text.extend(
                    included
                        .iter()
                        .filter(|other| self.tree.node(other).is_some())
                        .filter_map(|other| Some(format!("\n{}", self.text(other).ok()?.content))),
                );
                Some(Package::read(path, &text))
            };
            manifests.into_iter().filter(|path| kinds::is_own(paths::parent(path))).filter_map(read).collect()
        })
    }

    /// The packages that a path lies in, the nearest first.
    pub fn packages_of<'a>(&'a self, path: &'a str) -> impl Iterator<Item = &'a Package> {
        paths::ancestors(path)
            .flat_map(|folder| self.packages().iter().filter(move |package| package.folder() == folder))
    }

    /// The commands that do a job, `build` or `test`, at the root: the project's own if it defines any, or else its tool's.
    pub fn commands_for(&self, job: &str) -> Vec<String> {
        let has = |name: &str| self.tree.node(name).is_some();
        let locks =
            [("pnpm-lock.yaml", "pnpm"), ("yarn.lock", "yarn"), ("bun.lock", "bun"), ("bun.lockb", "bun")];
        let manager = locks.iter().find(|(lock, _)| has(lock)).map_or("npm", |(_, manager)| manager);
        let runners = [
            (Runner::Make, "make".to_owned()),
            (Runner::Just, "just".to_owned()),
            (Runner::Package, format!("{manager} run")),
        ];
        let defines = |runner: Runner| {
            Some(self.commands_in(&self.manifest("", runner)?, runner)?.iter().any(|name| name == job))
        };
        let own: Vec<String> = runners
            .iter()
            .filter(|(runner, _)| defines(*runner) == Some(true))
            .map(|(_, program)| format!("{program} {job}"))
            .collect();
        let wrapped = |wrapper: &str, program: &str| {
            if has(wrapper) { format!("./{wrapper}") } else { program.to_owned() }
        };
        let usual = |package: &Package| match (paths::name(&package.manifest), job) {
            ("Cargo.toml", _) => Some(format!("cargo {job}")),
            ("go.mod", _) => Some(format!("go {job} ./...")),
            ("pom.xml", _) => {
                Some(format!("{} {}", wrapped("mvnw", "mvn"), if job == "build" { "package" } else { job }))
            }
            ("build.gradle" | "build.gradle.kts", _) => {
                Some(format!("{} {job}", wrapped("gradlew", "gradle")))
            }
            (_, "test") if package.needs("pytest") => {
                Some(format!("{}pytest", if has("uv.lock") { "uv run " } else { "" }))
            }
            (_, "test") if package.needs("flutter") => Some("flutter test".into()),
            _ => None,
        };
        let mut commands =
            if own.is_empty() { self.packages_of("").filter_map(usual).collect() } else { own };
        commands.dedup();
        commands
    }
}
