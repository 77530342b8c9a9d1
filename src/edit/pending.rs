//! Edits to a snapshot's documents, gathered so that each file is written once.

use std::collections::BTreeMap;

use crate::base::error::Result;
use crate::base::text::{Edit, Text, apply_edits};
use crate::change::Plan;
use crate::snapshot::Snapshot;

pub struct PendingEdits<'a> {
    pub snapshot: &'a Snapshot,
    edits: BTreeMap<String, Vec<Edit>>,
    created: Vec<(String, String)>,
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
        self.created.push((path, content));
    }

    /// Each file's new text.
    pub fn into_texts(self) -> Result<Vec<(String, Text)>> {
        let edited = |(path, edits): (String, Vec<Edit>)| {
            let file = self.snapshot.require_file(&path)?;
            Ok((
                path,
                file.doc
                    .text
                    .with_content(apply_edits(file.doc.source(), &edits)),
            ))
        };
        self.created
            .into_iter()
            .map(|(path, content)| Ok((path, Text::new(content))))
            .chain(self.edits.into_iter().map(edited))
            .collect()
    }

    pub fn into_plan(self, title: impl Into<String>) -> Result<Plan> {
        let (snapshot, created, mut plan) = (self.snapshot, self.created.len(), Plan::new(title));
        for (number, (path, text)) in self.into_texts()?.into_iter().enumerate() {
            let old = snapshot.file(&path).ok().filter(|_| number >= created);
            plan.put(
                snapshot.absolute(&path),
                old.as_ref().map(|file| &file.doc.text),
                text.content,
            )?;
        }
        Ok(plan)
    }
}
