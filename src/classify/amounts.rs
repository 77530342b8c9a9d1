//! What the words around a number say of it.

/// Before a number, one of these makes it a bound, a guess or a part of the whole.
const ROUGH_WORDS: &str =
    "about approximately around first last least max most nearly over roughly than to top under";
/// These say how the things are stored, and not what they are.
const CONTAINERS: [&str; 4] = ["files", "directories", "folders", "definitions"];
/// After one of these, the words are no longer about the number.
const FUNCTION_WORDS: &str = "and as at by for from in is more new of on or other per to with";

/// Whether the text before a number says that it is not an exact total.
pub fn is_rough(before: &str) -> bool {
    let last = before
        .trim_end_matches([' ', '*'])
        .rsplit([' ', '\n', '('])
        .next();
    last.is_some_and(|last| is_among(last, ROUGH_WORDS))
}

/// The plural that a number counts: `agents` of "specialized agents for", and of "agent files".
pub fn counted_noun(words: &str) -> Option<String> {
    let words: Vec<&str> = words
        .split(' ')
        .take_while(|word| !is_among(word, FUNCTION_WORDS))
        .collect();
    let plural = words.iter().position(|word| word.ends_with('s'))?;
    match words[..=plural] {
        [.., kind, container] if CONTAINERS.contains(&container) => Some(format!("{kind}s")),
        _ => Some(words[plural].to_owned()),
    }
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ')
        .any(|known| known.eq_ignore_ascii_case(word))
}
