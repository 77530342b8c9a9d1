//! Codex: one file per folder from the repository's root down, cut where their bytes pass a budget.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::chain::{Chain, Machine};
use super::entry::Outcome;
use super::hook::{Form, HookSetting};
use super::limit::Limit;
use super::load_rules::LoadRules;
use super::profile::{Profile, configured_folder};
use super::skill_listing;
use crate::base::text::{Text, size};

pub static PROFILE: Profile = Profile {
    name: "Codex",
    own_files: &["AGENTS.md", "AGENTS.override.md", ".codex"],
    home: || configured_folder("CODEX_HOME", ".codex"),
    load,
    hook: HookSetting {
        project_folder: ".codex",
        file: "hooks.json",
        event: "Stop",
        form: Form::Grouped,
    },
};

/// Codex loads only the first of these files that exists in a folder.
pub const NAMES: [&str; 2] = ["AGENTS.override.md", "AGENTS.md"];
const DEFAULT_BUDGET: u64 = 32 * 1024;
const BUDGET_KEY: &str = "project_doc_max_bytes";
const FALLBACKS_KEY: &str = "project_doc_fallback_filenames";
const UNTRUSTED_NOTE: &str =
    "The project's .codex/config.toml counts only once you have told Codex to trust the project.";

fn load(chain: &mut Chain) {
    let mut user_config = Value::Null;
    let home = chain.home(&PROFILE);
    if let Some(home) = &home {
        load_user_file(chain, home);
        user_config = config_in(chain, home);
    }
    let markers = strings(&user_config["project_root_markers"]).unwrap_or(vec![".git".into()]);
    let folders = chain.folders_from_marker(&markers);

    // The nearest folder's settings come first, and the user's last.
    let mut configs: Vec<Value> = folders
        .iter()
        .rev()
        .map(|folder| config_in(chain, &folder.join(".codex")))
        .collect();
    if chain.machine == Machine::This && !is_trusted(&user_config, &folders) {
        if configs.iter().any(|config| !config[BUDGET_KEY].is_null()) {
            chain.notes.push(UNTRUSTED_NOTE.into());
        }
        configs.clear();
    }
    configs.push(user_config);

    let names = file_names(&configs);
    let configured_budget = configs
        .iter()
        .find_map(|config| config[BUDGET_KEY].as_u64());
    let mut limit = Limit::enforced_bytes(0, configured_budget.unwrap_or(DEFAULT_BUDGET));
    for folder in &folders {
        load_folder(chain, folder, &names, &mut limit);
    }
    chain.note_deeper(&NAMES, "each loads only if Codex starts there");
    chain.limit = Some(limit);

    let shared = [skill_listing::SHARED];
    let tool_folders = [
        skill_listing::each_in(&folders, &shared),
        skill_listing::users_own(&shared),
        Vec::from_iter(home),
    ];
    skill_listing::list(chain, &tool_folders.concat());
}

/// Loads the user's global file, which does not count towards the budget. Unlike in a project
/// folder, a blank `AGENTS.override.md` falls back to `AGENTS.md`.
fn load_user_file(chain: &mut Chain, home: &Path) {
    for name in NAMES {
        let path = home.join(name);
        if let Ok(text) = chain.text(&path)
            && !text.content.trim().is_empty()
        {
            chain.load(&path, &LoadRules::default());
            return;
        }
    }
}

/// Whether the user trusts the project. The nearest folder with a `trust_level` decides.
fn is_trusted(user_config: &Value, folders: &[PathBuf]) -> bool {
    for folder in folders.iter().rev() {
        let project = &user_config["projects"][folder.to_string_lossy().as_ref()];
        if let Some(level) = project["trust_level"].as_str() {
            return level == "trusted";
        }
    }
    false
}

/// The names to look for in each folder, in order.
fn file_names(configs: &[Value]) -> Vec<String> {
    let mut names = NAMES.map(String::from).to_vec();
    if let Some(fallbacks) = configs
        .iter()
        .find_map(|config| strings(&config[FALLBACKS_KEY]))
    {
        names.extend(fallbacks.into_iter().filter(|name| !name.contains('/')));
    }
    names
}

fn load_folder(chain: &mut Chain, folder: &Path, names: &[String], limit: &mut Limit) {
    let present: Vec<PathBuf> = names
        .iter()
        .map(|name| folder.join(name))
        .filter(|path| chain.is_file(path))
        .collect();
    let Some((first, others)) = present.split_first() else {
        return;
    };
    load_within_budget(chain, first, limit);

    let name = first.file_name().unwrap_or_default().display();
    for path in others {
        chain.list_unloaded(path, Outcome::Missed(format!("{name} takes its place")));
    }
}

/// Loads as much of a file as fits in the remaining budget, and adds its full size to `limit.used`.
fn load_within_budget(chain: &mut Chain, path: &Path, limit: &mut Limit) {
    let left = limit.most.saturating_sub(limit.used);
    let bytes = stored_bytes(chain, path);
    let kept = &bytes[..bytes.len().min(left as usize)];
    let text = String::from_utf8_lossy(kept).into_owned();

    let outcome = if left == 0 {
        Outcome::Skipped(format!("the {} are used up before it", size(limit.most)))
    } else if text.trim().is_empty() {
        Outcome::Unread("it is blank".into())
    } else if kept.len() < bytes.len() {
        let line = text.matches('\n').count() + 1;
        Outcome::Cut { line }
    } else {
        Outcome::Loaded
    };
    if !matches!(outcome, Outcome::Unread(_)) {
        limit.used += bytes.len() as u64;
    }
    chain.push(path, 0, outcome, text);
}

/// The file's bytes on disk, since Codex counts a byte-order mark and each carriage return.
fn stored_bytes(chain: &Chain, path: &Path) -> Vec<u8> {
    if let Ok(text) = chain.text(path)
        && let Ok(bytes) = text.encode(path)
    {
        return bytes;
    }
    // Codex also reads files that `Text` rejects as too large or as binary.
    let mut bytes = vec![];
    if path.is_file() && chain.may_measure(path) {
        let read =
            File::open(path).and_then(|file| file.take(Text::MAX_BYTES).read_to_end(&mut bytes));
        if let Err(error) = read {
            log::warn!(
                "{} counts only as far as it could be read: {error}",
                path.display()
            );
        }
    }
    bytes
}

/// A folder's `config.toml`. Null if it cannot be read.
fn config_in(chain: &Chain, folder: &Path) -> Value {
    let path = folder.join("config.toml");
    let Ok(text) = chain.text(&path) else {
        return Value::Null;
    };
    let Ok(config) = toml::from_str(&text.content) else {
        log::warn!(
            "{} is malformed, so Codex's defaults are assumed",
            path.display()
        );
        return Value::Null;
    };
    config
}

fn strings(list: &Value) -> Option<Vec<String>> {
    serde_json::from_value(list.clone()).ok()
}
