//! Jobs that have several steps or run a program, shared by the CLI, the TUI and the MCP server.

pub mod commit;
pub mod demo;
pub mod destination;
pub mod documents;
pub mod draft;
pub mod fix;
pub mod follow;
pub mod handover;
pub mod hook;
pub mod index;
pub mod items;
pub mod json;
pub mod load;
pub mod refresh;
pub mod refs;
pub mod undo;
