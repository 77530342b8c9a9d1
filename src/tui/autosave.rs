//! Keeps a copy of the editor's unsaved text on disk, written off the UI thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};

use super::Event;
use super::worker::{Worker, receive_newest};
use crate::base::error::Result;
use crate::change::{Unsaved, UnsavedFolder};
use crate::edit::OpenFile;
use crate::store::Workspace;

enum Request {
    Keep { file: Arc<OpenFile>, text: Arc<str> },
    Clear,
}

/// Dropping it waits for the last request to reach the disk.
pub struct Autosave {
    worker: Worker<Request>,
}

impl Autosave {
    /// With a `folder`, it takes over the copy that an earlier editor left there.
    pub fn start(
        workspace: &Workspace,
        folder: Option<Arc<UnsavedFolder>>,
        events: Sender<Event>,
    ) -> Self {
        let writer = Writer {
            project: workspace.root.clone(),
            state_dir: workspace.dirs.state.clone(),
            folder,
        };
        Self {
            worker: Worker::start(move |inbox| writer.serve(&inbox, &events)),
        }
    }

    /// Keeps a copy of `text`, which is an edit of `file`.
    pub fn keep(&self, file: Arc<OpenFile>, text: Arc<str>) {
        self.worker.send(Request::Keep { file, text });
    }

    /// Removes the copy, if there is one.
    pub fn clear(&self) {
        self.worker.send(Request::Clear);
    }
}

/// The part that runs on the worker's thread.
struct Writer {
    project: PathBuf,
    state_dir: PathBuf,
    /// Made by the first edit, so that opening a file writes nothing.
    folder: Option<Arc<UnsavedFolder>>,
}

impl Writer {
    fn serve(mut self, inbox: &Receiver<Request>, events: &Sender<Event>) {
        let mut is_failing = false;
        while let Some(request) = receive_newest(inbox) {
            match self.handle(request) {
                Ok(()) => is_failing = false,
                // A failure is shown once, rather than after every key.
                Err(_) if is_failing => {}
                Err(error) => {
                    is_failing = true;
                    let _ = events.send(Event::Happened(Box::new(move |app| app.fail(&error))));
                }
            }
        }
    }

    fn handle(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Keep { file, text } => self.write(&file, &text),
            Request::Clear => {
                if let Some(folder) = self.folder.take() {
                    folder.clear();
                }
                Ok(())
            }
        }
    }

    fn write(&mut self, file: &OpenFile, text: &str) -> Result<()> {
        let folder = match self.folder.take() {
            Some(folder) => folder,
            None => Arc::new(UnsavedFolder::new(&self.state_dir)?),
        };
        let folder = self.folder.insert(folder);
        folder.put(&Unsaved::new(
            self.project.clone(),
            file.path.clone(),
            file.content(),
            text.to_owned(),
        ))
    }
}
