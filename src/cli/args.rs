//! Every command and flag. These names are released: add to them, and never change one.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Browse, edit and repair the markdown context that coding agents read.
///
/// `ctx-tui` alone opens the screens. REF is an ID path in the active task (3, 01-02), or a path.
#[derive(Parser)]
#[command(version)]
pub struct Cli {
    /// Run as if started in DIR
    #[arg(short = 'C', value_name = "DIR", global = true)]
    pub directory: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open the screens on a throw-away sample store and project
    Demo,
    /// Create a task, link it here and make it active
    New(New),
    /// Link a task here; it becomes active only if none is
    Import(Link),
    /// Make a task active and link it here
    Set(Link),
    /// Show the active domain and task, and the domain's remote
    Status {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run git in the active task
    Git {
        /// Passed to git untouched
        args: Vec<OsString>,
    },
    /// Remove a link from this project; the store is untouched
    #[command(subcommand)]
    Drop(Drop),
    /// Move a task or a domain from the store to the trash
    #[command(subcommand)]
    Delete(Delete),
    /// List a task's items with their IDs and descriptions
    Ls(Ls),
    /// Print documents
    Show {
        #[arg(value_name = "REF")]
        references: Vec<String>,
        #[command(flatten)]
        task: Task,
    },
    /// Print an item's absolute path, or the task's
    Path {
        #[arg(value_name = "REF")]
        reference: Option<String>,
        #[command(flatten)]
        task: Task,
    },
    /// Find text in the active task, the project or the whole store
    Search(Search),
    /// Add an item with the next ID and an index row, and print its path
    #[command(subcommand)]
    Add(Add),
    /// Set an item's description, or with no REF the task's own
    Describe(Describe),
    /// Rename, move or reorder an item; index rows and references follow
    Mv(Move),
    /// Move an item to the trash and remove its row
    Rm(Remove),
    /// Close the gaps in the IDs of a task or a folder; references follow
    Renumber(Renumber),
    /// Create indexes, or make them match the disk; what a person wrote stays
    Index(Index),
    /// Write the feature map of the project: its screens, routes, tables and services
    Map(Map),
    /// Revert the last change made through ctx-tui from this project
    Undo(Undo),
    /// Apply the last undone change again
    Redo(Write),
    /// Report drift in the project and its linked tasks
    Check(Check),
    /// Apply the automatic fixes
    Fix(Fix),
    /// List the drift rules, or explain one
    Rules {
        id: Option<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Commit the active task, or the project
    Commit(Commit),
}

/// Another task than the active one.
#[derive(Args, Default)]
pub struct Task {
    /// The task's domain [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// The task [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
}

#[derive(Args, Clone, Copy)]
pub struct Write {
    /// Print the diff and change nothing
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(Args)]
pub struct New {
    /// The task's name; several words form one name
    #[arg(conflicts_with = "task")]
    pub name: Vec<String>,
    /// The task's name
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
    /// The domain to create it in
    #[arg(long, value_name = "NAME", conflicts_with = "use_current_domain")]
    pub domain: Option<String>,
    /// Create the domain too, unless it exists
    #[arg(long, conflicts_with = "use_current_domain")]
    pub create_domain: bool,
    /// Create the task in the active domain
    #[arg(long)]
    pub use_current_domain: bool,
    /// What the task is for
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub description: Option<String>,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Link {
    /// The task's domain, or the name to give a clone
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// The task; alone, it means one in the active domain
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
    /// Clone the domain into the store first
    #[arg(long, value_name = "URL", allow_hyphen_values = true)]
    pub clone_from: Option<String>,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Subcommand)]
pub enum Drop {
    /// Remove a task's link
    Task {
        /// The task's name
        #[arg(conflicts_with = "task")]
        name: Option<String>,
        #[command(flatten)]
        which: Which,
        #[command(flatten)]
        write: Write,
    },
    /// Remove the links to all of a domain's tasks
    Domain(WhichDomain),
}

#[derive(Subcommand)]
pub enum Delete {
    /// Delete a task and its link
    Task {
        #[command(flatten)]
        which: Which,
        /// Do not ask
        #[arg(long, short)]
        yes: bool,
        /// Skip the trash; this cannot be undone
        #[arg(long)]
        permanent: bool,
        #[command(flatten)]
        write: Write,
    },
    /// Delete a domain, all its tasks and their links
    Domain {
        #[command(flatten)]
        which: WhichDomain,
        /// Skip the trash; this cannot be undone
        #[arg(long)]
        permanent: bool,
    },
}

/// A task that must be named or picked.
#[derive(Args)]
pub struct Which {
    /// The task's domain [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// The task's name
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
}

#[derive(Args)]
pub struct WhichDomain {
    /// The domain's name
    #[arg(conflicts_with = "domain")]
    pub name: Option<String>,
    /// The domain's name
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// Do not ask
    #[arg(long, short)]
    pub yes: bool,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Ls {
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
    pub task: Task,
}

#[derive(Subcommand)]
pub enum Add {
    /// Add a markdown document, by default to docs/
    Doc {
        title: Vec<String>,
        /// Read the document's body from standard input
        #[arg(long)]
        stdin: bool,
        #[command(flatten)]
        item: NewItem,
    },
    /// Copy a file or folder in, by default to data/
    File {
        path: Option<PathBuf>,
        #[command(flatten)]
        item: NewItem,
    },
    /// Add a repository as a submodule, by default to data/
    Repo {
        url: Option<String>,
        #[command(flatten)]
        item: NewItem,
    },
    /// Add a folder with an index of its own
    Folder {
        title: Vec<String>,
        #[command(flatten)]
        item: NewItem,
    },
    /// Record a decision in the project
    Decision(Record),
    /// Record something learned in the project
    Learning(Record),
    /// Record what is blocking work in the project
    Blocker(Record),
    /// Record how good some output was, in the project
    Eval(Record),
    /// Add a line to the project's journal, under today's date
    Journal(Record),
    /// Start a design document in the project
    DesignDoc(Record),
    /// Start a product specification in the project
    Spec(Record),
}

#[derive(Args)]
pub struct Record {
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
    pub write: Write,
}

#[derive(Args)]
pub struct NewItem {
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
    pub task: Task,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
#[command(override_usage = "ctx describe [OPTIONS] [REF] <TEXT>")]
pub struct Describe {
    /// The item; leave it out for the task itself
    #[arg(value_name = "REF")]
    pub first: Option<String>,
    /// The new description
    #[arg(value_name = "TEXT")]
    pub second: Option<String>,
    #[command(flatten)]
    pub task: Task,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Search {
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
    pub task: Task,
}

#[derive(Args)]
pub struct Numbers {
    /// Also rewrite bare numbers in prose, such as "document 3"
    #[arg(long)]
    pub numbers: bool,
}

#[derive(Args)]
pub struct Move {
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    /// A folder, a new name or title, or a path with both
    #[arg(value_name = "DEST", conflicts_with = "before")]
    pub destination: Option<String>,
    /// Put it in front of this sibling
    #[arg(long, value_name = "REF")]
    pub before: Option<String>,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub task: Task,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Remove {
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    /// Do not ask, even if other documents link to it
    #[arg(long, short)]
    pub yes: bool,
    #[command(flatten)]
    pub task: Task,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Renumber {
    /// One folder [default: the whole task]
    #[arg(value_name = "REF")]
    pub reference: Option<String>,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub task: Task,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Index {
    /// A folder with all below it, or a file for its folder alone [default: the active task, or with --as the project]
    pub path: Option<String>,
    /// The kind of index to write [default: the one in use]
    #[arg(long = "as", value_name = "DIALECT", value_parser = ["claude", "agents", "structure", "summary", "module", "numbered"])]
    pub dialect: Option<String>,
    /// Take each description from its file again, and sort the rows
    #[arg(long)]
    pub rebuild: bool,
    #[command(flatten)]
    pub task: Task,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Map {
    /// The folder to map, such as one member of a monorepo [default: the project]
    pub path: Option<PathBuf>,
    /// Take each description from the code again, and replace facts that were edited
    #[arg(long)]
    pub rebuild: bool,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Undo {
    /// List the changes that can be undone, newest first
    #[arg(long)]
    pub list: bool,
    /// Print that list as JSON
    #[arg(long, requires = "list")]
    pub json: bool,
    #[command(flatten)]
    pub write: Write,
}

/// Which findings `check` and `fix` are about.
#[derive(Args)]
pub struct Findings {
    /// A project, a task, or a folder or file in one
    pub path: Option<PathBuf>,
    /// Include hints
    #[arg(long)]
    pub hints: bool,
    /// Run only this rule; may be repeated
    #[arg(long = "rule", value_name = "ID")]
    pub rules: Vec<String>,
    /// Only the task of this domain
    #[arg(long, value_name = "NAME", conflicts_with = "path")]
    pub domain: Option<String>,
    /// Only this task
    #[arg(long, value_name = "NAME", conflicts_with = "path")]
    pub task: Option<String>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub findings: Findings,
    /// How to print the findings
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// Exit 1 on warnings too
    #[arg(long)]
    pub strict: bool,
    /// Report only the drift that has come since the branch left REV
    #[arg(long, value_name = "REV", conflicts_with = "write_baseline")]
    pub since: Option<String>,
    /// Accept today's errors and warnings, so that only new ones are reported
    #[arg(long)]
    pub write_baseline: bool,
    /// With --write-baseline, print the diff and change nothing
    #[arg(long, requires = "write_baseline")]
    pub dry_run: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Sarif,
    Github,
}

#[derive(Args)]
pub struct Fix {
    #[command(flatten)]
    pub findings: Findings,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Commit {
    /// The message [default: one made from the changes]
    #[arg(long, short, value_name = "TEXT", allow_hyphen_values = true)]
    pub message: Option<String>,
    /// Commit the project instead of a task
    #[arg(long, conflicts_with_all = ["domain", "task"])]
    pub project: bool,
    #[command(flatten)]
    pub task: Task,
    /// Make a series of commits that retraces the work
    #[arg(long, conflicts_with = "message")]
    pub steps: bool,
    /// Commit this file too, though it may hold a secret or is not staged; may be repeated
    #[arg(long, value_name = "PATH")]
    pub include: Vec<String>,
    /// Print the message and the files, and commit nothing
    #[arg(long)]
    pub dry_run: bool,
}
