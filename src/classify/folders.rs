//! Which parts of a tree are vendored, built, tests or output.

use super::is_source;
use crate::base::paths;

/// Whether a path lies in other people's code or in test data, where nothing is checked.
pub fn is_foreign(path: &str) -> bool {
    const FOLDERS: [&str; 18] = [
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
    path.split('/')
        .any(|part| FOLDERS.iter().any(|name| part.eq_ignore_ascii_case(name)))
}

/// Whether a folder holds what the project's people write: not hidden, vendored, test data or built.
pub fn is_own(folder: &str) -> bool {
    let is_made = |name: &str| {
        name.starts_with('.')
            || [
                "dist",
                "build",
                "target",
                "out",
                "coverage",
                "generated",
                "__pycache__",
            ]
            .contains(&name)
    };
    !is_foreign(folder) && !folder.split('/').any(is_made)
}

pub fn is_test(path: &str) -> bool {
    let (stem, name) = (paths::stem(path), paths::name(path));
    paths::parent(path)
        .split('/')
        .chain(path.strip_suffix('/').map(paths::name))
        .any(|folder| {
            ["test", "tests", "__tests__", "spec", "e2e", "__mocks__"].contains(&folder)
                || folder.ends_with("-tests")
                || folder.ends_with("_test")
        })
        || (is_source(name) && (stem.starts_with("test_") || ["conftest", "tests"].contains(&stem)))
        || [
            ".test", ".spec", ".stories", "_test", "_spec", "Test", "Tests",
        ]
        .iter()
        .any(|ending| is_source(name) && stem.ends_with(ending))
}

/// Whether a path lies where programs write their results, and so may appear only once they have run.
pub fn is_output(path: &str) -> bool {
    const FOLDERS: [&str; 15] = [
        "results",
        "output",
        "outputs",
        "out",
        "logs",
        "cache",
        "tmp",
        "temp",
        "build",
        "dist",
        "target",
        "reports",
        "coverage",
        "generated",
        "data",
    ];
    !is_source(path)
        && path
            .split('/')
            .any(|part| FOLDERS.contains(&part.trim_start_matches('.')))
}
