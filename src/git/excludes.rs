//! Finding the ignore files that apply to a whole repository.

use std::env;
use std::path::PathBuf;

use git2::{Config, ConfigLevel, ErrorCode};

use super::Repo;

const SETTING: &str = "core.excludesFile";
/// These change git's settings, and git2 does not read them.
const SETTINGS_VARIABLES: [&str; 4] = [
    "GIT_CONFIG_GLOBAL",
    "GIT_CONFIG_SYSTEM",
    "GIT_CONFIG_COUNT",
    "GIT_CONFIG_PARAMETERS",
];

/// The value of `core.excludesFile`, as far as git2 can tell.
enum Setting {
    Path(PathBuf),
    Unset,
    OnlyGitKnows,
}

impl Repo {
    /// The user's excludes file, then `info/exclude`, which takes precedence. They need not exist.
    pub fn excludes_files(&self) -> Vec<PathBuf> {
        let mut files = Vec::from_iter(self.user_excludes_file());
        files.push(self.common_dir().join("info/exclude"));
        files
    }

    fn user_excludes_file(&self) -> Option<PathBuf> {
        let path = match self.excludes_setting() {
            Setting::Path(path) => path,
            Setting::Unset => return default_excludes_file(),
            Setting::OnlyGitKnows => match self.read(["config", "--path", "--get", SETTING]) {
                Ok(line) => String::from_utf8_lossy(&line).trim_end_matches('\n').into(),
                // git fails when the setting is unset.
                Err(_) => return default_excludes_file(),
            },
        };
        // An empty value switches the default file off.
        if path.as_os_str().is_empty() {
            return None;
        }
        Some(self.root.join(path))
    }

    /// Reads the setting without starting a process.
    fn excludes_setting(&self) -> Setting {
        if SETTINGS_VARIABLES.iter().any(|name| is_set(name)) {
            return Setting::OnlyGitKnows;
        }
        let Ok(config) = git2::Repository::open(&self.root).and_then(|repo| repo.config()) else {
            return Setting::OnlyGitKnows;
        };
        if has_include_by_remote(&config) {
            return Setting::OnlyGitKnows;
        }
        match config.get_entry(SETTING) {
            Ok(entry) if entry.level() == ConfigLevel::System && is_set("GIT_CONFIG_NOSYSTEM") => {
                Setting::OnlyGitKnows
            }
            Ok(_) => config
                .get_path(SETTING)
                .map_or(Setting::OnlyGitKnows, Setting::Path),
            Err(error) if error.code() == ErrorCode::NotFound => Setting::Unset,
            Err(_) => Setting::OnlyGitKnows,
        }
    }
}

fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some()
}

/// Whether there is an `includeIf "hasconfig:…"`, which git2 does not follow.
fn has_include_by_remote(config: &Config) -> bool {
    config
        .entries(Some(r"^includeif\.hasconfig:"))
        .is_ok_and(|mut entries| entries.next().is_some())
}

fn default_excludes_file() -> Option<PathBuf> {
    let folder = match env::var_os("XDG_CONFIG_HOME") {
        Some(folder) if !folder.is_empty() => PathBuf::from(folder),
        _ => env::home_dir()?.join(".config"),
    };
    Some(folder.join("git/ignore"))
}
