//! The demo: a sample store and project, built in a temporary folder from `assets/demo.txt`.

use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use crate::base::error::{At, Result, refusal};
use crate::base::platform;
use crate::config::Dirs;
use crate::git;
use crate::store::{Store, Workspace};

const SCRIPT: &str = include_str!("../../assets/demo.txt");

/// Its folder goes when it is dropped.
pub struct Demo {
    pub workspace: Workspace,
    _folder: TempDir,
}

impl Demo {
    pub fn build() -> Result<Self> {
        let temporary = std::env::temp_dir();
        let folder = tempfile::Builder::new()
            .prefix("ctx-tui-demo-")
            .tempdir()
            .at("create a folder in", &temporary)?;
        let top = folder.path().canonicalize().at("open", folder.path())?;
        let mut when = SystemTime::now();
        for section in SCRIPT.split("\n-- ").skip(1) {
            let (header, body) = section
                .split_once(" --")
                .ok_or_else(|| refusal!("the demo has a malformed section"))?;
            perform(
                &top,
                header,
                body.strip_prefix('\n').unwrap_or(body),
                &mut when,
            )?;
        }
        // The user's own theme and keys apply; the journal and the caches are the demo's.
        let dirs = Dirs::from_env().map_or(Dirs::under(&top), |own| Dirs {
            config: own.config,
            ..Dirs::under(&top)
        });
        let root = top.join("checkout");
        let workspace = Workspace {
            cwd: root.clone(),
            root,
            store: Store::in_home(&top),
            dirs,
            named_roots: vec![],
        };
        Ok(Self {
            workspace,
            _folder: folder,
        })
    }
}

/// Carries out one section of the script, whose own opening lines explain them.
fn perform(top: &Path, header: &str, body: &str, when: &mut SystemTime) -> Result<()> {
    let ready = |path: &str| {
        let path = top.join(path);
        fs::create_dir_all(path.parent().unwrap_or(top))
            .at("create", &path)
            .map(|()| path)
    };
    match header.split(' ').collect::<Vec<_>>()[..] {
        ["@hours-ago", hours] => {
            *when = SystemTime::now()
                - Duration::from_secs(3600 * hours.parse::<u64>().unwrap_or_default())
        }
        ["@commit", repo] => git::commit_sample(
            &top.join(repo),
            body.trim(),
            crate::base::text::unix_seconds(*when),
        )?,
        ["@mv", from, to] => fs::rename(top.join(from), ready(to)?).at("move", from.as_ref())?,
        ["@rm", path] => fs::remove_file(top.join(path)).at("remove", path.as_ref())?,
        ["@link", path, target] => {
            platform::symlink(&top.join(target), &ready(path)?).at("link", path.as_ref())?
        }
        _ => {
            let path = ready(header)?;
            fs::write(&path, format!("{}\n", body.trim_end())).at("write", &path)?;
            File::options()
                .write(true)
                .open(&path)
                .and_then(|file| file.set_modified(*when))
                .at("date", &path)?;
        }
    }
    Ok(())
}
