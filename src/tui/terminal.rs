//! The terminal guard: whatever happens, the terminal goes back to how it was found.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;

use super::Event;
use crate::base::platform::{self, Signal};

const PANIC_EXIT_CODE: i32 = 101;
const HANG_UP_EXIT_CODE: u8 = 129;
/// Enough for most frames to go out in one write.
const OUTPUT_BUFFER_BYTES: usize = 64 * 1024;

static TAKEOVERS: AtomicU64 = AtomicU64::new(0);

/// How often the terminal has been taken over, at the start and after each time that it was lent.
pub fn takeovers() -> u64 {
    TAKEOVERS.load(Ordering::Relaxed)
}

pub type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// The terminal in raw mode, on its alternate screen. Dropping it restores the terminal.
pub struct Terminal {
    /// Never dropped: its drop prints to stderr, which panics once the terminal has hung up.
    pub screen: ManuallyDrop<Screen>,
    is_mouse_on: bool,
    /// Set while another program has the terminal. Keys and signals then belong to that program.
    is_lent: Arc<AtomicBool>,
    /// Receives a message when the input thread has stopped reading.
    paused: Receiver<()>,
    /// Tells the input thread to read again.
    resume: Sender<()>,
}

impl Terminal {
    /// Takes the terminal over, and starts sending input and signals to `events`.
    pub fn enter(events: Sender<Event>) -> io::Result<Self> {
        restore_on_panic();
        let is_lent = Arc::new(AtomicBool::new(false));
        forward_signals(events.clone(), is_lent.clone())?;

        let (paused_sender, paused) = mpsc::channel();
        let (resume, resume_receiver) = mpsc::channel();
        let screen = take_over().inspect_err(|_| restore())?;
        let terminal = Self {
            screen: ManuallyDrop::new(screen),
            is_mouse_on: false,
            is_lent: is_lent.clone(),
            paused,
            resume,
        };

        // Start crossterm's reader here, or it could miss the wake-up from the first `lend`.
        event::poll(Duration::ZERO)?;
        let input = InputThread {
            events,
            is_lent,
            paused: paused_sender,
            resume: resume_receiver,
        };
        thread::spawn(move || input.run());
        Ok(terminal)
    }

    /// Gives the terminal to `work`, and takes it back afterwards.
    pub fn lend<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        self.is_lent.store(true, Ordering::SeqCst);
        platform::wake_terminal_reader();
        // This fails only if the input thread has ended, and then it reads no keys either.
        let _ = self.paused.recv();
        restore();

        let outcome = work();

        // Otherwise the old screen would show the cursor when it is replaced, after the new one is up.
        let _ = self.screen.show_cursor();
        *self.screen = take_over()?;
        self.is_mouse_on = false;
        self.is_lent.store(false, Ordering::SeqCst);
        let _ = self.resume.send(());
        Ok(outcome)
    }

    /// Turns the reporting of clicks and the wheel on or off.
    pub fn set_mouse(&mut self, wanted: bool) -> io::Result<()> {
        if self.is_mouse_on == wanted {
            return Ok(());
        }
        self.is_mouse_on = wanted;
        platform::report_mouse(wanted)
    }

    /// Copies to the clipboard through OSC 52, which also works over SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn restore_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        // A bug on a worker thread would otherwise leave the screens running on a restored terminal.
        std::process::exit(PANIC_EXIT_CODE);
    }));
}

/// Sends signals to the event loop, except for Ctrl-C and Ctrl-Z while the terminal is lent.
fn forward_signals(events: Sender<Event>, is_lent: Arc<AtomicBool>) -> io::Result<()> {
    platform::on_signal(move |signal| {
        let is_lent = is_lent.load(Ordering::SeqCst);
        match signal {
            // It is meant for the other program.
            Signal::Interrupt if is_lent => {}
            // The event loop is waiting for the other program, so it cannot do this.
            Signal::Suspend if is_lent => platform::suspend(),
            _ => {
                let _ = events.send(Event::Signal(signal));
            }
        }
    })
}

fn take_over() -> io::Result<Screen> {
    TAKEOVERS.fetch_add(1, Ordering::Relaxed);
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        Clear(ClearType::All),
        EnableBracketedPaste
    )?;
    let output = BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, io::stdout());
    ratatui::Terminal::new(CrosstermBackend::new(output))
}

/// Undoes `take_over`. Errors are passed over, since after a hang-up any step may fail.
fn restore() {
    let mut stdout = io::stdout();
    let _ = platform::report_mouse(false);
    let _ = execute!(
        stdout,
        DisableBracketedPaste,
        style::ResetColor,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = stdout.flush();
    let _ = terminal::disable_raw_mode();
}

/// Reads keys and clicks, and pauses while the terminal is lent.
struct InputThread {
    events: Sender<Event>,
    is_lent: Arc<AtomicBool>,
    paused: Sender<()>,
    resume: Receiver<()>,
}

impl InputThread {
    fn run(self) {
        while let Ok(input) = platform::read_terminal() {
            if let Some(input) = input
                && self.events.send(Event::Input(input)).is_err()
            {
                return;
            }
            if self.is_lent.load(Ordering::SeqCst) && !self.pause() {
                return;
            }
        }

        // Reading fails when the terminal has hung up.
        let hang_up = Signal::Terminate {
            exit_code: HANG_UP_EXIT_CODE,
        };
        let _ = self.events.send(Event::Signal(hang_up));
    }

    /// Waits until the terminal is no longer lent. Returns `false` if the `Terminal` is gone.
    fn pause(&self) -> bool {
        self.paused.send(()).is_ok() && self.resume.recv().is_ok()
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// Runs itself again in a pty, where it takes the terminal over and has a worker panic.
    #[test]
    fn a_panic_on_any_thread_restores_the_terminal_before_it_reports() {
        if std::env::var_os("PANIC_IN_TERMINAL").is_some() {
            let (events, _inbox) = mpsc::channel();
            let _terminal = Terminal::enter(events).unwrap();
            let _ = thread::spawn(|| panic!("a bug")).join();
        }

        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let before = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_on_any_thread", "--nocapture"]);
        command.env("PANIC_IN_TERMINAL", "1");
        let status = pty.slave.spawn_command(command).unwrap().wait().unwrap();
        assert_eq!(status.exit_code(), 101);
        assert_eq!(pty.master.get_termios(), before);

        drop(pty.slave);
        let mut reader = pty.master.try_clone_reader().unwrap();
        let mut output = vec![];
        // A closed pty may end in an error rather than an end of file.
        let _ = reader.read_to_end(&mut output);
        let output = String::from_utf8_lossy(&output);
        let leave_alternate_screen = "\x1b[?1049l";
        let (_, after_restoring) = output.split_once(leave_alternate_screen).unwrap();
        assert!(after_restoring.contains("a bug"), "{output}");
    }
}
