//! Gemini CLI: the user's file, then each folder's up to the repository's root.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::chain::Chain;
use super::hook::{Form, HookSetting};
use super::load_rules::LoadRules;
use super::profile::{Profile, configured_folder};

pub static PROFILE: Profile = Profile {
    name: "Gemini CLI",
    own_files: &[MAIN_FILE, SETTINGS_FOLDER],
    home: || Some(configured_folder("GEMINI_CLI_HOME", "")?.join(SETTINGS_FOLDER)),
    load,
    hook: HookSetting {
        project_folder: ".gemini",
        file: "settings.json",
        event: "AfterAgent",
        form: Form::Grouped,
    },
};

const MAIN_FILE: &str = "GEMINI.md";
const SETTINGS_FOLDER: &str = ".gemini";
const LOAD_RULES: LoadRules = LoadRules {
    max_depth: 5,
    imports_stay_in_project: true,
    repeats_imports: true,
    strips_comments: false,
    max_bytes: None,
};

fn load(chain: &mut Chain) {
    let home = chain.home("GEMINI_CLI_HOME", "");
    let configured = configured_names(chain, home.as_deref()).unwrap_or_default();
    // The setting adds names, and GEMINI.md still loads.
    let mut names: Vec<&str> = configured.iter().map(String::as_str).collect();
    names.retain(|name| !name.contains('/') && *name != MAIN_FILE);
    names.push(MAIN_FILE);

    if let Some(home) = &home {
        for name in &names {
            chain.load(&home.join(SETTINGS_FOLDER).join(name), &LOAD_RULES);
        }
    }
    for path in project_files(chain, &names) {
        chain.load(&path, &LOAD_RULES);
    }
    chain.note_deeper(&names, "each loads once a file there is used");
}

/// The file names in the starting folder's settings, or else the project's, or else the user's.
fn configured_names(chain: &Chain, home: Option<&Path>) -> Option<Vec<String>> {
    names_configured_in(chain, &chain.start)
        .or_else(|| names_configured_in(chain, chain.root()))
        .or_else(|| names_configured_in(chain, home?))
}

fn names_configured_in(chain: &Chain, folder: &Path) -> Option<Vec<String>> {
    let settings = chain.json(&folder.join(SETTINGS_FOLDER).join("settings.json"));
    match &settings["context"]["fileName"] {
        Value::String(name) => Some(vec![name.clone()]),
        names => serde_json::from_value(names.clone()).ok(),
    }
}

fn project_files(chain: &Chain, names: &[&str]) -> Vec<PathBuf> {
    let mut files = vec![];
    for folder in chain.folders_from_marker(&[".git".into()]) {
        files.extend(names.iter().map(|name| folder.join(name)));
    }
    // Gemini sorts them as strings, so `Api/GEMINI.md` comes before `GEMINI.md`.
    files.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    files
}
