//! Every call that differs between systems. Each system has a folder, with the same files and the same functions.

mod unix;

use std::time::Duration;

pub use unix::*;

/// What can be told of a file without reading it.
pub struct FileState {
    /// A hash of its device, its inode and its time of modification.
    pub identity: u64,
    pub bytes: u64,
    /// When its content or attributes last changed, from the start of 1970. No program can set this back.
    pub changed: Duration,
}

/// What all the names of one file or folder have in common.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct FileId {
    device: u64,
    inode: u64,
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
