//! New repositories: empty, cloned, or filled with the demo's history.

use std::io::{self, IsTerminal};
use std::path::Path;

use git2::{Config, IndexAddOption, Repository, RepositoryInitOptions, Signature, Time};

use super::program::{self, Terminal};
use crate::base::error::{Result, refusal, refuse};
use crate::classify::addresses::{without_logins, without_query};

const SAMPLE_AUTHOR: &str = "Demo";
const SAMPLE_EMAIL: &str = "demo@example.invalid";

/// Creates an empty repository. Works without the `git` program.
pub fn init(folder: &Path) -> Result<()> {
    let configured_branch =
        Config::open_default().and_then(|config| config.get_string("init.defaultBranch"));
    let mut options = RepositoryInitOptions::new();
    options.initial_head(configured_branch.as_deref().unwrap_or("main"));

    if let Err(error) = Repository::init_opts(folder, &options) {
        refuse!(
            "cannot create a repository in {}: {}",
            folder.display(),
            error.message()
        );
    }
    Ok(())
}

/// Clones `url`, which may be a path from `cwd`, with its submodules left empty.
pub fn clone(url: &str, cwd: &Path, into: &Path, terminal: Terminal) -> Result<()> {
    // Called only to validate the URL.
    name_from_url(url)?;

    let shows_progress = io::stderr().is_terminal() && terminal == Terminal::Interactive;
    let verbosity = if shows_progress {
        "--progress"
    } else {
        "--quiet"
    };
    let mut git = program::command(cwd);
    git.args(["clone", verbosity, "--", url]).arg(into);
    program::run(&mut git, terminal)?;
    Ok(())
}

/// The folder name for a clone: `repo` for `git@host:user/repo.git`.
pub fn name_from_url(url: &str) -> Result<&str> {
    let shown = without_logins(url);
    if url.starts_with('-') {
        refuse!("\"{shown}\" is not a repository URL: it starts with a dash");
    }
    let address = without_query(url).trim_end_matches('/');
    let address = address.strip_suffix(".git").unwrap_or(address);
    match address.trim_end_matches('/').rsplit(['/', ':']).next() {
        // In an address with no path, the last part may be a login.
        Some(name) if !name.is_empty() && shown.contains(name) => Ok(name),
        _ => refuse!("\"{shown}\" is not a repository URL: it names no repository"),
    }
}

/// Commits everything in a sample repository at a given time, under an identity of its own.
pub fn commit_sample(folder: &Path, message: &str, unix_seconds: i64) -> Result<()> {
    init_sample(folder)
        .and_then(|repo| commit_everything(&repo, message, unix_seconds))
        .map_err(|error| refusal!("cannot build the demo's history: {}", error.message()))
}

/// Creates or reopens a repository that ignores the user's identity, signing and hooks.
fn init_sample(folder: &Path) -> Result<Repository, git2::Error> {
    let mut options = RepositoryInitOptions::new();
    options.initial_head("main").external_template(false);
    let repo = Repository::init_opts(folder, &options)?;

    let mut config = repo.config()?;
    config.set_str("user.name", SAMPLE_AUTHOR)?;
    config.set_str("user.email", SAMPLE_EMAIL)?;
    config.set_str("commit.gpgsign", "false")?;
    config.set_str("core.hooksPath", ".git/hooks")?;
    Ok(repo)
}

fn commit_everything(
    repo: &Repository,
    message: &str,
    unix_seconds: i64,
) -> Result<(), git2::Error> {
    let mut index = repo.index()?;
    index.add_all(["*"], IndexAddOption::DEFAULT, None)?;
    index.update_all(["*"], None)?;
    index.write()?;
    let tree = repo.find_tree(index.write_tree()?)?;

    let author = Signature::new(SAMPLE_AUTHOR, SAMPLE_EMAIL, &Time::new(unix_seconds, 0))?;
    let parent = repo.head().and_then(|head| head.peel_to_commit()).ok();
    let parents: Vec<_> = parent.iter().collect();
    repo.commit(Some("HEAD"), &author, &author, message, &tree, &parents)?;
    Ok(())
}
