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
use indoc::indoc;

pub use self::{agents::*, documents::*, drift::*, items::*, tasks::*};

/// Browse, edit and repair the markdown context that coding agents read.
///
/// `ctx-tui` alone opens the screens, and `ctx-tui PATH` opens them there.
///
/// REF is a path, or the ID of an item in the active task, such as 3 or 01-02.
#[derive(Default, Parser)]
#[command(version, after_help = indoc! {"
    Examples:
      ctx-tui demo       # try the screens on a sample
      ctx check          # what has gone stale in this repository
      ctx fix --dry-run  # the certain fixes, as a diff

    `ctx COMMAND --help` has a command's flags and examples.
"})]
pub struct Cli {
    /// Run as if started in DIR
    #[arg(short = 'C', value_name = "DIR", global = true)]
    pub directory: Option<PathBuf>,
    /// Say what is skipped or passed over, and why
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
    #[command(after_help = indoc! {"
        Examples:
          ctx new refund-flow --domain payments --create-domain
          ctx new tax-audit --use-current-domain
    "})]
    New(NewArgs),
    /// Link a task here; it becomes active only if none is
    Import(LinkArgs),
    /// Make a task active and link it here
    #[command(after_help = indoc! {"
        Examples:
          ctx set --task refund-flow                    # in the active domain
          ctx set --domain payments --task refund-flow
    "})]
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
    /// Rename a task or a domain; references and links follow
    #[command(subcommand)]
    #[command(after_help = indoc! {"
        Examples:
          ctx rename task refunds refund-flow
          ctx rename domain pay payments
    "})]
    Rename(RenameCommand),
    /// List a task's items with their IDs and descriptions
    #[command(after_help = indoc! {"
        Examples:
          ctx ls          # the active task
          ctx ls 01       # its folder 01
          ctx ls --tasks  # every domain and task
    "})]
    Ls(LsArgs),
    /// Print documents
    #[command(after_help = indoc! {"
        Examples:
          ctx show 01-02  # item 02 of the task's folder 01
    "})]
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
    #[command(after_help = indoc! {"
        Examples:
          ctx search --all webhook  # in every task
    "})]
    Search(SearchArgs),
    /// Add an item with the next ID and an index row, and print its path
    #[command(subcommand)]
    #[command(after_help = indoc! {r#"
        Examples:
          ctx add doc "How refunds settle"
          ctx add file samples.csv --description "Webhook samples"
          ctx add decision "Keep amounts in cents"
    "#})]
    Add(AddCommand),
    /// Set an item's description, or with no REF the task's own
    #[command(after_help = indoc! {r#"
        Examples:
          ctx describe 01-02 "Rollout in three steps"
    "#})]
    Describe(DescribeArgs),
    /// Rename, move or reorder an item; rows and references follow
    #[command(after_help = indoc! {"
        Examples:
          ctx mv docs/setup.md docs/install.md  # links to it follow
          ctx mv 01-03 --before 01-01           # the numbers follow
    "})]
    Mv(MoveArgs),
    /// Move an item to the trash and remove its row
    Rm(RemoveArgs),
    /// Close the gaps in the IDs of a task or folder; references follow
    Renumber(RenumberArgs),
    /// Create indexes, or make them match the disk; your words stay
    #[command(after_help = indoc! {"
        Examples:
          ctx index --as agents --dry-run  # an AGENTS.md for each folder, as a diff
          ctx index src/billing            # in the dialect that is in use
    "})]
    Index(IndexArgs),
    /// Write a map of the project's screens, routes and tables
    Map(MapArgs),
    /// Create missing documents from the project's own facts
    #[command(after_help = indoc! {"
        Examples:
          ctx scaffold onboard           # CLAUDE.md and Claude Code's settings
          ctx scaffold readme --dry-run
    "})]
    Scaffold(ScaffoldArgs),
    /// Update the facts that a change affects; list what to review
    #[command(after_help = indoc! {"
        Examples:
          ctx refresh         # after changes that are not committed
          ctx refresh v1..v2
    "})]
    Refresh(RefreshArgs),
    /// Propose changelog entries from the commits since a release
    Changelog(ChangelogArgs),
    /// Write the document for a client, once every audit scores 17/20
    Handover(HandoverArgs),
    /// Revert the last change made through ctx-tui from this project
    #[command(after_help = indoc! {"
        Examples:
          ctx undo --list
          ctx undo 3       # the third newest; later work stays
    "})]
    Undo(UndoArgs),
    /// Apply the last undone change again
    Redo(WriteArgs),
    /// Report drift in the project and its linked tasks
    #[command(after_help = indoc! {"
        Examples:
          ctx check                        # the project and its tasks
          ctx check docs --hints           # one folder, with advice
          ctx check --strict --since main  # fail on what this branch caused
          ctx check --write-baseline       # accept today's findings
    "})]
    Check(CheckArgs),
    /// Apply the automatic fixes
    #[command(after_help = indoc! {"
        Examples:
          ctx fix --dry-run            # show the diff
          ctx fix --accept settle_now  # also take the offer for this name
    "})]
    Fix(FixArgs),
    /// List the lines that refer to a path or a name
    #[command(after_help = indoc! {"
        Examples:
          ctx refs src/fees.py
          ctx refs settle_now
    "})]
    Refs(RefsArgs),
    /// List the drift rules, or explain one
    #[command(after_help = indoc! {"
        Examples:
          ctx rules dead-path  # what it reports, with an example
    "})]
    Rules(RulesArgs),
    /// Commit the active task, or the project
    #[command(after_help = indoc! {"
        Examples:
          ctx commit                    # the active task
          ctx commit --project --steps  # the project, as a series of commits
    "})]
    Commit(CommitArgs),
    /// Show what each agent loads here, and what it cuts or skips
    #[command(after_help = indoc! {"
        Examples:
          ctx load src/api --agent codex
    "})]
    Load(LoadArgs),
    /// Ask your own agent for missing words, and show them as a diff
    #[command(after_help = indoc! {"
        Examples:
          ctx draft --all src                  # every missing description below src/
          ctx draft README.md#install --brief  # only print what would be asked
    "})]
    Draft(DraftArgs),
    /// Serve an agent tools to read, check and tidy the context
    Mcp {
        /// Leave out the tools that write
        #[arg(long)]
        read_only: bool,
    },
    /// Tell an agent of the drift that it caused, before it stops
    #[command(after_help = indoc! {"
        Examples:
          ctx hook install                       # for Claude Code, in this project
          ctx hook install --agent codex --user
    "})]
    Hook {
        #[command(subcommand)]
        action: Option<HookCommand>,
    },
    /// Print or install a SKILL.md that teaches these commands
    Skill {
        #[command(subcommand)]
        action: Option<SkillCommand>,
    },
    /// Print a shell's completion script
    #[command(after_help = indoc! {"
        Examples:
          ctx completions fish > ~/.config/fish/completions/ctx.fish
    "})]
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
