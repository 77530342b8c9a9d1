//! Words near a path that say it is not meant to exist now.

use super::words::{Joiners, has_any_word};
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

/// A sentence with one of these is about the past, or warns against the thing.
const PAST_WORDS: [&str; 47] = [
    "removed",
    "remove",
    "removes",
    "removing",
    "deleted",
    "delete",
    "deletes",
    "dropped",
    "retired",
    "deprecated",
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
    "migrated",
    "superseded",
    "supersedes",
    "extracted",
    "split from",
    "merged",
    "ported",
    "originally",
    "instead of",
    "rather than",
    "do not",
    "don't",
    "never",
    "avoid",
    "must not",
    "should not",
    "does not exist",
    "doesn't exist",
    "there is no",
    "gone",
    "archived",
    "obsolete",
    "historical",
];

/// A sentence with one of these is about something that is made later, or only imagined.
const FUTURE_WORDS: [&str; 41] = [
    "create",
    "creates",
    "created",
    "creating",
    "generate",
    "generates",
    "generated",
    "write to",
    "writes",
    "written",
    "save",
    "saves",
    "saved",
    "output",
    "outputs",
    "produces",
    "emits",
    "copy",
    "scaffold",
    "e.g",
    "example",
    "examples",
    "such as",
    "if present",
    "if exists",
    "if it exists",
    "optional",
    "planned",
    "future",
    "will",
    "would",
    "proposed",
    "todo",
    "tbd",
    "your",
    "upstream",
    "new file",
    "a new",
    "when present",
    "runtime",
    "target project",
];

/// The stems of "removed", "obsolete", "replaced", "create", "generate" and "for example" in other
/// languages. They match inside a word too.
const IN_OTHER_LANGUAGES: [&str; 24] = [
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

/// A section with one of these in its heading does not describe the project's current files.
const PAST_OR_FUTURE_HEADINGS: [&str; 26] = [
    "history",
    "changelog",
    "migration",
    "migrations",
    "removed",
    "deprecated",
    "legacy",
    "example",
    "examples",
    "proposed",
    "planned",
    "future",
    "roadmap",
    "target",
    "before",
    "after",
    "template",
    "output",
    "generated",
    "archived",
    "recommended",
    "suggested",
    "old",
    "previous",
    "changes",
    "deleted",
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
    has_any(remark, &ABSENCE_WORDS) || description_excuses_absence(description)
}

fn description_excuses_absence(description: &str) -> bool {
    let first_word = description.split([' ', ':']).next().unwrap_or_default();
    has_any(first_word, &ABSENCE_OPENINGS)
        || asides(description).any(|aside| has_any(aside, &ABSENCE_WORDS))
}

/// The parts of a text that are in round or square brackets.
fn asides(text: &str) -> impl Iterator<Item = &str> {
    let after_openings = text.split(['(', '[']).skip(1);
    after_openings.filter_map(|rest| rest.split([')', ']']).next())
}

/// Whether these words say that a thing is gone, to be avoided, or yet to be made.
pub fn says_absent(words: &str) -> bool {
    if has_any(words, &PAST_WORDS) || has_any(words, &FUTURE_WORDS) {
        return true;
    }
    let lower = words.to_lowercase();
    IN_OTHER_LANGUAGES.iter().any(|stem| lower.contains(stem))
}

/// Whether the words around `offset` say that what is named there need not exist now.
pub fn is_about_past_or_future(doc: &Document, offset: usize) -> bool {
    own_sentence_says_absent(doc, offset)
        || introduction(doc, offset).is_some_and(|words| says_absent(&words))
        || is_under_past_or_future_heading(doc, offset)
        || is_struck_through(doc, offset)
}

fn own_sentence_says_absent(doc: &Document, offset: usize) -> bool {
    let is_in_code_block = holding(&doc.code_blocks, offset, |block| &block.range).is_some();
    if is_in_code_block {
        return false;
    }
    let sentence = sentence(doc, offset);

    // In "`a.rs` — creates and deletes users" the verbs are about what the file does.
    let line_start = line_around(doc.source(), offset).start;
    // `offset` is inside a code span, so the count includes that span.
    let is_first_code = doc.code_spans_in(&(line_start..offset)).len() == 1;
    if is_first_code && let Some(description) = description_after_name(&sentence) {
        return description_excuses_absence(description);
    }
    says_absent(&sentence)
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

fn is_under_past_or_future_heading(doc: &Document, offset: usize) -> bool {
    doc.headings_above(offset)
        .any(|heading| heading.level > 1 && has_any(&heading.text, &PAST_OR_FUTURE_HEADINGS))
}

fn is_struck_through(doc: &Document, offset: usize) -> bool {
    holding(&doc.strikethroughs, offset, |range| range).is_some()
}

/// The last sentence of the paragraph that introduces the list, table or code at `offset`.
fn introduction(doc: &Document, offset: usize) -> Option<String> {
    let started = doc
        .paragraphs
        .partition_point(|paragraph| paragraph.start <= offset);
    let paragraph = doc.paragraphs[..started].last()?;
    if paragraph.end > offset {
        return None;
    }
    let heading = doc.headings_above(offset).next();
    let is_in_same_section = heading.is_none_or(|heading| heading.range.start < paragraph.start);
    let ends_with_colon = doc.slice(paragraph).trim_end_matches('*').ends_with(':');
    if !is_in_same_section || !ends_with_colon {
        return None;
    }

    let last_character = doc.source().floor_char_boundary(paragraph.end - 1);
    Some(sentence(doc, last_character))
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
