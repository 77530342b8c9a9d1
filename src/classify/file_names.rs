//! Recognising files by their well-known names.

use super::file_types::{JAVASCRIPT, TYPESCRIPT, is_source};
use crate::base::paths;

const UNNUMBERED_NAMES: &[&str] = &["docs", "data", "readme.md", "agents.md", "claude.md"];

const BOILERPLATE_EXTENSIONS: &[&str] = &["lock", "lockb", "sum", "log", "map", "bak"];
const LICENCE_STEMS: &[&str] = &["license", "licence", "copying", "notice"];
const BOILERPLATE_STEMS: &[&str] = &["__init__", "__pycache__"];

const ENTRY_POINT_NAMES: &[&str] = &[
    "__init__.py",
    "mod.rs",
    "lib.rs",
    "doc.go",
    "package-info.java",
];

const FOLDER_INTRODUCTIONS: &[&str] = &["readme.md", "skill.md"];

/// How the temporary files of editors and git end.
const TEMPORARY_ENDINGS: [&str; 4] = [".swp", ".swx", "~", "index.lock"];

/// A project that has one of these has context for agents.
pub const PROJECT_CONTEXT_PATHS: [&str; 7] = [
    "AGENTS.md",
    "CLAUDE.md",
    "GEMINI.md",
    "STRUCTURE.md",
    "INDEX.md",
    ".claude/CLAUDE.md",
    ".claude/memory",
];

/// Where agents look for a project's instructions, from its root.
pub const INSTRUCTION_FILES: [&str; 5] = [
    "AGENTS.md",
    "CLAUDE.md",
    "GEMINI.md",
    ".cursorrules",
    ".github/copilot-instructions.md",
];

/// Whether an item of a task is exempt from numbering, as `README.md` and `docs` are.
pub fn is_exempt_from_numbering(name: &str) -> bool {
    UNNUMBERED_NAMES
        .iter()
        .any(|kept| name.eq_ignore_ascii_case(kept))
}

/// Lock files, licences and the like, which nobody needs an index to find or explain.
pub fn is_boilerplate(path: &str) -> bool {
    let stem = paths::stem(path).to_lowercase();
    paths::has_extension(path, BOILERPLATE_EXTENSIONS)
        || stem.ends_with("-lock")
        || LICENCE_STEMS.contains(&stem.as_str())
        || BOILERPLATE_STEMS.contains(&stem.as_str())
        || paths::name(path).to_lowercase() == "py.typed"
}

/// A module of that name is about licences, and is none itself.
pub fn is_licence(path: &str) -> bool {
    LICENCE_STEMS.contains(&paths::stem(path).to_lowercase().as_str())
        && !is_source(path)
        && paths::stem(path).starts_with(char::is_uppercase)
}

/// Whether a source file stands for its whole folder, as `mod.rs` and `index.ts` do.
pub fn is_folder_entry_point(path: &str) -> bool {
    ENTRY_POINT_NAMES.contains(&paths::name(path))
        || (paths::stem(path) == "index" && is_source(path))
}

/// Whether a document with this name opens by saying what its folder is for.
pub fn introduces_its_folder(name: &str) -> bool {
    FOLDER_INTRODUCTIONS.contains(&name.to_lowercase().as_str())
}

/// Whether code may import a file by this name: without its extension, or with `.js` for TypeScript.
pub fn is_imported_as(file_name: &str, imported: &str) -> bool {
    let stem = paths::stem(file_name);
    if stem == imported {
        return true;
    }
    stem == paths::stem(imported) && JAVASCRIPT.matches(imported) && TYPESCRIPT.matches(file_name)
}

/// Whether an editor or git keeps a file of this name only for a moment.
pub fn is_temporary(name: &str) -> bool {
    TEMPORARY_ENDINGS
        .iter()
        .any(|ending| name.ends_with(ending))
}
