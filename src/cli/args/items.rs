//! The flags of the commands on a task's items.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::{TaskArgs, WriteArgs};

#[derive(Args)]
pub struct LsArgs {
    /// A folder to list instead of the whole task
    #[arg(value_name = "REF", conflicts_with = "tasks")]
    pub reference: Option<String>,
    /// List every domain and task
    #[arg(long)]
    pub tasks: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub task: TaskArgs,
}

#[derive(Subcommand)]
pub enum AddCommand {
    /// Add a markdown document, by default to docs/
    Doc {
        title: Vec<String>,
        /// Read the document's body from standard input
        #[arg(long)]
        stdin: bool,
        #[command(flatten)]
        item: NewItemArgs,
    },
    /// Copy a file or folder in, by default to data/
    File {
        path: Option<PathBuf>,
        #[command(flatten)]
        item: NewItemArgs,
    },
    /// Add a repository as a submodule, by default to data/
    Repo {
        url: Option<String>,
        #[command(flatten)]
        item: NewItemArgs,
    },
    /// Add a folder with an index of its own
    Folder {
        title: Vec<String>,
        #[command(flatten)]
        item: NewItemArgs,
    },
    /// Record a decision in the project
    Decision(RecordArgs),
    /// Record something learned in the project
    Learning(RecordArgs),
    /// Record what is blocking work in the project
    Blocker(RecordArgs),
    /// Record how good some output was, in the project
    Eval(RecordArgs),
    /// Add a line to the project's journal, under today's date
    Journal(RecordArgs),
    /// Start a design document in the project
    DesignDoc(RecordArgs),
    /// Start a product specification in the project
    Spec(RecordArgs),
}

#[derive(Args)]
pub struct RecordArgs {
    pub title: Vec<String>,
    /// The text of its main field, such as the decision itself
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub description: Option<String>,
    /// Any other field, as in --field Why="it is faster"; may be repeated
    #[arg(long = "field", value_name = "NAME=TEXT")]
    pub fields: Vec<String>,
    /// Its status [default: the usual one for a new record]
    #[arg(long)]
    pub status: Option<String>,
    /// The record that it replaces, whose status changes to say so
    #[arg(long, value_name = "ID")]
    pub supersedes: Option<String>,
    /// A commit of the project to cite
    #[arg(long, value_name = "REV")]
    pub commit: Option<String>,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct NewItemArgs {
    /// The folder to add it to
    #[arg(long = "in", value_name = "REF")]
    pub folder: Option<String>,
    /// The index row's description
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub description: Option<String>,
    /// The exact file name, for a folder with naming rules of its own
    #[arg(long)]
    pub name: Option<String>,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
#[command(override_usage = "ctx describe [OPTIONS] [REF] <TEXT>")]
pub struct DescribeArgs {
    /// The item; leave it out for the task itself
    #[arg(value_name = "REF")]
    pub first: Option<String>,
    /// The new description
    #[arg(value_name = "TEXT")]
    pub second: Option<String>,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct SearchArgs {
    /// The exact words; a capital letter makes case matter
    pub query: Vec<String>,
    /// Search every task in the store
    #[arg(long, conflicts_with_all = ["project", "domain", "task"])]
    pub all: bool,
    /// Search the project instead of a task
    #[arg(long, conflicts_with_all = ["domain", "task"])]
    pub project: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub task: TaskArgs,
}

#[derive(Args)]
pub struct NumbersArgs {
    /// Also rewrite bare numbers in prose, such as "document 3"
    #[arg(long)]
    pub numbers: bool,
}

#[derive(Args)]
pub struct MoveArgs {
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    /// A folder, a new name or title, or a path with both
    #[arg(value_name = "DEST", conflicts_with = "before")]
    pub destination: Option<String>,
    /// Put it in front of this sibling
    #[arg(long, value_name = "REF")]
    pub before: Option<String>,
    #[command(flatten)]
    pub numbers: NumbersArgs,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct RemoveArgs {
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    /// Do not ask, even if other documents link to it
    #[arg(long, short)]
    pub yes: bool,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct RenumberArgs {
    /// One folder [default: the whole task]
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    #[command(flatten)]
    pub numbers: NumbersArgs,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct UndoArgs {
    /// The change to revert, by its number in --list [default: the last]
    #[arg(conflicts_with = "list")]
    pub number: Option<usize>,
    /// List the changes that can be undone, newest first
    #[arg(long)]
    pub list: bool,
    /// Print that list as JSON
    #[arg(long, requires = "list")]
    pub json: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct CommitArgs {
    /// The message [default: one made from the changes]
    #[arg(long, short, value_name = "TEXT", allow_hyphen_values = true)]
    pub message: Option<String>,
    /// Commit the project instead of a task
    #[arg(long, conflicts_with_all = ["domain", "task"])]
    pub project: bool,
    #[command(flatten)]
    pub task: TaskArgs,
    /// Make a series of commits that retraces the work
    #[arg(long, conflicts_with = "message")]
    pub steps: bool,
    /// Have your own agent word the messages of the steps
    #[arg(long, requires = "steps")]
    pub draft: bool,
    /// Commit this file too, though it may hold a secret or is not staged; may be repeated
    #[arg(long, value_name = "PATH")]
    pub include: Vec<String>,
    /// Print the message and the files, and commit nothing
    #[arg(long)]
    pub dry_run: bool,
}
