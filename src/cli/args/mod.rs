//! Every command and flag. Users depend on these names: add new ones, but never change one.
//!
//! The doc comments in this folder are the text of `--help`.

mod agents;
mod documents;
mod drift;
mod items;
mod tasks;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

pub use self::{agents::*, documents::*, drift::*, items::*, tasks::*};

/// Browse, edit and repair the markdown context that coding agents read.
///
/// `ctx-tui` alone opens the screens, and `ctx-tui PATH` opens them there. REF is an ID path in the active task (3, 01-02), or a path.
#[derive(Parser)]
#[command(version)]
pub struct Cli {
    /// Run as if started in DIR
    #[arg(short = 'C', value_name = "DIR", global = true)]
    pub directory: Option<PathBuf>,
    /// Say which files are skipped or judged leniently and why, and which failures are passed over
    #[arg(long, global = true)]
    pub verbose: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open the screens on a throw-away sample store and project
    Demo,
    /// Create a task, link it here and make it active
    New(NewArgs),
    /// Link a task here; it becomes active only if none is
    Import(LinkArgs),
    /// Make a task active and link it here
    Set(LinkArgs),
    /// Show the active domain and task, and the domain's remote
    Status(StatusArgs),
    /// Run git in the active task
    Git {
        /// Passed to git untouched
        args: Vec<OsString>,
    },
    /// Remove a link from this project; the store is untouched
    #[command(subcommand)]
    Drop(DropCommand),
    /// Move a task or a domain from the store to the trash
    #[command(subcommand)]
    Delete(DeleteCommand),
    /// Mark a task as finished; it stays where it is
    #[command(subcommand)]
    Finish(OneTaskCommand),
    /// Take the finished mark off a task
    #[command(subcommand)]
    Reopen(OneTaskCommand),
    /// Rename a task or a domain; references and this project's links follow
    #[command(subcommand)]
    Rename(RenameCommand),
    /// List a task's items with their IDs and descriptions
    Ls(LsArgs),
    /// Print documents
    Show {
        #[arg(value_name = "REF")]
        references: Vec<String>,
        #[command(flatten)]
        task: TaskArgs,
    },
    /// Print an item's absolute path, or the task's
    Path {
        #[arg(value_name = "REF")]
        reference: Option<String>,
        #[command(flatten)]
        task: TaskArgs,
    },
    /// Find text in the active task, the project or the whole store
    Search(SearchArgs),
    /// Add an item with the next ID and an index row, and print its path
    #[command(subcommand)]
    Add(AddCommand),
    /// Set an item's description, or with no REF the task's own
    Describe(DescribeArgs),
    /// Rename, move or reorder an item; index rows and references follow
    Mv(MoveArgs),
    /// Move an item to the trash and remove its row
    Rm(RemoveArgs),
    /// Close the gaps in the IDs of a task or a folder; references follow
    Renumber(RenumberArgs),
    /// Create indexes, or make them match the disk; what a person wrote stays
    Index(IndexArgs),
    /// Write the feature map of the project: its screens, routes, tables and services
    Map(MapArgs),
    /// Create the documents that the project lacks, from its own facts; nothing is overwritten
    Scaffold(ScaffoldArgs),
    /// Update the facts that a change affects, and list the sections that need a person
    Refresh(RefreshArgs),
    /// Propose changelog entries from the commits since the last release
    Changelog(ChangelogArgs),
    /// Write the document for a client, once every audit scores 17/20
    Handover(HandoverArgs),
    /// Revert the last change made through ctx-tui from this project
    Undo(UndoArgs),
    /// Apply the last undone change again
    Redo(WriteArgs),
    /// Report drift in the project and its linked tasks
    Check(CheckArgs),
    /// Apply the automatic fixes
    Fix(FixArgs),
    /// List the lines that refer to a path or a name, and may go stale if it changes
    Refs(RefsArgs),
    /// List the drift rules, or explain one
    Rules(RulesArgs),
    /// Commit the active task, or the project
    Commit(CommitArgs),
    /// Show what each coding agent loads in a folder, and what it cuts or never reads
    Load(LoadArgs),
    /// Ask your own agent for missing wording and show it as a diff, or print the brief
    Draft(DraftArgs),
    /// Let an agent read, check and tidy the context over MCP, on standard input and output
    Mcp {
        /// Leave out the tools that write
        #[arg(long)]
        read_only: bool,
    },
    /// Tell an agent that is about to stop of the drift that it caused, or install that hook
    Hook {
        #[command(subcommand)]
        action: Option<HookCommand>,
    },
    /// Print a SKILL.md that teaches an agent these commands, or install it
    Skill {
        #[command(subcommand)]
        action: Option<SkillCommand>,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

/// Another task than the active one.
#[derive(Args, Default)]
pub struct TaskArgs {
    /// The task's domain [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// The task [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
}

#[derive(Args, Clone, Copy)]
pub struct WriteArgs {
    /// Print the diff and change nothing
    #[arg(long)]
    pub dry_run: bool,
}
