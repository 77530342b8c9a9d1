//! The screens. This file is the event loop: block when idle, drain the events, draw once.

mod actions;
mod app;
mod autosave;
mod chrome;
mod commands;
mod dialogs;
mod editor;
mod input;
mod keymap;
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

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use self::app::{App, Request};
#[cfg(any(test, fuzzing))]
pub use self::preview::lay_out;
use self::terminal::Terminal;
use self::theme::Theme;
use crate::base::error::{Result, cause, refusal, refuse};
use crate::base::platform::{self, Signal};
use crate::store::Workspace;
use crate::workflow::demo::Demo;

/// How long a frame is held back for the reads that would fill it, so that panes do not flash empty.
const FIRST_FRAME_PATIENCE: Duration = Duration::from_millis(150);
const FRAME_PATIENCE: Duration = Duration::from_millis(6);
const INTERRUPTED: u8 = 130;

/// Something to do to the app, on the UI thread.
type Effect = Box<dyn FnOnce(&mut App) + Send>;

enum Event {
    Input(crossterm::event::Event),
    Signal(Signal),
    /// Some reader has an answer.
    Answered,
    /// A queued job is done.
    Finished(Effect),
    /// Work outside the queue is done.
    Happened(Effect),
    DiskChanged,
}

/// What a component needs to start its own reads.
struct Reads<'a> {
    events: &'a Sender<Event>,
    workspace: &'a Arc<Workspace>,
    theme: &'a Arc<Theme>,
    /// Grows whenever the disk may have changed. A read that has it in its question is then asked again.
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

/// Gives the exit code.
pub fn run(workspace: Workspace) -> Result<u8> {
    let (events, inbox) = mpsc::channel();
    let mut app = App::new(workspace, events.clone());
    actions::recover::offer(&mut app);
    let ran =
        Terminal::enter(events).and_then(|mut terminal| serve(&mut app, &mut terminal, &inbox));
    ran.map_err(|error| refusal!("the terminal failed: {}", cause(&error)))
}

fn serve(app: &mut App, terminal: &mut Terminal, inbox: &Receiver<Event>) -> io::Result<u8> {
    settle(app, inbox, FIRST_FRAME_PATIENCE, terminal.screen.size()?);
    loop {
        while let Some(request) = app.requests.pop_front() {
            if let Some(exit_code) = fulfil(request, app, terminal, inbox)? {
                return Ok(exit_code);
            }
            app.sync();
        }
        terminal.set_mouse(app.mouse)?;
        terminal.screen.draw(|frame| {
            app.draw(frame.buffer_mut())
                .into_iter()
                .for_each(|cursor| frame.set_cursor_position(cursor))
        })?;
        app.is_visible = true;
        if !app.sync() {
            inbox
                .recv()
                .into_iter()
                .chain(inbox.try_iter())
                .for_each(|event| receive(app, event));
        }
        settle(app, inbox, FRAME_PATIENCE, terminal.screen.size()?);
    }
}

/// Handles events until the app has what it is waiting for, or patience runs out.
fn settle(app: &mut App, inbox: &Receiver<Event>, patience: Duration, size: Size) {
    let deadline = Instant::now() + patience;
    let mut unseen = Buffer::empty(Rect::new(0, 0, size.width, size.height));
    loop {
        app.sync();
        // Reads depend on the size of their panes, which only drawing works out.
        app.draw(&mut unseen);
        app.sync();
        let left = deadline
            .checked_duration_since(Instant::now())
            .filter(|_| app.is_loading() && app.requests.is_empty());
        match left.map(|left| inbox.recv_timeout(left)) {
            Some(Ok(event)) => receive(app, event),
            _ => return,
        }
    }
}

fn receive(app: &mut App, event: Event) {
    match event {
        Event::Input(input) => app.enqueue(input),
        Event::Signal(Signal::Suspend) => app.requests.push_back(Request::Suspend),
        Event::Signal(Signal::Interrupt) => app.requests.push_front(Request::Exit(INTERRUPTED)),
        Event::Signal(Signal::Terminate { exit_code }) => {
            app.requests.push_front(Request::Exit(exit_code))
        }
        Event::Answered => {}
        Event::Finished(effect) => app.finish(effect),
        Event::Happened(effect) => effect(app),
        Event::DiskChanged => app.epoch += 1,
    }
}

/// Gives an exit code when it is time to leave.
fn fulfil(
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
        Request::Demo => match Demo::build() {
            Ok(demo) => {
                let mut inner = App::new(demo.workspace.clone(), app.events.clone());
                inner.say("This is the demo, in a temporary folder. Quit it to go back.");
                let exit_code = serve(&mut inner, terminal, inbox)?;
                app.epoch += 1;
                return Ok((exit_code != 0).then_some(exit_code));
            }
            Err(error) => app.fail(&error),
        },
    }
    Ok(None)
}
