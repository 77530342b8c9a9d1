//! The state of the app, and its methods for running work in the background.

use std::collections::{BTreeSet, VecDeque};
use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::SystemTime;

use crossterm::event::Event as Input;

use super::chrome::Button;
use super::commands::Command;
use super::dialogs::Dialog;
use super::editor::Editor;
use super::keymap::Keymap;
use super::last_place::LastPlace;
use super::screens::{Screens, Selection, Tab};
use super::shared::{Shared, StoreView};
use super::theme::{self, Theme};
use super::watch::Watcher;
use super::worker::Queue;
use super::{Effect, Event, Reads};
use crate::base::error::{Error, Result};
use crate::change::{Front, Plan};
use crate::config::{self, Switch, UserSettings};
use crate::snapshot::Snapshot;
use crate::store::{Located, Workspace};

/// A commit message that was edited and not committed.
pub struct UnsentMessage {
    /// The place that the commit was for.
    pub place_name: String,
    pub text: String,
}

/// An action that only the event loop can perform, because it holds the terminal.
pub enum Request {
    Exit(u8),
    Suspend,
    /// Puts text on the clipboard.
    Copy(String),
    /// Restores the terminal and runs the function, for example to start `$EDITOR`.
    Lend(Box<dyn FnOnce() -> Effect>),
    Demo,
}

/// A status or error message, shown above the hint bar.
pub struct Message {
    pub text: String,
    pub is_error: bool,
}

/// Where a link was followed from.
pub struct LinkOrigin {
    pub document: Located,
    pub line: usize,
}

/// What the watcher was last told about.
struct Watched {
    /// The memory addresses of the watched views. A new address means that a view was read again.
    views: Vec<usize>,
    epoch: u64,
    /// When `epoch` was first seen. The views may lack a change made after that.
    since: SystemTime,
}

pub struct App {
    pub workspace: Arc<Workspace>,
    pub events: Sender<Event>,
    pub theme: Arc<Theme>,
    pub keys: Keymap,
    /// Whether the app captures the mouse. If not, the terminal uses it to select text.
    pub mouse: bool,

    pub shared: Shared,
    pub screens: Screens,
    /// Covers the screen while it is open.
    pub editor: Option<Editor>,
    /// The open dialogs. The last one is on top and receives the keys.
    pub dialogs: Vec<Box<dyn Dialog>>,
    /// Shown until the next key.
    pub message: Option<Message>,
    /// The origins of the links that were followed, oldest first, for going back.
    pub trail: Vec<LinkOrigin>,
    /// A commit message that was typed and not used, with what it was for.
    pub unsent_message: Option<UnsentMessage>,
    /// The last commit made here in the project, for a record to cite.
    pub last_commit: Option<String>,
    /// The path to open on, in place of the last run's.
    pub start: Option<Located>,
    pub last_place: LastPlace,
    /// The tabs and hints on screen, for the mouse.
    pub buttons: Vec<Button>,

    /// Input that is waiting for the screen's data, so that fast typing acts like slow typing.
    pub typed_ahead: VecDeque<Input>,
    pub requests: VecDeque<Request>,
    /// The jobs that run off the UI thread, one after another.
    pub queue: Queue,
    /// Grows whenever the disk may have changed.
    pub epoch: u64,
    /// Keys wait for a view that is at least this fresh.
    pub required_epoch: u64,
    /// Whether the first frame is drawn. Reads that it does not need start only then.
    pub is_visible: bool,
    watcher: Option<Watcher>,
    watched: Watched,
}

impl App {
    pub fn new(workspace: Workspace, events: Sender<Event>) -> Self {
        let mut app = Self {
            start: None,
            last_place: LastPlace::read(&workspace),
            workspace: Arc::new(workspace),
            events,
            theme: Arc::new(Theme::named(theme::DEFAULT_NAME).unwrap_or_default()),
            keys: Keymap::default(),
            mouse: true,
            shared: Shared::default(),
            screens: Screens::default(),
            editor: None,
            dialogs: vec![],
            message: None,
            trail: vec![],
            unsent_message: None,
            last_commit: None,
            buttons: vec![],
            typed_ahead: VecDeque::new(),
            requests: VecDeque::new(),
            queue: Queue::default(),
            epoch: 0,
            required_epoch: 0,
            is_visible: false,
            watcher: None,
            watched: Watched {
                views: vec![],
                epoch: 0,
                since: SystemTime::now(),
            },
        };
        if let Err(error) = app.load_settings() {
            app.fail(&error);
        }
        if env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            app.theme = Arc::new(Theme::colourless());
        }
        app
    }

    fn load_settings(&mut self) -> Result<()> {
        let dirs = &self.workspace.dirs;
        let settings = UserSettings::load(dirs)?;
        self.mouse = settings.mouse != Some(Switch::Off);

        // A mistake in the keys does not cost the user the theme.
        let keys_outcome = Keymap::new(&settings, dirs).map(|keys| self.keys = keys);
        if let Some(name) = &settings.theme {
            let unknown =
                || config::unknown_in_file(&UserSettings::path(dirs), "theme", name, &theme::NAMES);
            self.theme = Arc::new(Theme::named(name).ok_or_else(unknown)?);
        }
        keys_outcome
    }

    /// Collects finished reads, handles the input that was waiting for them, and starts new reads.
    /// Returns whether the frame on screen may be out of date.
    pub fn sync(&mut self) -> bool {
        let mut changed = self.sync_components();
        while let Some(input) = self.next_input() {
            self.handle(input);
            self.sync_components();
            changed = true;
        }
        if self.is_visible {
            self.watch();
            changed |= self.note_document_in_view();
        }
        changed
    }

    /// Returns whether that took a mark off another document.
    fn note_document_in_view(&mut self) -> bool {
        let unseen = self.shared.changes.unseen_count();
        let sighting = self
            .screens
            .preview()
            .and_then(|preview| preview.sighting());
        self.shared.changes.look_at(&self.workspace, sighting);
        self.shared.changes.unseen_count() != unseen
    }

    /// Keeps what the next run needs to go on from here.
    pub fn remember_place(&mut self) {
        self.shared.changes.look_at(&self.workspace, None);
        let has_been_somewhere =
            |store: &Arc<StoreView>| !store.domains.is_empty() || self.screens.tab != Tab::Context;
        if self.shared.store.as_ref().is_some_and(has_been_somewhere) {
            self.last_place
                .write(&self.workspace, &self.screens, self.shared.active());
        }
    }

    /// Lets each component collect its reads and start new ones. Returns whether the store has just
    /// been read for the first time.
    fn sync_components(&mut self) -> bool {
        let mut reads = Reads {
            drift: None,
            changes: None,
            events: &self.events,
            workspace: &self.workspace,
            theme: &self.theme,
            epoch: self.epoch,
        };
        let old_store = self.shared.store.clone();
        self.shared.sync(&reads);
        if self.is_visible {
            self.shared.ask_for_badges(&reads);
        }
        reads.drift = self.shared.drift.as_ref();
        reads.changes = Some(&self.shared.changes);
        let Some(store) = &self.shared.store else {
            return false;
        };

        let is_first_read = old_store.is_none();
        if is_first_read {
            if store.opens_on_project {
                self.screens.tab = Tab::Project;
            }
            match self.start.take() {
                Some(start) => self.screens.open_at(&start),
                None => self.last_place.go_back(
                    &self.workspace,
                    &mut self.screens,
                    store.active.as_ref(),
                ),
            }
        }
        let old_problem = old_store.as_ref().and_then(|old| old.problem.as_ref());
        if let Some(problem) = &store.problem
            && Some(problem) != old_problem
        {
            self.message = Some(Message {
                text: problem.clone(),
                is_error: true,
            });
        }

        self.screens.current_mut().sync(&reads, &self.shared);
        if let Some(editor) = &mut self.editor {
            editor.sync(&reads);
        }
        if let Some(dialog) = self.dialogs.last_mut() {
            dialog.sync(&reads);
        }
        is_first_read
    }

    /// Whether the frame would show something that is about to be replaced.
    pub fn is_loading(&self) -> bool {
        self.queue.unfinished > 0 || !self.is_ready() || self.screens.current().is_loading()
    }

    /// Whether the screen's data is fresh enough for keys to act on it.
    pub fn is_ready(&self) -> bool {
        let epoch = self.required_epoch;
        self.shared.is_fresh(epoch) && self.screens.current().is_fresh(epoch, &self.shared)
    }

    /// Tells the watcher which folders matter, whenever a view has been read again.
    fn watch(&mut self) {
        if self.watched.epoch != self.epoch {
            self.watched.epoch = self.epoch;
            self.watched.since = SystemTime::now();
        }
        let views = self.view_addresses();
        if views == self.watched.views {
            return;
        }
        self.watched.views = views;

        let folders = self.folders_to_watch();
        let watcher = self
            .watcher
            .get_or_insert_with(|| Watcher::start(self.events.clone()));
        watcher.watch_only(folders, self.watched.since);
    }

    fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.screens.snapshots().chain(self.shared.snapshots())
    }

    fn view_addresses(&self) -> Vec<usize> {
        let mut addresses = vec![];
        for snapshot in self.snapshots() {
            addresses.push(Arc::as_ptr(snapshot) as usize);
        }
        if let Some(store) = &self.shared.store {
            addresses.push(Arc::as_ptr(store) as usize);
        }
        if let Some(activity) = &self.shared.changes.store {
            addresses.push(Arc::as_ptr(activity) as usize);
        }
        addresses
    }

    fn folders_to_watch(&self) -> BTreeSet<PathBuf> {
        let mut folders = BTreeSet::new();
        if let Some(store) = &self.shared.store {
            folders.extend(store.folders.iter().cloned());
        }
        if let Some(activity) = &self.shared.changes.store {
            folders.extend(activity.folders.iter().cloned());
        }
        for snapshot in self.snapshots() {
            folders.extend(snapshot.folders_to_watch());
        }
        folders
    }

    /// The item that is selected in the focused pane.
    pub fn selection(&self) -> Selection {
        self.screens.current().selection(&self.shared)
    }

    /// Shows a message until the next key.
    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message {
            text: text.into(),
            is_error: false,
        });
    }

    /// Shows an error in the top dialog, so that the user keeps what they typed. If no dialog can
    /// show the error, it becomes a message.
    pub fn fail(&mut self, error: &Error) {
        let text = error.to_string();
        if let Some(dialog) = self.dialogs.last_mut()
            && dialog.try_show_error(&text)
        {
            return;
        }
        self.message = Some(Message {
            text,
            is_error: true,
        });
    }

    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    /// Reads everything again. Keys wait until the screen shows the new data.
    pub fn refresh(&mut self) {
        self.epoch += 1;
        self.required_epoch = self.epoch;
    }

    /// Queues `job` to run in the background, and passes its result to `then` on the UI thread.
    /// Keys wait until the job is done.
    pub fn try_in_background<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Workspace) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let workspace = self.workspace.clone();
        let work = move || -> Effect {
            let outcome = job(&workspace);
            Box::new(move |app| then(app, outcome))
        };
        self.queue.push(&self.events, Box::new(work));
    }

    /// Like [`App::try_in_background`], but a failure is shown and `then` does not run.
    pub fn run_in_background<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Workspace) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.try_in_background(job, |app, outcome| match outcome {
            Ok(done) => then(app, done),
            Err(error) => app.fail(&error),
        });
    }

    /// Like [`App::run_in_background`], but `job` has the terminal to itself.
    pub fn run_with_terminal<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Workspace) -> Result<T> + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let workspace = self.workspace.clone();
        let work = move || -> Effect {
            match job(&workspace) {
                Ok(done) => Box::new(move |app| then(app, done)),
                Err(error) => Box::new(move |app| app.fail(&error)),
            }
        };
        self.requests.push_back(Request::Lend(Box::new(work)));
    }

    /// Plans and applies a change. Once it is made, the dialogs that led to it close.
    pub fn change<T: Send + 'static>(
        &mut self,
        planner: impl FnOnce(&Workspace) -> Result<(Plan, T)> + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.run_in_background(
            |workspace| workspace.change(Front::Screen, planner),
            |app, (plan, outcome)| {
                app.after_change(&plan);
                then(app, outcome);
            },
        );
    }

    /// Like [`App::change`], for a planner that gives only a plan.
    pub fn apply_plan(
        &mut self,
        planner: impl FnOnce(&Workspace) -> Result<Plan> + Send + 'static,
        then: impl FnOnce(&mut App) + Send + 'static,
    ) {
        self.run_in_background(
            |workspace| workspace.apply_plan(Front::Screen, planner),
            |app, plan| {
                app.after_change(&plan);
                then(app);
            },
        );
    }

    pub fn after_change(&mut self, plan: &Plan) {
        self.shared.changes.note_own_plan(&self.workspace, plan);
        self.shared.last_written = plan.written().map(Path::to_owned).collect();
        self.dialogs.clear();
        self.refresh();
    }

    /// Like [`App::apply_plan`], and then says `done`.
    pub fn apply_and_announce(
        &mut self,
        done: String,
        planner: impl FnOnce(&Workspace) -> Result<Plan> + Send + 'static,
    ) {
        self.apply_plan(planner, move |app| app.say_done(&done));
    }

    /// Says what was done, and how to take it back.
    pub fn say_done(&mut self, done: &str) {
        let key = self.keys.key(Command::Undo);
        self.say(format!("{done} Press {key} to undo."));
    }

    /// Applies the result of a queued job that has finished.
    pub fn finish(&mut self, effect: Effect) {
        self.queue.unfinished = self.queue.unfinished.saturating_sub(1);
        effect(self);
    }
}
