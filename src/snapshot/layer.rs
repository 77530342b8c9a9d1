//! Whether a snapshot covers a project, a task or a domain.

/// The kind of folder at a snapshot's root.
#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Layer {
    Project,
    /// A task in the store, where only `INDEX.md` is an index and links may lead to other tasks.
    Task,
    /// All the tasks of a domain, read as a task is.
    Domain,
}

impl Layer {
    pub fn is_store(self) -> bool {
        self != Self::Project
    }
}
