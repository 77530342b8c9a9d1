//! Every Unix-only call, so that a port has one file to replace.

use std::ffi::OsStr;
use std::fs::{self, Metadata, Permissions};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{self as unix_fs, DirBuilderExt, MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, mem, thread};

use rustix::fs::{
    self as rustix_fs, Access, AtFlags, CWD, Mode, OFlags, RenameFlags, XattrFlags, renameat_with,
};
use rustix::io::Errno;
use rustix::process::{self, Pid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

use super::hash::mix;

const OWNER_ONLY: u32 = 0o700;
const READ_BITS: u32 = 0o444;
const WRITE_BITS: u32 = 0o222;
const EXECUTE_BITS: u32 = 0o111;
/// A shell reports a process that a signal ended with this plus the signal's number.
const SIGNAL_EXIT_BASE: i32 = 128;
/// The most that Linux allows for an extended attribute, and for the list of their names.
const MAX_ATTRIBUTE_BYTES: usize = 64 * 1024;

/// A path as git prints it, which need not be UTF-8.
pub fn path_from_bytes(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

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

/// What can be told of a file without reading it.
pub struct FileState {
    /// A hash of its device, its inode and its time of modification.
    pub identity: u64,
    pub bytes: u64,
    /// When its content or attributes last changed, from the start of 1970. No program can set this back.
    pub changed: Duration,
}

impl FileState {
    /// Follows a link.
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self::from_stat(&rustix_fs::stat(path)?))
    }

    // The fields have other types on other systems.
    #[allow(clippy::unnecessary_cast)]
    fn from_stat(stat: &rustix_fs::Stat) -> Self {
        Self {
            identity: mix([
                stat.st_dev as u64,
                stat.st_ino as u64,
                stat.st_mtime as u64,
                stat.st_mtime_nsec as u64,
            ]),
            bytes: stat.st_size as u64,
            changed: Duration::new(stat.st_ctime.max(0) as u64, stat.st_ctime_nsec as u32),
        }
    }
}

/// Spares the system from following the folder's path again for each of its files.
pub struct OpenFolder(OwnedFd);

impl OpenFolder {
    pub fn open(path: &Path) -> io::Result<Self> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        Ok(Self(rustix_fs::open(path, flags, Mode::empty())?))
    }

    pub fn state_of(&self, name: &str) -> io::Result<FileState> {
        let stat = rustix_fs::statat(&self.0, name, AtFlags::empty())?;
        Ok(FileState::from_stat(&stat))
    }
}

/// What all the names of one file or folder have in common.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct FileId {
    device: u64,
    inode: u64,
}

impl FileId {
    pub fn of(file: &Metadata) -> Self {
        Self {
            device: file.dev(),
            inode: file.ino(),
        }
    }
}

/// Whether this user may remove what is in a folder, if need be after [`open_to_owner`].
pub fn may_empty(path: &Path, folder: &Metadata) -> bool {
    folder.uid() == process::geteuid().as_raw()
        || rustix_fs::access(path, Access::WRITE_OK | Access::EXEC_OK).is_ok()
}

/// Fails if this user may not make a file in a folder, or its file system is read-only.
pub fn check_write_access(folder: &Path) -> io::Result<()> {
    Ok(rustix_fs::access(
        folder,
        Access::WRITE_OK | Access::EXEC_OK,
    )?)
}

/// Makes this process fail rather than take more memory than this.
pub fn limit_memory(bytes: u64) -> io::Result<()> {
    let limit = process::Rlimit {
        current: Some(bytes),
        maximum: Some(bytes),
    };
    Ok(process::setrlimit(process::Resource::Data, limit)?)
}

/// Lets a folder's owner list and change it.
pub fn open_to_owner(path: &Path, folder: &Metadata) -> io::Result<()> {
    if folder.mode() & OWNER_ONLY == OWNER_ONLY {
        return Ok(());
    }
    fs::set_permissions(path, Permissions::from_mode(folder.mode() | OWNER_ONLY))
}

/// The number that a file or folder keeps when it is renamed.
pub fn inode(file: &Metadata) -> u64 {
    file.ino()
}

pub fn is_executable(file: &Metadata) -> bool {
    file.is_file() && file.mode() & EXECUTE_BITS != 0
}

/// Gives a file's or folder's replacement its owner, its mode, and its extended attributes, which
/// on Linux hold its ACL.
pub fn copy_attributes(old: &Path, new: &Path) -> io::Result<()> {
    let metadata = old.metadata()?;
    // Only root may change a file's owner, but any member of the group may keep that.
    if unix_fs::chown(new, Some(metadata.uid()), Some(metadata.gid())).is_err()
        && let Err(error) = unix_fs::chown(new, None, Some(metadata.gid()))
    {
        log::warn!("cannot keep the group of {}: {error}", old.display());
    }

    let wanted = attribute_names(old)?;
    // A new file inherits its folder's default ACL, which the old one may not have had.
    for name in attribute_names(new)? {
        if !wanted.contains(&name) && !is_set_by_system(&name) {
            rustix_fs::removexattr(new, name.as_slice())?;
        }
    }
    for name in &wanted {
        match copy_attribute(old, new, name) {
            Err(error) if is_set_by_system(name) => {
                log::warn!("cannot keep a security label of {}: {error}", old.display());
            }
            outcome => outcome?,
        }
    }
    fs::set_permissions(new, metadata.permissions())
}

/// The names of a path's extended attributes. A file system without any gives none.
fn attribute_names(path: &Path) -> io::Result<Vec<Vec<u8>>> {
    let mut list = vec![0; MAX_ATTRIBUTE_BYTES];
    let length = match rustix_fs::listxattr(path, &mut list[..]) {
        Err(Errno::NOTSUP | Errno::NOSYS) => 0,
        length => length?,
    };
    let names = list[..length].split(|&byte| byte == 0);
    let names = names.filter(|name| !name.is_empty());
    Ok(names.map(Vec::from).collect())
}

fn copy_attribute(old: &Path, new: &Path, name: &[u8]) -> io::Result<()> {
    let mut value = vec![0; MAX_ATTRIBUTE_BYTES];
    let length = rustix_fs::getxattr(old, name, &mut value[..])?;
    rustix_fs::setxattr(new, name, &value[..length], XattrFlags::empty())?;
    Ok(())
}

/// Whether the system gives this attribute to new files itself, and may not let a user change it.
fn is_set_by_system(name: &[u8]) -> bool {
    name.starts_with(b"security.") || name.starts_with(b"com.apple.")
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
    {
        let _idle = lock_uninterrupted_work();
        HAS_SIGNAL_HANDLER.store(true, Ordering::SeqCst);
        ENDS_AT_ONCE.store(false, Ordering::SeqCst);
    }
    thread::spawn(move || {
        for number in signals.forever() {
            // The handler may end the process, so it waits for work that must not be cut short.
            let _idle = lock_uninterrupted_work();
            handle(Signal::from_number(number));
        }
    });
    Ok(())
}

/// Locked by an [`Uninterrupted`].
static UNINTERRUPTED_WORK: Mutex<()> = Mutex::new(());
/// Whether [`on_signal`] has taken the signals over.
static HAS_SIGNAL_HANDLER: AtomicBool = AtomicBool::new(false);
/// Whether a signal has its usual effect. A handler cannot be removed, so it asks this.
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The number of a signal that is waiting for an [`Uninterrupted`] to end, or 0.
static DELAYED_SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(listen_for_delayed_signals);

fn lock_uninterrupted_work() -> MutexGuard<'static, ()> {
    let lock = UNINTERRUPTED_WORK.lock();
    lock.unwrap_or_else(PoisonError::into_inner)
}

fn listen_for_delayed_signals() -> Arc<AtomicUsize> {
    let delayed = Arc::new(AtomicUsize::new(0));
    let ignored = ignored_signals();
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT] {
        if ignored & (1 << (signal - 1)) != 0 {
            continue;
        }
        let listening = flag::register_usize(signal, delayed.clone(), signal as usize)
            .and_then(|_| flag::register_conditional_default(signal, ENDS_AT_ONCE.clone()));
        if let Err(error) = listening {
            log::warn!("cannot delay signal {signal}: {error}");
        }
    }
    delayed
}

/// A bit for each signal that the process was told to ignore, as by `nohup`. Only Linux tells.
fn ignored_signals() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(mask) = status.lines().find_map(|line| line.strip_prefix("SigIgn:")) else {
        return 0;
    };
    u64::from_str_radix(mask.trim(), 16).unwrap_or(0)
}

/// While this lives, Ctrl-C and the like wait. They take effect when it is dropped.
pub struct Uninterrupted {
    _lock: MutexGuard<'static, ()>,
}

impl Uninterrupted {
    pub fn begin() -> Self {
        let work = Self {
            _lock: lock_uninterrupted_work(),
        };
        ENDS_AT_ONCE.store(false, Ordering::SeqCst);
        if !HAS_SIGNAL_HANDLER.load(Ordering::SeqCst) {
            LazyLock::force(&DELAYED_SIGNAL);
        }
        work
    }

    /// Whether dropping this will end the process.
    pub fn will_exit(&self) -> bool {
        !HAS_SIGNAL_HANDLER.load(Ordering::SeqCst) && DELAYED_SIGNAL.load(Ordering::SeqCst) != 0
    }

    /// Waits for such work on other threads, and lets no more begin. Call it just before exit.
    pub fn wait_before_exit() {
        mem::forget(lock_uninterrupted_work());
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        if HAS_SIGNAL_HANDLER.load(Ordering::SeqCst) {
            return;
        }
        ENDS_AT_ONCE.store(true, Ordering::SeqCst);
        if self.will_exit() {
            let signal = DELAYED_SIGNAL.load(Ordering::SeqCst);
            // This ends the process, and does not return.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Stops the process, and returns when the shell resumes it.
pub fn suspend() {
    let _ = low_level::emulate_default_handler(SIGTSTP);
}

/// Wakes a thread that is blocked on terminal events, by raising a resize signal.
pub fn wake_terminal_reader() {
    let _ = low_level::raise(SIGWINCH);
}
