//! Recording what a piece of work reads, so that its result can be kept until one of those things changes.
//!
//! Each thread has a record of its own. A value that is worked out once and shared must be in a
//! [`Derived`] or a [`Recorded`], which add its inputs to the record of everyone who uses it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::stamp::Stamp;

/// A record names a file only by its bucket, so it stays small however many files were read.
/// The price is that an edit also repeats the work on the few files that share the bucket.
pub const BUCKETS: usize = 8192;
const WORD_BITS: usize = u64::BITS as usize;

thread_local! {
    static CURRENT: RefCell<Option<Inputs>> = const { RefCell::new(None) };
}

/// What some work has read, besides the names in the tree and the committed history.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Inputs {
    /// A bit for each bucket of the tree's files. The words of zeros at the end are left out.
    buckets: Vec<u64>,
    observations: BTreeSet<Observation>,
}

/// A question, with the answer that the work got.
#[derive(Clone, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub enum Observation {
    /// Something that cannot be asked again, so the result must not be kept.
    Unknown,
    /// Whether a set that is gathered from all the files has a key.
    Key {
        kind: KeyKind,
        key: u32,
        is_there: bool,
    },
    /// What is at a path that the walk did not reach. `None` if nothing is.
    Presence {
        path: String,
        is_folder: Option<bool>,
    },
    /// The content of a link, or of a path that the walk did not reach.
    Unwalked { path: String, stamp: Stamp },
    /// git's staging area.
    Staging(Stamp),
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub enum KeyKind {
    /// An identifier in the code.
    Name,
    /// A page that a document names.
    NamedPage,
    /// A page that another includes.
    IncludedPage,
}

impl Inputs {
    pub fn buckets(&self) -> impl Iterator<Item = usize> {
        let mut words = self.buckets.clone();
        let mut position = 0;
        std::iter::from_fn(move || {
            while *words.get(position)? == 0 {
                position += 1;
            }
            let bit = words[position].trailing_zeros() as usize;
            words[position] &= !(1 << bit);
            Some(position * WORD_BITS + bit)
        })
    }

    pub fn observations(&self) -> impl Iterator<Item = &Observation> {
        self.observations.iter()
    }

    pub fn are_known(&self) -> bool {
        !self.observations.contains(&Observation::Unknown)
    }

    fn make_room(&mut self, words: usize) {
        if self.buckets.len() < words {
            self.buckets.resize(words, 0);
        }
    }

    /// Adds these to the thread's record.
    pub fn note(&self) {
        with_record(|record| {
            record.make_room(self.buckets.len());
            for (word, more) in record.buckets.iter_mut().zip(&self.buckets) {
                *word |= more;
            }
            for observation in &self.observations {
                if !record.observations.contains(observation) {
                    record.observations.insert(observation.clone());
                }
            }
        });
    }
}

pub fn bucket_of(path: &str) -> usize {
    xxh3_64(path.as_bytes()) as usize % BUCKETS
}

/// Notes a read of a plain file that the walk found.
pub fn note_file(path: &str) {
    let bucket = bucket_of(path);
    with_record(|record| {
        record.make_room(bucket / WORD_BITS + 1);
        record.buckets[bucket / WORD_BITS] |= 1 << (bucket % WORD_BITS);
    });
}

pub fn note(observation: Observation) {
    with_record(|record| {
        record.observations.insert(observation);
    });
}

pub fn note_unknown() {
    note(Observation::Unknown);
}

pub fn is_recording() -> bool {
    CURRENT.with_borrow(Option::is_some)
}

fn with_record(change: impl FnOnce(&mut Inputs)) {
    CURRENT.with_borrow_mut(|current| {
        if let Some(record) = current {
            change(record);
        }
    });
}

/// Runs work whose reads the caller notes in a narrower way.
pub fn unrecorded<T>(work: impl FnOnce() -> T) -> T {
    let outer = CURRENT.take();
    let value = work();
    CURRENT.set(outer);
    value
}

/// A value, with what was read to work it out.
#[derive(Clone, Debug)]
pub struct Recorded<T> {
    value: T,
    inputs: Inputs,
}

impl<T> Recorded<T> {
    pub fn of(work: impl FnOnce() -> T) -> Self {
        let outer = CURRENT.replace(Some(Inputs::default()));
        let value = work();
        let inputs = CURRENT.replace(outer).unwrap_or_default();
        inputs.note();
        Self { value, inputs }
    }

    pub fn get(&self) -> &T {
        self.inputs.note();
        &self.value
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn into_value(self) -> T {
        self.inputs.note();
        self.value
    }
}

impl<T, E> Recorded<Result<T, E>> {
    pub fn transpose(self) -> Result<Recorded<T>, E> {
        Ok(Recorded {
            value: self.value?,
            inputs: self.inputs,
        })
    }
}

/// A `OnceLock` for a value that is worked out from files.
#[derive(Debug)]
pub struct Derived<T>(OnceLock<Recorded<T>>);

impl<T> Derived<T> {
    pub fn new() -> Self {
        Self(OnceLock::new())
    }

    pub fn get(&self) -> Option<&T> {
        self.0.get().map(Recorded::get)
    }

    pub fn get_or_init(&self, work: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Recorded::of(work)).get()
    }
}

impl<T> Default for Derived<T> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn buckets_read_by(work: impl FnOnce()) -> Vec<usize> {
        Recorded::of(work).inputs().buckets().collect()
    }

    #[test]
    fn each_user_of_a_shared_value_depends_on_its_files() {
        let shared = Derived::new();
        for _ in 0..2 {
            let read = buckets_read_by(|| *shared.get_or_init(|| note_file("tides.md")));
            assert_eq!(read, [bucket_of("tides.md")]);
        }
    }

    #[test]
    fn the_record_goes_on_after_unrecorded_work() {
        let read = buckets_read_by(|| {
            unrecorded(|| note_file("moon.md"));
            note_file("tides.md");
        });
        assert_eq!(read, [bucket_of("tides.md")]);
    }
}
