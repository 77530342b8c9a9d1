//! Finding, comparing and reshaping the words of a text.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const MAX_SLUG_BYTES: usize = 80;

/// Good enough to match "categories" with "category".
pub fn singular(noun: &str) -> String {
    match noun.strip_suffix('s') {
        Some(stem) if stem.ends_with("ie") => format!("{}y", &stem[..stem.len() - 2]),
        Some(stem)
            if ["sse", "xe", "che", "she"]
                .iter()
                .any(|ending| stem.ends_with(ending)) =>
        {
            stem[..stem.len() - 1].to_owned()
        }
        Some(stem) if !stem.ends_with(['s', 'u', 'i']) && stem.len() > 2 => stem.to_owned(),
        _ => noun.to_owned(),
    }
}

/// Cuts a line of markdown after a word, and never inside a code span.
pub fn truncate_words(line: &str, characters: usize) -> String {
    let Some((limit, _)) = line.char_indices().nth(characters) else {
        return line.to_owned();
    };
    let mut kept = line[..limit]
        .rsplit_once(' ')
        .map_or(&line[..limit], |(words, _)| words);
    if !kept.matches('`').count().is_multiple_of(2) {
        kept = kept.rsplit_once('`').map_or(kept, |(before, _)| before);
    }
    format!("{}…", kept.trim_end_matches([' ', ',', ';', ':', '(']))
}

/// Whether a text has a name as a whole, and not as part of a longer one.
pub fn has_word(text: &str, word: &str) -> bool {
    let continues = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(continues) && !text[at + word.len()..].starts_with(continues)
    })
}

/// Whether a text, cut at all but letters and digits, has one of some lower-case words.
pub fn says(text: &str, words: &[&str]) -> bool {
    text.to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| words.contains(&word))
}

pub fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .collect()
}

/// The words of a text on one line, without control characters.
pub fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_ascii_whitespace() || c.is_control());
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// A paragraph broken into lines of at most `columns`, at spaces.
pub fn fill(paragraph: &str, columns: usize) -> String {
    let mut lines: Vec<String> = vec![];
    for word in paragraph.split_whitespace() {
        match lines
            .last_mut()
            .filter(|line| super::width(line) + super::width(word) < columns)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

/// A title as a file name: lower case, in any script, with hyphens between the words.
pub fn kebab(title: &str) -> String {
    let lower: String = title
        .nfc()
        .filter(|c| !"'’".contains(*c))
        .flat_map(char::to_lowercase)
        .collect();
    let in_word = |c: char| c.is_alphanumeric() || (is_combining_mark(c) && c != '\u{fe0f}');
    let slug = lower
        .split(|c| !in_word(c))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    if slug.len() <= MAX_SLUG_BYTES {
        return slug;
    }
    let head = &slug[..slug.floor_char_boundary(MAX_SLUG_BYTES)];
    head.rsplit_once('-')
        .map_or(head, |(whole_words, _)| whole_words)
        .to_owned()
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MAX_COMPARED: usize = 500;
    let word = word.to_lowercase();
    let likeness =
        |candidate: &str| strsim::normalized_damerau_levenshtein(&word, &candidate.to_lowercase());
    // Comparing costs the product of the lengths, and one that is twice as long is never near.
    let could_be = |candidate: &&str| word.len() <= 200 && candidate.len() <= 2 * word.len() + 4;
    let scored = candidates
        .into_iter()
        .take(MAX_COMPARED)
        .filter(could_be)
        .map(|candidate| (likeness(candidate), candidate));
    scored
        .filter(|(score, _)| *score >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, best)| best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_become_names() {
        assert_eq!(
            kebab("What's new: I/O & ../paths ❤️"),
            "whats-new-i-o-paths"
        );
        assert_eq!(kebab("De\u{301}ploiement 潮汐"), "déploiement-潮汐");
        assert_eq!(kebab(&"word ".repeat(40)).len(), 79);
    }
}
