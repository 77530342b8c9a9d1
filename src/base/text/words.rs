//! Small pieces of wording: counts, sizes, ages and names.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const MAX_SLUG_BYTES: usize = 80;

/// "1 file", "2 files", "3 fixes".
pub fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with(['x', 'h']) => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

/// "860", "1.2k", "34k".
pub fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        1000..10_000 => format!("{:.1}k", number as f64 / 1e3),
        10_000..1_000_000 => format!("{}k", number / 1000),
        _ => format!("{}M", number / 1_000_000),
    }
}

pub fn size(bytes: u64) -> String {
    match bytes {
        0..1024 => format!("{bytes} B"),
        1024..0x10_0000 => format!("{:.1} KiB", bytes as f64 / 1024.0),
        _ => format!("{:.1} MiB", bytes as f64 / f64::from(0x10_0000)),
    }
}

pub fn unix_seconds(time: std::time::SystemTime) -> i64 {
    jiff::Timestamp::try_from(time).map_or(0, |time| time.as_second())
}

/// How long ago a Unix time was, in at most five columns.
pub fn age(unix_seconds: i64) -> String {
    let minutes = (jiff::Timestamp::now().as_second() - unix_seconds) / 60;
    match (minutes, minutes / 60, minutes / 1440) {
        (..1, ..) => "now".into(),
        (_, 0, _) => format!("{minutes} m"),
        (_, hours, 0) => format!("{hours} h"),
        (.., days @ ..60) => format!("{days} d"),
        (.., days @ ..730) => format!("{} mo", days / 30),
        (.., days) => format!("{} y", days / 365),
    }
}

/// "3 d ago", or "just now".
pub fn ago(unix_seconds: i64) -> String {
    Some(age(unix_seconds))
        .filter(|age| age != "now")
        .map_or("just now".into(), |age| age + " ago")
}

/// The day in UTC, which is the same on every machine.
pub fn date(unix_seconds: i64) -> String {
    jiff::Timestamp::from_second(unix_seconds)
        .map(|time| time.to_string()[..10].to_owned())
        .unwrap_or_default()
}

pub fn today() -> String {
    jiff::ZonedDateTime::now().date().to_string()
}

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
