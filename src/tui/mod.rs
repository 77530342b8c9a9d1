//! The event loop of the screens: block when idle, drain the events, draw once.

mod actions;
mod app;
mod autosave;
mod chrome;
mod commands;
mod dialogs;
mod editor;
mod input;
mod keymap;
mod last_place;
mod preview;
mod screens;
mod shared;
mod terminal;
mod theme;
mod watch;
mod widgets;
mod worker;

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::Event as Input;

use self::app::{App, Request};
use self::chrome::Finishing;
pub use self::preview::serve_if_asked as serve_diagram_if_asked;
use self::shared::{Changes, DriftView};
use self::terminal::Terminal;
use self::theme::Theme;
#[cfg(any(test, fuzzing))]
pub use self::{editor::assert_undo_restores, preview::lay_out};
use crate::base::error::{Result, cause, refusal, refuse};
use crate::base::platform::{self, Signal};
use crate::store::{Located, Workspace};
use crate::workflow::demo::Demo;

/// How long a frame is held back for the reads that would fill it, so that panes do not flash empty.
const FRAME_WAIT: Duration = Duration::from_millis(6);
const FIRST_FRAME_WAIT: Duration = Duration::from_millis(150);
/// The exit code that a shell gives a program ended by SIGINT.
const INTERRUPTED: u8 = 130;

/// A function that updates the app, run on the UI thread.
type Effect = Box<dyn FnOnce(&mut App) + Send>;

/// What wakes the event loop.
enum Event {
    Input(Input),
    Signal(Signal),
    /// Some reader has an answer.
    Answered,
    /// A queued job is done.
    Finished(Effect),
    /// Work outside the queue is done.
    Happened(Effect),
    /// Something changed in a watched folder.
    DiskChanged,
}

/// The context that a component needs to start background reads.
struct Reads<'a> {
    events: &'a Sender<Event>,
    workspace: &'a Arc<Workspace>,
    theme: &'a Arc<Theme>,
    /// The last whole check, whose findings every document shows.
    drift: Option<&'a Arc<DriftView>>,
    changes: Option<&'a Changes>,
    /// Grows whenever the disk may have changed. Put it in a [`worker::Reader`]'s question to have
    /// the read repeated after each change.
    epoch: u64,
}

pub fn require_terminal() -> Result<()> {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        refuse!(
            "the screens need a terminal; without one, use the commands, such as `ctx ls` or `ctx check` (see `ctx --help`)"
        );
    }
    Ok(())
}

/// Shows the screens until the user quits, and returns the exit code. They open at `start`, if it is given.
pub fn run(workspace: Workspace, start: Option<Located>) -> Result<u8> {
    let (events, inbox) = mpsc::channel();
    let mut app = App::new(workspace, events.clone());
    actions::recover::offer(&mut app);
    app.start = start;
    let outcome = Terminal::enter(events)
        .and_then(|mut terminal| event_loop(&mut app, &mut terminal, &inbox));
    app.remember_place();
    outcome.map_err(|error| refusal!("the terminal failed: {}", cause(&error)))
}

fn event_loop(app: &mut App, terminal: &mut Terminal, inbox: &Receiver<Event>) -> io::Result<u8> {
    wait_for_reads(app, inbox, FIRST_FRAME_WAIT, terminal)?;
    loop {
        while let Some(request) = app.requests.pop_front() {
            if let Some(exit_code) = handle_request(request, app, terminal, inbox)? {
                return Ok(exit_code);
            }
            app.sync();
        }

        draw_frame(app, terminal)?;

        let is_frame_stale = app.sync();
        if !is_frame_stale {
            wait_for_events(app, inbox);
        }
        wait_for_reads(app, inbox, FRAME_WAIT, terminal)?;
    }
}

fn draw_frame(app: &mut App, terminal: &mut Terminal) -> io::Result<()> {
    terminal.set_mouse(app.mouse)?;
    terminal.screen.draw(|frame| {
        let Finishing { cursor, graphics } = app.draw(frame.buffer_mut());
        for draw in graphics {
            draw(frame.buffer_mut());
        }
        if let Some(cursor) = cursor {
            frame.set_cursor_position(cursor);
        }
    })?;
    app.is_visible = true;
    Ok(())
}

/// Blocks until there is an event, and then handles all that have come.
fn wait_for_events(app: &mut App, inbox: &Receiver<Event>) {
    if let Ok(first) = inbox.recv() {
        handle_event(app, first);
    }
    for event in inbox.try_iter() {
        handle_event(app, event);
    }
}

/// Handles events until the app has what the next frame needs, but for no longer than `limit`.
fn wait_for_reads(
    app: &mut App,
    inbox: &Receiver<Event>,
    limit: Duration,
    terminal: &mut Terminal,
) -> io::Result<()> {
    let deadline = Instant::now() + limit;
    terminal.screen.autoresize()?;
    // The next frame draws over all of it.
    let off_screen = terminal.screen.current_buffer_mut();
    loop {
        app.sync();
        // Reads depend on the size of their panes, which only drawing works out.
        app.draw(off_screen);
        app.sync();
        if !app.is_loading() || !app.requests.is_empty() {
            return Ok(());
        }

        let Some(time_left) = deadline.checked_duration_since(Instant::now()) else {
            return Ok(());
        };
        let Ok(event) = inbox.recv_timeout(time_left) else {
            return Ok(());
        };
        handle_event(app, event);
    }
}

fn handle_event(app: &mut App, event: Event) {
    match event {
        Event::Input(input) => app.enqueue(input),
        Event::Signal(Signal::Suspend) => app.requests.push_back(Request::Suspend),
        Event::Signal(Signal::Interrupt) => app.requests.push_front(Request::Exit(INTERRUPTED)),
        Event::Signal(Signal::Terminate { exit_code }) => {
            app.requests.push_front(Request::Exit(exit_code));
        }
        // It only wakes the loop. The next sync takes the answer.
        Event::Answered => {}
        Event::Finished(effect) => app.finish(effect),
        Event::Happened(effect) => effect(app),
        Event::DiskChanged => app.epoch += 1,
    }
}

/// Returns an exit code when it is time to leave.
fn handle_request(
    request: Request,
    app: &mut App,
    terminal: &mut Terminal,
    inbox: &Receiver<Event>,
) -> io::Result<Option<u8>> {
    match request {
        Request::Exit(exit_code) => return Ok(Some(exit_code)),
        Request::Copy(text) => terminal.copy(&text)?,
        Request::Suspend => terminal.lend(platform::suspend)?,
        Request::Lend(work) => {
            let effect = terminal.lend(work)?;
            app.refresh();
            effect(app);
        }
        Request::Demo => return run_demo(app, terminal, inbox),
    }
    Ok(None)
}

/// Runs a second app on the demo. Returns an exit code if a signal ended it, which ends `app` too.
fn run_demo(
    app: &mut App,
    terminal: &mut Terminal,
    inbox: &Receiver<Event>,
) -> io::Result<Option<u8>> {
    let demo = match Demo::build() {
        Ok(demo) => demo,
        Err(error) => {
            app.fail(&error);
            return Ok(None);
        }
    };
    let mut demo_app = App::new(demo.workspace.clone(), app.events.clone());
    demo_app.say("This is the demo, in a temporary folder. Quit it to go back.");
    let exit_code = event_loop(&mut demo_app, terminal, inbox)?;

    // The demo's event loop consumed any `DiskChanged` events, so assume that there were some.
    app.epoch += 1;
    if exit_code == 0 {
        return Ok(None);
    }
    Ok(Some(exit_code))
}
