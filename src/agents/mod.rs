//! What each coding agent loads when it starts in a folder.
//!
//! Each agent has a file with its `Profile`, whose `load` function adds the files that the agent
//! reads to a `Chain`. `agent.rs` lists the agents, and `docs/agents.md` cites the sources.

mod agent;
mod chain;
mod claude;
mod claude_memory;
mod codex;
mod copilot;
mod cursor;
mod entry;
mod gemini;
mod hook;
mod imports;
mod limit;
mod load_rules;
mod losses;
mod profile;
pub mod skill;
mod skill_listing;
mod tokens;

pub use agent::{Agent, Load};
pub use chain::Machine;
pub use entry::{Entry, Outcome};
pub use hook::StopEvent;
pub use imports::{ImportSyntax, Skip};
pub use limit::Limit;
pub use losses::{Loss, instructed_folders, losses};
pub use tokens::{Counter, Size, serve_tokens_if_asked};
