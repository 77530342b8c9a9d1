//! How a finding's message, reason and commit are put together.

use crate::drift::finding::Finding;

impl Finding {
    /// The message and then the reason, for a format that has one field for both.
    pub(super) fn message_with_reason(&self) -> String {
        match &self.reason {
            Some(reason) => format!("{}\n{reason}", self.message),
            None => self.message.clone(),
        }
    }

    /// Whether the reason already says which commit caused the finding.
    pub fn reason_names_commit(&self) -> bool {
        let both = self.reason.as_ref().zip(self.commit.as_ref());
        both.is_some_and(|(reason, commit)| reason.contains(commit.short_id()))
    }
}
