//! Edits to a snapshot's documents, gathered so that each file is written once.

use std::collections::BTreeMap;

use crate::change::Plan;
use crate::error::Result;
use crate::project::Snapshot;
use crate::text::{Edit, apply_edits};

pub struct Draft<'a> {
    pub snapshot: &'a Snapshot,
    edits: BTreeMap<String, Vec<Edit>>,
    created: Vec<(String, String)>,
}

impl<'a> Draft<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self { snapshot, edits: BTreeMap::new(), created: vec![] }
    }

    pub fn edit(&mut self, path: &str, edits: impl IntoIterator<Item = Edit>) {
        self.edits.entry(path.to_owned()).or_default().extend(edits);
    }

    pub fn create(&mut self, path: String, content: String) {
        self.created.push((path, content));
    }

    pub fn into_plan(self, title: impl Into<String>) -> Result<Plan> {
        let mut plan = Plan::new(title);
        for (path, content) in self.created {
            plan.create(self.snapshot.absolute(&path), content);
        }
        for (path, edits) in self.edits {
            let absolute = self.snapshot.absolute(&path);
            let file = self.snapshot.file(&path).map_err(|why| why.at(&absolute))?;
            plan.rewrite(absolute, &file.doc.text, apply_edits(file.doc.source(), &edits))?;
        }
        Ok(plan)
    }
}
