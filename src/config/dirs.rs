//! The folders for ctx-tui's settings, state and cache.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use etcetera::base_strategy::Xdg;

use crate::base::error::{Result, refusal};

const FOLDER_NAME: &str = "ctx-tui";

/// The `ctx-tui` folders under the XDG base directories.
#[derive(Clone, Debug)]
pub struct Dirs {
    pub config: PathBuf,
    /// The undo journal and the trash.
    pub state: PathBuf,
    pub cache: PathBuf,
}

impl Dirs {
    pub fn from_env() -> Result<Self> {
        let base = Xdg::new().map_err(|_| refusal!("no home folder: set HOME"))?;
        let state = base.state_dir().unwrap_or_else(|| base.data_dir());
        Ok(Self {
            config: base.config_dir().join(FOLDER_NAME),
            state: state.join(FOLDER_NAME),
            cache: base.cache_dir().join(FOLDER_NAME),
        })
    }

    /// Puts all three folders inside `folder`, so that the user's real ones are not touched.
    pub fn under(folder: &Path) -> Self {
        Self {
            config: folder.join("config"),
            state: folder.join("state"),
            cache: folder.join("cache"),
        }
    }
}
