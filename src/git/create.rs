//! New repositories: empty, cloned, or filled with the demo's history.

use std::path::Path;

use super::program::{self, Terminal};
use crate::base::error::{Result, refusal, refuse};

/// Works without the `git` program.
pub fn init(folder: &Path) -> Result<()> {
    let configured =
        git2::Config::open_default().and_then(|config| config.get_string("init.defaultBranch"));
    let mut options = git2::RepositoryInitOptions::new();
    options.initial_head(configured.as_deref().unwrap_or("main"));
    let created = git2::Repository::init_opts(folder, &options);
    created.map(drop).map_err(|error| {
        refusal!(
            "cannot create a repository in {}: {}",
            folder.display(),
            error.message()
        )
    })
}

/// Clones `url`, which may be a path from `cwd`, with its submodules left empty.
pub fn clone(url: &str, cwd: &Path, into: &Path, terminal: Terminal) -> Result<()> {
    name_from_url(url)?;
    let progress =
        std::io::IsTerminal::is_terminal(&std::io::stderr()) && terminal == Terminal::Shared;
    let mut git = program::command(cwd);
    git.args([
        "clone",
        if progress { "--progress" } else { "--quiet" },
        "--",
        url,
    ])
    .arg(into);
    program::run(&mut git, terminal).map(drop)
}

/// The name that a clone of `url` gets.
pub fn name_from_url(url: &str) -> Result<&str> {
    if url.starts_with('-') {
        refuse!("\"{url}\" is not a repository URL: it starts with a dash");
    }
    let address = url.trim_end_matches('/');
    let address = address
        .strip_suffix(".git")
        .unwrap_or(address)
        .trim_end_matches('/');
    match address.rsplit(['/', ':']).next() {
        Some(name) if !name.is_empty() => Ok(name),
        _ => refuse!("\"{url}\" is not a repository URL: it names no repository"),
    }
}

/// Commits everything in a sample repository at a given time, under an identity of its own.
pub fn commit_sample(folder: &Path, message: &str, unix_seconds: i64) -> Result<()> {
    const IDENTITY: (&str, &str) = ("Demo", "demo@example.invalid");
    let commit = || {
        let mut options = git2::RepositoryInitOptions::new();
        let repo = git2::Repository::init_opts(
            folder,
            options.initial_head("main").external_template(false),
        )?;
        let mut config = repo.config()?;
        let own = [
            ("user.name", IDENTITY.0),
            ("user.email", IDENTITY.1),
            ("commit.gpgsign", "false"),
            ("core.hooksPath", ".git/hooks"),
        ];
        own.into_iter()
            .try_for_each(|(key, value)| config.set_str(key, value))?;
        let mut index = repo.index()?;
        index.add_all(["*"], git2::IndexAddOption::DEFAULT, None)?;
        index.update_all(["*"], None)?;
        index.write()?;
        let tree = repo.find_tree(index.write_tree()?)?;
        let who = git2::Signature::new(IDENTITY.0, IDENTITY.1, &git2::Time::new(unix_seconds, 0))?;
        let parent = repo.head().and_then(|head| head.peel_to_commit()).ok();
        repo.commit(
            Some("HEAD"),
            &who,
            &who,
            message,
            &tree,
            &parent.iter().collect::<Vec<_>>(),
        )
    };
    commit()
        .map(drop)
        .map_err(|error| refusal!("cannot build the demo's history: {}", error.message()))
}
