//! Browse, edit and repair the markdown context that coding agents read.
//!
//! The library is only the entry point of the two binaries. `docs/architecture.md` has the code map.

mod agents;
mod base;
mod change;
mod classify;
mod cli;
mod codebase;
mod config;
mod drift;
mod edit;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod generate;
mod git;
mod guard;
mod index;
mod markdown;
mod mcp;
mod snapshot;
mod store;
mod tui;
mod workflow;

use std::env;
use std::process::ExitCode;

/// The first argument with which `ctx` starts `ctx-tui`.
const AS_CTX: &str = "--as-ctx";

/// The two programs differ only in what they do without arguments.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Binary {
    /// Opens the TUI.
    CtxTui,
    /// Prints help.
    Ctx,
}

impl Binary {
    fn name(self) -> &'static str {
        match self {
            Self::CtxTui => "ctx-tui",
            Self::Ctx => "ctx",
        }
    }
}

/// Runs a binary with the process's arguments.
pub fn main(mut binary: Binary) -> ExitCode {
    if let Some(exit_code) = tui::serve_diagram_if_asked().or_else(agents::serve_tokens_if_asked) {
        return exit_code;
    }
    // Install the panic reporter. This fails only if the caller already installed one.
    let _ = color_eyre::install();
    let mut arguments: Vec<_> = env::args_os().collect();
    if arguments.get(1).is_some_and(|first| first == AS_CTX) {
        arguments.remove(1);
        binary = Binary::Ctx;
    }
    let code = base::platform::with_full_stack(|| cli::run(binary, arguments));
    // The screens make their changes on other threads.
    base::platform::Uninterrupted::wait_before_exit();
    ExitCode::from(code)
}
