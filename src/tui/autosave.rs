//! Keeps a copy of the editor's unsaved text on disk, written off the UI thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};

use super::Event;
use super::worker::Worker;
use crate::base::error::Result;
use crate::change::{Unsaved, UnsavedFolder};
use crate::edit::Opened;
use crate::store::Workspace;

/// The file as it was opened and the text as it is, or `None` once there is nothing to keep.
pub type Edit = Option<(Arc<Opened>, Arc<str>)>;

pub struct Autosave(Worker<Edit>);

impl Autosave {
    /// With a `shelf`, it takes over from an editor that is gone.
    pub fn start(
        workspace: &Workspace,
        shelf: Option<Arc<UnsavedFolder>>,
        events: Sender<Event>,
    ) -> Self {
        let writer = Writer {
            project: workspace.root.clone(),
            state_dir: workspace.dirs.state.clone(),
            shelf,
        };
        Self(Worker::start(move |queue| writer.serve(&queue, &events)))
    }

    pub fn keep(&self, edit: Edit) {
        self.0.send(edit);
    }
}

struct Writer {
    project: PathBuf,
    state_dir: PathBuf,
    /// Made by the first edit, so that opening a file writes nothing.
    shelf: Option<Arc<UnsavedFolder>>,
}

impl Writer {
    fn serve(mut self, queue: &Receiver<Edit>, events: &Sender<Event>) {
        let mut has_failed = false;
        while let Ok(first) = queue.recv() {
            let written = self.write(queue.try_iter().last().unwrap_or(first));
            let had_failed = std::mem::replace(&mut has_failed, written.is_err());
            if let Some(error) = written.err().filter(|_| !had_failed) {
                let _ = events.send(Event::Happened(Box::new(move |app| app.fail(&error))));
            }
        }
    }

    fn write(&mut self, edit: Edit) -> Result<()> {
        let Some((file, text)) = edit else {
            self.shelf.take().iter().for_each(|shelf| shelf.clear());
            return Ok(());
        };
        let shelf = self
            .shelf
            .take()
            .map_or_else(|| UnsavedFolder::new(&self.state_dir).map(Arc::new), Ok)?;
        let unsaved = Unsaved::new(
            self.project.clone(),
            file.path.clone(),
            file.content(),
            text.to_string(),
        );
        self.shelf.insert(shelf).put(&unsaved)
    }
}
