//! Paths that stand for no real file: examples and placeholders.

const EXAMPLE_WORDS: &[&str] = &[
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

const PLACEHOLDER_MARKS: [char; 8] = ['<', '>', '{', '}', '$', '%', '…', '|'];

/// Whether a path is made up to illustrate something.
pub fn is_example(path: &str) -> bool {
    let mut words = path.split(['/', '-', '_', '.']);
    path.contains("path/to") || words.any(|word| EXAMPLE_WORDS.contains(&word))
}

/// Whether a name in code is made up, as `MyPlugin` and `your_key` are.
pub fn is_example_name(name: &str) -> bool {
    let first_word_end = name
        .bytes()
        .skip(1)
        .position(|byte| !byte.is_ascii_lowercase());
    let first_word = &name[..first_word_end.map_or(name.len(), |end| end + 1)];
    EXAMPLE_WORDS
        .iter()
        .any(|word| first_word.eq_ignore_ascii_case(word))
}

/// Whether a name stands for any name: `<slug>`, `{id}`, `$HOME`, `YYYY-MM-DD`, `vXX`, `...`.
pub fn is_placeholder(path: &str) -> bool {
    let mut words = path.split(|c: char| !c.is_alphanumeric());
    path.contains(PLACEHOLDER_MARKS) || path.contains("...") || words.any(is_placeholder_word)
}

/// `N`, `NN`, `XX`, `YY`, `xxx` or `YYYYMMDD`, with or without the `v` of a version before it.
fn is_placeholder_word(word: &str) -> bool {
    let word = word.strip_prefix('v').unwrap_or(word);
    let is_all = |letter: char| word.chars().all(|c| c == letter);
    word == "N"
        || word.starts_with("YYYY")
        || (word.len() >= 2 && "XNY".chars().any(is_all))
        || (word.len() >= 3 && is_all('x'))
}
