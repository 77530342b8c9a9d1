//! Words near a path that say it is not meant to exist now.

use super::words::{Joiners, has_any_word, has_word};
use crate::base::text::{Edit, Span, apply_edits, line_around, one_line, pattern};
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
const ABSENCE_OPENINGS: [&str; 7] = [
    "planned",
    "tbd",
    "removed",
    "deleted",
    "generated",
    "reserved",
    "future",
];

/// Close to a path, one of these says that it is gone.
const GONE_WORDS: &[&str] = &[
    "removed",
    "removes",
    "deleted",
    "dropped",
    "retired",
    "no longer",
    "former",
    "formerly",
    "original",
    "replaced",
    "replaces",
    "superseded",
    "supersedes",
    "not exist",
    "doesn't exist",
    "there is no",
];

/// In a comment after a line of code, one of these says that the line is shown for its history.
const RETIRED_WORDS: &[&str] = &["deprecated", "no longer", "obsolete", "removed"];

/// In a sentence that was written after its path was gone, one of these shows that its author knew.
const PAST_WORDS: &[&str] = &[
    "was",
    "were",
    "used to",
    "old",
    "legacy",
    "previous",
    "previously",
    "originally",
    "renamed",
    "moved",
    "instead",
    "gone",
    "deprecated",
];

/// The same, for a sentence that warns against its path.
const NEGATIONS: &[&str] = &["not", "don't", "never", "avoid"];

/// Close to a path, one of these says that it is made later, lies elsewhere or is only imagined.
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
    "e.g",
    "for example",
    "such as",
    "if present",
    "if exists",
    "if it exists",
    "optional",
    "planned",
    "your",
    "upstream",
];

/// How many words before and after a path count as close to it.
const WORDS_BEFORE: usize = 6;
const WORDS_AFTER: usize = 4;

/// The stems of "removed", "obsolete", "replaced", "create", "generate" and "for example" in other
/// languages. They match inside a word too.
const IN_OTHER_LANGUAGES: &[&str] = &[
    "删除",
    "移除",
    "废弃",
    "取代",
    "创建",
    "生成",
    "例如",
    "削除",
    "廃止",
    "作成",
    "삭제",
    "제거",
    "폐기",
    "생성",
    "supprim",
    "ancien",
    "créer",
    "elimina",
    "crear",
    "criar",
    "entfernt",
    "erstell",
    "удал",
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

/// Whether a table's header or heading says that it maps old names to new ones.
pub fn is_about_replacing(text: &str) -> bool {
    has_any(
        text,
        &[
            "old",
            "before",
            "removed",
            "deprecated",
            "migration",
            "migrating",
            "upgrading",
        ],
    )
}

/// A word that says that a path need not exist.
#[derive(Clone, Copy)]
pub struct Excuse {
    pub word: &'static str,
    pub strength: Strength,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    /// It is close to the path, and plainly about it.
    Strong,
    /// The sentence is about the past.
    Past,
    /// It is far from the path, or common.
    Weak,
}

impl Excuse {
    /// Whether the sentence itself tells its reader that the thing has been removed or renamed.
    pub fn says_it_is_gone(&self) -> bool {
        let is_plain = |word: &&str| !matches!(*word, "original" | "there is no");
        let mut words = GONE_WORDS
            .iter()
            .chain(RETIRED_WORDS)
            .copied()
            .filter(is_plain);
        self.word == "renamed" || words.any(|word| word == self.word)
    }

    fn strong(word: &'static str) -> Self {
        Self {
            word,
            strength: Strength::Strong,
        }
    }
}

fn first_word_of(text: &str, lists: &[&[&'static str]]) -> Option<&'static str> {
    let lower = text.to_lowercase();
    let mut words = lists.iter().copied().flatten().copied();
    words.find(|word| has_word(&lower, word, Joiners::Underscore))
}

/// The excuse in a sentence, given its text on either side of the path.
fn excuse_between(before: &str, after: &str) -> Option<Excuse> {
    if names_another_repository(before) || names_another_repository(after) {
        return Some(Excuse::strong("repository"));
    }
    if pattern!(r"(?-u)\b(?:never|not) an? *_*$").is_match(before) {
        return Some(Excuse::strong("never"));
    }
    // In "generated from `x`", it is not `x` that is generated.
    let leading = before.split_whitespace().rev().take(WORDS_BEFORE);
    let mut close: Vec<&str> = leading.take_while(|word| *word != "from").collect();
    close.reverse();
    close.extend(after.split_whitespace().take(WORDS_AFTER));
    let close = close.join(" ");
    let lower = close.to_lowercase();
    let in_other_language = || {
        IN_OTHER_LANGUAGES
            .iter()
            .copied()
            .find(|stem| lower.contains(stem))
    };
    if let Some(word) =
        first_word_of(&close, &[GONE_WORDS, ELSEWHERE_WORDS]).or_else(in_other_language)
    {
        return Some(Excuse::strong(word));
    }
    let sentence = format!("{before} {after}");
    let with = |strength| move |word| Excuse { word, strength };
    let past = first_word_of(&sentence, &[GONE_WORDS, PAST_WORDS]).map(with(Strength::Past));
    past.or_else(|| {
        first_word_of(&sentence, &[NEGATIONS, ELSEWHERE_WORDS]).map(with(Strength::Weak))
    })
}

/// As in "in the Charts repository", and not "in this repository" or "in the repository".
fn names_another_repository(text: &str) -> bool {
    text.contains(" repo")
        && pattern!(r"(?-u)\b(?:in|from|of) the [A-Z_\[][!-~]* repo").is_match(text)
}

/// The excuse in what follows a name. In "creates and deletes users" the verbs are about what the
/// file does, so only an opening word or an aside counts.
pub fn excuse_in_remark(remark: &str) -> Option<Excuse> {
    let description =
        remark.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '(' && c != '[');
    let first_word = description.split([' ', ':']).next().unwrap_or_default();
    let in_aside = || asides(description).find_map(|aside| first_word_of(aside, &[&ABSENCE_WORDS]));
    let word = first_word_of(first_word, &[&ABSENCE_OPENINGS]).or_else(in_aside)?;
    Some(Excuse::strong(word))
}

/// The excuse in the sentence at `offset`. A heading or an introduction above it excuses nothing.
pub fn excuse_at(doc: &Document, offset: usize) -> Option<Excuse> {
    if holding(&doc.strikethroughs, offset, |range| range).is_some() {
        return Some(Excuse::strong("~~"));
    }
    if holding(&doc.code_blocks, offset, |block| &block.range).is_some() {
        return excuse_in_comment(doc, offset);
    }
    if is_in_column_of_examples(doc, offset) {
        return Some(Excuse::strong("example"));
    }
    let Sentence { before, after } = sentence(doc, offset);
    match description_after_name(&before, &after) {
        Some(description) => excuse_in_remark(description),
        None => excuse_between(&before, &after),
    }
}

fn is_in_column_of_examples(doc: &Document, offset: usize) -> bool {
    doc.tables.iter().any(|table| {
        let row = holding(&table.rows, offset, |row| &row.range);
        let column = row.and_then(|row| row.cells.iter().position(|cell| cell.contains(&offset)));
        let title = column.and_then(|column| table.header.cells.get(column));
        title.is_some_and(|title| {
            matches!(
                doc.slice(title).trim().to_lowercase().as_str(),
                "example" | "examples"
            )
        })
    })
}

/// In code only a comment has a sentence. One that follows the code counts if it says that the code is old.
fn excuse_in_comment(doc: &Document, offset: usize) -> Option<Excuse> {
    let line = line_around(doc.source(), offset);
    let before = doc.slice(&(line.start..offset));
    let (_, after) = doc
        .slice(&(offset..line.end))
        .split_once(' ')
        .unwrap_or_default();
    if let Some(comment) = comment_in(before) {
        return excuse_between(comment, after);
    }
    first_word_of(comment_in(after)?, &[RETIRED_WORDS]).map(Excuse::strong)
}

fn comment_in(code: &str) -> Option<&str> {
    let (_, comment) = code.split_once("// ").or_else(|| code.split_once("# "))?;
    Some(comment)
}

/// The description in a line such as "- `a.rs` — creates users", which opens with the name.
fn description_after_name<'a>(before: &str, after: &'a str) -> Option<&'a str> {
    if before.contains(char::is_alphabetic) {
        return None;
    }
    let after_name = after.trim_start_matches(['_', '*', ' ']);
    let description = after_name.strip_prefix(['—', '–', '-', '→', ':', '|'])?;
    Some(description.trim_start())
}

/// The text of a sentence on either side of one word, with its code blanked out.
struct Sentence {
    before: String,
    after: String,
}

/// The sentence around the word at `offset`. In a table it is the row.
fn sentence(doc: &Document, offset: usize) -> Sentence {
    let source = doc.source();
    let block = block_around(doc, offset);
    let earliest = offset.saturating_sub(SENTENCE_SEARCH_BYTES);
    let start = block.start.max(earliest);
    let end = block.end.min(offset + SENTENCE_SEARCH_BYTES).max(offset);
    let nearby = source.ceil_char_boundary(start)..source.floor_char_boundary(end);

    let text = with_code_blanked(doc, &nearby);
    let at = offset - nearby.start;
    let is_table_row = text.trim_start().starts_with('|');
    let range = if is_table_row {
        0..text.len()
    } else {
        sentence_in(&text, at)
    };
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || "_/.-@".contains(c);
    Sentence {
        before: one_line(&text[range.start..at]),
        after: one_line(text[at..range.end].trim_start_matches(is_in_word)),
    }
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

/// The range between the sentence ends on either side of `offset`.
fn sentence_in(text: &str, offset: usize) -> Span {
    let mut start = 0;
    for (at, _) in text.match_indices(['.', '!', '?']) {
        if !ends_sentence(text, at) {
            continue;
        }
        if at >= offset {
            return start..at;
        }
        start = at;
    }
    start..text.len()
}

fn ends_sentence(text: &str, at: usize) -> bool {
    let is_abbreviation = ABBREVIATIONS
        .iter()
        .any(|short| text[..at].ends_with(short));
    text[at + 1..].starts_with([' ', '\n']) && !is_abbreviation
}
