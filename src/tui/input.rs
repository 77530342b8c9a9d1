//! Routing keys and the mouse: to the top dialog, else the editor, else the screen.

use crossterm::event::{Event as Input, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::actions;
use super::app::{App, Request};
use super::commands::{Command, Group};
use super::dialogs::Reply;

/// How far one step of the wheel scrolls text.
const WHEEL_ROWS: usize = 3;

impl App {
    /// Queues key presses, mouse events and pastes for [`App::sync`]. Other input is ignored.
    pub fn enqueue(&mut self, input: Input) {
        let is_wanted = match &input {
            Input::Key(key) => key.kind != KeyEventKind::Release,
            Input::Mouse(mouse) => match mouse.kind {
                MouseEventKind::Up(_) | MouseEventKind::Moved => false,
                MouseEventKind::Drag(_) => self.editor.is_some() && self.dialogs.is_empty(),
                _ => true,
            },
            Input::Paste(_) => true,
            _ => false,
        };
        if is_wanted {
            self.typed_ahead.push_back(input);
        }
    }

    /// The groups of commands whose keys are in effect, the most specific first.
    pub fn groups(&self) -> Vec<Group> {
        if self.editor.is_some() {
            return vec![Group::Editor];
        }
        let mut groups = self.screens.current().groups();
        groups.extend([Group::Moving, Group::Global]);
        groups
    }

    fn command_for(&self, input: &Input) -> Option<Command> {
        let key = input.as_key_event()?;
        self.keys.command(&key, &self.groups())
    }

    /// Takes the next queued input, unless it must wait for a read or a job to finish.
    pub(super) fn next_input(&mut self) -> Option<Input> {
        let input = self.typed_ahead.front()?;
        let is_busy = self.queue.unfinished > 0 || !self.requests.is_empty();
        if is_busy || !self.can_take(input) {
            return None;
        }
        self.typed_ahead.pop_front()
    }

    fn can_take(&self, input: &Input) -> bool {
        if let Some(dialog) = self.dialogs.last() {
            return dialog.can_take(input);
        }
        if let Some(command) = self.command_for(input)
            && self.can_run_early(command)
        {
            return true;
        }
        match &self.editor {
            Some(editor) => editor.can_take(input),
            None => self.is_ready(),
        }
    }

    /// Whether a command need not wait for the screen's reads.
    fn can_run_early(&self, command: Command) -> bool {
        if matches!(command, Command::Quit | Command::Suspend | Command::Help) {
            return true;
        }
        self.shared.store.is_some() && self.screens.current().can_run_early(command)
    }

    pub(super) fn handle(&mut self, input: Input) {
        self.message = None;
        if let Some(dialog) = self.dialogs.last_mut() {
            let movement = match &input {
                Input::Key(key) => self.keys.command(key, &[Group::Moving]),
                Input::Mouse(mouse) => wheel_command(mouse),
                _ => None,
            };
            let reply = dialog.input(&input, movement);
            self.handle_reply(reply);
        } else if let Input::Mouse(mouse) = &input {
            self.handle_mouse(mouse);
        } else if let Some(command) = self.command_for(&input) {
            self.run(command);
        } else if let Some(editor) = &mut self.editor {
            editor.input(&input);
            if let Some(text) = editor.take_copied() {
                self.requests.push_back(Request::Copy(text));
            }
        }
    }

    fn handle_reply(&mut self, reply: Reply) {
        match reply {
            Reply::Stay => {}
            Reply::Close => {
                self.dialogs.pop();
            }
            Reply::Do(action) => action(self),
            Reply::CloseAnd(action) => {
                self.dialogs.pop();
                action(self);
            }
        }
    }

    /// Runs a command, whether a key, a click or the palette chose it.
    pub fn run(&mut self, command: Command) {
        if let Err(error) = actions::run(self, command) {
            self.fail(&error);
        }
        if !self.screens.is_reading() {
            self.trail.clear();
        }
    }

    fn handle_mouse(&mut self, mouse: &MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        if mouse.kind == MouseEventKind::Down(MouseButton::Left) {
            self.click(at);
        } else if mouse.kind == MouseEventKind::Drag(MouseButton::Left) {
            if let Some(editor) = &mut self.editor {
                editor.text.drag(at);
            }
        } else if let Some(command) = wheel_command(mouse) {
            self.wheel(at, command);
        }
    }

    fn click(&mut self, at: Position) {
        if let Some(button) = self.buttons.iter().find(|button| button.area.contains(at)) {
            self.run(button.command);
            return;
        }
        if let Some(editor) = &mut self.editor {
            editor.click(at);
            return;
        }
        let asks_to_open = self.screens.current_mut().click(at, &self.shared);
        if let Some(command) = self.screens.current().command_at(at) {
            self.run(command);
        } else if asks_to_open {
            self.run(Command::Open);
        }
    }

    fn wheel(&mut self, at: Position, command: Command) {
        if let Some(editor) = &mut self.editor {
            editor.scroll(command, WHEEL_ROWS);
            return;
        }
        let screen = self.screens.current_mut();
        screen.wheel(at, command, WHEEL_ROWS, &self.shared);
    }
}

/// The movement that a turn of the wheel stands for.
fn wheel_command(mouse: &MouseEvent) -> Option<Command> {
    match mouse.kind {
        MouseEventKind::ScrollDown => Some(Command::Down),
        MouseEventKind::ScrollUp => Some(Command::Up),
        _ => None,
    }
}
