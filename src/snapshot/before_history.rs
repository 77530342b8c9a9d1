//! Looking at a snapshot while another thread still reads its history.

use std::sync::{Arc, OnceLock};

use super::Snapshot;
use crate::base::error::refusal;

impl Snapshot {
    /// Whether [`Snapshot::history`] would have to wait for git.
    pub fn awaits_history(&self) -> bool {
        self.repo().is_some() && self.history.get().is_none()
    }

    /// The same files, as if git could say nothing of their past.
    pub fn without_history(&self) -> Self {
        let unread = Err(refusal!("it is still being read"));
        Self {
            history: Arc::new(OnceLock::from(unread)),
            files: Arc::default(),
            ..self.with_texts([])
        }
    }
}
