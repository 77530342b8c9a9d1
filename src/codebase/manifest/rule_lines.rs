//! Code shared by Makefiles and justfiles, where a rule is an unindented line with a colon after its name.

/// Directives that include rules from other files, or that match any name.
const OPEN_ENDED_DIRECTIVES: [&str; 5] = ["include", "sinclude", "import", "mod", ".DEFAULT:"];

/// The unindented lines, without comments and attributes.
pub fn at_margin(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter(|line| !line.starts_with([' ', '\t', '#', '[']))
}

/// A line's first word, without the `-` of `-include` or the `?` of `import?`.
pub fn first_word(line: &str) -> &str {
    let word = line.split(' ').next().unwrap_or_default();
    word.trim_matches(['-', '?'])
}

/// Whether a line may define rules that the file does not spell out.
pub fn is_open_ended(line: &str) -> bool {
    OPEN_ENDED_DIRECTIVES.contains(&first_word(line))
        || line.starts_with("$(eval")
        || line.contains("set fallback")
}
