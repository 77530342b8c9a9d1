//! Claude Code: the managed file and the user's, then each folder's from the top of the disk down.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet};
use serde_json::Value;

use super::chain::{Chain, Machine};
use super::entry::Outcome;
use super::hook::{Form, HookSetting};
use super::imports::ImportSyntax;
use super::load_rules::LoadRules;
use super::profile::{Profile, configured_folder};
use super::{claude_memory, skill_listing};

pub static PROFILE: Profile = Profile {
    name: "Claude Code",
    own_files: &["CLAUDE.md", LOCAL_FILE, ".claude/rules"],
    home: || configured_folder("CLAUDE_CONFIG_DIR", ".claude"),
    load,
    hook: HookSetting {
        project_folder: ".claude",
        file: "settings.json",
        event: "Stop",
        form: Form::Grouped,
    },
};

pub const MAX_BYTES: u64 = 4 * 1024 * 1024;
const LOAD_RULES: LoadRules = LoadRules {
    imports: Some(ImportSyntax::Claude),
    max_depth: 4,
    imports_stay_in_project: false,
    repeats_imports: false,
    strips_comments: true,
    max_bytes: Some(MAX_BYTES),
};
const ADVISED_LINES: u64 = 200;

/// The files that an administrator sets for the whole machine.
const MANAGED_FILES: [&str; 2] = [
    "/etc/claude-code/CLAUDE.md",
    "/Library/Application Support/ClaudeCode/CLAUDE.md",
];
const SHARED_FILES: [&str; 2] = ["CLAUDE.md", ".claude/CLAUDE.md"];
const LOCAL_FILE: &str = "CLAUDE.local.md";
/// These are read only when no folder has one of `SHARED_FILES` or the `LOCAL_FILE`.
const FALLBACK_FILES: [&str; 2] = ["AGENTS.md", ".claude/AGENTS.md"];

fn load(chain: &mut Chain) {
    for path in MANAGED_FILES {
        chain.load(Path::new(path), &LOAD_RULES);
    }
    let home = chain.home(&PROFILE);
    let settings = settings(chain, home.as_deref());
    chain.excluded = excludes(&settings);
    if let Some(home) = &home {
        chain.load(&home.join("CLAUDE.md"), &LOAD_RULES);
        load_rule_folder(chain, &home.join("rules"));
    }

    // Every path starts with the empty one, whichever drive it is on.
    let folders = chain.folders_from(Path::new(""));
    let has_own_files = has_own_files(chain, &folders, home.as_deref());
    let names = if has_own_files {
        SHARED_FILES
    } else {
        FALLBACK_FILES
    };
    for folder in &folders {
        for name in names {
            chain.load(&folder.join(name), &LOAD_RULES);
        }
        load_rule_folder(chain, &folder.join(".claude/rules"));
        chain.load(&folder.join(LOCAL_FILE), &LOAD_RULES);
    }
    for folder in &folders {
        let outcome = Outcome::Missed("CLAUDE.md does not import it".into());
        chain.list_unloaded(&folder.join("AGENTS.md"), outcome);
    }

    if !has_own_files
        && chain
            .entries
            .iter()
            .any(|entry| entry.is_loaded() && entry.path.ends_with("AGENTS.md"))
    {
        chain.note("Users report that only newer versions read AGENTS.md.");
    }

    let mut deeper = vec!["CLAUDE.md", LOCAL_FILE];
    if !has_own_files {
        deeper.push("AGENTS.md");
    }
    chain.note_deeper(&deeper, "each loads once a file there is read");
    chain.advise_lines(ADVISED_LINES);
    note_external_imports(chain);

    if let Some(home) = &home {
        claude_memory::load(chain, home, &settings);
    }
    let in_repository =
        skill_listing::each_in(&chain.folders_from_marker(&[".git".into()]), &[".claude"]);
    skill_listing::list(chain, &[Vec::from_iter(home), in_repository].concat());
}

/// In the order of their precedence. The local ones are one person's, so they count only on this machine.
fn settings(chain: &Chain, home: Option<&Path>) -> Vec<Value> {
    let mut files = vec![];
    for folder in [&chain.start, chain.root()] {
        if chain.machine == Machine::This {
            files.push(folder.join(".claude/settings.local.json"));
        }
        files.push(folder.join(".claude/settings.json"));
    }
    files.extend(home.map(|home| home.join("settings.json")));
    files.iter().map(|path| chain.json(path)).collect()
}

/// The `claudeMdExcludes` of all the settings together.
fn excludes(settings: &[Value]) -> GlobSet {
    let lists = settings
        .iter()
        .filter_map(|it| it["claudeMdExcludes"].as_array());
    let mut globs = vec![];
    for pattern in lists.flatten().filter_map(Value::as_str) {
        match GlobBuilder::new(pattern).literal_separator(true).build() {
            Ok(glob) => globs.push(glob),
            Err(error) => log::warn!("one of claudeMdExcludes is passed over: {error}"),
        }
    }
    GlobSet::new(globs).unwrap_or_else(|error| {
        log::warn!("claudeMdExcludes is passed over: {error}");
        GlobSet::empty()
    })
}

fn note_external_imports(chain: &mut Chain) {
    let mut is_in_project = false;
    let mut has_external = false;
    for entry in chain.entries.iter().filter(|entry| entry.is_loaded()) {
        let is_inside = entry.path.starts_with(chain.root());
        if entry.depth == 0 {
            is_in_project = is_inside;
        }
        has_external |= is_in_project && !is_inside;
    }
    if has_external {
        chain.note("An import from outside the project loads only once you have approved it.");
    }
}

/// Whether any of the folders has a Claude Code file, not counting `~/.claude/CLAUDE.md`.
fn has_own_files(chain: &Chain, folders: &[PathBuf], home: Option<&Path>) -> bool {
    let users_file = home.map(|home| home.join("CLAUDE.md"));
    let is_own = |path: PathBuf| chain.is_file(&path) && Some(path) != users_file;
    for folder in folders {
        let has_shared = SHARED_FILES.iter().any(|name| is_own(folder.join(name)));
        if has_shared || is_own(folder.join(LOCAL_FILE)) {
            return true;
        }
    }
    false
}

fn load_rule_folder(chain: &mut Chain, folder: &Path) {
    for rule in chain.markdown_below(folder) {
        if rule.extension().is_some_and(|extension| extension != "md") {
            let outcome = Outcome::Missed("a rule's name must end in .md".into());
            chain.list_unloaded(&rule, outcome);
        } else if let Some(globs) = chain.setting(&rule, "paths") {
            chain.list_unloaded(&rule, Outcome::on_matching(&globs));
        } else {
            chain.load(&rule, &LOAD_RULES);
        }
    }
}
