//! Every Unix-only call, so that a port has one file to replace.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

use rustix::fs::{CWD, RenameFlags, renameat_with};
use rustix::io::Errno;
use rustix::process::{self, Pid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// Creates a folder, and any missing parents, that only its owner can enter.
pub fn create_private_dir(path: &Path) -> io::Result<()> {
    fs::DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(path)
}

pub fn has_other_names(file: &Metadata) -> bool {
    file.nlink() > 1
}

pub fn is_executable(file: &Metadata) -> bool {
    file.is_file() && file.mode() & 0o111 != 0
}

/// Gives a replacement file the owner and mode of the one that it replaces.
pub fn inherit(new: &File, old: &Metadata) -> io::Result<()> {
    // Only root may give a file away; for anyone else the owner is already right or cannot be.
    let _ = std::os::unix::fs::fchown(new, Some(old.uid()), Some(old.gid()));
    new.set_permissions(old.permissions())
}

/// Gives a new file the mode of the one at `like`, if there is one, but executable or not as told.
pub fn set_mode_like(path: &Path, like: &Path, executable: bool) -> io::Result<()> {
    let mode = like.metadata().or_else(|_| path.metadata())?.mode() & 0o666;
    fs::set_permissions(
        path,
        fs::Permissions::from_mode(if executable {
            mode | (mode & 0o444) >> 2
        } else {
            mode
        }),
    )
}

/// Swaps two paths in one step. Fails as unsupported where the file system cannot.
pub fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    rename_with(one, other, RenameFlags::EXCHANGE)
}

/// Renames, and where the file system can tell, fails rather than replace something.
pub fn rename_to_new(from: &Path, to: &Path) -> io::Result<()> {
    match rename_with(from, to, RenameFlags::NOREPLACE) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => fs::rename(from, to),
        done => done,
    }
}

fn rename_with(from: &Path, to: &Path, flags: RenameFlags) -> io::Result<()> {
    renameat_with(CWD, from, CWD, to, flags).map_err(|error| match error {
        Errno::INVAL | Errno::NOSYS | Errno::NOTSUP | Errno::PERM => {
            io::ErrorKind::Unsupported.into()
        }
        _ => error.into(),
    })
}

/// Runs a piece of shell. Arguments added to the command are passed on to it, and never parsed.
pub fn shell(piece: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("{piece} \"$@\""), "sh"]);
    command
}

pub fn is_root() -> bool {
    process::geteuid().is_root()
}

/// Lets [`kill_group`] reach whatever the program starts.
pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

pub fn kill_group(leader: &Child) {
    let _ = process::kill_process_group(Pid::from_child(leader), process::Signal::KILL);
}

/// A child's exit code as a shell would report it.
pub fn exit_code(status: ExitStatus) -> u8 {
    status
        .code()
        .or(status.signal().map(|signal| 128 + signal))
        .unwrap_or(1) as u8
}

pub fn was_interrupted(status: ExitStatus) -> bool {
    status.signal() == Some(SIGINT)
}

#[derive(Clone, Copy, Debug)]
pub enum Signal {
    /// Ctrl-C or Ctrl-\, which reach us only while another program has the terminal, or from `kill`.
    Interrupt,
    Suspend,
    Terminate {
        exit_code: u8,
    },
}

/// Calls `handle` on a thread of its own for each signal that would end or stop the process.
pub fn on_signal(handle: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            handle(match signal {
                SIGINT | SIGQUIT => Signal::Interrupt,
                SIGTSTP => Signal::Suspend,
                _ => Signal::Terminate {
                    exit_code: 128 + signal as u8,
                },
            });
        }
    });
    Ok(())
}

/// Stops the process, and returns when the shell resumes it.
pub fn suspend() {
    let _ = low_level::emulate_default_handler(SIGTSTP);
}

/// Makes a blocked read of terminal events return, with a resize.
pub fn wake_terminal_reader() {
    let _ = low_level::raise(SIGWINCH);
}
