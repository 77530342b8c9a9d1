//! What a path's name says about a file.

use super::is_source;
use crate::base::paths;

/// Whether a file likely holds credentials. An example or a template of one does not.
pub fn is_secret(path: &str) -> bool {
    let name = paths::name(path).to_lowercase();
    let is_sample = ["example", "sample", "template", "dist", "pub"]
        .iter()
        .any(|word| name.split(['.', '-', '_']).any(|part| part == *word));
    let is_data = paths::extension(&name).is_none()
        || paths::has_extension(
            &name,
            &["json", "yaml", "yml", "toml", "txt", "ini", "csv", "xml"],
        );
    let says_so = [
        "credential",
        "secret",
        "password",
        "service-account",
        "service_account",
    ]
    .iter()
    .any(|word| name.contains(word));
    !is_sample
        && (name.starts_with(".env")
            || [
                ".netrc",
                ".pgpass",
                ".pypirc",
                ".htpasswd",
                "id_rsa",
                "id_dsa",
                "id_ecdsa",
                "id_ed25519",
            ]
            .contains(&&*name)
            || paths::has_extension(
                &name,
                &[
                    "env", "pem", "key", "p12", "pfx", "jks", "keystore", "kdbx", "ppk",
                ],
            )
            || (says_so && is_data))
}

/// Whether an item of a task goes without an ID in its name.
pub fn keeps_its_name(name: &str) -> bool {
    ["docs", "data", "readme.md", "agents.md", "claude.md"]
        .iter()
        .any(|kept| name.eq_ignore_ascii_case(kept))
}

/// Lock files, licences and the like, which nobody needs an index to find or explain.
pub fn is_boilerplate(path: &str) -> bool {
    let (name, stem) = (
        paths::name(path).to_lowercase(),
        paths::stem(path).to_lowercase(),
    );
    paths::has_extension(path, &["lock", "lockb", "sum", "log", "map", "bak"])
        || stem.ends_with("-lock")
        || [
            "license",
            "licence",
            "copying",
            "notice",
            "__init__",
            "__pycache__",
        ]
        .contains(&&*stem)
        || name == "py.typed"
}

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

/// Whether a file speaks for its whole folder.
pub fn is_barrel(path: &str) -> bool {
    [
        "__init__.py",
        "mod.rs",
        "lib.rs",
        "doc.go",
        "package-info.java",
    ]
    .contains(&paths::name(path))
        || (paths::stem(path) == "index" && is_source(path))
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

/// Whether a path is made up to illustrate something.
pub fn is_example(path: &str) -> bool {
    let words = [
        "foo",
        "bar",
        "baz",
        "example",
        "your",
        "my",
        "xxx",
        "xyz",
        "something",
    ];
    path.contains("path/to")
        || path
            .split(['/', '-', '_', '.'])
            .any(|word| words.contains(&word))
}

/// Whether a name stands for any name: `<slug>`, `{id}`, `$HOME`, `YYYY-MM-DD`, `vXX`, `...`.
pub fn is_placeholder(path: &str) -> bool {
    let stands_in = |word: &str| {
        let word = word.strip_prefix('v').unwrap_or(word);
        let repeats = |letter: char| word.len() > 1 && word.chars().all(|c| c == letter);
        "XNY".chars().any(repeats)
            || word.starts_with("YYYY")
            || (word.len() > 2 && repeats('x'))
            || word == "N"
    };
    path.contains(['<', '>', '{', '}', '$', '%', '…', '|'])
        || path.contains("...")
        || path.split(|c: char| !c.is_alphanumeric()).any(stands_in)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_are_told_from_their_examples_and_from_code_about_them() {
        assert!(
            [
                ".env",
                "api/.env.local",
                "tls.key",
                "id_rsa",
                "aws-credentials.json"
            ]
            .into_iter()
            .all(is_secret)
        );
        assert!(
            ![".env.example", "id_rsa.pub", "credentials.ts", "secrets.md"]
                .into_iter()
                .any(is_secret)
        );
    }
}
