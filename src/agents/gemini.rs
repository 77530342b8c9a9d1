//! Gemini CLI: the user's file, then each folder's up to the repository's root.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::chain::{Chain, real_path};
use super::entry::Outcome;
use super::hook::{Form, HookSetting};
use super::imports::ImportSyntax;
use super::load_rules::LoadRules;
use super::profile::{Profile, configured_folder};
use super::skill_listing::{self, SHARED, each_in};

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
    imports: Some(ImportSyntax::Gemini),
    max_depth: 5,
    imports_stay_in_project: true,
    repeats_imports: true,
    strips_comments: false,
    max_bytes: None,
};

fn load(chain: &mut Chain) {
    let home = chain.home(&PROFILE);
    let users_settings = home
        .as_ref()
        .map(|home| chain.json(&home.join("settings.json")))
        .unwrap_or_default();
    let is_distrusted = home
        .as_deref()
        .is_some_and(|home| is_distrusted(chain, home, &users_settings));

    // Only the folder that it starts in has a say, and not the repository's root.
    let mut settings = vec![users_settings];
    if !is_distrusted {
        settings.insert(
            0,
            chain.json(&chain.start.join(SETTINGS_FOLDER).join("settings.json")),
        );
    }
    let configured = list_setting(&settings, "fileName").unwrap_or_default();
    // The setting adds names, and GEMINI.md still loads.
    let mut names: Vec<&str> = configured.iter().map(String::as_str).collect();
    names.retain(|name| *name != MAIN_FILE && !name.starts_with('/') && !name.contains(".."));
    names.push(MAIN_FILE);

    if let Some(home) = &home {
        for name in &names {
            chain.load(&home.join(name), &LOAD_RULES);
        }
    }
    let markers = list_setting(&settings, "memoryBoundaryMarkers").unwrap_or(vec![".git".into()]);
    let mut skill_folders = vec![];
    for path in project_files(chain, &markers, &names) {
        if is_distrusted {
            chain.list_unloaded(
                &path,
                Outcome::Unread("you have told Gemini CLI not to trust this folder".into()),
            );
        } else {
            chain.load(&path, &LOAD_RULES);
        }
    }
    if !is_distrusted {
        chain.note_deeper(&names, "each loads once a file there is used");
        skill_folders = vec![chain.start.join(SHARED), chain.start.join(SETTINGS_FOLDER)];
    }
    skill_folders.extend(skill_listing::users_own(&[SHARED]).into_iter().chain(home));
    skill_listing::list(chain, &skill_folders);
}

/// The first of the settings that has this key under `context`, as one text or a list.
fn list_setting(settings: &[Value], key: &str) -> Option<Vec<String>> {
    settings.iter().find_map(|it| match &it["context"][key] {
        Value::String(name) => Some(vec![name.clone()]),
        names => serde_json::from_value(names.clone()).ok(),
    })
}

/// The longest rule that covers the start decides. About a folder with none, Gemini CLI asks.
fn is_distrusted(chain: &Chain, home: &Path, users_settings: &Value) -> bool {
    if users_settings["security"]["folderTrust"]["enabled"] == false {
        return false;
    }
    let rules = chain.json(&home.join("trustedFolders.json"));
    let covering = rules
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(path, level)| {
            let path = Path::new(path);
            let folder = path
                .parent()
                .filter(|_| *level == "TRUST_PARENT")
                .unwrap_or(path);
            chain.start.starts_with(real_path(folder))
        });
    covering
        .max_by_key(|(path, _)| path.len())
        .is_some_and(|(_, level)| level == "DO_NOT_TRUST")
}

fn project_files(chain: &Chain, markers: &[String], names: &[&str]) -> Vec<PathBuf> {
    let mut files = each_in(&chain.folders_from_marker(markers), names);
    // Gemini sorts them as strings, so `Api/GEMINI.md` comes before `GEMINI.md`.
    files.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    files
}
