//! The fingerprint by which GitHub knows a line again after it moves.
//!
//! GitHub's upload step works out the same value, and warns of each result that has another.

use std::collections::HashMap;
use std::iter;

/// How many UTF-16 units count, from the line's start and on into the next lines.
const UNITS: usize = 100;
const BASE: u64 = 37;
const END_OF_FILE: u16 = 0xffff;

/// For each line, its hash and how many lines have had that hash so far, as `HASH:COUNT`.
pub fn line_hashes(text: &str) -> Vec<String> {
    let plain = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut units: Vec<u16> = plain.replace([' ', '\t'], "").encode_utf16().collect();
    let mut starts = vec![0];
    for (position, unit) in units.iter().enumerate() {
        if *unit == u16::from(b'\n') {
            starts.push(position + 1);
        }
    }
    units.push(END_OF_FILE);
    units.extend(iter::repeat_n(0, UNITS));

    let mut counts: HashMap<u64, usize> = HashMap::new();
    let mut hashes = vec![];
    for start in starts {
        let mut hash: u64 = 0;
        for unit in &units[start..start + UNITS] {
            hash = hash.wrapping_mul(BASE).wrapping_add(u64::from(*unit));
        }
        let count = counts.entry(hash).or_default();
        *count += 1;
        hashes.push(format!("{hash:x}:{count}"));
    }
    hashes
}
