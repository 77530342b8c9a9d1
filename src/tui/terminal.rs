//! The terminal guard: whatever happens, the terminal goes back to how it was found.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;

use super::Event;
use crate::base::platform::{self, Signal};

/// Clicks and the wheel only. Reporting every movement too would wake an idle program.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";
const PANIC_EXIT_CODE: i32 = 101;
const HANG_UP_EXIT_CODE: u8 = 129;

pub type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub struct Terminal {
    /// Never dropped, since that prints to stderr, and so panics, once the terminal has hung up.
    pub screen: ManuallyDrop<Screen>,
    mouse: bool,
    /// Set while another program has the terminal, so that we neither read its keys nor answer its signals.
    lent: Arc<AtomicBool>,
    paused: Receiver<()>,
    resume: Sender<()>,
}

impl Terminal {
    pub fn enter(events: Sender<Event>) -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // A bug on a worker thread would otherwise leave the screens running on a restored terminal.
            std::process::exit(PANIC_EXIT_CODE);
        }));
        let lent = Arc::new(AtomicBool::new(false));
        let (is_lent, signals) = (lent.clone(), events.clone());
        platform::on_signal(
            move |signal| match (signal, is_lent.load(Ordering::SeqCst)) {
                (Signal::Interrupt, true) => {}
                (Signal::Suspend, true) => platform::suspend(),
                _ => drop(signals.send(Event::Signal(signal))),
            },
        )?;
        let ((pause, paused), (resume, resumed)) = (mpsc::channel(), mpsc::channel());
        let terminal = Self {
            screen: ManuallyDrop::new(take_over().inspect_err(|_| restore())?),
            mouse: false,
            lent: lent.clone(),
            paused,
            resume,
        };
        // Starts crossterm's reader now, so that it hears the wake-up call of the first `lend`.
        event::poll(Duration::ZERO)?;
        std::thread::spawn(move || read_input(&events, &lent, &pause, &resumed));
        Ok(terminal)
    }

    /// Gives the terminal to `work`, and takes it back afterwards.
    pub fn lend<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        self.lent.store(true, Ordering::SeqCst);
        platform::wake_terminal_reader();
        let _ = self.paused.recv();
        restore();
        let outcome = work();
        // The old screen shows the cursor as it goes, so it goes first.
        let _ = self.screen.show_cursor();
        (*self.screen, self.mouse) = (take_over()?, false);
        self.lent.store(false, Ordering::SeqCst);
        let _ = self.resume.send(());
        Ok(outcome)
    }

    pub fn set_mouse(&mut self, wanted: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.mouse, wanted) != wanted {
            execute!(
                io::stdout(),
                style::Print(if wanted { MOUSE_ON } else { MOUSE_OFF })
            )?;
        }
        Ok(())
    }

    /// Through OSC 52, which also works over SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn take_over() -> io::Result<Screen> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        Clear(ClearType::All),
        EnableBracketedPaste
    )?;
    ratatui::Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
        1 << 16,
        io::stdout(),
    )))
}

/// Each part is tried, since after a hang-up any of them may fail.
fn restore() {
    let mut stdout = io::stdout();
    let _ = execute!(
        stdout,
        style::Print(MOUSE_OFF),
        DisableBracketedPaste,
        style::ResetColor,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = stdout.flush();
    let _ = terminal::disable_raw_mode();
}

fn read_input(
    events: &Sender<Event>,
    lent: &AtomicBool,
    pause: &Sender<()>,
    resumed: &Receiver<()>,
) {
    while let Ok(input) = event::read() {
        let heard = events.send(Event::Input(input)).is_ok();
        if !heard
            || (lent.load(Ordering::SeqCst) && (pause.send(()).is_err() || resumed.recv().is_err()))
        {
            return;
        }
    }
    let _ = events.send(Event::Signal(Signal::Terminate {
        exit_code: HANG_UP_EXIT_CODE,
    }));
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
            let _ = std::thread::spawn(|| panic!("a bug")).join();
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let before = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_on_any_thread", "--nocapture"]);
        command.env("PANIC_IN_TERMINAL", "1");
        let status = pty.slave.spawn_command(command).unwrap().wait().unwrap();
        assert_eq!(
            (status.exit_code(), pty.master.get_termios()),
            (101, before)
        );
        drop(pty.slave);
        let mut output = vec![];
        let _ = pty
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut output);
        let output = String::from_utf8_lossy(&output);
        assert!(
            output
                .split_once("\x1b[?1049l")
                .unwrap()
                .1
                .contains("a bug"),
            "{output}"
        );
    }
}
