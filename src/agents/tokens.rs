//! Counting tokens with o200k.

use std::collections::HashMap;
use std::iter::Sum;
use std::sync::{Mutex, OnceLock};

use tiktoken_rs::CoreBPE;
use xxhash_rust::xxh3::xxh3_64;

use crate::base::paths;
use crate::base::text::{count, size};
use crate::classify::folders;
use crate::store::{TaskId, Workspace};

/// The tokenizer is slow, and may overflow its stack, on a very long run of one kind of character.
const MAX_PIECE_BYTES: usize = 8 * 1024;

#[derive(Clone, Copy, Default, PartialEq, serde::Serialize)]
pub struct Size {
    pub bytes: usize,
    pub tokens: usize,
}

impl Size {
    pub fn words(self) -> String {
        format!(
            "{}, {}",
            size(self.bytes as u64),
            count(self.tokens, "token")
        )
    }
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        let mut total = Self::default();
        for size in sizes {
            total.bytes += size.bytes;
            total.tokens += size.tokens;
        }
        total
    }
}

/// Counts tokens, and caches the counts.
#[derive(Default)]
pub struct Counter {
    /// Loaded on first use, because its tables take a tenth of a second and 50 MB.
    tokenizer: OnceLock<Option<CoreBPE>>,
    /// Token counts by a hash of the text, since several agents load the same files.
    token_counts: Mutex<HashMap<u64, usize>>,
}

fn load_tokenizer() -> Option<CoreBPE> {
    tiktoken_rs::o200k_base()
        .inspect_err(|error| log::warn!("tokens are not counted: {error}"))
        .ok()
}

impl Counter {
    pub fn size(&self, text: &str) -> Size {
        let hash = xxh3_64(text.as_bytes());
        let tokens = match self.token_counts.lock() {
            Ok(mut token_counts) => *token_counts
                .entry(hash)
                .or_insert_with(|| self.count_tokens(text)),
            Err(_) => 0,
        };
        Size {
            bytes: text.len(),
            tokens,
        }
    }

    fn count_tokens(&self, text: &str) -> usize {
        let mut tokens = 0;
        let mut rest = text;
        while !rest.is_empty() {
            let Some(tokenizer) = self.tokenizer() else {
                return 0;
            };
            let (piece, after) = rest.split_at(first_piece_end(rest));
            tokens += tokenizer.count_ordinary(piece);
            rest = after;
        }
        tokens
    }

    fn tokenizer(&self) -> Option<&CoreBPE> {
        self.tokenizer.get_or_init(load_tokenizer).as_ref()
    }

    /// The size of the active task's markdown, which an agent reads only when it is told to.
    pub fn size_of_active_task(&self, workspace: &Workspace) -> Option<(TaskId, Size)> {
        let id = workspace.active_task()?;
        let task = match workspace.snapshot(&workspace.task(&id)) {
            Ok(task) => task,
            Err(error) => {
                log::warn!("the task {id} is not measured: {error}");
                return None;
            }
        };
        let documents = task.tree.files(paths::is_markdown);
        let texts = documents
            .iter()
            .filter(|path| !folders::is_vendored_or_fixture(path))
            .filter_map(|path| task.text(path).ok());
        Some((id, texts.map(|text| self.size(&text.content)).sum()))
    }
}

/// Where to cut a long text: before a line that opens with a word, since no token spans that.
fn first_piece_end(text: &str) -> usize {
    if text.len() <= MAX_PIECE_BYTES {
        return text.len();
    }
    let latest = text.floor_char_boundary(MAX_PIECE_BYTES);
    for (newline, _) in text[..latest].rmatch_indices('\n') {
        let line_start = newline + 1;
        if text[line_start..].starts_with(|c: char| !c.is_whitespace() && c != '/') {
            return line_start;
        }
    }
    latest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_in_pieces_gives_the_count_of_the_whole() {
        let counter = Counter::default();
        assert_eq!(counter.size("hello world").tokens, 2);

        let text = "# Marées\n\n- `src/a.rs`: 潮汐.\n  /x\n\n".repeat(900);
        let whole = counter.tokenizer().unwrap().count_ordinary(&text);
        assert_eq!(counter.size(&text).tokens, whole);
    }
}
