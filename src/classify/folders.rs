//! Which parts of a tree are vendored, built, tests or output.

use super::file_types::is_source;
use crate::base::paths;

/// Other people's code, and test data.
const FOREIGN_FOLDERS: &[&str] = &[
    "node_modules",
    "vendor",
    "vendored",
    "third_party",
    "third-party",
    "thirdparty",
    "site-packages",
    "bower_components",
    ".venv",
    "venv",
    "fixtures",
    "fixture",
    "__fixtures__",
    "testdata",
    "test-data",
    "test_data",
    "__snapshots__",
    "test-fixtures",
];

const BUILT_FOLDERS: &[&str] = &["dist", "generated", "__pycache__"];
/// Below one of `ONLY_SOURCE`, these are modules like any other.
const USUAL_OUTPUTS: &[&str] = &["build", "target", "out", "coverage"];
const ONLY_SOURCE: &[&str] = &["src", "lib", "internal", "pkg", "cmd"];

const OUTPUT_FOLDERS: &[&str] = &[
    "results",
    "output",
    "outputs",
    "out",
    "logs",
    "cache",
    "tmp",
    "temp",
    "scratch",
    "build",
    "dist",
    "target",
    "reports",
    "coverage",
    "generated",
    "data",
];

const SOURCE_ROOTS: &[&str] = &[
    "src",
    "lib",
    "libs",
    "pkg",
    "internal",
    "app",
    "apps",
    "cmd",
    "packages",
    "crates",
    "modules",
    "services",
    "components",
    "plugins",
];
const DOCUMENTATION_FOLDERS: &[&str] = &[
    "docs",
    "doc",
    "documentation",
    "website",
    "site",
    "content",
    "pages",
    "book",
    "wiki",
    "manual",
    "guide",
    "guides",
    "tutorials",
    "references",
    "blog",
    "versioned_docs",
    "_docs",
    "_posts",
];
const REFERENCE_FOLDERS: &[&str] = &[
    "api",
    "cli",
    "commands",
    "reference",
    "cli-reference",
    "man",
];

const TEST_FOLDERS: &[&str] = &["test", "tests", "__tests__", "spec", "e2e", "__mocks__"];
const TEST_STEMS: &[&str] = &["conftest", "tests"];
const TEST_STEM_ENDINGS: &[&str] = &[
    ".test", ".spec", ".stories", "_test", "_spec", "Test", "Tests",
];

/// Whether a path lies in other people's code or in test data, where nothing is checked.
pub fn is_vendored_or_fixture(path: &str) -> bool {
    foreign_folder(path).is_some()
}

/// The name in a path that makes it other people's code or test data.
pub fn foreign_folder(path: &str) -> Option<&str> {
    path.split('/').find(|name| is_foreign_folder(name))
}

fn is_foreign_folder(name: &str) -> bool {
    FOREIGN_FOLDERS
        .iter()
        .any(|foreign| name.eq_ignore_ascii_case(foreign))
}

/// Whether a folder holds the project's own files: not hidden, vendored, test data or built.
pub fn is_own(folder: &str) -> bool {
    let mut is_in_source = false;
    for name in folder.split('/') {
        let is_built =
            BUILT_FOLDERS.contains(&name) || (USUAL_OUTPUTS.contains(&name) && !is_in_source);
        if is_built || name.starts_with('.') || is_foreign_folder(name) {
            return false;
        }
        is_in_source |= ONLY_SOURCE.contains(&name);
    }
    true
}

/// Whether a folder has one of the names that a build writes to, and that a package may have too.
pub fn is_usual_output(name: &str) -> bool {
    USUAL_OUTPUTS.contains(&name)
}

/// Whether a folder of this name usually holds modules of code.
pub fn is_source_root(name: &str) -> bool {
    SOURCE_ROOTS.contains(&name)
}

/// Whether a folder lies among code, and not in its documentation.
pub fn is_among_code(folder: &str) -> bool {
    folder.split('/').any(is_source_root) && !is_documentation(folder)
}

/// Whether a folder is, or lies in, one that holds pages for people.
pub fn is_documentation(folder: &str) -> bool {
    let mut names = folder.split('/');
    names.any(|name| {
        DOCUMENTATION_FOLDERS
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known))
    })
}

/// Whether a folder is part of a manual that has a page for each command or function.
pub fn is_reference(folder: &str) -> bool {
    is_documentation(folder)
        && folder
            .split('/')
            .any(|name| REFERENCE_FOLDERS.contains(&name))
}

/// Whether a path is a test, or lies among tests. A folder's path must end with a slash.
pub fn is_test(path: &str) -> bool {
    paths::parent(path).split('/').any(is_test_folder) || is_test_file(paths::name(path))
}

fn is_test_folder(name: &str) -> bool {
    TEST_FOLDERS.contains(&name) || name.ends_with("-tests") || name.ends_with("_test")
}

fn is_test_file(name: &str) -> bool {
    let stem = paths::stem(name);
    let is_named_as_test = stem.starts_with("test_")
        || TEST_STEMS.contains(&stem)
        || TEST_STEM_ENDINGS
            .iter()
            .any(|ending| stem.ends_with(ending));
    is_named_as_test && is_source(name)
}

/// Whether a path lies where programs write their results, and so may appear only once they have run.
pub fn is_output(path: &str) -> bool {
    !is_source(path) && path.split('/').any(is_output_folder)
}

fn is_output_folder(name: &str) -> bool {
    OUTPUT_FOLDERS.contains(&name.trim_start_matches('.'))
}
