//! Claude Code's auto memory: the start of the notes that it keeps for itself on each repository.

use std::env;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::chain::Chain;
use super::entry::Outcome;
use crate::base::paths;

const MAX_LINES: usize = 200;
const MAX_BYTES: usize = 25_000;

/// `settings` come in the order of their precedence.
pub fn load(chain: &mut Chain, home: &Path, settings: &[Value]) {
    let path = folder(chain, home, settings).join("MEMORY.md");
    let Ok(text) = chain.text(&path) else {
        return;
    };
    let is_on = settings
        .iter()
        .find_map(|it| it["autoMemoryEnabled"].as_bool())
        .unwrap_or(true);
    if !is_on || env::var_os("CLAUDE_CODE_DISABLE_AUTO_MEMORY").is_some_and(|value| value == "1") {
        chain.list_unloaded(&path, Outcome::Unread("auto memory is turned off".into()));
        return;
    }

    let mut kept: String = text.content.split_inclusive('\n').take(MAX_LINES).collect();
    kept.truncate(kept.floor_char_boundary(MAX_BYTES));
    let outcome = if text.content[kept.len()..].trim().is_empty() {
        Outcome::Loaded
    } else {
        Outcome::Cut {
            line: kept.matches('\n').count() + 1,
        }
    };
    chain.push(&path, 0, outcome, kept);
}

fn folder(chain: &Chain, home: &Path, settings: &[Value]) -> PathBuf {
    if let Some(named) = settings
        .iter()
        .find_map(|it| it["autoMemoryDirectory"].as_str())
    {
        return paths::in_home(named).unwrap_or_else(|| named.into());
    }
    let project = chain
        .main_checkout()
        .to_string_lossy()
        .replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    home.join("projects").join(project).join("memory")
}
