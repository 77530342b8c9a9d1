//! The one table of file types, known by their extensions.

use std::cmp::Reverse;

use crate::base::paths;

/// A language or a format, with the extensions that its files have.
#[derive(Debug, PartialEq)]
pub struct FileType {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    category: Category,
    /// Whether `#` starts a comment.
    pub has_hash_comments: bool,
    /// Whether the language is concise, so that its files count as oversized at fewer lines.
    pub is_terse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Category {
    /// Source code in a language that a project is said to be written in.
    Language,
    /// Source code that is not named among a project's languages, such as a header or a component.
    OtherSource,
    /// Text with a distinctive extension: `notes.md` in a sentence is surely a file's name.
    Text,
    /// Text with an ambiguous extension: `example.pl` in a sentence need not be a file's name.
    RareText,
}

/// Shell scripts, queries and style sheets, which no import of code leads to.
pub fn is_script_or_style(path: &str) -> bool {
    paths::has_extension(
        path,
        &[
            "sh", "bash", "zsh", "ps1", "sql", "css", "scss", "less", "html",
        ],
    )
}

/// Code that no browser runs as it is.
pub fn is_server_code(path: &str) -> bool {
    [RUST, PYTHON, TYPESCRIPT, GO, JAVA, RUBY, DART]
        .iter()
        .any(|known| known.matches(path))
}

pub const RUST: FileType = language("Rust", &["rs"]);
pub const PYTHON: FileType = language("Python", &["py"]).hash_comments().terse();
pub const TYPESCRIPT: FileType = language("TypeScript", &["ts", "tsx", "mts", "cts"]).terse();
pub const JAVASCRIPT: FileType = language("JavaScript", &["js", "jsx", "mjs", "cjs"]).terse();
pub const GO: FileType = language("Go", &["go"]);
pub const JAVA: FileType = language("Java", &["java"]);
pub const RUBY: FileType = language("Ruby", &["rb"]).hash_comments().terse();
pub const DART: FileType = language("Dart", &["dart"]);
pub const VUE: FileType = other_source("Vue", &["vue"]);
pub const SVELTE: FileType = other_source("Svelte", &["svelte"]);

/// Every file type. The order breaks ties in [`languages`].
static ALL: &[FileType] = &[
    RUST,
    PYTHON,
    TYPESCRIPT,
    JAVASCRIPT,
    GO,
    JAVA,
    language("Kotlin", &["kt"]),
    RUBY,
    language("C", &["c"]),
    language("C++", &["cc", "cpp", "hpp"]),
    language("C#", &["cs"]),
    language("Swift", &["swift"]),
    language("PHP", &["php"]),
    DART,
    VUE,
    SVELTE,
    other_source("C header", &["h"]),
    other_source("Elixir", &["ex", "exs"]),
    other_source("Scala", &["scala"]),
    other_source("Lua", &["lua"]),
    other_source("Zig", &["zig"]),
    text("Markup", &["md", "mdx", "mdc", "rst", "html", "xml"]),
    text("Data", &["json", "jsonc", "jsonl", "csv", "ipynb"]),
    text("Settings", &["yaml", "yml", "toml"]).hash_comments(),
    text("INI", &["ini", "cfg"]),
    text("Plain text", &["txt"]).hash_comments(),
    text("Style sheet", &["css", "scss"]),
    text("Schema", &["sql", "proto"]),
    text("Shell", &["sh"]).hash_comments(),
    text("Container file", &["dockerfile"]).hash_comments(),
    text("PowerShell", &["ps1"]),
    rare_text("Script", &["bash", "zsh", "r", "pl"]).hash_comments(),
];

const BINARY_EXTENSIONS: &[&str] = &[
    "png", "jpg", "jpeg", "gif", "webp", "ico", "bmp", "svg", "avif", "tiff", "pdf", "zip", "gz",
    "tar", "xz", "7z", "jar", "woff", "woff2", "ttf", "otf", "mp3", "mp4", "mov", "wav", "webm",
    "exe", "dll", "so", "dylib", "a", "o", "wasm", "pyc", "db", "sqlite", "bin", "docx", "xlsx",
    "pptx",
];

/// The binary files that documents often name.
const FIGURE_EXTENSIONS: &[&str] = &["png", "svg", "jpg", "pdf"];

/// A language is left out when the commonest one has at least this many times its files.
const STRAY_RATIO: usize = 20;

const fn language(name: &'static str, extensions: &'static [&'static str]) -> FileType {
    FileType::new(name, extensions, Category::Language)
}

const fn other_source(name: &'static str, extensions: &'static [&'static str]) -> FileType {
    FileType::new(name, extensions, Category::OtherSource)
}

const fn text(name: &'static str, extensions: &'static [&'static str]) -> FileType {
    FileType::new(name, extensions, Category::Text)
}

const fn rare_text(name: &'static str, extensions: &'static [&'static str]) -> FileType {
    FileType::new(name, extensions, Category::RareText)
}

impl FileType {
    const fn new(
        name: &'static str,
        extensions: &'static [&'static str],
        category: Category,
    ) -> Self {
        Self {
            name,
            extensions,
            category,
            has_hash_comments: false,
            is_terse: false,
        }
    }

    const fn hash_comments(mut self) -> Self {
        self.has_hash_comments = true;
        self
    }

    const fn terse(mut self) -> Self {
        self.is_terse = true;
        self
    }

    /// Looks a type up by the path's extension, in any letter case.
    pub fn of(path: &str) -> Option<&'static Self> {
        let extension = paths::extension(path)?;
        let is_same_extension = |known: &&str| known.eq_ignore_ascii_case(extension);
        ALL.iter()
            .find(|known| known.extensions.iter().any(is_same_extension))
    }

    pub fn matches(&self, path: &str) -> bool {
        paths::has_extension(path, self.extensions)
    }
}

pub fn is_source(path: &str) -> bool {
    FileType::of(path)
        .is_some_and(|known| matches!(known.category, Category::Language | Category::OtherSource))
}

/// Whether a code block's language, such as `python`, is one that programs are written in.
pub fn is_language_name(name: &str) -> bool {
    let mut languages = ALL
        .iter()
        .filter(|known| known.category == Category::Language);
    languages.any(|known| known.name.eq_ignore_ascii_case(name))
}

pub fn has_binary_extension(path: &str) -> bool {
    paths::has_extension(path, BINARY_EXTENSIONS)
}

/// Whether a word with a dot is a file's name, and not `self.value` or `example.com`.
pub fn has_known_extension(path: &str) -> bool {
    let Some(extension) = paths::extension(path) else {
        return false;
    };
    if extension.bytes().any(|byte| byte.is_ascii_uppercase()) {
        return false;
    }
    match FileType::of(path) {
        Some(known) => known.category != Category::RareText,
        None => FIGURE_EXTENSIONS.contains(&extension),
    }
}

/// Whether a sentence about one file fits the other: `a.js` and `a.ts`, but not `a.ts` and `a.html`.
pub fn are_of_a_kind(one: &str, other: &str) -> bool {
    let both = |extensions: &[&str]| {
        paths::has_extension(one, extensions) && paths::has_extension(other, extensions)
    };
    paths::extension(one) == paths::extension(other)
        || both(&[JAVASCRIPT.extensions, TYPESCRIPT.extensions].concat())
        || both(&["md", "mdx", "mdc"])
        || both(&["yml", "yaml"])
}

/// The languages of some files, the commonest first.
pub fn languages<'a>(files: impl Iterator<Item = &'a str>) -> Vec<&'static str> {
    let types: Vec<&FileType> = files.filter_map(FileType::of).collect();
    let mut counts = vec![];
    for language in ALL {
        if language.category == Category::Language {
            let of_language = types.iter().filter(|found| found.name == language.name);
            counts.push((language.name, of_language.count()));
        }
    }
    counts.sort_by_key(|(_, files)| Reverse(*files));

    let most = counts.first().map_or(0, |(_, files)| *files);
    counts.retain(|(_, files)| files * STRAY_RATIO > most);
    counts.into_iter().map(|(name, _)| name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extension_belongs_to_one_type() {
        for known in ALL {
            for extension in known.extensions {
                assert_eq!(FileType::of(&format!("a.{extension}")), Some(known));
            }
        }
    }

    #[test]
    fn every_ending_of_typescript_is_source_in_that_language() {
        for path in ["a.ts", "a.tsx", "a.mts", "a.cts"] {
            assert!(is_source(path) && has_known_extension(path), "{path}");
            assert_eq!(languages([path].into_iter()), ["TypeScript"]);
        }
    }

    #[test]
    fn a_word_with_a_dot_is_no_file() {
        for word in ["self.value", "example.com", "point.r", "Colour.RS"] {
            assert!(!has_known_extension(word), "{word}");
        }
    }
}
