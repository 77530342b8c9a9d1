//! Finding, comparing and reshaping the words of a text.

use strsim::normalized_damerau_levenshtein;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{EMOJI_VARIATION_SELECTOR, width};

const MAX_SLUG_BYTES: usize = 80;

/// The singular of an English noun, by rough rules: "categories" becomes "category".
pub fn singular(noun: &str) -> String {
    let Some(stem) = noun.strip_suffix('s') else {
        return noun.to_owned();
    };
    if let Some(root) = stem.strip_suffix("ie") {
        return format!("{root}y");
    }
    // "classes", "boxes", "batches" and "hashes" lose their "e" too.
    if let Some(root) = stem.strip_suffix('e')
        && ["ss", "x", "ch", "sh"]
            .iter()
            .any(|end| root.ends_with(end))
    {
        return root.to_owned();
    }

    // "class", "status", "analysis" and "gas" only look like plurals.
    let is_singular = stem.ends_with(['s', 'u', 'i']) || stem.len() <= 2;
    if is_singular {
        noun.to_owned()
    } else {
        stem.to_owned()
    }
}

/// Cuts a line of markdown after a word, and never inside a code span.
pub fn truncate_words(line: &str, characters: usize) -> String {
    let Some((limit, _)) = line.char_indices().nth(characters) else {
        return line.to_owned();
    };
    let mut kept = before_last(&line[..limit], ' ');
    let ends_in_code = !kept.matches('`').count().is_multiple_of(2);
    if ends_in_code {
        kept = before_last(kept, '`');
    }
    format!("{}…", kept.trim_end_matches([' ', ',', ';', ':', '(']))
}

/// The text up to the last `separator`, or all of it when it has none.
fn before_last(text: &str, separator: char) -> &str {
    text.rsplit_once(separator)
        .map_or(text, |(before, _)| before)
}

/// The text with its first letter in upper case.
pub fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    let Some(first) = characters.next() else {
        return String::new();
    };
    format!("{}{}", first.to_uppercase(), characters.as_str())
}

/// The first of the two bytes of a control character outside ASCII.
const CONTROL_LEAD_BYTE: u8 = 0xc2;

/// The words of a text on one line, without control characters.
pub fn one_line(text: &str) -> String {
    // Whole documents pass through here, so it works on bytes, and without a branch for each.
    let mut bytes = text.as_bytes().to_vec();
    for at in memchr::memchr_iter(CONTROL_LEAD_BYTE, text.as_bytes()) {
        if text[at..].starts_with(char::is_control) {
            bytes[at..at + 2].fill(b' ');
        }
    }
    let mut length = 0;
    let mut follows_blank = true;
    for at in 0..bytes.len() {
        let is_blank = (bytes[at] == b' ') | bytes[at].is_ascii_control();
        bytes[length] = if is_blank { b' ' } else { bytes[at] };
        length += usize::from(!(is_blank & follows_blank));
        follows_blank = is_blank;
    }
    let (line, _) =
        encoding_rs::UTF_8.decode_without_bom_handling(bytes[..length].trim_ascii_end());
    line.into_owned()
}

/// A paragraph broken into lines of at most `columns`, at spaces.
pub fn fill(paragraph: &str, columns: usize) -> String {
    let mut lines: Vec<String> = vec![];
    for word in paragraph.split_whitespace() {
        if let Some(line) = lines.last_mut()
            && width(line) + width(word) < columns
        {
            line.push(' ');
            line.push_str(word);
        } else {
            lines.push(word.to_owned());
        }
    }
    lines.join("\n")
}

/// A title as a file name: lower case, in any script, with hyphens between the words.
pub fn kebab(title: &str) -> String {
    let lower: String = title
        .nfc()
        .filter(|c| !matches!(c, '\'' | '’'))
        .flat_map(char::to_lowercase)
        .collect();
    let words: Vec<_> = lower
        .split(|c| !is_slug_char(c))
        .filter(|word| !word.is_empty())
        .collect();
    let slug = words.join("-");
    if slug.len() <= MAX_SLUG_BYTES {
        return slug;
    }

    let head = &slug[..slug.floor_char_boundary(MAX_SLUG_BYTES)];
    before_last(head, '-').to_owned()
}

fn is_slug_char(c: char) -> bool {
    c.is_alphanumeric() || (is_combining_mark(c) && c != EMOJI_VARIATION_SELECTOR)
}

/// The candidate that `word` is most likely a typo for. The first wins a tie.
pub fn closest_match<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const MAX_CANDIDATES: usize = 500;
    const MAX_COMPARED: usize = 12;
    const MAX_WORD_BYTES: usize = 200;
    const MIN_SIMILARITY: f64 = 0.5;

    let word = word.to_lowercase();
    if word.len() > MAX_WORD_BYTES {
        return None;
    }
    // Comparing long strings is slow, and a candidate over twice as long cannot be similar enough.
    let max_candidate_bytes = 2 * word.len() + 4;

    // A full comparison is slow, so only the candidates that share the most letters get one.
    let letters = letter_counts(&word);
    let mut likely = vec![];
    for (position, candidate) in candidates.into_iter().take(MAX_CANDIDATES).enumerate() {
        if candidate.len() <= max_candidate_bytes {
            let difference = letter_difference(letters, word.len(), candidate);
            likely.push((difference, position, candidate));
        }
    }
    if likely.len() > MAX_COMPARED {
        likely.select_nth_unstable(MAX_COMPARED);
        likely.truncate(MAX_COMPARED);
        likely.sort_unstable_by_key(|(_, position, _)| *position);
    }

    let mut best = None;
    let mut best_similarity = 0.0;
    for (_, _, candidate) in likely {
        let similarity = normalized_damerau_levenshtein(&word, &candidate.to_lowercase());
        if similarity >= MIN_SIMILARITY && similarity > best_similarity {
            best = Some(candidate);
            best_similarity = similarity;
        }
    }
    best
}

/// How often each byte occurs in a word.
fn letter_counts(word: &str) -> [u8; 256] {
    let mut counts = [0_u8; 256];
    for byte in word.bytes() {
        counts[usize::from(byte)] = counts[usize::from(byte)].saturating_add(1);
    }
    counts
}

/// The percentage of the longer word's letters that the other lacks, in whatever order.
fn letter_difference(mut letters: [u8; 256], length: usize, candidate: &str) -> usize {
    let mut shared = 0;
    for byte in candidate.bytes() {
        let left = &mut letters[usize::from(byte.to_ascii_lowercase())];
        if *left > 0 {
            *left -= 1;
            shared += 1;
        }
    }
    let longer = length.max(candidate.len()).max(1);
    100 * (longer - shared) / longer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typo_finds_its_word_among_many_that_are_alike() {
        let names: Vec<String> = (0..500).map(|number| format!("section-{number}")).collect();
        let closest = |word| closest_match(word, names.iter().map(String::as_str));
        assert_eq!(closest("Sectoin-321"), Some("section-321"));
        assert_eq!(closest("unrelated"), None);
    }

    #[test]
    fn blanks_and_control_characters_become_one_space() {
        assert_eq!(
            one_line(" a\t\r\n b\u{85}\u{7f}é £\u{a0}c\0"),
            "a b é £\u{a0}c"
        );
        assert_eq!(one_line("\n"), "");
    }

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
