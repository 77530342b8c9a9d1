//! Where our own files live.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::base::error::{Result, refusal};

/// Our folders under the XDG base directories.
#[derive(Clone, Debug)]
pub struct Dirs {
    pub config: PathBuf,
    /// The undo journal and the trash.
    pub state: PathBuf,
    pub cache: PathBuf,
}

impl Dirs {
    pub fn from_env() -> Result<Self> {
        let base = etcetera::base_strategy::Xdg::new()
            .map_err(|_| refusal!("no home folder: set HOME"))?;
        let state = base.state_dir().unwrap_or_else(|| base.data_dir());
        let [config, state, cache] =
            [base.config_dir(), state, base.cache_dir()].map(|dir| dir.join("ctx-tui"));
        Ok(Self {
            config,
            state,
            cache,
        })
    }

    pub fn under(folder: &Path) -> Self {
        Self {
            config: folder.join("config"),
            state: folder.join("state"),
            cache: folder.join("cache"),
        }
    }
}
