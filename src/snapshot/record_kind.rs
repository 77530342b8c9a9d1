//! The kinds of record that a project keeps, and where it keeps each.

use super::{Snapshot, Tree};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RecordKind {
    Decision,
    Learning,
    Blocker,
    Eval,
    DesignDoc,
    Spec,
    Journal,
}

impl RecordKind {
    pub const ALL: [Self; 7] = [
        Self::Decision,
        Self::Learning,
        Self::Blocker,
        Self::Eval,
        Self::DesignDoc,
        Self::Spec,
        Self::Journal,
    ];

    pub fn noun(self) -> &'static str {
        match self {
            Self::Decision => "decision",
            Self::Learning => "learning",
            Self::Blocker => "blocker",
            Self::Eval => "eval",
            Self::DesignDoc => "design doc",
            Self::Spec => "spec",
            Self::Journal => "journal entry",
        }
    }

    /// The title of a list of these records.
    pub fn plural(self) -> &'static str {
        match self {
            Self::Decision => "Decisions",
            Self::Learning => "Learnings",
            Self::Blocker => "Blockers",
            Self::Eval => "Evals",
            Self::DesignDoc => "Design docs",
            Self::Spec => "Specs",
            Self::Journal => "Journal",
        }
    }

    /// The message shown after a record is added.
    pub fn recorded(self, id: &str) -> String {
        if self == Self::Journal {
            format!("Added to the journal under {id}.")
        } else {
            format!("Recorded {id}.")
        }
    }

    /// The prefix of its IDs, as in `BDR-007`. `None` if this kind is not kept in a registry.
    pub fn prefix(self) -> Option<&'static str> {
        match self {
            Self::Decision => Some("BDR"),
            Self::Learning => Some("LRN"),
            Self::Blocker => Some("BLK"),
            Self::Eval => Some("EVAL"),
            Self::DesignDoc | Self::Spec | Self::Journal => None,
        }
    }

    /// The file that lists its records, whether or not it exists yet.
    pub fn home(self, snapshot: &Snapshot) -> String {
        let usual = match self {
            Self::DesignDoc => documents_index(&snapshot.tree, "design-docs"),
            Self::Spec => documents_index(&snapshot.tree, "product-specs"),
            _ => format!(".claude/memory/{}.md", self.plural().to_lowercase()),
        };
        snapshot.tree.in_other_case(&usual).unwrap_or(usual)
    }
}

/// The index of a folder of documents, which is in `docs/` unless the project has it only at its root.
fn documents_index(tree: &Tree, name: &str) -> String {
    let in_docs = format!("docs/{name}");
    if tree.was_entered(name) && !tree.was_entered(&in_docs) {
        format!("{name}/index.md")
    } else {
        format!("{in_docs}/index.md")
    }
}
