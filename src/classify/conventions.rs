//! File and folder names that every other project has too.

use crate::base::paths;

/// The first part of such a name, in lower case and without a leading dot.
const COMMON_STEMS: &[&str] = &[
    "__init__",
    "agents",
    "api",
    "app",
    "apps",
    "assets",
    "babel",
    "bin",
    "build",
    "cargo",
    "changelog",
    "ci",
    "claude",
    "cli",
    "client",
    "cmd",
    "commands",
    "common",
    "components",
    "compose",
    "config",
    "conftest",
    "content",
    "contributing",
    "core",
    "cursor",
    "cursorrules",
    "data",
    "deploy",
    "dist",
    "doc",
    "docker-compose",
    "dockerfile",
    "dockerignore",
    "docs",
    "editorconfig",
    "env",
    "eslint",
    "eslintrc",
    "example",
    "examples",
    "gemini",
    "gitattributes",
    "github",
    "gitignore",
    "go",
    "hello",
    "hooks",
    "images",
    "index",
    "input",
    "internal",
    "jest",
    "lib",
    "license",
    "main",
    "makefile",
    "manifest",
    "mcp",
    "mod",
    "models",
    "node-version",
    "npmrc",
    "nvmrc",
    "output",
    "package",
    "package-lock",
    "packages",
    "pages",
    "pkg",
    "plugins",
    "pnpm-lock",
    "poetry",
    "pom",
    "pre-commit-config",
    "prettierrc",
    "prompts",
    "public",
    "pyproject",
    "python-version",
    "readme",
    "release",
    "requirements",
    "resources",
    "routes",
    "rules",
    "schema",
    "script",
    "scripts",
    "server",
    "services",
    "settings",
    "setup",
    "skill",
    "skills",
    "src",
    "static",
    "style",
    "styles",
    "templates",
    "test",
    "tests",
    "tools",
    "tox",
    "tsconfig",
    "types",
    "utils",
    "uv",
    "values",
    "vite",
    "vitest",
    "vscode",
    "webpack",
    "workflows",
    "yarn",
];

/// Files whose names have no extension.
const BARE_FILE_NAMES: &[&str] = &[
    "Brewfile",
    "CODEOWNERS",
    "Containerfile",
    "Dockerfile",
    "Gemfile",
    "Jenkinsfile",
    "Justfile",
    "LICENSE",
    "Makefile",
    "Pipfile",
    "Procfile",
    "Rakefile",
    "Tiltfile",
    "Vagrantfile",
    "justfile",
];

/// Whether a path could be one of any project, as `src/index.ts` or `.github/workflows/ci.yml` could.
pub fn is_common_path(path: &str) -> bool {
    paths::normalise(path).split('/').all(is_common_name)
}

fn is_common_name(name: &str) -> bool {
    let stem = name
        .trim_start_matches('.')
        .split('.')
        .next()
        .unwrap_or_default();
    stem.is_empty()
        || COMMON_STEMS
            .iter()
            .any(|common| stem.eq_ignore_ascii_case(common))
}

pub fn is_bare_file_name(name: &str) -> bool {
    BARE_FILE_NAMES.contains(&name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_name_of_its_own_makes_a_path_this_projects() {
        for path in ["src/index.ts", "./setup.py", ".eslintrc.json", "docs/"] {
            assert!(is_common_path(path), "{path}");
        }
        for path in ["src/tides.ts", "harbour/main.py", ".tide.json"] {
            assert!(!is_common_path(path), "{path}");
        }
    }
}
