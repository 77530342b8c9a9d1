//! Proposing a commit: which changes go in, and which are left out.

mod drift;
mod file_edit;
mod grouping;
mod message;
mod renames;
mod secrets;
mod split;
mod steps;
mod ties;
mod wording;

use std::mem;
use std::path::PathBuf;

pub use drift::{count_errors_in_steps, errors_in, fix_errors};
pub use secrets::adds_secret;
pub use steps::{Destination, PiecePosition, Series, Step};

use self::message::Style;
use self::secrets::stages_own_secret;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::change::edits_on_behalf_of;
use crate::git::{self, Change, Content, InProgress, Pick, Repo, Terminal};
use crate::store::{Place, Workspace, check_name};

const GITMODULES: &str = ".gitmodules";

/// What to commit.
#[derive(Clone, Debug, PartialEq)]
pub enum Extent {
    /// A task, which may have been deleted, or the project.
    Place(Place),
    Domain(String),
}

impl Extent {
    /// The task's name, which is also its folder in the domain's repository.
    fn task(&self) -> Option<&str> {
        match self {
            Self::Place(place) => Some(&place.task.as_ref()?.task),
            Self::Domain(_) => None,
        }
    }

    pub fn is_project(&self) -> bool {
        matches!(self, Self::Place(Place { task: None, .. }))
    }

    /// The name shown in messages.
    fn label(&self) -> String {
        match self {
            Self::Domain(domain) => domain.clone(),
            Self::Place(Place { task: Some(id), .. }) => id.to_string(),
            Self::Place(_) => "the project".to_owned(),
        }
    }

    /// The folder of the repository to commit in.
    fn folder(&self, workspace: &Workspace) -> Result<PathBuf> {
        match self {
            Self::Domain(domain) => workspace.store.find_domain(domain),
            Self::Place(Place { task: Some(id), .. }) => {
                check_name("task", &id.task)?;
                workspace.store.find_domain(&id.domain)
            }
            Self::Place(project) => Ok(project.dir.clone()),
        }
    }
}

/// Why a change is not in a commit unless the user puts it there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Held {
    Secret,
    /// Other changes are staged, and this one is not.
    Unstaged,
    /// A new file in a project whose `git status` is set to hide those.
    Hidden,
    /// A repository or a work tree that is not a submodule.
    Repository,
}

impl Held {
    /// What to say after the path. Empty where the user needs no reason.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Secret => "may hold a secret",
            Self::Unstaged => "",
            Self::Hidden => "is hidden from git status",
            Self::Repository => "is a repository of its own",
        }
    }
}

/// A commit for the user to review.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub extent: Extent,
    pub repo: Repo,
    /// "payments/refund-flow", or "the project".
    pub place_name: String,
    /// The changes that go in.
    pub picks: Vec<Pick>,
    /// The changes that are left out.
    pub held: Vec<(Pick, Held)>,
    pub message: String,
    style: Style,
}

impl Proposal {
    /// Picks exactly the changes that `is_wanted` accepts, and rewrites the message for them.
    pub fn choose(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let picked = mem::take(&mut self.picks)
            .into_iter()
            .map(|pick| (pick, Held::Unstaged));
        let held = mem::take(&mut self.held);
        for (pick, reason) in picked.chain(held) {
            if is_wanted(&pick.change.path) {
                self.picks.push(pick);
            } else {
                self.held.push((pick, reason));
            }
        }
        self.picks.sort_by(|a, b| a.change.path.cmp(&b.change.path));
        self.write_message();
    }

    /// Adds changes that were left out. A path may be given from the repository's root, or as a
    /// suffix such as `docs/a.md`.
    pub fn include(&mut self, wanted: &[String]) -> Result<()> {
        if wanted.is_empty() {
            return Ok(());
        }
        let mut chosen: Vec<String> = self.paths().map(str::to_owned).collect();
        for given in wanted {
            let matching = self.paths_ending_in(given);
            if matching.is_empty() {
                refuse!("--include {given}: that is not among the changes");
            }
            chosen.extend(matching);
        }
        self.choose(|path| chosen.iter().any(|own| own == path));
        Ok(())
    }

    /// The changed paths, picked or held, that are `given` or end in `/given`.
    fn paths_ending_in(&self, given: &str) -> Vec<String> {
        let ending = format!("/{given}");
        let held = self.held.iter().map(|(pick, _)| pick.change.path.as_str());
        self.paths()
            .chain(held)
            .filter(|path| *path == given || path.ends_with(&ending))
            .map(str::to_owned)
            .collect()
    }

    pub fn with_message(self, message: String) -> Self {
        Self { message, ..self }
    }

    /// Commits the picks, and gives the commit's short ID.
    pub fn commit(&self, message: &str, terminal: Terminal) -> Result<String> {
        if let Some(path) = self.held_for(Held::Secret).next()
            && self.repo.in_progress().is_some()
        {
            refuse!(
                "{} is committed whole, and {path} may hold a secret; unstage it, or include it",
                self.place_name
            );
        }
        self.repo.commit(&self.picks, message, terminal)
    }

    /// The paths that are left out for one reason.
    pub fn held_for(&self, reason: Held) -> impl Iterator<Item = &str> {
        self.held
            .iter()
            .filter(move |(_, why)| *why == reason)
            .map(|(pick, _)| pick.change.path.as_str())
    }

    /// The paths that go in.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.picks.iter().map(|pick| pick.change.path.as_str())
    }

    fn write_message(&mut self) {
        let changes: Vec<&Change> = self.picks.iter().map(|pick| &pick.change).collect();
        self.message = self.style.message(&changes);
    }

    /// Picks the changes in the extent, except those that are held back.
    fn pick_changes(&mut self, workspace: &Workspace) -> Result<()> {
        let changes = match &self.extent {
            Extent::Place(Place { task: Some(id), .. }) => {
                // A rename is committed whole.
                let former = workspace.former_names(id);
                let mut paths = vec![id.task.as_str(), GITMODULES];
                paths.extend(former.iter().map(String::as_str));
                self.repo.changes(&paths)?
            }
            _ => self.repo.changes(&[])?,
        };
        if changes.is_empty() {
            refuse!("nothing to commit in {}", self.place_name);
        }
        self.style.renames = renames::find(&self.repo, &changes);

        let hides_new_files = self.extent.is_project() && self.repo.hides_untracked_files();
        let only_staged = changes
            .iter()
            .any(|change| is_staged_by_hand(&self.repo, change));
        for change in changes {
            let content = if only_staged && change.staged {
                Content::Staged
            } else {
                Content::Whole
            };
            let pick = Pick { change, content };
            if hides_new_files && pick.change.untracked {
                self.held.push((pick, Held::Hidden));
            } else if self.repo.is_stray_repo(&pick.change) {
                self.held.push((pick, Held::Repository));
            } else if adds_secret(&self.repo, &pick.change) {
                self.held.push((pick, Held::Secret));
            } else if only_staged && !pick.change.staged {
                self.held.push((pick, Held::Unstaged));
            } else {
                self.picks.push(pick);
            }
        }

        // The message comes first, since it does not name the edits in other tasks.
        self.write_message();
        if !only_staged && let Some(task) = self.extent.task() {
            let mut elsewhere = edits_elsewhere(workspace, &self.repo, task)?;
            // A renamed task's own files were edited under its former name.
            elsewhere.retain(|pick| {
                self.picks
                    .iter()
                    .all(|own| own.change.path != pick.change.path)
            });
            self.picks.append(&mut elsewhere);
        }
        Ok(())
    }

    /// A merge or a step of a rebase is committed whole, as it is staged.
    fn pick_staged(&mut self, in_progress: InProgress) -> Result<()> {
        let changes = self.repo.changes(&[])?;
        git::check_no_conflict(&changes)?;

        self.place_name = match in_progress {
            InProgress::Merge => "the merge".into(),
            InProgress::Rebase => "the rebase".into(),
        };
        self.message = self.repo.prepared_message();
        for change in changes {
            if !change.staged {
                continue;
            }
            let is_held = stages_own_secret(&self.repo, &change, in_progress);
            let pick = Pick {
                change,
                content: Content::Staged,
            };
            if is_held {
                self.held.push((pick, Held::Secret));
            } else {
                self.picks.push(pick);
            }
        }
        Ok(())
    }
}

/// Proposes a commit, or fails if there are no changes. If some are staged, only those are picked.
pub fn propose(workspace: &Workspace, extent: &Extent) -> Result<Proposal> {
    let folder = extent.folder(workspace)?;
    let Some(repo) = Repo::at(&folder) else {
        refuse!(
            "{} is not a git repository; run `git init` there first",
            folder.display()
        )
    };

    let mut proposal = Proposal {
        extent: extent.clone(),
        style: Style::of(&repo, extent),
        repo,
        place_name: extent.label(),
        picks: vec![],
        held: vec![],
        message: String::new(),
    };
    match proposal.repo.in_progress() {
        Some(in_progress) => proposal.pick_staged(in_progress)?,
        None => proposal.pick_changes(workspace)?,
    }
    Ok(proposal)
}

/// Adding or moving a submodule stages it, which says nothing about what the user wants.
fn is_staged_by_hand(repo: &Repo, change: &Change) -> bool {
    change.staged
        && change.path != GITMODULES
        && !repo.is_submodule(&change.path)
        && !repo.is_stray_repo(change)
}

/// The references in other tasks that `ctx` rewrote when it moved this task's files. Other changes
/// to the same documents are left out.
fn edits_elsewhere(workspace: &Workspace, repo: &Repo, task: &str) -> Result<Vec<Pick>> {
    let root = repo.root.canonical().unwrap_or_default();
    let edits = edits_on_behalf_of(&root.join(task), &workspace.root, &workspace.dirs.state);
    let documents: Vec<String> = edits
        .iter()
        .filter_map(|edit| edit.path.below(&root))
        .filter(|path| paths::is_markdown(path))
        .collect();
    if documents.is_empty() {
        return Ok(vec![]);
    }

    let mut picks = vec![];
    let documents: Vec<&str> = documents.iter().map(String::as_str).collect();
    for change in repo.changes(&documents)? {
        let path = root.join(&change.path);
        let Some(first) = edits.iter().find(|edit| edit.path == path) else {
            continue;
        };
        let Some(committed) = repo.checked_out_like("HEAD", &change.path, &first.before) else {
            continue;
        };
        let mut content = committed.clone();
        for edit in &edits {
            if edit.path == path
                && let Some(merged) = git::merge(&edit.before, &content, &edit.after)
            {
                content = merged;
            }
        }
        if content != committed {
            picks.push(Pick {
                change,
                content: Content::Part(content),
            });
        }
    }
    Ok(picks)
}
