//! Words near a path that say it is not meant to exist now.

use super::words::{Joiners, has_any_word, has_word};
use crate::base::text::{Edit, Span, apply_edits, line_around, one_line};
use crate::markdown::{Document, holding};

/// An index entry with one of these in a remark or an aside may name a file that is absent.
const ABSENCE_WORDS: [&str; 27] = [
    "planned",
    "future",
    "tbd",
    "todo",
    "optional",
    "generated",
    "auto-generated",
    "gitignored",
    "git-ignored",
    "ignored",
    "runtime",
    "run time",
    "run-time",
    "removed",
    "deleted",
    "deprecated",
    "if present",
    "if any",
    "not yet",
    "not committed",
    "untracked",
    "local only",
    "created on",
    "created by",
    "created at",
    "when needed",
    "coming soon",
];

/// An index entry whose description starts with one of these may name a file that is absent.
const ABSENCE_OPENINGS: [&str; 4] = ["planned", "tbd", "removed", "deleted"];

/// A sentence with one of these says that its thing is gone.
const PAST_WORDS: &[&str] = &[
    "removed",
    "deleted",
    "dropped",
    "retired",
    "no longer",
    "former",
    "formerly",
    "previous",
    "previously",
    "old",
    "legacy",
    "was",
    "were",
    "used to",
    "replaced",
    "replaces",
    "renamed",
    "moved",
    "superseded",
    "supersedes",
    "originally",
    "instead of",
    "does not exist",
    "doesn't exist",
    "there is no",
    "gone",
    "deprecated",
];

/// A sentence with one of these is about a file that is made later, lies elsewhere or is only imagined.
const ELSEWHERE_WORDS: &[&str] = &[
    "create",
    "creates",
    "created",
    "generate",
    "generates",
    "generated",
    "writes",
    "written",
    "saves",
    "saved",
    "installs",
    "e.g",
    "for example",
    "such as",
    "if present",
    "if exists",
    "if it exists",
    "optional",
    "planned",
    "future",
    "your",
    "upstream",
];

/// The stems of "removed", "obsolete" and "replaced" in other languages. They match inside a word too.
const PAST_STEMS: &[&str] = &[
    "删除", "移除", "废弃", "取代", "削除", "廃止", "삭제", "제거", "폐기", "supprim", "ancien",
    "elimina", "entfernt", "удал",
];

/// The same for "create", "generate" and "for example".
const ELSEWHERE_STEMS: &[&str] = &[
    "创建",
    "生成",
    "例如",
    "作成",
    "생성",
    "créer",
    "crear",
    "criar",
    "erstell",
    "созда",
];

/// The full stop after one of these does not end a sentence.
const ABBREVIATIONS: [&str; 2] = ["e.g", "i.e"];

/// How many bytes before and after a path are searched for the ends of its sentence.
const SENTENCE_SEARCH_BYTES: usize = 600;

/// Whether the text has one of these lower-case words as a whole word, in any case.
fn has_any(text: &str, words: &[&str]) -> bool {
    has_any_word(text, words, Joiners::Underscore)
}

/// Whether an entry's remark, or an aside in its description, says that its file may be absent.
pub fn excuses_absence(remark: &str, description: &str) -> bool {
    has_any(remark, &ABSENCE_WORDS) || excuse_in_remark(description).is_some()
}

/// The parts of a text that are in round or square brackets.
fn asides(text: &str) -> impl Iterator<Item = &str> {
    let after_openings = text.split(['(', '[']).skip(1);
    after_openings.filter_map(|rest| rest.split([')', ']']).next())
}

/// A word that says that a path need not exist.
#[derive(Clone, Copy)]
pub struct Excuse {
    pub word: &'static str,
    /// Whether it says that the path is gone, and not that it is elsewhere or yet to be made.
    pub is_past: bool,
}

fn excuse_in(text: &str) -> Option<Excuse> {
    let lower = text.to_lowercase();
    let find = |words: &[&'static str], stems: &[&'static str]| {
        let mut words = words
            .iter()
            .filter(|word| has_word(&lower, word, Joiners::Underscore));
        let mut stems = stems.iter().filter(|stem| lower.contains(*stem));
        words.next().or_else(|| stems.next()).copied()
    };
    if let Some(word) = find(ELSEWHERE_WORDS, ELSEWHERE_STEMS) {
        return Some(Excuse {
            word,
            is_past: false,
        });
    }
    let word = find(PAST_WORDS, PAST_STEMS)?;
    Some(Excuse {
        word,
        is_past: true,
    })
}

/// The excuse in what follows a name. In "creates and deletes users" the verbs are about what the
/// file does, so only an opening word or an aside counts.
pub fn excuse_in_remark(remark: &str) -> Option<Excuse> {
    let description = remark.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '(');
    let first_word = description.split([' ', ':']).next().unwrap_or_default();
    let opening = first_word_of(first_word, &ABSENCE_OPENINGS);
    let word = opening
        .or_else(|| asides(description).find_map(|aside| first_word_of(aside, &ABSENCE_WORDS)))?;
    Some(Excuse {
        word,
        is_past: PAST_WORDS.contains(&word),
    })
}

fn first_word_of(text: &str, words: &[&'static str]) -> Option<&'static str> {
    words.iter().copied().find(|word| has_any(text, &[word]))
}

/// The excuse in the sentence at `offset`. A heading or an introduction above it excuses nothing.
pub fn excuse_at(doc: &Document, offset: usize) -> Option<Excuse> {
    if holding(&doc.strikethroughs, offset, |range| range).is_some() {
        return Some(Excuse {
            word: "~~",
            is_past: false,
        });
    }
    if holding(&doc.code_blocks, offset, |block| &block.range).is_some() {
        return None;
    }
    let sentence = sentence(doc, offset);
    let line_start = line_around(doc.source(), offset).start;
    // `offset` is inside a code span, so the count includes that span.
    let is_first_code = doc.code_spans_in(&(line_start..offset)).len() == 1;
    if is_first_code && let Some(description) = description_after_name(&sentence) {
        return excuse_in_remark(description);
    }
    excuse_in(&sentence)
}

/// The description in a sentence such as `- ______ — creates users`, where the underscores are a
/// code span that [`with_code_blanked`] has replaced.
fn description_after_name(sentence: &str) -> Option<&str> {
    let from_name = sentence.trim_start_matches(['-', '*', '|', ' ']);
    let after_name = from_name
        .strip_prefix('_')?
        .trim_start_matches(['_', '*', ' ']);
    let description = after_name.strip_prefix(['—', '–', '-', '→', ':', '|'])?;
    Some(description.trim_start())
}

/// The sentence that holds `offset`, with its code blanked out. In a table it is the row.
fn sentence(doc: &Document, offset: usize) -> String {
    let source = doc.source();
    let block = block_around(doc, offset);
    let earliest = offset.saturating_sub(SENTENCE_SEARCH_BYTES);
    let start = block.start.max(earliest);
    let end = block.end.min(offset + SENTENCE_SEARCH_BYTES);
    let nearby = source.ceil_char_boundary(start)..source.floor_char_boundary(end);

    let text = with_code_blanked(doc, &nearby);
    let is_table_row = text.trim_start().starts_with('|');
    if is_table_row {
        return one_line(&text);
    }
    one_line(sentence_in(&text, offset - nearby.start))
}

/// The paragraph that holds `offset`, or else its list item, or else its line.
fn block_around(doc: &Document, offset: usize) -> Span {
    if let Some(paragraph) = holding(&doc.paragraphs, offset, |range| range) {
        return paragraph.clone();
    }
    let started = doc.items.partition_point(|item| item.range.start <= offset);
    for item in doc.items[..started].iter().rev() {
        if item.range.contains(&offset) {
            return item.range.clone();
        }
        // Items before a top-level item end before it starts, so they cannot hold `offset`.
        if !item.nested {
            break;
        }
    }
    line_around(doc.source(), offset)
}

/// The text of a range, with an underscore for each byte of its code spans.
fn with_code_blanked(doc: &Document, range: &Span) -> String {
    let mut blanks = vec![];
    for code in doc.code_spans_in(range) {
        let start = code.range.start - range.start;
        let end = code.range.end.min(range.end) - range.start;
        blanks.push(Edit::replace(start..end, "_".repeat(end - start)));
    }
    apply_edits(doc.slice(range), &blanks)
}

/// The text between the sentence ends on either side of `offset`.
fn sentence_in(text: &str, offset: usize) -> &str {
    let mut start = 0;
    for (at, _) in text.match_indices(['.', '!', '?']) {
        if !ends_sentence(text, at) {
            continue;
        }
        if at >= offset {
            return &text[start..at];
        }
        start = at;
    }
    &text[start..]
}

fn ends_sentence(text: &str, at: usize) -> bool {
    let is_abbreviation = ABBREVIATIONS
        .iter()
        .any(|short| text[..at].ends_with(short));
    text[at + 1..].starts_with([' ', '\n']) && !is_abbreviation
}
