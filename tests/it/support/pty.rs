//! A program in a pty, and the screen that a terminal would show of it. Every wait is on a condition.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::{Sandbox, run};

const TIMEOUT: Duration = Duration::from_secs(20);
const HIDE_CURSOR: &[u8] = b"\x1b[?25l";
const KEYS: [(&str, &str); 15] = [
    ("<enter>", "\r"),
    // As the kitty protocol spells it, because a bare escape byte joins whatever follows it.
    ("<esc>", "\x1b[27u"),
    ("<tab>", "\t"),
    ("<bs>", "\x7f"),
    ("<up>", "\x1b[A"),
    ("<down>", "\x1b[B"),
    ("<right>", "\x1b[C"),
    ("<left>", "\x1b[D"),
    ("<end>", "\x1b[F"),
    ("<shift-end>", "\x1b[1;2F"),
    ("<ctrl-end>", "\x1b[1;5F"),
    ("<paste>", "\x1b[200~"),
    ("</paste>", "\x1b[201~"),
    ("<pagedown>", "\x1b[6~"),
    ("<f1>", "\x1bOP"),
];
const LEFT_BUTTON: u8 = 0;
const WHEEL_UP: u8 = 64;

/// All that the program has written so far.
struct Output {
    terminal: vt100::Parser,
    raw: Vec<u8>,
    closed: bool,
}

impl Output {
    fn text(&self) -> String {
        text_of(self.terminal.screen())
    }

    /// A frame ends by hiding the cursor, or by showing and placing it.
    fn frame_is_whole(&self) -> bool {
        if self.terminal.screen().hide_cursor() {
            return self.raw.ends_with(HIDE_CURSOR);
        }
        self.raw.ends_with(b"H")
    }
}

/// Between the test and the thread that reads the pty.
struct Shared {
    output: Mutex<Output>,
    changed: Condvar,
}

impl Shared {
    fn read_until_closed(&self, mut reader: impl Read) {
        let mut chunk = [0; 1 << 16];
        loop {
            // Reading fails once the program has ended.
            let length = reader.read(&mut chunk).unwrap_or(0);
            let mut output = self.output.lock().unwrap();
            output.terminal.process(&chunk[..length]);
            output.raw.extend(&chunk[..length]);
            output.closed = length == 0;
            self.changed.notify_all();
            if output.closed {
                return;
            }
        }
    }
}

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    shared: Arc<Shared>,
    modes_at_start: String,
}

impl Pty {
    pub fn spawn(sandbox: &Sandbox, program: &str, line: &str, columns: u16, rows: u16) -> Self {
        let pair = native_pty_system().openpty(size(columns, rows)).unwrap();
        let modes_at_start = modes_of(&*pair.master);
        let command = pty_command(sandbox, program, line);
        let child = pair.slave.spawn_command(command).unwrap();
        let shared = Arc::new(Shared {
            output: Mutex::new(Output {
                terminal: blank_terminal(columns, rows),
                raw: vec![],
                closed: false,
            }),
            changed: Condvar::new(),
        });
        let reader = pair.master.try_clone_reader().unwrap();
        let for_thread = Arc::clone(&shared);
        std::thread::spawn(move || for_thread.read_until_closed(reader));
        Self {
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            shared,
            modes_at_start,
        }
    }

    fn output(&self) -> MutexGuard<'_, Output> {
        self.shared.output.lock().unwrap()
    }

    /// Types text. `<enter>` and the like are keys, and `^s` is Ctrl-S.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        let mut typed = keys.to_owned();
        for (name, bytes) in KEYS {
            typed = typed.replace(name, bytes);
        }
        for (letter, control) in ('a'..='z').zip('\x01'..) {
            typed = typed.replace(&format!("^{letter}"), &control.to_string());
        }
        self.keyboard.write_all(typed.as_bytes()).unwrap();
        self
    }

    /// Types a key and waits for the frame that follows it.
    #[track_caller]
    pub fn press(&mut self, key: &str) -> &mut Self {
        let before = self.output().raw.len();
        self.keys(key)
            .wait("a frame", |output| output.raw.len() > before)
    }

    /// Clicks on the first place where some text shows.
    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(LEFT_BUTTON, text)
    }

    #[track_caller]
    pub fn scroll_up_over(&mut self, text: &str) -> &mut Self {
        self.mouse(WHEEL_UP, text)
    }

    #[track_caller]
    fn mouse(&mut self, button: u8, text: &str) -> &mut Self {
        let screen = self.see(text).text();
        for (row, line) in (1..).zip(screen.lines()) {
            if let Some((before, _)) = line.split_once(text) {
                let column = before.chars().count() + 1;
                return self.keys(&format!("\x1b[<{button};{column};{row}M"));
            }
        }
        panic!("{text:?} has gone from:\n{screen}");
    }

    #[track_caller]
    fn wait(&mut self, what: &str, condition: impl Fn(&Output) -> bool) -> &mut Self {
        let is_pending = |output: &mut Output| !condition(output) && !output.closed;
        let changed = &self.shared.changed;
        let (output, _) = changed
            .wait_timeout_while(self.output(), TIMEOUT, is_pending)
            .unwrap();
        let is_met = condition(&output);
        let screen = output.text();
        drop(output);
        assert!(is_met, "never saw {what}:\n{screen}{}", self.panic_report());
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, condition: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.wait(what, |output| condition(output.terminal.screen()))
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.wait(&format!("{text:?}"), |output| output.text().contains(text))
    }

    #[track_caller]
    pub fn see_no(&mut self, text: &str) -> &mut Self {
        self.wait(&format!("{text:?} go"), |output| {
            !output.text().contains(text)
        })
    }

    /// Waits for bytes anywhere in the output, such as those that a terminal would obey and not show.
    #[track_caller]
    pub fn see_raw(&mut self, bytes: &str) -> &mut Self {
        self.wait(&format!("{bytes:?}"), |output| {
            String::from_utf8_lossy(&output.raw).contains(bytes)
        })
    }

    pub fn raw(&self) -> String {
        String::from_utf8_lossy(&self.output().raw).into_owned()
    }

    /// Empty if there is none. A small screen may have lost it.
    pub fn panic_report(&self) -> String {
        match self.raw().split_once("panicked") {
            Some((_, report)) => report.to_owned(),
            None => String::new(),
        }
    }

    pub fn text(&self) -> String {
        self.output().text()
    }

    /// The screen once it has all these texts and its last frame is whole.
    #[track_caller]
    pub fn whole_frame(&mut self, texts: &[&str]) -> String {
        self.wait(&format!("{texts:?}"), |output| {
            let screen = output.text();
            output.frame_is_whole() && texts.iter().all(|text| screen.contains(text))
        });
        self.text()
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        // vt100 cannot shrink across a wide character, so the screen starts afresh, as the program will draw it.
        self.output().terminal = blank_terminal(columns, rows);
        self.master.resize(size(columns, rows)).unwrap();
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -s {name} {}", self.child.process_id().unwrap());
        run(Command::new("sh").args(["-c", &kill]), b"").ok();
        self
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        self.wait("the program end", |output| output.closed);
        self.child.wait().unwrap().exit_code()
    }

    #[track_caller]
    pub fn exits_with(&mut self, code: u32) {
        assert_eq!(self.exit_code(), code, "{}", self.text());
    }

    /// Whether the terminal is as a shell would expect it.
    pub fn is_restored(&self) -> bool {
        let output = self.output();
        let screen = output.terminal.screen();
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            && modes_of(&*self.master) == self.modes_at_start
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// `line` is split as a shell would split it.
pub fn pty_command(sandbox: &Sandbox, program: &str, line: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(shell_words::split(line).unwrap());
    command.cwd(sandbox.path(""));
    command.env_clear();
    for (name, value) in &sandbox.env {
        command.env(name, value);
    }
    command
}

/// Every cell, row by row.
pub fn cells(screen: &vt100::Screen) -> impl Iterator<Item = &vt100::Cell> {
    let (rows, columns) = screen.size();
    let mut cells = vec![];
    for row in 0..rows.get() {
        for column in 0..columns.get() {
            cells.extend(screen.cell(row, column));
        }
    }
    cells.into_iter()
}

fn text_of(screen: &vt100::Screen) -> String {
    let (_, columns) = screen.size();
    screen
        .rows(0, columns.get())
        .map(|row| format!("{}\n", row.trim_end()))
        .collect()
}

/// The terminal's modes, in a form that can be compared.
fn modes_of(master: &dyn MasterPty) -> String {
    format!("{:?}", master.get_termios())
}

fn size(columns: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols: columns,
        pixel_width: columns * 8,
        pixel_height: rows * 16,
    }
}

fn blank_terminal(columns: u16, rows: u16) -> vt100::Parser {
    let rows = rows.max(2).try_into().unwrap();
    let columns = columns.max(2).try_into().unwrap();
    vt100::Parser::new(rows, columns, 0)
}
