//! Routing keys and the mouse: to the top dialog, else the editor, else the screen.

use crossterm::event::{Event as Input, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::actions;
use super::app::{App, Request};
use super::commands::{Command, Group};
use super::dialogs::Reply;

const WHEEL_ROWS: usize = 3;

impl App {
    pub fn enqueue(&mut self, input: Input) {
        match &input {
            Input::Key(key) if key.kind == KeyEventKind::Release => {}
            Input::Key(_) | Input::Paste(_) => self.typed_ahead.push_back(input),
            Input::Mouse(mouse) if !matches!(mouse.kind, MouseEventKind::Up(_)) => {
                self.typed_ahead.push_back(input)
            }
            _ => {}
        }
    }

    /// The key groups in effect, the most particular first.
    pub fn groups(&self) -> Vec<Group> {
        match self.editor {
            Some(_) => vec![Group::Editor],
            None => [
                self.screens.current().groups(),
                vec![Group::Moving, Group::Global],
            ]
            .concat(),
        }
    }

    fn command_for(&self, input: &Input) -> Option<Command> {
        self.keys
            .command(input.as_key_event().as_ref()?, &self.groups())
    }

    /// The next input, unless what it would act on is still on its way.
    pub(super) fn next_input(&mut self) -> Option<Input> {
        let input = self.typed_ahead.front()?;
        let ready = match (self.dialogs.last(), self.command_for(input)) {
            (Some(dialog), _) => dialog.can_take(input),
            (None, Some(Command::Quit | Command::Suspend | Command::Help)) => true,
            (None, Some(command))
                if self.shared.store.is_some() && self.screens.current().can_run_early(command) =>
            {
                true
            }
            _ => self.editor.is_some() || self.is_ready(),
        };
        (ready && self.queue.unfinished == 0 && self.requests.is_empty())
            .then(|| self.typed_ahead.pop_front())?
    }

    pub(super) fn handle(&mut self, input: Input) {
        self.message = None;
        if let Some(dialog) = self.dialogs.last_mut() {
            let moving = match &input {
                Input::Key(key) => self.keys.command(key, &[Group::Moving]),
                Input::Mouse(mouse) => wheel(mouse),
                _ => None,
            };
            let reply = dialog.input(&input, moving);
            return self.act_on(reply);
        }
        match (&input, self.command_for(&input), &mut self.editor) {
            (Input::Mouse(mouse), ..) => self.point(mouse),
            (_, Some(command), _) => self.run(command),
            (_, None, Some(editor)) => {
                editor.input(&input);
                self.requests
                    .extend(editor.take_copied().map(Request::Copy));
            }
            _ => {}
        }
    }

    fn act_on(&mut self, reply: Reply) {
        if matches!(reply, Reply::Close | Reply::CloseAnd(_)) {
            self.dialogs.pop();
        }
        if let Reply::Do(effect) | Reply::CloseAnd(effect) = reply {
            effect(self);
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

    fn point(&mut self, mouse: &MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let is_click = mouse.kind == MouseEventKind::Down(MouseButton::Left);
        let button = self
            .buttons
            .iter()
            .find(|(area, _)| is_click && area.contains(at))
            .map(|(_, command)| *command);
        match (button, wheel(mouse), &mut self.editor) {
            (Some(command), ..) => self.run(command),
            (None, Some(command), Some(editor)) => {
                editor.scroll(command == Command::Down, WHEEL_ROWS)
            }
            (None, None, Some(editor)) if is_click => editor.click(at),
            (None, Some(command), None) => {
                self.screens
                    .current_mut()
                    .wheel(at, command, WHEEL_ROWS, &self.shared)
            }
            (None, None, None)
                if is_click && self.screens.current_mut().click(at, &self.shared) =>
            {
                self.run(Command::Open)
            }
            _ => {}
        }
    }
}

fn wheel(mouse: &MouseEvent) -> Option<Command> {
    match mouse.kind {
        MouseEventKind::ScrollDown => Some(Command::Down),
        MouseEventKind::ScrollUp => Some(Command::Up),
        _ => None,
    }
}
