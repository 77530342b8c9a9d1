//! How much an agent reads at most, and how much of that a project uses.

use crate::base::text::size;

const BYTES: &str = "bytes";
const LINES: &str = "lines";

pub struct Limit {
    pub used: u64,
    pub most: u64,
    /// "bytes" or "lines".
    pub unit: &'static str,
}

impl Limit {
    /// A limit that the agent enforces, over all of the project's files.
    pub(super) fn enforced_bytes(used: u64, most: u64) -> Self {
        Self {
            used,
            most,
            unit: BYTES,
        }
    }

    /// A limit that the agent's vendor only recommends. It applies to the longest file.
    pub(super) fn advised_lines(used: u64, most: u64) -> Self {
        Self {
            used,
            most,
            unit: LINES,
        }
    }

    pub fn is_exceeded(&self) -> bool {
        self.used > self.most
    }

    pub fn is_enforced(&self) -> bool {
        self.unit == BYTES
    }

    /// A bar such as "■■■■····", this many columns wide.
    pub fn bar(&self, columns: usize) -> String {
        let used = self.used.min(self.most);
        let filled = (used * columns as u64).div_ceil(self.most.max(1)) as usize;
        "■".repeat(filled) + &"·".repeat(columns - filled)
    }

    /// The usage and the limit as text, such as "120 lines, 200 advised".
    pub fn words(&self) -> String {
        if self.is_enforced() {
            format!("{} of {}", size(self.used), size(self.most))
        } else {
            format!("{} lines, {} advised", self.used, self.most)
        }
    }
}
