//! Paths that stand for no real file: examples and placeholders.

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
