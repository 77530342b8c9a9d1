//! Codex: one file per folder from the repository's root down, cut where their bytes pass a budget.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::chain::{Chain, Reading};
use super::{Fate, Limit, Machine};
use crate::base::text::{Text, size};

const BUDGET: u64 = 32 << 10;
pub const NAMES: [&str; 2] = ["AGENTS.override.md", "AGENTS.md"];

pub fn load(chain: &mut Chain) -> Option<Limit> {
    let home = chain.home("CODEX_HOME", ".codex");
    // Only here does a blank override give way to the next name, and the file is outside the budget.
    let mut own = home
        .iter()
        .flat_map(|home| NAMES.map(|name| home.join(name)));
    if let Some(path) = own.find(|path| {
        chain
            .text(path)
            .is_ok_and(|text| !text.content.trim().is_empty())
    }) {
        chain.take(&path, &Reading::default());
    }
    let user = home.map(|home| config(chain, &home)).unwrap_or_default();
    let folders = chain.folders_from_marker(
        &strings(&user["project_root_markers"]).unwrap_or(vec![".git".into()]),
    );
    let trust = folders
        .iter()
        .rev()
        .find_map(|folder| user["projects"][&*folder.to_string_lossy()]["trust_level"].as_str());
    let trusted = folders
        .iter()
        .filter(|_| trust == Some("trusted") || chain.machine == Machine::Any);
    let layers: Vec<Value> = trusted
        .rev()
        .map(|folder| config(chain, &folder.join(".codex")))
        .chain([user.clone()])
        .collect();
    let budget = layers
        .iter()
        .find_map(|layer| layer["project_doc_max_bytes"].as_u64())
        .unwrap_or(BUDGET);
    let fallbacks = layers
        .iter()
        .find_map(|layer| strings(&layer["project_doc_fallback_filenames"]))
        .unwrap_or_default();
    let names: Vec<&str> = NAMES
        .into_iter()
        .chain(
            fallbacks
                .iter()
                .map(String::as_str)
                .filter(|name| !name.contains('/')),
        )
        .collect();

    let (mut left, mut wanted) = (budget, 0);
    for folder in &folders {
        let present: Vec<PathBuf> = names
            .iter()
            .map(|name| folder.join(name))
            .filter(|path| chain.is_file(path))
            .collect();
        let Some((path, hidden)) = present.split_first() else {
            continue;
        };
        let bytes = bytes_of(chain, path);
        let kept = &bytes[..bytes.len().min(left as usize)];
        let text = String::from_utf8_lossy(kept).into_owned();
        let fate = match () {
            _ if left == 0 => Fate::Skipped(format!("the {} are used up before it", size(budget))),
            _ if text.trim().is_empty() => Fate::Unread("it is blank".into()),
            _ if kept.len() < bytes.len() => Fate::Cut {
                line: text.matches('\n').count() + 1,
            },
            _ => Fate::Loaded,
        };
        if !matches!(fate, Fate::Unread(_)) {
            (left, wanted) = (left - kept.len() as u64, wanted + bytes.len() as u64);
        }
        chain.push(path, 0, fate, text);
        let why = format!(
            "{} takes its place",
            path.file_name().unwrap_or_default().display()
        );
        hidden
            .iter()
            .for_each(|path| chain.pass(path, Fate::Missed(why.clone())));
    }
    if layers.len() == 1
        && folders
            .iter()
            .any(|folder| !config(chain, &folder.join(".codex"))["project_doc_max_bytes"].is_null())
    {
        chain.notes.push(
            "The project's .codex/config.toml counts only once you have told Codex to trust the project."
                .into(),
        );
    }
    chain.note_deeper(&NAMES, "each loads only if Codex starts there");
    Some(Limit {
        used: wanted,
        most: budget,
        unit: "bytes",
    })
}

/// As they are stored, since Codex counts a byte-order mark and each carriage return.
fn bytes_of(chain: &Chain, path: &Path) -> Vec<u8> {
    chain
        .text(path)
        .ok()
        .and_then(|text| text.encode(path).ok())
        .unwrap_or_else(|| {
            let mut start = vec![];
            let file = path
                .is_file()
                .then(|| std::fs::File::open(path).ok())
                .flatten();
            file.into_iter()
                .for_each(|file| drop(file.take(Text::MAX_BYTES).read_to_end(&mut start)));
            start
        })
}

fn config(chain: &Chain, folder: &Path) -> Value {
    chain
        .text(&folder.join("config.toml"))
        .ok()
        .and_then(|text| toml::from_str(&text.content).ok())
        .unwrap_or_default()
}

fn strings(list: &Value) -> Option<Vec<String>> {
    serde_json::from_value(list.clone()).ok()
}
