//! A program in a pty, and the screen that a terminal would show of it. Every wait is on a condition.

use std::io::{Read, Write};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::Sandbox;

const PATIENCE: Duration = Duration::from_secs(20);
const KEYS: [(&str, &str); 13] = [
    ("<enter>", "\r"),
    // As the kitty protocol spells it, because a bare escape byte joins whatever follows it.
    ("<esc>", "\x1b[27u"),
    ("<tab>", "\t"),
    ("<bs>", "\x7f"),
    ("<up>", "\x1b[A"),
    ("<down>", "\x1b[B"),
    ("<end>", "\x1b[F"),
    ("<shift-end>", "\x1b[1;2F"),
    ("<ctrl-end>", "\x1b[1;5F"),
    ("<paste>", "\x1b[200~"),
    ("</paste>", "\x1b[201~"),
    ("<pagedown>", "\x1b[6~"),
    ("<f1>", "\x1bOP"),
];

struct Shown {
    terminal: vt100::Parser,
    raw: Vec<u8>,
    closed: bool,
}

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    shown: Arc<(Mutex<Shown>, Condvar)>,
    modes_at_start: String,
}

impl Pty {
    pub fn spawn(sandbox: &Sandbox, program: &str, line: &str, columns: u16, rows: u16) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize {
                rows,
                cols: columns,
                ..PtySize::default()
            })
            .unwrap();
        let modes_at_start = format!("{:?}", pair.master.get_termios());
        let mut command = CommandBuilder::new(program);
        command.args(shell_words::split(line).unwrap());
        command.cwd(sandbox.path(""));
        command.env_clear();
        sandbox
            .env
            .iter()
            .for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let shown = Arc::new((
            Mutex::new(Shown {
                terminal: blank(columns, rows),
                raw: vec![],
                closed: false,
            }),
            Condvar::new(),
        ));
        let (mut output, shared) = (pair.master.try_clone_reader().unwrap(), shown.clone());
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 16];
            loop {
                let length = output.read(&mut chunk).unwrap_or_default();
                let mut shown = shared.0.lock().unwrap();
                shown.terminal.process(&chunk[..length]);
                shown.raw.extend(&chunk[..length]);
                shown.closed = length == 0;
                shared.1.notify_all();
                if shown.closed {
                    return;
                }
            }
        });
        Self {
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            shown,
            modes_at_start,
        }
    }

    /// Types text. `<enter>` and the like are keys, and `^s` is Ctrl-S.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        let named = KEYS.iter().fold(keys.to_owned(), |keys, (name, bytes)| {
            keys.replace(name, bytes)
        });
        let typed = ('a'..='z').fold(named, |keys, letter| {
            keys.replace(
                &format!("^{letter}"),
                &char::from(letter as u8 - 96).to_string(),
            )
        });
        self.keyboard.write_all(typed.as_bytes()).unwrap();
        self
    }

    /// Types a key and waits for the frame that follows it.
    #[track_caller]
    pub fn press(&mut self, key: &str) -> &mut Self {
        let before = self.shown.0.lock().unwrap().raw.len();
        self.keys(key)
            .wait("a frame", |shown| shown.raw.len() > before)
    }

    /// Clicks on the first place where some text shows.
    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(0, text)
    }

    #[track_caller]
    pub fn mouse(&mut self, button: u8, text: &str) -> &mut Self {
        let screen = self.see(text).text();
        let (row, column) = screen
            .lines()
            .enumerate()
            .find_map(|(row, line)| Some((row + 1, line[..line.find(text)?].chars().count() + 1)))
            .unwrap();
        self.keys(&format!("\x1b[<{button};{column};{row}M"))
    }

    #[track_caller]
    fn wait(&mut self, what: &str, condition: impl Fn(&Shown) -> bool) -> &mut Self {
        let (shown, _) = self
            .shown
            .1
            .wait_timeout_while(self.shown.0.lock().unwrap(), PATIENCE, |shown| {
                !condition(shown) && !shown.closed
            })
            .unwrap();
        let (met, screen) = (condition(&shown), text_of(shown.terminal.screen()));
        drop(shown);
        assert!(met, "never saw {what}:\n{screen}{}", self.panic_report());
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, condition: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.wait(what, |shown| condition(shown.terminal.screen()))
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text:?}"), |screen| {
            text_of(screen).contains(text)
        })
    }

    #[track_caller]
    pub fn see_no(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text:?} go"), |screen| {
            !text_of(screen).contains(text)
        })
    }

    /// Waits for bytes that a terminal would obey and not show.
    #[track_caller]
    pub fn hear(&mut self, bytes: &str) -> &mut Self {
        self.wait(&format!("{bytes:?}"), |shown| {
            String::from_utf8_lossy(&shown.raw).contains(bytes)
        })
    }

    pub fn raw(&self) -> String {
        String::from_utf8_lossy(&self.shown.0.lock().unwrap().raw).into_owned()
    }

    /// Empty if there is none. A small screen may have lost it.
    pub fn panic_report(&self) -> String {
        self.raw()
            .split_once("panicked")
            .map(|(_, report)| report.to_owned())
            .unwrap_or_default()
    }

    pub fn text(&self) -> String {
        text_of(self.shown.0.lock().unwrap().terminal.screen())
    }

    /// The screen once it has all these texts and its last frame is whole.
    #[track_caller]
    pub fn settled(&mut self, texts: &[&str]) -> String {
        let whole = |shown: &Shown| {
            shown.raw.ends_with(b"\x1b[?25l")
                || (!shown.terminal.screen().hide_cursor() && shown.raw.ends_with(b"H"))
        };
        self.wait(&format!("{texts:?}"), |shown| {
            whole(shown)
                && texts
                    .iter()
                    .all(|text| text_of(shown.terminal.screen()).contains(text))
        })
        .text()
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        // vt100 cannot shrink across a wide character, so the screen starts afresh, as the program will draw it.
        self.shown.0.lock().unwrap().terminal = blank(columns, rows);
        self.master
            .resize(PtySize {
                rows,
                cols: columns,
                ..PtySize::default()
            })
            .unwrap();
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -s {name} {}", self.child.process_id().unwrap());
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        self
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        self.wait("the program end", |shown| shown.closed);
        self.child.wait().unwrap().exit_code()
    }

    /// Whether the terminal is as a shell would expect it.
    pub fn is_restored(&self) -> bool {
        let shown = self.shown.0.lock().unwrap();
        let screen = shown.terminal.screen();
        let plain =
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste();
        plain
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            && format!("{:?}", self.master.get_termios()) == self.modes_at_start
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn text_of(screen: &vt100::Screen) -> String {
    screen
        .rows(0, screen.size().1.get())
        .map(|row| format!("{}\n", row.trim_end()))
        .collect()
}

fn blank(columns: u16, rows: u16) -> vt100::Parser {
    vt100::Parser::new(
        rows.max(2).try_into().unwrap(),
        columns.max(2).try_into().unwrap(),
        0,
    )
}
