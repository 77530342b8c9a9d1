//! What a Makefile and a justfile share: a rule is a line at the margin, with a colon after its name.

/// These bring in rules from elsewhere, or stand for any name.
const OPEN_ENDED_DIRECTIVES: [&str; 5] = ["include", "sinclude", "import", "mod", ".DEFAULT:"];

/// The lines that are no recipe's body, comment or attribute.
pub fn at_margin(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter(|line| !line.starts_with([' ', '\t', '#', '[']))
}

/// Without the marks that make a directive optional.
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
