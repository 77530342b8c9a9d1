//! Deals with what a crash left, and sets aside a journal that is damaged or stuck.

use std::fmt::{self, Write};
use std::fs;
use std::path::{Path, PathBuf};

use super::Writer;
use super::files::is_occupied;
use super::fingerprint::Fingerprints;
use super::journal::{Entry, State, now};
use super::lock::{Lock, is_full_disk, with_state_remedy};
use super::transaction::Transaction;
use crate::base::error::{At, Error, Result, refusal, refuse};
use crate::base::platform;

const HOW_TO_CHECK: &str = "`git status` and `ctx check` show what needs mending.";

/// What became of an interrupted change. It displays as a message for the user.
pub enum Recovery {
    TakenBack { title: String },
    PartlyTakenBack { title: String, left: Vec<PathBuf> },
    SetAside { message: String },
}

impl fmt::Display for Recovery {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TakenBack { title } => {
                write!(f, "\"{title}\" was interrupted, and has been taken back.")
            }
            Self::PartlyTakenBack { title, left } => {
                write!(f, "\"{title}\" was interrupted. {}", describe_left(left))
            }
            Self::SetAside { message } => f.write_str(message),
        }
    }
}

/// Names the paths that could not be taken back.
pub(super) fn describe_left(left: &[PathBuf]) -> String {
    format!(
        "It has been taken back but for these, which were left as they are because other work \
         is in the way:{}\n{HOW_TO_CHECK}",
        listed(left)
    )
}

fn listed(paths: &[PathBuf]) -> String {
    let mut list = String::new();
    for path in paths {
        // Writing to a string cannot fail.
        let _ = write!(list, "\n  {}", path.display());
    }
    list
}

/// Ends a change that a crash left half done, if there is one. `folders` are those to lock.
pub fn recover(
    state_dir: &Path,
    folders: impl FnOnce() -> Vec<PathBuf>,
) -> Result<Option<Recovery>> {
    if !Transaction::new(state_dir).is_pending() {
        return Ok(None);
    }
    let _lock = Lock::wait_for(state_dir, &folders())
        .map_err(|error| refusal!("an interrupted change cannot be taken back yet: {error}"))?;
    end_pending_change(state_dir)
}

/// Like [`recover`], for the holder of the lock. A change that stays pending does not keep the
/// journal from being read, and [`Transaction::run`] starts no other.
pub(super) fn recover_under(_lock: &Lock, state_dir: &Path) -> Result<Option<Recovery>> {
    match end_pending_change(state_dir) {
        Err(error) if Transaction::new(state_dir).is_pending() => {
            log::warn!("an interrupted change stays pending: {error}");
            Ok(None)
        }
        outcome => outcome,
    }
}

fn end_pending_change(state_dir: &Path) -> Result<Option<Recovery>> {
    let transaction = Transaction::new(state_dir);
    if !transaction.is_pending() {
        return Ok(None);
    }
    let (entry, goal) = match transaction.pending() {
        Ok(pending) => pending,
        Err(error) => return set_aside_unknown_change(&transaction, &error).map(Some),
    };
    if !entry.folder.exists() {
        transaction.finish(&entry, goal)?;
        return Ok(None);
    }

    let summary = match entry.summary() {
        Ok(summary) if summary.state == goal => {
            transaction.finish(&entry, goal)?;
            return Ok(None);
        }
        Err(error) if entry.is_from_newer_release() => return Err(error),
        summary => summary,
    };
    match entry.steps().and(summary) {
        Ok(summary) => take_back(&transaction, &entry, goal, summary.title).map(Some),
        Err(error) => {
            set_aside_pending(&transaction)?;
            let damage = set_aside_entry(&entry, &error);
            let message = format!("{damage}\nIt may be half done: {HOW_TO_CHECK}");
            Ok(Some(Recovery::SetAside { message }))
        }
    }
}

fn take_back(
    transaction: &Transaction,
    entry: &Entry,
    goal: State,
    title: String,
) -> Result<Recovery> {
    let _uninterrupted = platform::Uninterrupted::begin();
    let steps = entry.steps_toward(goal)?;
    let mut left = vec![];
    let outcome = Fingerprints::read(transaction.state_dir)
        .and_then(|fingerprints| transaction.roll_back(&steps, &fingerprints, &mut left));
    let error = match outcome {
        Ok(()) if left.is_empty() => return Ok(Recovery::TakenBack { title }),
        Ok(()) => return Ok(Recovery::PartlyTakenBack { title, left }),
        Err(error) => error,
    };
    if is_full_disk(&error) {
        refuse!(
            "\"{title}\" is half done: {error}\nFree some space, and the next run takes it back."
        );
    }

    left.extend(transaction.paths_not_taken_back(&steps));
    left.sort();
    left.dedup();
    let folder = set_aside_pending(transaction)
        .map_err(|stuck| refusal!("\"{title}\" is half done: {error}\n{stuck}"))?;
    let message = format!(
        "\"{title}\" was interrupted, and cannot be taken back: {error}\n\
         It has been set aside, and these may be half changed:{}\n\
         To try again, remove the cause, and move the files in {} to {}. Otherwise, {HOW_TO_CHECK}",
        listed(&left),
        folder.display(),
        transaction.state_dir.display()
    );
    Ok(Recovery::SetAside { message })
}

fn set_aside_unknown_change(transaction: &Transaction, cause: &Error) -> Result<Recovery> {
    let folder = set_aside_pending(transaction).map_err(|error| refusal!("{cause}\n{error}"))?;
    let message = format!(
        "The note of an interrupted change cannot be read, and has been set aside in {}: {cause}\n\
         The change may be half done: {HOW_TO_CHECK}",
        folder.display()
    );
    Ok(Recovery::SetAside { message })
}

/// Moves the files of the change in progress to a new folder, so that other changes can be made.
fn set_aside_pending(transaction: &Transaction) -> Result<PathBuf> {
    let folder = unused_name(&transaction.state_dir.join("set-aside"));
    let move_files = || {
        platform::create_private_dir(&folder).at("create", &folder)?;
        for file in transaction.files() {
            if let Some(name) = file.file_name()
                && is_occupied(&file)
            {
                fs::rename(&file, folder.join(name)).at("move", &file)?;
            }
        }
        Ok(())
    };
    move_files().map_err(with_state_remedy)?;
    Ok(folder)
}

impl Writer {
    /// Sets aside each of the project's changes that cannot be read. The error says which.
    pub fn set_aside_damaged(&self) -> Result<()> {
        let mut messages = vec![];
        for entry in self.journal.entries() {
            if let Err(error) = entry.summary().and_then(|_| entry.steps())
                && !entry.is_from_newer_release()
            {
                messages.push(set_aside_entry(&entry, &error).to_string());
            }
        }
        if !messages.is_empty() {
            refuse!("{}", messages.join("\n"));
        }
        Ok(())
    }
}

/// Takes an entry that cannot be read out of the journal, and gives the error that says so.
/// Its folder is no longer pruned, since it may hold trashed files.
pub(super) fn set_aside_entry(entry: &Entry, cause: &Error) -> Error {
    let folder = unused_name(&entry.folder.with_extension("set-aside"));
    if let Err(error) = fs::rename(&entry.folder, &folder).at("move", &entry.folder) {
        return refusal!("{cause}\n{}", with_state_remedy(error));
    }
    refusal!(
        "{cause}\nThat change cannot be undone, and has been set aside, so the others can. \
         Anything that it deleted is in {}, under a name that starts with `kept-`.",
        folder.display()
    )
}

/// `start`, followed by the time.
fn unused_name(start: &Path) -> PathBuf {
    let mut time = now();
    loop {
        let mut name = start.as_os_str().to_owned();
        name.push(format!("-{time}"));
        if !is_occupied(Path::new(&name)) {
            return name.into();
        }
        time += 1;
    }
}
