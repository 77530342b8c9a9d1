//! Takes one edit out of a text that has been edited again since.
//!
//! This is a three-way merge by lines. Unlike git's, it lets edits touch, since the rows of an
//! index are neighbours that have nothing to do with each other.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// What to do when lines come back at the very place where others have been added since.
#[derive(Clone, Copy, PartialEq)]
pub enum SamePlace {
    Conflict,
    /// Right for rows. The lines that come back go first.
    KeepBoth,
}

/// Lines of the common text, and what one side has in their place.
#[derive(PartialEq)]
struct Replacement<'a> {
    old: Range<usize>,
    new: Vec<&'a str>,
}

/// The text `now`, without the edit that made `after` of `before`. `None` if later edits overlap it.
pub fn without_edit(before: &str, after: &str, now: &str, same_place: SamePlace) -> Option<String> {
    // A last line without its line end would differ from the same line with others after it.
    let [before, after, ended] = [before, after, now].map(with_last_line_end);
    let common = lines(&after);
    let mut all = replacements(&common, &lines(&before));
    for later in replacements(&common, &lines(&ended)) {
        if !all.contains(&later) {
            all.push(later);
        }
    }
    all.sort_by_key(|replacement| (replacement.old.start, replacement.old.end));

    let mut merged = String::new();
    let mut last: Option<&Range<usize>> = None;
    for Replacement { old, new } in &all {
        let done = last.map_or(0, |last| last.end);
        if old.start < done || (last == Some(old) && same_place == SamePlace::Conflict) {
            return None;
        }
        merged += &common[done..old.start].concat();
        merged += &new.concat();
        last = Some(old);
    }
    merged += &common[last.map_or(0, |last| last.end)..].concat();
    if ended != now {
        merged.pop();
    }
    Some(merged)
}

fn with_last_line_end(text: &str) -> String {
    if text.is_empty() || text.ends_with('\n') {
        return text.to_owned();
    }
    format!("{text}\n")
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

fn replacements<'a>(old: &[&'a str], new: &[&'a str]) -> Vec<Replacement<'a>> {
    let mut found = vec![];
    for operation in capture_diff_slices(Algorithm::Myers, old, new) {
        if operation.tag() != DiffTag::Equal {
            found.push(Replacement {
                old: operation.old_range(),
                new: new[operation.new_range()].to_vec(),
            });
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_may_touch_but_not_overlap() {
        let undo = |now| without_edit("a\nb\nc\n", "a\nB\nc\n", now, SamePlace::Conflict);
        assert_eq!(undo("A\nB\nC\nd").as_deref(), Some("A\nb\nC\nd"));
        assert_eq!(undo("a\nb\nc\nd\n").as_deref(), Some("a\nb\nc\nd\n"));
        assert_eq!(undo("a\nB!\nc\n"), None);
        assert_eq!(undo("a\nc\n"), None);
    }

    #[test]
    fn lines_come_back_beside_new_ones_only_on_request() {
        let undo = |same_place| without_edit("a\nb\n", "a\n", "a\nc\n", same_place);
        assert_eq!(undo(SamePlace::KeepBoth).as_deref(), Some("a\nb\nc\n"));
        assert_eq!(undo(SamePlace::Conflict), None);
    }
}
