//! What a well-known name says about a file.

use super::is_source;
use crate::base::paths;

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
