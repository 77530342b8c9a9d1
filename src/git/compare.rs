//! Comparing and merging file contents in memory.

use git2::MergeFileInput;

use crate::base::hash::FastMap;

/// The similarity of two equal files.
pub(super) const IDENTICAL: u8 = 100;
/// The similarity that proves a rename. It is git's own threshold.
pub const RENAME_SIMILARITY: u8 = 50;
/// Below this similarity, two files are unrelated. From here up to [`RENAME_SIMILARITY`], a person should look.
pub(super) const PLAUSIBLE_SIMILARITY: u8 = 25;

/// The share of the larger content that is in lines common to both, in percent.
pub fn similarity(old: &[u8], new: &[u8]) -> u8 {
    if old == new {
        // Every empty file equals every other, which proves nothing.
        return if old.is_empty() {
            PLAUSIBLE_SIMILARITY
        } else {
            IDENTICAL
        };
    }

    let mut unmatched: FastMap<&[u8], usize> = FastMap::default();
    for line in lines(old) {
        *unmatched.entry(line.trim_ascii_end()).or_default() += 1;
    }

    let mut shared_bytes = 0;
    for line in lines(new) {
        if let Some(count) = unmatched.get_mut(line.trim_ascii_end())
            && *count > 0
        {
            *count -= 1;
            shared_bytes += line.len();
        }
    }

    let percent = shared_bytes * 100 / old.len().max(new.len());
    // Contents that differ are never identical, even when they have the same lines.
    percent.min(usize::from(IDENTICAL - 1)) as u8
}

/// Each with its ending.
fn lines(mut content: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = memchr::memchr(b'\n', content).map_or(content.len(), |at| at + 1);
        content.split_off(..length).filter(|line| !line.is_empty())
    })
}

/// `ours` with the changes from `base` to `theirs`. `None` if the two sets of changes conflict.
pub fn merge(base: &[u8], ours: &[u8], theirs: &[u8]) -> Option<Vec<u8>> {
    // `merge_file` fails unless libgit2 is initialised. Creating a config initialises it.
    git2::Config::new().ok()?;

    let base = merge_input(base);
    let ours = merge_input(ours);
    let theirs = merge_input(theirs);
    let merged = git2::merge_file(&base, &ours, &theirs, None).ok()?;
    if !merged.is_automergeable() {
        return None;
    }
    Some(merged.content().to_vec())
}

fn merge_input(content: &[u8]) -> MergeFileInput<'_> {
    let mut input = MergeFileInput::new();
    input.content(content);
    input
}
