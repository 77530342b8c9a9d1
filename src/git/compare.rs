//! Comparing and merging file contents in memory.

use std::collections::HashMap;

/// git's own threshold for a rename, in percent of shared content.
pub const PROVEN: u8 = 50;

/// Below this, two files are unrelated. Between the two, a person should look.
pub(super) const PLAUSIBLE: u8 = 25;

/// The share of the larger content that is in lines common to both, in percent.
pub fn likeness(old: &[u8], new: &[u8]) -> u8 {
    if old == new {
        return if old.is_empty() { PLAUSIBLE } else { 100 };
    }
    fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        bytes.split_inclusive(|&byte| byte == b'\n')
    }
    let mut unmatched: HashMap<&[u8], usize> = HashMap::new();
    lines(old).for_each(|line| *unmatched.entry(line.trim_ascii_end()).or_default() += 1);
    let is_shared = |line: &&[u8]| {
        unmatched
            .get_mut(line.trim_ascii_end())
            .filter(|left| **left > 0)
            .map(|left| *left -= 1)
            .is_some()
    };
    let shared: usize = lines(new).filter(is_shared).map(<[u8]>::len).sum();
    (shared * 100 / old.len().max(new.len())).min(99) as u8
}

/// `ours` with the changes from `base` to `theirs`, unless the two sets of changes touch.
pub fn merge(base: &[u8], ours: &[u8], theirs: &[u8]) -> Option<Vec<u8>> {
    // `merge_file` alone does not start the library, and fails if nothing else has.
    git2::Config::new().ok()?;
    let [base, ours, theirs] = [base, ours, theirs].map(|content| {
        let mut input = git2::MergeFileInput::new();
        input.content(content);
        input
    });
    let merged = git2::merge_file(&base, &ours, &theirs, None).ok()?;
    merged.is_automergeable().then(|| merged.content().to_vec())
}
