//! Gemini CLI: the user's file, then each folder's up to the repository's root.

use serde_json::Value;

use super::Limit;
use super::chain::{Chain, Reading};

const READING: Reading = Reading {
    hops: 5,
    imports_stay_in_project: true,
    repeats_imports: true,
    strips_comments: false,
    max_bytes: None,
};

pub fn load(chain: &mut Chain) -> Option<Limit> {
    let home = chain
        .home("GEMINI_CLI_HOME", "")
        .map(|home| home.join(".gemini"));
    let stated = |folder: std::path::PathBuf| match &chain.json(&folder.join("settings.json"))["context"]
        ["fileName"]
    {
        Value::String(name) => Some(vec![name.clone()]),
        names => serde_json::from_value::<Vec<String>>(names.clone()).ok(),
    };
    // The setting adds names, and GEMINI.md still loads.
    let added = [chain.start.join(".gemini"), chain.root().join(".gemini")]
        .into_iter()
        .chain(home.clone())
        .find_map(stated)
        .unwrap_or_default();
    let names: Vec<&str> = added
        .iter()
        .map(String::as_str)
        .filter(|name| !name.contains('/') && *name != "GEMINI.md")
        .chain(["GEMINI.md"])
        .collect();

    let folders = chain.folders_from_marker(&[".git".into()]);
    let mut paths: Vec<_> = folders
        .iter()
        .flat_map(|folder| names.iter().map(|name| folder.join(name)))
        .collect();
    // It sorts them as strings, so `Api/GEMINI.md` comes before `GEMINI.md`.
    paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    let users_own = home
        .iter()
        .flat_map(|home| names.iter().map(|name| home.join(name)));
    users_own
        .chain(paths)
        .for_each(|path| chain.take(&path, &READING));
    chain.note_deeper(&names, "each loads once a file there is used");
    None
}
