//! The flags of the commands on tasks and domains.

use clap::{Args, Subcommand};

use super::{TaskArgs, WriteArgs};

#[derive(Args)]
pub struct NewArgs {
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
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct LinkArgs {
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
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct StatusArgs {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum DropCommand {
    /// Remove a task's link
    Task {
        /// The task's name; several words form one name
        #[arg(conflicts_with = "task")]
        name: Vec<String>,
        #[command(flatten)]
        which: WhichTaskArgs,
        #[command(flatten)]
        write: WriteArgs,
    },
    /// Remove the links to all of a domain's tasks
    Domain(WhichDomainArgs),
}

#[derive(Subcommand)]
pub enum DeleteCommand {
    /// Delete a task and its link
    Task {
        #[command(flatten)]
        which: WhichTaskArgs,
        /// Do not ask
        #[arg(long, short)]
        yes: bool,
        /// Skip the trash; this cannot be undone
        #[arg(long)]
        permanent: bool,
        #[command(flatten)]
        write: WriteArgs,
    },
    /// Delete a domain, all its tasks and their links
    Domain {
        #[command(flatten)]
        which: WhichDomainArgs,
        /// Skip the trash; this cannot be undone
        #[arg(long)]
        permanent: bool,
    },
}

#[derive(Subcommand)]
pub enum OneTaskCommand {
    /// The task that is named, or else the active one
    Task {
        /// The task's name; several words form one name
        #[arg(conflicts_with = "task")]
        name: Vec<String>,
        #[command(flatten)]
        which: TaskArgs,
        #[command(flatten)]
        write: WriteArgs,
    },
}

#[derive(Subcommand)]
pub enum RenameCommand {
    /// Rename a task, or follow a rename that another project made
    Task {
        old: String,
        new: String,
        /// The task's domain [default: the active one]
        #[arg(long, value_name = "NAME")]
        domain: Option<String>,
        #[command(flatten)]
        write: WriteArgs,
    },
    /// Rename a domain, or follow a rename that another project made
    Domain {
        old: String,
        new: String,
        #[command(flatten)]
        write: WriteArgs,
    },
}

/// A task that must be named or picked.
#[derive(Args)]
pub struct WhichTaskArgs {
    /// The task's domain [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// The task's name
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
}

#[derive(Args)]
pub struct WhichDomainArgs {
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
    pub write: WriteArgs,
}
