//! Counting tokens with o200k. Its tables take a tenth of a second and 50 MB, so they load only for the first count.

use std::collections::HashMap;
use std::sync::{Mutex, OnceLock};

use tiktoken_rs::CoreBPE;

use crate::base::paths;
use crate::classify;
use crate::store::{TaskId, Workspace};

/// The tokenizer is slow, and may overflow its stack, on a very long run of one kind of character.
const MAX_PIECE_BYTES: usize = 8 << 10;

#[derive(Clone, Copy, Default, PartialEq, serde::Serialize)]
pub struct Size {
    pub bytes: usize,
    pub tokens: usize,
}

#[derive(Default)]
pub struct Counter {
    tokenizer: OnceLock<Option<CoreBPE>>,
    /// By a digest of the text, since several agents load the same files.
    known: Mutex<HashMap<u64, usize>>,
}

impl Counter {
    pub fn size(&self, text: &str) -> Size {
        let key = xxhash_rust::xxh3::xxh3_64(text.as_bytes());
        let count = || {
            pieces(text)
                .filter_map(|piece| {
                    Some(
                        self.tokenizer
                            .get_or_init(|| tiktoken_rs::o200k_base().ok())
                            .as_ref()?
                            .count_ordinary(piece),
                    )
                })
                .sum()
        };
        let tokens = self
            .known
            .lock()
            .map_or(0, |mut known| *known.entry(key).or_insert_with(count));
        Size {
            bytes: text.len(),
            tokens,
        }
    }

    /// Of the active task's markdown, which an agent reads only when it is told to.
    pub fn size_of_active_task(&self, workspace: &Workspace) -> Option<(TaskId, Size)> {
        let id = workspace.active_task()?;
        let task = workspace.snapshot(&workspace.task(&id)).ok()?;
        let documents = task
            .tree
            .files(paths::is_markdown)
            .into_iter()
            .filter(|path| !classify::is_foreign(path));
        let texts = documents.filter_map(|path| task.text(&path).ok());
        Some((id, texts.map(|text| self.size(&text.content)).sum()))
    }
}

/// Cut before a line that opens with a word, where no token can span the cut.
fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let most = &rest[..rest.floor_char_boundary(MAX_PIECE_BYTES)];
        let mut starts = most
            .rmatch_indices('\n')
            .map(|(at, _)| at + 1)
            .filter(|_| most.len() < rest.len());
        let (piece, after) = rest.split_at(
            starts
                .find(|at| rest[*at..].starts_with(|c: char| !c.is_whitespace() && c != '/'))
                .unwrap_or(most.len()),
        );
        rest = after;
        (!piece.is_empty()).then_some(piece)
    })
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), |all, one| Self {
            bytes: all.bytes + one.bytes,
            tokens: all.tokens + one.tokens,
        })
    }
}

impl Size {
    pub fn words(self) -> String {
        format!(
            "{}, {}",
            crate::base::text::size(self.bytes as u64),
            crate::base::text::count(self.tokens, "token")
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_in_pieces_gives_the_count_of_the_whole() {
        let (counter, text) = (
            Counter::default(),
            "# Marées\n\n- `src/a.rs`: 潮汐.\n  /x\n\n".repeat(900),
        );
        assert_eq!(counter.size("hello world").tokens, 2);
        assert_eq!(
            counter.size(&text).tokens,
            counter
                .tokenizer
                .get()
                .unwrap()
                .as_ref()
                .unwrap()
                .count_ordinary(&text)
        );
    }
}
