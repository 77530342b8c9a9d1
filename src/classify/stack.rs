//! How a sentence speaks of a language, a tool or a package: as what the project uses, or otherwise.

use super::words::{Joiners, has_any_word, words_of};
use crate::base::paths;
use crate::base::text::{Span, line_around, next_line_start};
use crate::markdown::{Document, holding};

/// Other names of a subject, as keys.
const ALIASES: [(&str, &str); 9] = [
    ("golang", "go"),
    ("rustc", "rust"),
    ("msrv", "rust"),
    ("jdk", "java"),
    ("openjdk", "java"),
    ("cpython", "python"),
    ("tailwind", "tailwindcss"),
    ("angularcore", "angular"),
    ("laravelframework", "laravel"),
];

const LANGUAGES: &str = "go node python rust ruby java php";

/// These may stand between a name and its version.
const FILLERS: &str = "version versions v at least minimum min is of toolchain runtime";

/// After a version, these make it a minimum.
const OR_LATER: &str = "later newer higher above greater up";
const OR_EARLIER: &str = "earlier older lower below";

/// A sentence with one of these is about another time.
const OTHER_TIME: &str = "since added introduced removed dropped deprecated was were previously formerly \
    legacy old older earlier before until prior upgrade upgraded upgrading migrate migrated migrating \
    migration replaced replaces switched starting released landed shipped fixed planned future originally \
    longer changelog history roadmap todo breaking retired gone former deprecation end-of-life eol";

/// A sentence with one of these compares, denies or gives an example.
const NOT_OURS: &str = "not no never don doesn isn avoid without instead unlike like vs versus than similar \
    inspired alternative alternatives comparison e.g example if credits acknowledgements acknowledgments thanks \
    included bundled bundles ships";

/// A sentence with one of these is about what its reader might use.
const READERS_CHOICE: &str =
    "your you or etc such compatible support supports optional optionally style";

/// A line or a heading with one of these says what the project needs or is made of.
const REQUIREMENT_WORDS: &str = "require requires required requirement requirements need needs prerequisite \
    prerequisites minimum msrv version versions stack install installed installation setup language runtime \
    built written uses using target targets supports supported technologies dependencies environment overview";

/// After a version, these show that it only dates a feature.
const FEATURE_WORDS: &str =
    "feature features syntax only adds has introduces provides compatibility";

/// Before "version", these leave it the project's own.
const CURRENT_WORDS: &str = "current latest stable project package app release";

/// Packages whose names are everyday words.
const ORDINARY_WORDS: &str = "anyhow arrow async base black blessed bottle build bytes cache canvas chalk \
    click clipboard coffee color colors commander config console cookie core coverage crypto debug delay diff \
    docs dotenv events express fire flags form format glob global history http ignore image init install \
    instructor json karma libc lint marked markdown mime mock moment motion natural next nodes notify open \
    openai parse path pillow process progress prompts python querystring random react ready regex request \
    requests resolve retry rich safety schedule semver send serve server sharp sleep stream table temp \
    test time tower tracing types typing util uuid validator watch wheel which yaml";

/// The next word after one of these is a program.
const LAUNCHERS: &str = "npx bunx uvx pnpm yarn bun exec run dlx -m";

/// Besides guides, pages with one of these in their path tell how to work on the project.
const CONTRIBUTOR_WORDS: &str = "contributing contribute contributor contributors development developing \
    developer developers hacking architecture";
/// A page with one of these in its name tells a user what to install.
const SETUP_WORDS: &str = "install installation installing setup started start quickstart \
    requirements prerequisites introduction index";
/// In lower case these also name a manual's pages about its reader's work.
const CONTRIBUTOR_STEMS: [&str; 2] = ["TESTING", "BUILDING"];

/// How many lines on either side may belong to a sentence.
const MAX_WRAPPED_LINES: usize = 4;

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ')
        .any(|known| known.eq_ignore_ascii_case(word))
}

fn has_any(text: &str, list: &str) -> bool {
    let words: Vec<&str> = list.split(' ').collect();
    has_any_word(text, &words, Joiners::Underscore)
}

/// One spelling for `Next.js` and `next`, for `React Router` and `react-router`, and for `Gin` and its module.
pub fn subject_key(name: &str) -> String {
    let letters = short_name(name).chars().filter(char::is_ascii_alphanumeric);
    let mut key = letters.collect::<String>().to_ascii_lowercase();
    if key.len() > 4 && key.ends_with("js") {
        key.truncate(key.len() - 2);
    }
    match ALIASES.iter().find(|(alias, _)| *alias == key) {
        Some((_, usual)) => (*usual).to_owned(),
        None => key,
    }
}

/// The last name in a Go module's path, before any `/v2`. Other packages have only one name.
pub fn short_name(name: &str) -> &str {
    let is_major = |part: &&str| {
        part.strip_prefix('v')
            .is_some_and(|n| n.parse::<u32>().is_ok())
    };
    match name.split_once('/') {
        Some((host, path)) if host.contains('.') => path
            .rsplit('/')
            .find(|part| !is_major(part))
            .unwrap_or(path),
        _ => name,
    }
}

pub fn is_language(key: &str) -> bool {
    is_among(key, LANGUAGES)
}

pub fn is_filler(word: &str) -> bool {
    is_among(word, FILLERS)
}

pub fn means_current(word: &str) -> bool {
    is_among(word, CURRENT_WORDS)
}

pub fn is_ordinary_word(name: &str) -> bool {
    is_among(name, ORDINARY_WORDS)
}

pub fn is_launcher(word: &str) -> bool {
    is_among(word, LAUNCHERS)
}

pub fn is_for_contributors(path: &str) -> bool {
    let mut words = words_of(paths::parent(path));
    words.extend(words_of(paths::stem(path)));
    CONTRIBUTOR_STEMS.contains(&paths::stem(path))
        || words.iter().any(|word| is_among(word, CONTRIBUTOR_WORDS))
}

pub fn is_about_setting_up(path: &str) -> bool {
    let words = words_of(paths::stem(path));
    words.iter().any(|word| is_among(word, SETUP_WORDS))
}

/// What a version says of the versions beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Exact,
    Minimum,
}

/// `None` if the version is an upper limit, or only dates a feature. `between` leads from its name to it.
pub fn reach_of(between: &str, after: &str) -> Option<Reach> {
    let after = after
        .trim_start_matches(".x")
        .trim_start_matches(['*', '`']);
    // In "Python 3.14 + uv" the sign joins two things.
    let has_plus = after.starts_with('+');
    let after = after.trim_start_matches(['*', '`', ' ']);
    let clause = after
        .split([',', '.', ';', '|', ':'])
        .next()
        .unwrap_or_default();
    let words = words_of(clause);
    let is_joined = |list| matches!(words[..], ["or" | "and", word, ..] | [_, "or" | "and", word, ..] if is_among(word, list));
    if is_joined(OR_EARLIER)
        || words
            .first()
            .is_some_and(|word| is_among(word, FEATURE_WORDS))
    {
        return None;
    }
    let is_range = after
        .strip_prefix(['-', '–'])
        .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let is_minimum = is_range
        || has_plus
        || after.starts_with("以上")
        || is_joined(OR_LATER)
        || between.contains(['>', '≥'])
        || has_any(between, "least minimum min msrv");
    Some(if is_minimum {
        Reach::Minimum
    } else {
        Reach::Exact
    })
}

/// The words around a name or a version.
pub struct Surroundings<'a> {
    /// Without its addresses, code and flags.
    sentence: String,
    /// The nearest heading.
    heading: &'a str,
    is_struck: bool,
}

impl<'a> Surroundings<'a> {
    pub fn of(doc: &'a Document, span: &Span) -> Self {
        let block = block_around(doc, span.start);
        let before = doc.slice(&(block.start..span.start));
        let after = doc.slice(&(span.end..block.end.max(span.end)));
        let start = sentence_ends(before).last().unwrap_or(0);
        let end = sentence_ends(after).next().unwrap_or(after.len());
        let heading = doc.headings_above(span.start).next();
        Self {
            sentence: prose_of(doc.slice(&(block.start + start..span.end + end))),
            heading: heading.map_or("", |heading| &heading.text),
            is_struck: holding(&doc.strikethroughs, span.start, |range| range).is_some(),
        }
    }

    /// Whether it is about the past or the future, or compares, denies or gives an example.
    pub fn is_not_about_now(&self) -> bool {
        self.is_struck
            || has_any(&self.sentence, OTHER_TIME)
            || has_any(self.heading, OTHER_TIME)
            || has_any(&self.sentence, NOT_OURS)
    }

    pub fn is_about_a_choice(&self) -> bool {
        has_any(&self.sentence, READERS_CHOICE) || has_any(self.heading, NOT_OURS)
    }

    pub fn states_a_requirement(&self) -> bool {
        has_any(&self.sentence, REQUIREMENT_WORDS) || has_any(self.heading, REQUIREMENT_WORDS)
    }
}

/// The line at `offset` with the lines that it is wrapped over, wherever they are nested.
fn block_around(doc: &Document, offset: usize) -> Span {
    let source = doc.source();
    let mut block = line_around(source, offset);
    let text_of = |line: &Span| {
        source[line.clone()]
            .trim_start_matches([' ', '\t', '>'])
            .trim_end()
    };
    let can_wrap = |line: &Span| {
        !text_of(line).is_empty()
            && !text_of(line).starts_with(['|', '#'])
            && !text_of(line).starts_with("```")
    };
    let starts_item = |line: &Span| {
        let next = doc
            .items
            .partition_point(|item| item.range.start < line.start);
        doc.items
            .get(next)
            .is_some_and(|item| item.range.start < line.end)
    };
    if !can_wrap(&block) || holding(&doc.code_blocks, offset, |code| &code.range).is_some() {
        return block;
    }
    for _ in 0..MAX_WRAPPED_LINES {
        let first = line_around(source, block.start);
        if let Some(end) = source[..block.start].rfind('\n') {
            let start = source[..end].rfind('\n').map_or(0, |at| at + 1);
            if !starts_item(&first) && can_wrap(&(start..end)) {
                block.start = start;
            }
        }
        let next = line_around(source, next_line_start(source, block.end));
        if next.start > block.end && can_wrap(&next) && !starts_item(&next) {
            block.end = next.end;
        }
    }
    block
}

fn prose_of(sentence: &str) -> String {
    let is_address = |word: &str| word.contains('/') && word.contains('.');
    let is_prose = |word: &&str| !word.starts_with(['`', '-']) && !is_address(word);
    let words = sentence.split([' ', '\r', '\n', '(', '[']).filter(is_prose);
    words.collect::<Vec<_>>().join(" ")
}

fn sentence_ends(text: &str) -> impl Iterator<Item = usize> {
    let stops = text.match_indices('.').map(|(at, _)| at);
    stops.filter(|&at| {
        let is_abbreviation = text[..at].ends_with("e.g") || text[..at].ends_with("vs");
        text[at + 1..].starts_with(char::is_whitespace) && !is_abbreviation
    })
}
