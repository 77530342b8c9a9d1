//! Counting tokens with o200k.
//!
//! A second process counts. The tokenizer's tables take 50 MB in small pieces, which an allocator does not give back.

use std::collections::HashMap;
use std::env;
use std::io::{self, Write};
use std::iter::Sum;
use std::process::{Command, ExitCode};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tiktoken_rs::CoreBPE;
use xxhash_rust::xxh3::xxh3_64;

use super::agent::Load;
use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::base::program;
use crate::base::text::{count, size};
use crate::classify::folders;
use crate::store::{TaskId, Workspace};

/// The tokenizer is slow, and may overflow its stack, on a very long run of one kind of character.
const MAX_PIECE_BYTES: usize = 8 * 1024;
/// Makes the program count the tokens of each text in its input, and do nothing else.
const COUNT_VARIABLE: &str = "CTX_TUI_INTERNAL_COUNT_TOKENS";
const TIME_LIMIT: Duration = Duration::from_secs(120);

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
    /// By a hash of the text, since several agents load the same files.
    token_counts: Mutex<HashMap<u64, usize>>,
}

impl Counter {
    /// Counts all that the agents load, and returns the size of the active task's markdown,
    /// which an agent reads only when it is told to.
    pub fn count(&self, loads: &[Load], workspace: &Workspace) -> Result<Option<(TaskId, Size)>> {
        let task = active_documents(workspace);
        let in_task = task.iter().flat_map(|(_, texts)| texts);
        let loaded = loads
            .iter()
            .flat_map(|load| &load.entries)
            .map(|entry| &entry.text);

        let mut unknown: HashMap<u64, &String> = loaded
            .chain(in_task)
            .map(|text| (xxh3_64(text.as_bytes()), text))
            .collect();
        unknown.retain(|hash, text| !text.is_empty() && !self.counts().contains_key(hash));
        if !unknown.is_empty() {
            let (hashes, texts): (Vec<u64>, Vec<&String>) = unknown.into_iter().unzip();
            let counts = count_in_second_process(&texts)
                .map_err(|error| refusal!("tokens cannot be counted: {error}"))?;
            self.counts().extend(hashes.into_iter().zip(counts));
        }
        Ok(task.map(|(id, texts)| (id, texts.iter().map(|text| self.size(text)).sum())))
    }

    /// The size of a text that [`Self::count`] has seen.
    pub fn size(&self, text: &str) -> Size {
        let tokens = self.counts().get(&xxh3_64(text.as_bytes())).copied();
        Size {
            bytes: text.len(),
            tokens: tokens.unwrap_or(0),
        }
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<u64, usize>> {
        self.token_counts
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

fn active_documents(workspace: &Workspace) -> Option<(TaskId, Vec<String>)> {
    let id = workspace.active_task()?;
    let task = match workspace.snapshot(&workspace.task(&id)) {
        Ok(task) => task,
        Err(error) => {
            log::warn!("the task {id} is not measured: {error}");
            return None;
        }
    };
    let mut documents = task.tree.files(paths::is_markdown);
    documents.retain(|path| !folders::is_vendored_or_fixture(path));
    let texts = documents.iter().filter_map(|path| task.text(path).ok());
    Some((id, texts.map(|text| text.content).collect()))
}

fn count_in_second_process(texts: &[&String]) -> io::Result<Vec<usize>> {
    let mut command = Command::new(env::current_exe()?);
    command.env(COUNT_VARIABLE, "1");
    let output = program::output(
        &mut command,
        serde_json::to_string(texts)?,
        TIME_LIMIT,
        &AtomicBool::new(false),
    );
    Ok(serde_json::from_slice(&output.map_err(io::Error::other)?)?)
}

/// In the second process, counts and returns the exit code.
pub fn serve_tokens_if_asked() -> Option<ExitCode> {
    env::var_os(COUNT_VARIABLE)?;
    Some(serve().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS))
}

fn serve() -> io::Result<()> {
    let tokenizer = tiktoken_rs::o200k_base().map_err(io::Error::other)?;
    let texts: Vec<String> = serde_json::from_reader(io::stdin().lock())?;
    let counts: Vec<usize> = texts
        .iter()
        .map(|text| tokens_in(&tokenizer, text))
        .collect();
    // The process is about to end, and freeing the tables is slow.
    std::mem::forget(tokenizer);
    io::stdout().write_all(&serde_json::to_vec(&counts)?)
}

fn tokens_in(tokenizer: &CoreBPE, text: &str) -> usize {
    let mut tokens = 0;
    let mut rest = text;
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(first_piece_end(rest));
        tokens += tokenizer.count_ordinary(piece);
        rest = after;
    }
    tokens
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
        let tokenizer = tiktoken_rs::o200k_base().unwrap();
        assert_eq!(tokens_in(&tokenizer, "hello world"), 2);

        let text = "# Marées\n\n- `src/a.rs`: 潮汐.\n  /x\n\n".repeat(900);
        assert_eq!(
            tokens_in(&tokenizer, &text),
            tokenizer.count_ordinary(&text)
        );
    }
}
