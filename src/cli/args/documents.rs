//! The flags of the commands that write a project's documents from its facts.

use std::path::PathBuf;

use clap::Args;

use super::{TaskArgs, WriteArgs};
use crate::generate::handover::Language;
use crate::generate::scaffold::Scaffold;

#[derive(Args)]
pub struct IndexArgs {
    /// A folder with all below it, or a file for its folder alone [default: the active task; with none, or with --as, the project]
    pub path: Option<String>,
    /// The kind of index to write [default: the one in use]
    #[arg(long = "as", value_name = "DIALECT", value_parser = ["claude", "agents", "structure", "summary", "module", "numbered"])]
    pub dialect: Option<String>,
    /// Take each description from its file again, and sort the rows
    #[arg(long)]
    pub rebuild: bool,
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct MapArgs {
    /// The folder to map, such as one member of a monorepo [default: the project]
    pub path: Option<PathBuf>,
    /// Take each description from the code again, and replace facts that were edited
    #[arg(long)]
    pub rebuild: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct ScaffoldArgs {
    pub kind: Option<Scaffold>,
    /// With onboard, only this member of a monorepo, by its folder or name
    #[arg(long, value_name = "MEMBER")]
    pub package: Option<String>,
    /// With onboard, each member of a monorepo and not its root
    #[arg(long, conflicts_with = "package")]
    pub each: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct RefreshArgs {
    /// A branch, a range such as v1..v2, or a commit to count from [default: what is not committed]
    #[arg(value_name = "REV")]
    pub revision: Option<String>,
    /// Instead, give each section of the README as current, outdated, missing or obsolete
    #[arg(long, conflicts_with = "revision")]
    pub audit: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct ChangelogArgs {
    /// A commit to count from, or a range [default: the last tag]
    #[arg(value_name = "REV")]
    pub revision: Option<String>,
    /// Write the entries without asking
    #[arg(long, short)]
    pub yes: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct HandoverArgs {
    /// The document's language [default: that of CLAUDE.md or the README]
    #[arg(long)]
    pub lang: Option<Language>,
    /// The markdown file, or its folder [default: HANDOVER.md or LIVRAISON.md in the project]
    #[arg(long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Add a chapter on building and deploying
    #[arg(long)]
    pub include_deploy: bool,
    /// Run no audit, and go by the reports as they are
    #[arg(long)]
    pub skip_audits: bool,
    /// Only make the page and the PDF again, from the markdown as you have edited it
    #[arg(long, conflicts_with = "include_deploy")]
    pub render: bool,
    /// Do not ask: replace an earlier document, and do not pause for a deployment
    #[arg(long, short)]
    pub yes: bool,
    #[command(flatten)]
    pub write: WriteArgs,
}
