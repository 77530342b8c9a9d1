//! Words near a path that say it is not meant to exist now.

use crate::base::text::{Edit, Span, apply_edits, has_word, line_around, one_line};
use crate::markdown::{Document, holding};

fn has_any(text: &str, words: &[&str]) -> bool {
    let lower = text.to_lowercase();
    words.iter().any(|word| has_word(&lower, word))
}

const NOT_THERE: [&str; 27] = [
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

/// Whether an entry's remark, or an aside in its description, says that its file may be absent.
pub fn excuses_absence(remark: &str, description: &str) -> bool {
    let mut asides = description
        .split(['(', '['])
        .skip(1)
        .filter_map(|rest| rest.split([')', ']']).next());
    let opening = description.split([' ', ':']).next().unwrap_or_default();
    has_any(remark, &NOT_THERE)
        || has_any(opening, &["planned", "tbd", "removed", "deleted"])
        || asides.any(|aside| has_any(aside, &NOT_THERE))
}

/// A sentence with one of these is about the past, or warns against the thing.
const GONE: [&str; 47] = [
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
const TO_COME: [&str; 41] = [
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
/// Removed, obsolete, replaced, create, generate and "for example", as stems that need no word boundary.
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
/// Under a heading with one of these, nothing describes the tree as it is.
const OTHER_TIMES: [&str; 26] = [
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

/// No sentence goes on for more bytes than this to either side.
const SENTENCE_REACH: usize = 600;

/// The sentence that holds `offset`, with its code blanked out. In a table it is the row.
fn sentence(doc: &Document, offset: usize) -> String {
    let source = doc.source();
    let started = &doc.items[..doc.items.partition_point(|item| item.range.start <= offset)];
    let own_item = || {
        let outermost = started
            .iter()
            .rposition(|item| !item.nested)
            .unwrap_or_default();
        started[outermost..]
            .iter()
            .map(|item| &item.range)
            .rfind(|range| range.contains(&offset))
    };
    let block = holding(&doc.paragraphs, offset, |range| range)
        .or_else(own_item)
        .cloned();
    let block = block.unwrap_or_else(|| line_around(source, offset));
    let block = source.ceil_char_boundary(block.start.max(offset.saturating_sub(SENTENCE_REACH)))
        ..source.floor_char_boundary(block.end.min(offset + SENTENCE_REACH));
    let blanks = doc
        .code_spans_in(&block)
        .iter()
        .map(|code| code.range.start - block.start..code.range.end.min(block.end) - block.start);
    let blanked = apply_edits(
        doc.slice(&block),
        &blanks
            .map(|range| Edit::replace(range.clone(), "_".repeat(range.len())))
            .collect::<Vec<_>>(),
    );
    let is_end = |at: &usize| {
        blanked[at + 1..].starts_with([' ', '\n'])
            && !["e.g", "i.e"]
                .iter()
                .any(|short| blanked[..*at].ends_with(short))
    };
    let ends: Vec<usize> = blanked
        .match_indices(['.', '!', '?'])
        .map(|(at, _)| at)
        .filter(is_end)
        .collect();
    let split = ends.partition_point(|end| *end < offset - block.start);
    let in_table = blanked.trim_start().starts_with('|');
    let range = if in_table {
        0..blanked.len()
    } else {
        ends[..split].last().copied().unwrap_or(0)
            ..ends.get(split).copied().unwrap_or(blanked.len())
    };
    one_line(&blanked[range])
}

/// The last sentence of the paragraph that introduces the list, table or code at `offset`.
fn introduction(doc: &Document, offset: usize) -> String {
    let before = doc.paragraphs[..doc
        .paragraphs
        .partition_point(|paragraph| paragraph.start <= offset)]
        .last()
        .filter(|paragraph| paragraph.end <= offset);
    let same_section = |paragraph: &&Span| {
        doc.headings_above(offset)
            .next()
            .is_none_or(|heading| heading.range.start < paragraph.start)
    };
    let leads_in = |paragraph: &&Span| doc.slice(paragraph).trim_end_matches('*').ends_with(':');
    let last_character = |paragraph: &Span| doc.source().floor_char_boundary(paragraph.end - 1);
    before
        .filter(same_section)
        .filter(leads_in)
        .map(|paragraph| sentence(doc, last_character(paragraph)))
        .unwrap_or_default()
}

/// Whether the words around `offset` say that what is named there need not exist now.
pub fn speaks_of_another_time(doc: &Document, offset: usize) -> bool {
    let in_code = holding(&doc.code_blocks, offset, |block| &block.range).is_some();
    let own = if in_code {
        String::new()
    } else {
        sentence(doc, offset)
    };
    // In "`a.rs` — creates and deletes users" the verbs are about what the file does.
    let after_name = own
        .trim_start_matches(['-', '*', '|', ' '])
        .strip_prefix('_')
        .map(|rest| rest.trim_start_matches(['_', '*', ' ']));
    let is_first_code = doc
        .code_spans_in(&(line_around(doc.source(), offset).start..offset))
        .len()
        == 1;
    let description = after_name
        .filter(|_| is_first_code)
        .and_then(|rest| rest.strip_prefix(['—', '–', '-', '→', ':', '|']));
    description.map_or_else(
        || says_absent(&own),
        |description| excuses_absence("", description.trim_start()),
    ) || says_absent(&introduction(doc, offset))
        || doc
            .headings_above(offset)
            .any(|heading| heading.level > 1 && has_any(&heading.text, &OTHER_TIMES))
        || holding(&doc.struck, offset, |range| range).is_some()
}

pub fn says_absent(words: &str) -> bool {
    has_any(words, &GONE)
        || has_any(words, &TO_COME)
        || IN_OTHER_LANGUAGES
            .iter()
            .any(|stem| words.to_lowercase().contains(stem))
}
