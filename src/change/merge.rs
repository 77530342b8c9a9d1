//! Three-way merges by lines: of two people's edits, and to take one edit out of a text.
//!
//! Unlike git's, they let edits touch, since the rows of an
//! index are neighbours that have nothing to do with each other.

use std::collections::VecDeque;
use std::ops::Range;

use similar::{DiffTag, TextDiff};

use super::diff::DIFF_TIMEOUT;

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

/// A stretch of a merged text.
#[derive(Clone, Debug, PartialEq)]
pub enum Merged {
    Agreed(String),
    /// Both sides changed these lines, each in its own way.
    Overlap {
        mine: String,
        theirs: String,
    },
}

/// Merges two edits of `base`. What both add at one place is kept, mine first.
pub fn merge(base: &str, mine: &str, theirs: &str) -> Vec<Merged> {
    let [base, mine, theirs] = [base, mine, theirs].map(with_last_line_end);
    let common = lines(&base);
    let mut my_edits = VecDeque::from(replacements(&common, &lines(&mine)));
    let mut their_edits = VecDeque::from(replacements(&common, &lines(&theirs)));

    let mut parts = vec![];
    let mut done = 0;
    loop {
        let fronts = [my_edits.front(), their_edits.front()]
            .into_iter()
            .flatten();
        let Some(mut old) = fronts
            .map(|it| it.old.clone())
            .min_by_key(|it| (it.start, it.end))
        else {
            break;
        };
        let mut my_side = vec![];
        let mut their_side = vec![];
        while take_overlapping(&mut my_edits, &mut old, &mut my_side)
            || take_overlapping(&mut their_edits, &mut old, &mut their_side)
        {}

        parts.push(Merged::Agreed(common[done..old.start].concat()));
        let mine = edited(&common, &old, &my_side);
        let theirs = edited(&common, &old, &their_side);
        parts.push(if their_side.is_empty() || mine == theirs {
            Merged::Agreed(mine)
        } else if my_side.is_empty() {
            Merged::Agreed(theirs)
        } else if old.is_empty() {
            Merged::Agreed(mine + &theirs)
        } else {
            Merged::Overlap { mine, theirs }
        });
        done = old.end;
    }
    parts.push(Merged::Agreed(common[done..].concat()));
    parts
}

/// Moves the first edit to `taken` if it overlaps `old`, which grows to cover it.
fn take_overlapping<'a>(
    edits: &mut VecDeque<Replacement<'a>>,
    old: &mut Range<usize>,
    taken: &mut Vec<Replacement<'a>>,
) -> bool {
    let Some(edit) = edits.pop_front_if(|edit| edit.old == *old || edit.old.start < old.end) else {
        return false;
    };
    old.end = old.end.max(edit.old.end);
    taken.push(edit);
    true
}

/// The lines at `range` of the common text, after one side's edits to them.
fn edited(common: &[&str], range: &Range<usize>, edits: &[Replacement]) -> String {
    let mut text = String::new();
    let mut done = range.start;
    for Replacement { old, new } in edits {
        text += &common[done..old.start].concat();
        text += &new.concat();
        done = old.end;
    }
    text + &common[done..range.end].concat()
}

/// Where a line of `old` is in `new`, or what has taken its place. Lines are counted from 0.
pub fn line_after_edit(old: &[String], new: &[String], line: usize) -> usize {
    let [old, new] = [old, new].map(|all| all.iter().map(String::as_str).collect::<Vec<_>>());
    let mut moved = line;
    for edit in replacements(&old, &new) {
        if edit.old.end <= line {
            moved = (moved + edit.new.len()).saturating_sub(edit.old.len());
        }
    }
    moved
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
    for operation in TextDiff::configure()
        .timeout(DIFF_TIMEOUT)
        .diff_slices(old, new)
        .ops()
    {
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
    use proptest::collection::vec;
    use proptest::test_runner::{Config, TestRunner};

    use super::*;

    /// Keeps both sides of each overlap.
    fn merged(base: &str, mine: &str, theirs: &str) -> String {
        let text = |part| match part {
            Merged::Agreed(text) => text,
            Merged::Overlap { mine, theirs } => format!("<\n{mine}{theirs}>\n"),
        };
        merge(base, mine, theirs).into_iter().map(text).collect()
    }

    #[test]
    fn only_edits_of_the_same_line_overlap() {
        assert_eq!(merged("a\nb\n", "A\nb\n", "a\nB\n"), "A\nB\n");
        assert_eq!(merged("a\n", "a\nmine\n", "a\ntheirs"), "a\nmine\ntheirs\n");
        assert_eq!(
            merged("a\nb\n", "a\nB\n", "a\nB\nc\n"),
            "a\n<\nB\nB\nc\n>\n"
        );
        assert_eq!(
            merged("a\nb\nc\n", "a\nc\n", "a\nB\nc\n"),
            "a\n<\nB\n>\nc\n"
        );
    }

    /// Each line of the base is kept, dropped, replaced or followed by a new one, as its number says.
    fn edit_by(choices: &[u8], side: &str) -> String {
        let line = |(at, choice): (usize, &u8)| match choice {
            0 => String::new(),
            1 => format!("{side} {at}\n"),
            2 => format!("base {at}\n{side} {at}\n"),
            _ => format!("base {at}\n"),
        };
        choices.iter().enumerate().map(line).collect()
    }

    #[test]
    fn a_merge_loses_no_line_of_either_side() {
        let config = Config {
            cases: 2000,
            failure_persistence: None,
            ..Config::default()
        };
        let seeded = proptest::test_runner::TestRng::deterministic_rng(config.rng_algorithm);
        let both_sides = (vec(0..7u8, 8), vec(0..7u8, 8));
        let outcome =
            TestRunner::new_with_rng(config, seeded).run(&both_sides, |(mine, theirs)| {
                let base = edit_by(&[3; 8], "");
                let [mine, theirs] = [edit_by(&mine, "mine"), edit_by(&theirs, "theirs")];
                let all = merged(&base, &mine, &theirs);
                for (side, other) in [(&mine, &theirs), (&theirs, &mine)] {
                    // In its own order, unless the other side has removed it.
                    let mut rest = all.lines();
                    for line in side
                        .lines()
                        .filter(|it| !base.contains(it) || other.contains(it))
                    {
                        assert!(rest.any(|kept| kept == line), "{line} is not in {all}");
                    }
                }
                assert_eq!(merged(&base, &mine, &base), mine);
                Ok(())
            });
        outcome.unwrap();
    }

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
