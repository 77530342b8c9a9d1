//! The demo: a sample store and project, built in a temporary folder from `assets/demo.txt`.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::platform;
use crate::base::text::unix_seconds;
use crate::config::Dirs;
use crate::git;
use crate::store::{Store, Workspace, seen};

/// The script that builds the demo. The file's opening lines explain its format.
const SCRIPT: &str = include_str!("../../assets/demo.txt");
const SECONDS_PER_HOUR: u64 = 3600;
/// What the script writes after this long ago shows as not yet seen.
const LAST_LOOKED: Duration = Duration::from_secs(3 * SECONDS_PER_HOUR);

/// A demo workspace. Dropping it deletes its temporary folder.
pub struct Demo {
    pub workspace: Workspace,
    _folder: TempDir,
}

impl Demo {
    pub fn build() -> Result<Self> {
        let folder = tempfile::Builder::new()
            .prefix("ctx-tui-demo-")
            .tempdir()
            .at("create a folder in", &env::temp_dir())?;
        let top = folder.path().canonical().at("open", folder.path())?;
        run_script(&top)?;

        // The user's own theme and keys apply; the journal and the caches are the demo's.
        let mut dirs = Dirs::under(&top);
        if let Ok(users) = Dirs::from_env() {
            dirs.config = users.config;
        }
        let root = top.join("checkout");
        let workspace = Workspace {
            cwd: root.clone(),
            root,
            store: Store::in_home(&top),
            dirs,
            named_roots: vec![],
        };
        seen::begin(&workspace, SystemTime::now() - LAST_LOOKED);
        Ok(Self {
            workspace,
            _folder: folder,
        })
    }
}

fn run_script(top: &Path) -> Result<()> {
    let mut time = SystemTime::now();
    for section in SCRIPT.split("\n-- ").skip(1) {
        let Some((header, body)) = section.split_once(" --") else {
            refuse!("the demo has a malformed section")
        };
        let body = body.strip_prefix('\n').unwrap_or(body);

        let words: Vec<&str> = header.split(' ').collect();
        match words[..] {
            ["@hours-ago", hours] => {
                let hours: u64 = hours.parse().unwrap_or_default();
                time = SystemTime::now() - Duration::from_secs(hours * SECONDS_PER_HOUR);
            }
            ["@commit", repo] => {
                git::commit_sample(&top.join(repo), body.trim(), unix_seconds(time))?;
            }
            ["@mv", from, to] => {
                let to = create_parent(top, to)?;
                fs::rename(top.join(from), to).at("move", from.as_ref())?;
            }
            ["@rm", path] => fs::remove_file(top.join(path)).at("remove", path.as_ref())?,
            ["@link", path, target] => {
                let link = create_parent(top, path)?;
                platform::symlink(&top.join(target), &link).at("link", path.as_ref())?;
            }
            _ => write_dated(&create_parent(top, header)?, body, time)?,
        }
    }
    Ok(())
}

/// Creates the folder that a path of the script is in, and gives the absolute path.
fn create_parent(top: &Path, path: &str) -> Result<PathBuf> {
    let path = top.join(path);
    fs::create_dir_all(path.parent().unwrap_or(top)).at("create", &path)?;
    Ok(path)
}

fn write_dated(path: &Path, text: &str, time: SystemTime) -> Result<()> {
    fs::write(path, format!("{}\n", text.trim_end())).at("write", path)?;
    let file = File::options().write(true).open(path).at("date", path)?;
    file.set_modified(time).at("date", path)
}
