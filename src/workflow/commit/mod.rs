//! What a commit takes, what it holds back, and a message made from its changes.

mod drift;
mod message;
mod split;
mod steps;

use std::collections::HashMap;

pub use drift::{count_errors_in_steps, errors_in, fix_errors};
pub use steps::{Series, Step};

use self::message::Style;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::Text;
use crate::change::edits_on_behalf_of;
use crate::classify;
use crate::git::{self, Change, ChangeKind, Content, Pick, Repo, Underway};
use crate::store::{Place, Workspace, check_name};

/// What to commit.
#[derive(Clone, Debug, PartialEq)]
pub enum Extent {
    /// A task, which may have been deleted, or the project.
    Place(Place),
    Domain(String),
}

/// Why a change is not in a commit unless the user puts it there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Held {
    Secret,
    /// Other changes are staged, and this one is not.
    Unstaged,
}

#[derive(Clone, Debug)]
pub struct Proposal {
    pub extent: Extent,
    pub repo: Repo,
    /// "payments/refund-flow", or "the project".
    pub subject: String,
    pub picks: Vec<Pick>,
    pub held: Vec<(Pick, Held)>,
    pub message: String,
    style: Style,
}

impl Proposal {
    /// Commits the changes at these paths and no others, and words the message for them.
    pub fn choose(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let all = self
            .picks
            .drain(..)
            .map(|pick| (pick, Held::Unstaged))
            .chain(self.held.drain(..))
            .collect::<Vec<_>>();
        let (wanted, held): (Vec<_>, Vec<_>) = all
            .into_iter()
            .partition(|(pick, _)| is_wanted(&pick.change.path));
        (self.picks, self.held) = (wanted.into_iter().map(|(pick, _)| pick).collect(), held);
        self.picks.sort_by(|a, b| a.change.path.cmp(&b.change.path));
        self.message = self
            .style
            .message(self.picks.iter().map(|pick| &pick.change));
    }

    /// Adds changes that were left out. A path may be given from the repository's root, or as its last names.
    pub fn include(&mut self, wanted: &[String]) -> Result<()> {
        let names = |path: &str, given: &str| path == given || path.ends_with(&format!("/{given}"));
        if let Some(unknown) = wanted.iter().find(|given| {
            !self
                .paths()
                .chain(self.held.iter().map(|(pick, _)| &*pick.change.path))
                .any(|path| names(path, given))
        }) {
            refuse!("--include {unknown}: that is not among the changes");
        }
        if !wanted.is_empty() {
            let chosen: Vec<String> = self.paths().map(str::to_owned).collect();
            self.choose(|path| {
                chosen.iter().any(|own| own == path)
                    || wanted.iter().any(|given| names(path, given))
            });
        }
        Ok(())
    }

    pub fn worded(self, message: String) -> Self {
        Self { message, ..self }
    }

    /// The paths that are left out for one reason.
    pub fn held_for(&self, reason: Held) -> impl Iterator<Item = &str> {
        self.held
            .iter()
            .filter(move |(_, why)| *why == reason)
            .map(|(pick, _)| pick.change.path.as_str())
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.picks.iter().map(|pick| pick.change.path.as_str())
    }
}

/// Fails when there is nothing to commit. Where the user has staged something, that is the commit.
pub fn propose(workspace: &Workspace, extent: &Extent) -> Result<Proposal> {
    let task = if let Extent::Place(place) = extent {
        place.task.as_ref()
    } else {
        None
    };
    let (folder, subject) = match (extent, task) {
        (Extent::Domain(domain), _) => (workspace.store.find_domain(domain)?, domain.clone()),
        (_, Some(id)) => (
            check_name("task", &id.task).and_then(|()| workspace.store.find_domain(&id.domain))?,
            id.to_string(),
        ),
        (Extent::Place(project), None) => (project.dir.clone(), "the project".to_owned()),
    };
    let repo = Repo::at(&folder).ok_or_else(|| {
        refusal!(
            "{} is not a git repository; run `git init` there first",
            folder.display()
        )
    })?;
    let style = Style::of(
        &repo,
        task.map(|id| id.task.as_str()),
        matches!(extent, Extent::Domain(_)),
    );
    let mut proposal = Proposal {
        extent: extent.clone(),
        repo: repo.clone(),
        subject,
        picks: vec![],
        held: vec![],
        message: String::new(),
        style,
    };
    if let Some(underway) = repo.underway() {
        return conclude(proposal, underway);
    }
    let changes = repo.changes(
        &task
            .map(|id| vec![id.task.as_str(), ".gitmodules"])
            .unwrap_or_default(),
    )?;
    if changes.is_empty() {
        refuse!("nothing to commit in {}", proposal.subject);
    }
    proposal.style.renames = renames(&repo, &changes);
    // Adding or moving a submodule stages it, which says nothing about what the user wants.
    let is_by_hand = |change: &&Change| {
        change.staged && change.path != ".gitmodules" && !repo.is_submodule(&change.path)
    };
    let only_staged = changes.iter().any(|change| is_by_hand(&change));
    for change in changes {
        let content = if only_staged && change.staged {
            Content::Staged
        } else {
            Content::Whole
        };
        match (is_secret(&repo, &change), only_staged && !change.staged) {
            (true, _) => proposal.held.push((Pick { change, content }, Held::Secret)),
            (_, true) => proposal
                .held
                .push((Pick { change, content }, Held::Unstaged)),
            _ => proposal.picks.push(Pick { change, content }),
        }
    }
    proposal.message = proposal
        .style
        .message(proposal.picks.iter().map(|pick| &pick.change));
    if let Some(id) = task.filter(|_| !only_staged) {
        proposal
            .picks
            .extend(edits_elsewhere(workspace, &repo, &id.task)?);
    }
    Ok(proposal)
}

/// A merge or a step of a rebase is committed whole, as it is staged.
fn conclude(proposal: Proposal, underway: Underway) -> Result<Proposal> {
    let changes = proposal.repo.changes(&[])?;
    git::check_no_conflict(&changes)?;
    let prepared = Text::read(&proposal.repo.git_dir().join("MERGE_MSG"))
        .map(|text| text.content)
        .unwrap_or_default();
    let message = prepared
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect::<Vec<_>>()
        .join("\n")
        .trim()
        .to_owned();
    let picks = changes
        .into_iter()
        .filter(|change| change.staged)
        .map(|change| Pick {
            change,
            content: Content::Staged,
        })
        .collect();
    Ok(Proposal {
        subject: if underway == Underway::Merge {
            "the merge"
        } else {
            "the rebase"
        }
        .into(),
        picks,
        message,
        ..proposal
    })
}

/// Each deleted file's successor among the new ones.
fn renames(repo: &Repo, changes: &[Change]) -> HashMap<String, String> {
    const MAX_PAIRS: usize = 10_000;
    const MAX_BYTES: u64 = 8 << 20;
    let [gone, new] = [ChangeKind::Deleted, ChangeKind::Added].map(|kind| {
        changes
            .iter()
            .filter(|change| change.kind == kind)
            .map(|change| &change.path)
            .collect::<Vec<_>>()
    });
    if !(1..=MAX_PAIRS).contains(&(gone.len() * new.len())) {
        return HashMap::new();
    }
    // As git has them, undecoded.
    let bytes_of = |path: &str| {
        let path = repo.root.join(path);
        path.metadata()
            .ok()
            .filter(|file| file.is_file() && file.len() <= MAX_BYTES)?;
        std::fs::read(path).ok()
    };
    let successor = |old: &&String| {
        let content = repo.blob("HEAD", old)?;
        let scored = new
            .iter()
            .filter_map(|path| Some((git::likeness(&content, &bytes_of(path)?), *path)));
        scored
            .filter(|(score, _)| *score >= git::PROVEN)
            .max()
            .map(|(_, path)| (old.to_string(), path.clone()))
    };
    gone.iter().filter_map(successor).collect()
}

fn is_secret(repo: &Repo, change: &Change) -> bool {
    const KEY_FILES_ARE_UNDER: u64 = 64 << 10;
    let path = repo.root.join(&change.path);
    let holds_a_key = || {
        let opens_a_key = |line: &str| {
            line.starts_with("-----BEGIN ") && line.trim_end().ends_with("PRIVATE KEY-----")
        };
        path.metadata()
            .is_ok_and(|file| file.len() < KEY_FILES_ARE_UNDER)
            && Text::read(&path)
                .is_ok_and(|text| text.content.lines().next().is_some_and(opens_a_key))
    };
    change.kind != ChangeKind::Deleted && (classify::is_secret(&change.path) || holds_a_key())
}

/// What our moves in a task did to the references in other tasks, without whatever else changed in those files.
fn edits_elsewhere(workspace: &Workspace, repo: &Repo, task: &str) -> Result<Vec<Pick>> {
    let root = repo.root.canonicalize().unwrap_or_default();
    let edits = edits_on_behalf_of(&root.join(task), &workspace.root, &workspace.dirs.state);
    let paths: Vec<&str> = edits
        .iter()
        .filter_map(|(path, ..)| path.strip_prefix(&root).ok()?.to_str())
        .filter(|path| paths::is_markdown(path))
        .collect();
    let pick = |change: Change| {
        let (path, committed) = (
            root.join(&change.path),
            repo.checked_out("HEAD", &change.path)?,
        );
        let own = edits.iter().filter(|(edited, ..)| *edited == path);
        let part = own.fold(committed.clone(), |content, (_, before, after)| {
            git::merge(before, &content, after).unwrap_or(content)
        });
        (part != committed).then_some(Pick {
            change,
            content: Content::Part(part),
        })
    };
    Ok(if paths.is_empty() {
        vec![]
    } else {
        repo.changes(&paths)?.into_iter().filter_map(pick).collect()
    })
}
