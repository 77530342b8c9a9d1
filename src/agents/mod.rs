//! What each coding agent loads when it starts in a folder.
//!
//! Each agent has a file that fills in a `Profile` with the steps of `Chain`, and `agent` lists
//! them. `docs/agents.md` has the sources.

mod agent;
mod chain;
mod claude;
mod codex;
mod copilot;
mod cursor;
mod entry;
mod gemini;
mod limit;
mod load_rules;
mod losses;
mod profile;
pub mod skill;
mod tokens;

pub use agent::{Agent, Load};
pub use chain::Machine;
pub use entry::{Entry, Outcome};
pub use limit::Limit;
pub use losses::{Loss, instructed_folders, losses};
pub use tokens::{Counter, Size};
