//! The flags of the commands about agents.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::{TaskArgs, WriteArgs};
use crate::agents::Agent;

#[derive(Args)]
pub struct LoadArgs {
    /// The folder that the agent starts in [default: this one]
    pub path: Option<PathBuf>,
    /// Only this agent
    #[arg(long, ignore_case = true)]
    pub agent: Option<Agent>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct DraftArgs {
    /// An item of an index, a document, or one section as FILE#HEADING; with --all, a folder or a document
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    /// Fill every gap, with one call for each document [default: the active task, or else the project]
    #[arg(long)]
    pub all: bool,
    /// Ask again, in place of using the answers that an earlier run kept
    #[arg(long, requires = "all")]
    pub fresh: bool,
    /// Only print the brief, even where an agent is configured
    #[arg(long)]
    pub brief: bool,
    /// Accept the answer without asking
    #[arg(long, short)]
    pub yes: bool,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Subcommand)]
pub enum SkillCommand {
    /// Put it in ~/.claude/skills and ~/.agents/skills
    Install {
        /// Put it in the project instead
        #[arg(long)]
        project: bool,
        /// Replace another version without asking
        #[arg(long, short)]
        yes: bool,
        #[command(flatten)]
        write: WriteArgs,
    },
}

#[derive(Subcommand)]
pub enum HookCommand {
    /// Add the hook to an agent's settings in this project; what is there stays
    Install(HookInstallArgs),
}

#[derive(Args)]
pub struct HookInstallArgs {
    /// Whose settings; give it again for another
    #[arg(
        long = "agent",
        value_name = "AGENT",
        ignore_case = true,
        default_value = "claude"
    )]
    pub agents: Vec<Agent>,
    /// Add it to your own settings instead, for every project
    #[arg(long)]
    pub user: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}
