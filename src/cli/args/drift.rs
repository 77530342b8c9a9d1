//! The flags of `check`, `fix`, `refs` and `rules`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::WriteArgs;

/// Which findings `check` and `fix` are about.
#[derive(Args)]
pub struct FindingsArgs {
    /// Projects, tasks, or folders and files in them; only documents are read
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Include hints
    #[arg(long)]
    pub hints: bool,
    /// Run only this rule; may be repeated
    #[arg(long = "rule", value_name = "ID")]
    pub rules: Vec<String>,
    /// Only the task of this domain
    #[arg(long, value_name = "NAME", conflicts_with = "paths")]
    pub domain: Option<String>,
    /// Only this task
    #[arg(long, value_name = "NAME", conflicts_with = "paths")]
    pub task: Option<String>,
}

#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub findings: FindingsArgs,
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
pub struct FixArgs {
    #[command(flatten)]
    pub findings: FindingsArgs,
    /// Also make the fix that is offered for this path or name, though it is not certain
    #[arg(long, value_name = "TARGET", allow_hyphen_values = true)]
    pub accept: Vec<String>,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct RefsArgs {
    /// A file or folder, even one that is gone; or a function, type, flag or variable
    #[arg(value_name = "PATH|NAME", allow_hyphen_values = true)]
    pub target: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct RulesArgs {
    pub id: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}
