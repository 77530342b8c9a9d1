//! Every Unix-only call, so that a port has one file to replace.

use std::fs::{self, File, Metadata, Permissions};
use std::os::unix::fs::{self as unix_fs, DirBuilderExt, MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::{io, thread};

use rustix::fs::{CWD, RenameFlags, renameat_with};
use rustix::io::Errno;
use rustix::process::{self, Pid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

const OWNER_ONLY: u32 = 0o700;
const READ_BITS: u32 = 0o444;
const WRITE_BITS: u32 = 0o222;
const EXECUTE_BITS: u32 = 0o111;
/// A shell reports a process that a signal ended with this plus the signal's number.
const SIGNAL_EXIT_BASE: i32 = 128;

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    unix_fs::symlink(target, link)
}

/// Creates a folder, and any missing parents, that only its owner can enter.
pub fn create_private_dir(path: &Path) -> io::Result<()> {
    fs::DirBuilder::new()
        .recursive(true)
        .mode(OWNER_ONLY)
        .create(path)
}

/// Whether the file has more than one hard link.
pub fn has_hard_links(file: &Metadata) -> bool {
    file.nlink() > 1
}

pub fn is_executable(file: &Metadata) -> bool {
    file.is_file() && file.mode() & EXECUTE_BITS != 0
}

/// Copies the owner and mode of a file to its replacement.
pub fn copy_owner_and_mode(new: &File, old: &Metadata) -> io::Result<()> {
    // Only root may change a file's owner, so a failure is expected and ignored.
    let _ = unix_fs::fchown(new, Some(old.uid()), Some(old.gid()));
    new.set_permissions(old.permissions())
}

/// Copies the read and write permissions of `like`, if it exists, to `path`. The execute
/// permissions follow `executable`.
pub fn set_mode_like(path: &Path, like: &Path, executable: bool) -> io::Result<()> {
    let model = like.metadata().or_else(|_| path.metadata())?;
    let mut mode = model.mode() & (READ_BITS | WRITE_BITS);
    if executable {
        // Whoever may read it may run it: each execute bit is two places below its read bit.
        mode |= (mode & READ_BITS) >> 2;
    }
    fs::set_permissions(path, Permissions::from_mode(mode))
}

/// Swaps two paths in one step. Fails as unsupported where the file system cannot.
pub fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    rename_with(one, other, RenameFlags::EXCHANGE)
}

/// Renames, but fails if `to` exists. A file system that cannot check that does a plain rename.
pub fn rename_to_new(from: &Path, to: &Path) -> io::Result<()> {
    match rename_with(from, to, RenameFlags::NOREPLACE) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => fs::rename(from, to),
        result => result,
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

/// Runs a line of shell. Arguments added to the command are passed on to it, and never parsed.
pub fn shell(line: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("{line} \"$@\""), "sh"]);
    command
}

pub fn is_root() -> bool {
    process::geteuid().is_root()
}

/// Gives the program its own process group, so that [`kill_group`] also kills its children.
pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

/// Kills a child and all that it started.
pub fn kill_group(leader: &Child) {
    // The group may be gone already.
    let _ = process::kill_process_group(Pid::from_child(leader), process::Signal::KILL);
}

/// A child's exit code as a shell would report it.
pub fn exit_code(status: ExitStatus) -> u8 {
    if let Some(code) = status.code() {
        return code as u8;
    }
    status.signal().map_or(1, exit_code_of_signal)
}

fn exit_code_of_signal(signal: i32) -> u8 {
    (SIGNAL_EXIT_BASE + signal) as u8
}

/// Whether Ctrl-C ended the child.
pub fn was_interrupted(status: ExitStatus) -> bool {
    status.signal() == Some(SIGINT)
}

/// A signal, by how the process should react to it.
#[derive(Clone, Copy, Debug)]
pub enum Signal {
    /// SIGINT or SIGQUIT. Ctrl-C and Ctrl-\ send these only while another program has the terminal.
    Interrupt,
    Suspend,
    Terminate {
        exit_code: u8,
    },
}

impl Signal {
    fn from_number(number: i32) -> Self {
        match number {
            SIGINT | SIGQUIT => Self::Interrupt,
            SIGTSTP => Self::Suspend,
            _ => Self::Terminate {
                exit_code: exit_code_of_signal(number),
            },
        }
    }
}

/// Calls `handle` on a thread of its own for each signal that would end or stop the process.
pub fn on_signal(handle: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
    thread::spawn(move || {
        for number in signals.forever() {
            handle(Signal::from_number(number));
        }
    });
    Ok(())
}

/// Stops the process, and returns when the shell resumes it.
pub fn suspend() {
    let _ = low_level::emulate_default_handler(SIGTSTP);
}

/// Wakes a thread that is blocked on terminal events, by raising a resize signal.
pub fn wake_terminal_reader() {
    let _ = low_level::raise(SIGWINCH);
}
