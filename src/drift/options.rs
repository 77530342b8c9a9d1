//! The scope and options of a check.

use std::sync::Arc;

use super::rule::Rule;
use crate::base::progress::Progress;
use crate::store::{Located, TaskId};

/// What to check.
#[derive(Clone, Debug)]
pub enum Scope {
    /// The project, its linked tasks, and any other tasks given.
    Workspace(Vec<TaskId>),
    /// One file or folder.
    Path(Located),
    /// Several, which may lie in different projects and tasks. Each of those is walked once.
    Paths(Vec<Located>),
}

#[derive(Default)]
pub struct Options {
    /// The rules to run. Empty means every rule that the settings do not turn off.
    pub rules: Vec<&'static Rule>,
    pub without_baseline: bool,
    /// Reads indexes, and no other documents.
    pub only_indexes: bool,
    /// Leaves out the slow rules, and saves no cache.
    pub only_quick: bool,
    /// The findings will only be printed, so those that an earlier check kept will do.
    pub only_prints: bool,
    /// Leaves out the drift that the checked root already had at this revision.
    pub since: Option<String>,
    pub progress: Arc<Progress>,
}
