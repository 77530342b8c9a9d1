//! Nothing is lost, leaked or passed over in silence.

mod door;
mod failures;
mod git;
mod leaks;
mod links;
mod reach;
mod recovery;
mod secrets;
mod undo;
