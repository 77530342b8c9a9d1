//! Every call that differs between systems. Each system has a folder, with the same files and the same functions.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::time::Duration;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// What can be told of a file without reading it.
pub struct FileState {
    /// A hash of its device, its inode and its time of modification.
    pub identity: u64,
    pub bytes: u64,
    /// When its content or attributes last changed, from the start of 1970. On Unix, no program can
    /// set this back.
    pub changed: Duration,
}

/// What all the names of one file or folder have in common.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct FileId {
    device: u64,
    inode: u64,
}

impl FileId {
    /// The number that a file or folder keeps when it is renamed.
    pub fn inode(self) -> u64 {
        self.inode
    }
}

/// A signal, by how the process should react to it.
#[derive(Clone, Copy, Debug)]
pub enum Signal {
    /// SIGINT or SIGQUIT. Ctrl-C and Ctrl-\ send these only while another program has the terminal.
    Interrupt,
    #[cfg_attr(
        windows,
        expect(dead_code, reason = "Windows cannot suspend a program")
    )]
    Suspend,
    Terminate {
        exit_code: u8,
    },
}
