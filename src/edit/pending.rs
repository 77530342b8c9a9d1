//! Edits to a snapshot's documents, gathered so that each file is written once.

use std::collections::BTreeMap;

use crate::base::error::Result;
use crate::base::text::{Edit, Text, apply_edits};
use crate::change::Plan;
use crate::markdown::Document;
use crate::snapshot::Snapshot;

pub struct PendingEdits<'a> {
    pub snapshot: &'a Snapshot,
    /// The edits to existing files, by path.
    edits: BTreeMap<String, Vec<Edit>>,
    created: Vec<NewFile>,
}

struct NewFile {
    path: String,
    content: String,
}

impl<'a> PendingEdits<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            edits: BTreeMap::new(),
            created: vec![],
        }
    }

    pub fn edit(&mut self, path: &str, edits: impl IntoIterator<Item = Edit>) {
        self.edits.entry(path.to_owned()).or_default().extend(edits);
    }

    pub fn create(&mut self, path: String, content: String) {
        self.created.push(NewFile { path, content });
    }

    /// Each file's path and new text. The new files come first.
    pub fn into_texts(self) -> Result<Vec<(String, Text)>> {
        let mut texts = vec![];
        for file in self.created {
            texts.push((file.path, Text::new(file.content)));
        }
        for (path, edits) in self.edits {
            let file = self.snapshot.require_file(&path)?;
            texts.push((path, edited_text(&file.doc, &edits)));
        }
        Ok(texts)
    }

    pub fn into_plan(self, title: impl Into<String>) -> Result<Plan> {
        let snapshot = self.snapshot;
        let new_file_count = self.created.len();
        let mut plan = Plan::new(title);
        for (position, (path, text)) in self.into_texts()?.into_iter().enumerate() {
            let old = if position < new_file_count {
                None
            } else {
                snapshot.file(&path).ok()
            };
            let old_text = old.as_ref().map(|file| &file.doc.text);
            plan.put(snapshot.absolute(&path), old_text, text.content)?;
        }
        Ok(plan)
    }
}

/// A document's text after some edits, in the encoding that it has.
pub fn edited_text(doc: &Document, edits: &[Edit]) -> Text {
    doc.text.with_content(apply_edits(doc.source(), edits))
}
