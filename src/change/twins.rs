//! Makes one write of a plan's writes to the same file under several names, such as hard links.

use std::collections::HashMap;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::step::Step;
use crate::base::error::{Result, refuse};
use crate::base::platform::FileId;

/// The number of the step that rewrites each file.
#[derive(Default)]
pub struct Twins {
    steps_by_file: HashMap<FileId, usize>,
}

impl Twins {
    /// Adds a step to `steps`, or merges it into an earlier one that rewrites the same file.
    pub fn push_or_merge(&mut self, step: Step, steps: &mut Vec<Step>) -> Result<()> {
        if let Step::Move { .. } = step {
            // From here on, a name may stand for another file than it does now.
            self.steps_by_file.clear();
        }
        if let Some(file) = rewritten_file(&step) {
            if let Some(&earlier) = self.steps_by_file.get(&file)
                && merge_into(&mut steps[earlier], &step)?
            {
                return Ok(());
            }
            self.steps_by_file.insert(file, steps.len());
        }
        steps.push(step);
        Ok(())
    }
}

/// A file that cannot be found has no twin. The step's own check reports it.
fn rewritten_file(step: &Step) -> Option<FileId> {
    let Step::Write { path, .. } = step else {
        return None;
    };
    FileId::of(path).ok()
}

/// Gives false if the two writes do not start from the same content.
fn merge_into(earlier: &mut Step, later: &Step) -> Result<bool> {
    let Step::Write {
        path,
        before: Some(before),
        after: Some(after),
    } = earlier
    else {
        return Ok(false);
    };
    let Step::Write {
        path: twin,
        before: Some(twin_before),
        after: Some(twin_after),
    } = later
    else {
        return Ok(false);
    };
    if before != twin_before {
        return Ok(false);
    }

    let Some(merged) = merge(&before.bytes, &after.bytes, &twin_after.bytes) else {
        refuse!(
            "{} and {} are one file, and need different edits to the same line; \
             edit that line by hand, or make one of them a copy",
            path.display(),
            twin.display()
        );
    };
    after.bytes = merged;
    Ok(true)
}

/// Some lines of the old content, and what takes their place.
#[derive(PartialEq)]
struct Edit {
    old: Range<usize>,
    new: Vec<u8>,
}

/// `old` with the edits of both versions, or `None` if they disagree about a line.
fn merge(old: &[u8], one: &[u8], other: &[u8]) -> Option<Vec<u8>> {
    if one == other {
        return Some(one.to_vec());
    }
    let old = lines(old);
    let mut edits = edits_between(&old, &lines(one));
    edits.extend(edits_between(&old, &lines(other)));
    edits.sort_by_key(|edit| (edit.old.start, edit.old.end));
    edits.dedup();

    let disagree = |pair: &[Edit]| {
        pair[0].old.end > pair[1].old.start || pair[0].old.start == pair[1].old.start
    };
    if edits.windows(2).any(disagree) {
        return None;
    }

    let mut merged = vec![];
    let mut next_line = 0;
    for edit in edits {
        merged.extend(old[next_line..edit.old.start].concat());
        merged.extend(edit.new);
        next_line = edit.old.end;
    }
    merged.extend(old[next_line..].concat());
    Some(merged)
}

fn lines(content: &[u8]) -> Vec<&[u8]> {
    content.split_inclusive(|&byte| byte == b'\n').collect()
}

fn edits_between(old: &[&[u8]], new: &[&[u8]]) -> Vec<Edit> {
    let mut edits = vec![];
    for operation in capture_diff_slices(Algorithm::Myers, old, new) {
        if operation.tag() != DiffTag::Equal {
            edits.push(Edit {
                old: operation.old_range(),
                new: new[operation.new_range()].concat(),
            });
        }
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::merge;

    #[test]
    fn edits_are_merged_unless_they_disagree_about_a_line() {
        let old = b"a\nb\nc\nd\ne";
        let merged = merge(old, b"A\nb\nC\nd\ne", b"A\nb\nc\nd\nE");
        assert_eq!(merged.unwrap(), b"A\nb\nC\nd\nE");
        assert_eq!(merge(old, b"a\nB\nc\nd\ne", b"a\nX\nc\nd\ne"), None);
        assert_eq!(merge(b"a\n", b"a\nb\n", b"a\nc\n"), None);
    }
}
