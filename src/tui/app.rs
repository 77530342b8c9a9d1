//! The one state of the screens, and the ways that work leaves it and comes back.

use std::collections::{BTreeSet, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::SystemTime;

use crossterm::event::Event as Input;
use ratatui::layout::Rect;

use super::commands::Command;
use super::dialogs::Dialog;
use super::editor::Editor;
use super::keymap::Keymap;
use super::screens::{Screens, Selection, Tab};
use super::shared::Shared;
use super::theme::{self, Theme};
use super::watch::Watcher;
use super::worker::Queue;
use super::{Effect, Event, Reads};
use crate::base::error::{Error, Result};
use crate::change::{Front, Plan};
use crate::config::{self, UserSettings};
use crate::store::{Located, Workspace};

/// What only the event loop, which holds the terminal, can do.
pub enum Request {
    Exit(u8),
    Suspend,
    Copy(String),
    /// Runs with the terminal as the shell left it.
    Lend(Box<dyn FnOnce() -> Effect>),
    Demo,
}

pub struct Message {
    pub text: String,
    pub is_error: bool,
}

pub struct App {
    pub workspace: Arc<Workspace>,
    pub events: Sender<Event>,
    pub theme: Arc<Theme>,
    pub keys: Keymap,
    pub mouse: bool,

    pub shared: Shared,
    pub screens: Screens,
    /// Covers the screen while it is open.
    pub editor: Option<Editor>,
    /// The last is on top, and takes the keys.
    pub dialogs: Vec<Box<dyn Dialog>>,
    /// Shown until the next key.
    pub message: Option<Message>,
    /// The documents and lines that links were followed from.
    pub trail: Vec<(Located, usize)>,
    /// A commit message that was typed and not used, with what it was for.
    pub unsent_message: Option<(String, String)>,
    /// The last commit made here in the project, for a record to cite.
    pub last_commit: Option<String>,
    /// The tabs and hints on screen, for the mouse.
    pub buttons: Vec<(Rect, Command)>,

    /// Input that waits for what it acts on, so that typing ahead does what it would have done slowly.
    pub typed_ahead: VecDeque<Input>,
    pub requests: VecDeque<Request>,
    pub queue: Queue,
    pub epoch: u64,
    /// Keys wait for a view that is at least this fresh.
    pub required_epoch: u64,
    /// Reads that no first frame needs start only once it is up.
    pub is_visible: bool,
    watcher: Option<Watcher>,
    /// The views whose folders are being watched, and when the disk was last known to be as they show it.
    watched: (Vec<usize>, u64, SystemTime),
}

impl App {
    pub fn new(workspace: Workspace, events: Sender<Event>) -> Self {
        let mut app = Self {
            workspace: Arc::new(workspace),
            events,
            theme: Arc::new(Theme::named(theme::NAMES[0]).unwrap_or_default()),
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
            watched: (vec![], 0, SystemTime::now()),
        };
        if let Err(error) = app.load_settings() {
            app.fail(&error);
        }
        if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            app.theme = Arc::new(Theme::colourless());
        }
        app
    }

    fn load_settings(&mut self) -> Result<()> {
        let dirs = &self.workspace.dirs;
        let settings = UserSettings::load(dirs)?;
        self.mouse = settings.mouse.is_none_or(|switch| switch.0);
        let keys = Keymap::new(&settings, dirs).map(|keys| self.keys = keys);
        if let Some(name) = &settings.theme {
            let unknown =
                || config::reject(&UserSettings::path(dirs), "theme", name, &theme::NAMES);
            self.theme = Arc::new(Theme::named(name).ok_or_else(unknown)?);
        }
        keys
    }

    /// Takes the answers that have come, acts on input that can now be acted on, and asks for what
    /// the state now calls for. Gives whether the frame on screen may be out of date.
    pub fn sync(&mut self) -> bool {
        let mut changed = self.exchange();
        while let Some(input) = self.next_input() {
            self.handle(input);
            self.exchange();
            changed = true;
        }
        if self.is_visible {
            self.watch();
        }
        changed
    }

    fn exchange(&mut self) -> bool {
        let reads = Reads {
            events: &self.events,
            workspace: &self.workspace,
            theme: &self.theme,
            epoch: self.epoch,
        };
        let known = self
            .shared
            .store
            .as_ref()
            .map(|store| store.problem.clone());
        self.shared.sync(&reads, self.is_visible);
        let Some(store) = &self.shared.store else {
            return false;
        };
        if known.is_none() && store.opens_on_project() {
            self.screens.tab = Tab::Project;
        }
        if let Some(problem) = store.problem.clone().filter(|problem| {
            known
                .as_ref()
                .is_none_or(|known| known.as_ref() != Some(problem))
        }) {
            self.message = Some(Message {
                text: problem,
                is_error: true,
            });
        }
        self.screens.current_mut().sync(&reads, &self.shared);
        self.editor
            .iter_mut()
            .for_each(|editor| editor.sync(&reads));
        self.dialogs
            .last_mut()
            .into_iter()
            .for_each(|dialog| dialog.sync(&reads));
        known.is_none()
    }

    /// Whether the frame would show something that is about to be replaced.
    pub fn is_loading(&self) -> bool {
        self.queue.unfinished > 0 || !self.is_ready() || self.screens.current().is_loading()
    }

    /// Whether the screen shows what a key would act on.
    pub fn is_ready(&self) -> bool {
        self.shared.is_fresh(self.required_epoch)
            && self
                .screens
                .current()
                .is_fresh(self.required_epoch, &self.shared)
    }

    fn watch(&mut self) {
        let snapshots: Vec<_> = self
            .screens
            .snapshots()
            .chain(self.shared.snapshots())
            .collect();
        let store = self
            .shared
            .store
            .iter()
            .map(|store| Arc::as_ptr(store) as usize);
        let identities: Vec<usize> = snapshots
            .iter()
            .map(|snapshot| Arc::as_ptr(snapshot) as usize)
            .chain(store)
            .collect();
        if self.watched.1 != self.epoch {
            (self.watched.1, self.watched.2) = (self.epoch, SystemTime::now());
        }
        if identities == self.watched.0 {
            return;
        }
        let mut folders: BTreeSet<PathBuf> = self
            .shared
            .store
            .iter()
            .flat_map(|store| store.folders.clone())
            .collect();
        folders.extend(
            snapshots
                .iter()
                .flat_map(|snapshot| snapshot.folders_to_watch()),
        );
        self.watcher
            .get_or_insert_with(|| Watcher::start(self.events.clone()))
            .want(folders, self.watched.2);
        self.watched.0 = identities;
    }

    /// What the focus is on.
    pub fn selection(&self) -> Selection {
        self.screens.current().selection(&self.shared)
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message {
            text: text.into(),
            is_error: false,
        });
    }

    /// Shows a failure in the dialog that asked for the work, which keeps what was typed, or else as a message.
    pub fn fail(&mut self, error: &Error) {
        let text = error.to_string();
        if !self
            .dialogs
            .last_mut()
            .is_some_and(|dialog| dialog.fail(&text))
        {
            self.message = Some(Message {
                text,
                is_error: true,
            });
        }
    }

    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    /// Reads everything again, and holds keys back until the screen shows it.
    pub fn refresh(&mut self) {
        self.epoch += 1;
        self.required_epoch = self.epoch;
    }

    /// Runs `job` in its turn off the UI thread, and then `then` here. Keys wait meanwhile.
    pub fn attempt<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Workspace) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let workspace = self.workspace.clone();
        self.queue.push(&self.events, move || {
            let outcome = job(&workspace);
            Box::new(move |app| then(app, outcome))
        });
    }

    /// Like [`App::attempt`], and shows a failure.
    pub fn work<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Workspace) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.attempt(job, |app, outcome| match outcome {
            Ok(done) => then(app, done),
            Err(error) => app.fail(&error),
        });
    }

    /// Like [`App::work`], but `job` has the terminal to itself.
    pub fn lend<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Workspace) -> Result<T> + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let workspace = self.workspace.clone();
        self.requests
            .push_back(Request::Lend(Box::new(move || match job(&workspace) {
                Ok(done) => Box::new(move |app| then(app, done)),
                Err(error) => Box::new(move |app| app.fail(&error)),
            })));
    }

    /// Plans and applies a change. Once it is made, the dialogs that led to it close.
    pub fn change<T: Send + 'static>(
        &mut self,
        planner: impl FnOnce(&Workspace) -> Result<(Plan, T)> + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.work(
            |workspace| workspace.change(Front::Screen, planner),
            |app, (_, outcome)| {
                app.dialogs.clear();
                app.refresh();
                then(app, outcome);
            },
        );
    }

    /// Like [`App::change`], and then says `done`.
    pub fn change_saying(
        &mut self,
        done: String,
        planner: impl FnOnce(&Workspace) -> Result<Plan> + Send + 'static,
    ) {
        self.change(
            |workspace| Ok((planner(workspace)?, ())),
            move |app, ()| app.say_done(&done),
        );
    }

    /// Says what was done, and how to take it back.
    pub fn say_done(&mut self, done: &str) {
        self.say(format!(
            "{done} Press {} to undo.",
            self.keys.key(Command::Undo)
        ));
    }

    pub fn finish(&mut self, effect: Effect) {
        self.queue.unfinished = self.queue.unfinished.saturating_sub(1);
        effect(self);
    }
}
