//! Word lists for generating and editing documents: kinds of file, headings, and the English and
//! French labels of records.

use crate::base::paths;

/// A regular expression for the noun before an item's number, as in "document 3".
pub const ITEM_NOUNS: &str = "docs?|documents?|files?|folders?|items?|notes?|ids?";

const ARTICLES: [&str; 3] = ["The ", "A ", "An "];
const CHANGELOG_NAMES: [&str; 4] = ["changelog", "changes", "history", "news"];
const PROSE_EXTENSIONS: [&str; 7] = ["md", "mdx", "txt", "rst", "pdf", "docx", "pptx"];
const FOLDERS_ABOUT_THEIR_PARENT: [&str; 2] = [".claude", "docs"];

const ENGLISH_COLUMNS: [&str; 2] = ["title", "status"];
const FRENCH_COLUMNS: [&str; 5] = ["titre", "statut", "décision", "contexte", "sujet"];
const TITLE_KEYS: [&str; 2] = ["title", "titre"];
const SUPERSEDED: [&str; 2] = ["superseded", "remplacé"];
const BEFORE_SUCCESSOR: [&str; 2] = [" by ", " par "];

/// The front matter keys that describe a document, the best first.
pub const DESCRIPTION_KEYS: [&str; 3] = ["description", "summary", "title"];

/// The description without its leading "The", "A" or "An". `None` if it has no article.
pub fn after_article(description: &str) -> Option<&str> {
    ARTICLES
        .iter()
        .find_map(|article| description.strip_prefix(article))
}

pub fn is_readme(path: &str) -> bool {
    paths::stem(path).eq_ignore_ascii_case("readme")
}

/// Whether a file is named like a list of changes.
pub fn is_changelog(name: &str) -> bool {
    CHANGELOG_NAMES.contains(&paths::stem(name).to_lowercase().as_str())
}

/// Whether a changelog's heading introduces the changes since the last release.
pub fn is_unreleased_heading(heading: &str) -> bool {
    heading.to_lowercase().contains("unreleased")
}

/// Whether a file is for people to read, rather than code or data.
pub fn is_prose(path: &str) -> bool {
    paths::has_extension(path, &PROSE_EXTENSIONS)
}

pub fn is_minified(path: &str) -> bool {
    path.contains(".min.")
}

/// Whether the documents in a folder describe its parent folder, as those in `docs` do.
pub fn is_about_its_parent(folder: &str) -> bool {
    FOLDERS_ABOUT_THEIR_PARENT.contains(&paths::name(folder))
}

/// Whether a handwritten heading covers the topic of a generated one, as "Build and test" covers
/// "Test".
pub fn covers_topic(handwritten: &str, generated: &str) -> bool {
    let handwritten = handwritten.to_lowercase();
    let generated = generated.to_lowercase();
    let is_one_word = !generated.contains(' ');
    let has_same_word = is_one_word
        && handwritten
            .split(' ')
            .any(|word| word.starts_with(&generated));
    // "Dependencies" also covers a qualified heading such as "External Dependencies".
    let both_on_dependencies =
        handwritten.starts_with("dependencies") && generated.ends_with("dependencies");
    handwritten.starts_with(&generated) || has_same_word || both_on_dependencies
}

/// Whether a registry's column, in lower case, can only be English.
pub fn is_english_column(name: &str) -> bool {
    ENGLISH_COLUMNS.contains(&name)
}

/// Whether a registry's column, in lower case, can only be French.
pub fn is_french_column(name: &str) -> bool {
    FRENCH_COLUMNS.contains(&name)
}

/// Whether a key of a record's front matter, in lower case, holds its title.
pub fn is_title_key(key: &str) -> bool {
    TITLE_KEYS.contains(&key)
}

/// Whether a status, in lower case, says that another record has replaced this one.
pub fn is_superseded(status: &str) -> bool {
    SUPERSEDED.contains(&status)
}

/// The successor in "superseded by DEC-002". `rest` is the text after the status: " by DEC-002".
pub fn successor_after_status(rest: &str) -> Option<&str> {
    BEFORE_SUCCESSOR
        .iter()
        .find_map(|word| rest.strip_prefix(word))
}
