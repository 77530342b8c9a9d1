//! Finding the topic of a changed file, or of a section in a project's main documents.

use super::file_types::is_source;
use super::words::{Joiners, has_any_word};
use crate::base::paths;
use crate::markdown::{Document, Heading};

/// The word prefixes that mark a heading as being about one topic, the likeliest first.
pub struct HeadingWords(&'static [&'static str]);

impl HeadingWords {
    pub const NONE: Self = Self(&[]);
    pub const DEPENDENCIES: Self = Self(&["stack", "dependenc", "technolog"]);
    pub const COMMANDS: Self = Self(&[
        "command",
        "scripts",
        "verification",
        "development",
        "running",
        "usage",
        "quick",
        "install",
    ]);
    pub const VARIABLES: Self = Self(&["environment", "variable", "configuration"]);
    pub const STRUCTURE: Self = Self(&["structure", "layout", "directories", "folders"]);
    pub const DEPLOYMENT: Self = Self(&["deploy", "docker"]);
    pub const TOOLING: Self = Self(&["testing", "verification", "lint"]);
    pub const SCHEMA: Self = Self(&["schema", "database"]);
    pub const SECURITY: Self = Self(&["security", "authenticat"]);
    pub const API: Self = Self(&["api", "endpoint", "routes"]);

    /// The first heading that has the likeliest word.
    pub fn find_in<'a>(&self, doc: &'a Document, path: &str) -> Option<&'a Heading> {
        let Self(starts) = self;
        for start in *starts {
            for heading in &doc.headings {
                // For the title, match the file's name instead, as in DEPLOY.md.
                let text = if heading.level > 1 {
                    &heading.text
                } else {
                    paths::stem(path)
                };
                if has_word_starting_with(text, start) {
                    return Some(heading);
                }
            }
        }
        None
    }
}

fn has_word_starting_with(text: &str, start: &str) -> bool {
    text.to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| word.starts_with(start))
}

/// Whether a file sets up CI, a linter or a build tool.
pub fn is_tooling(path: &str) -> bool {
    let name = paths::name(path);
    path.starts_with(".github/workflows/")
        || name.contains(".config.")
        || has_any_word(name, &["eslintrc", "tsconfig", "ruff"], Joiners::None)
}

/// Whether a file defines or migrates a database.
pub fn is_schema(path: &str) -> bool {
    const WORDS: [&str; 4] = ["migrations", "schema", "models", "drizzle"];
    paths::has_extension(path, &["prisma", "sql"])
        || (is_source(path) && has_any_word(path, &WORDS, Joiners::None))
}

pub fn is_security_code(path: &str) -> bool {
    is_source(path) && has_any_word(path, &["auth", "crypto", "security"], Joiners::None)
}

pub fn is_api_code(path: &str) -> bool {
    const WORDS: [&str; 6] = [
        "api",
        "routes",
        "router",
        "controllers",
        "controller",
        "endpoints",
    ];
    is_source(path) && has_any_word(path, &WORDS, Joiners::None)
}

pub fn is_security_policy(path: &str) -> bool {
    paths::stem(path).eq_ignore_ascii_case("security")
}

/// Whether a folder is one where documents about the whole project are kept.
pub fn holds_main_documents(folder: &str) -> bool {
    [paths::ROOT, ".claude", "docs"].contains(&folder)
}

/// Whether a folder is the one for generated documents about the whole project.
pub fn holds_generated_documents(folder: &str) -> bool {
    folder == "docs/generated"
}

/// The words by which a README explains how to install a project.
pub const INSTALL_WORDS: &[&str] = &["install", "setup", "start"];
/// The words by which a README explains how to run a project.
pub const RUN_WORDS: &[&str] = &["run", "usage", "start"];
/// The words by which a README explains how to test a project.
pub const TEST_WORDS: &[&str] = &["test"];

/// Whether a section is about building a Docker image, rather than using one from elsewhere.
pub fn is_about_building_an_image(heading: &str, text: &str) -> bool {
    const PHRASES: [&str; 4] = [
        "docker build",
        "docker compose",
        "docker-compose",
        "Dockerfile",
    ];
    heading.to_lowercase().contains("docker") && PHRASES.iter().any(|phrase| text.contains(phrase))
}

/// Whether a file's name is that of a Dockerfile or a Compose file.
pub fn is_docker_file(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("dockerfile") || name.contains("compose")
}

/// A key that files share when they belong in one commit: code and its test, or a manifest and its
/// lock file.
pub fn commit_topic(path: &str) -> String {
    const GENERIC_STEMS: [&str; 7] = ["index", "mod", "main", "lib", "__init__", "types", "utils"];

    if let Some(manifest) = manifest_for(paths::name(path)) {
        return paths::join(paths::parent(path), manifest);
    }
    let stem = without_test_affixes(paths::stem(path));
    if is_source(path) && !GENERIC_STEMS.contains(&stem) {
        return format!("code {stem}");
    }
    path.to_owned()
}

/// The manifest's name for a manifest or its lock file: `Cargo.toml` for `Cargo.lock`.
pub fn manifest_for(name: &str) -> Option<&'static str> {
    match name {
        "package.json" | "package-lock.json" | "pnpm-lock.yaml" | "yarn.lock" | "bun.lock" => {
            Some("package.json")
        }
        "Cargo.toml" | "Cargo.lock" => Some("Cargo.toml"),
        "pyproject.toml" | "uv.lock" | "poetry.lock" => Some("pyproject.toml"),
        "Gemfile" | "Gemfile.lock" => Some("Gemfile"),
        "composer.json" | "composer.lock" => Some("composer.json"),
        "pubspec.yaml" | "pubspec.lock" => Some("pubspec.yaml"),
        "go.mod" | "go.sum" => Some("go.mod"),
        _ => None,
    }
}

fn without_test_affixes(stem: &str) -> &str {
    const ENDINGS: [&str; 6] = [".test", ".spec", "_test", "_spec", "Tests", "Test"];
    let stem = stem.strip_prefix("test_").unwrap_or(stem);
    ENDINGS
        .iter()
        .find_map(|ending| stem.strip_suffix(ending))
        .unwrap_or(stem)
}
