//! A series of commits that retraces the work, which a person can reorder and reword.

use std::collections::{BTreeMap, HashMap};

use super::grouping::Grouping;
use super::split::Split;
use super::{Held, Proposal};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::git::{Change, ChangeKind, Content, Pick, Terminal};

/// A file's change, or some of its lines.
#[derive(Clone, Debug)]
pub struct Piece {
    pub pick: Pick,
    /// Positions in the file's [`Split`]. `None` for the whole change.
    pub(super) lines: Option<Vec<usize>>,
}

impl Piece {
    pub fn is_part(&self) -> bool {
        self.lines.is_some()
    }

    pub(super) fn path(&self) -> &str {
        &self.pick.change.path
    }
}

/// One commit of a series.
#[derive(Clone, Debug)]
pub struct Step {
    pub pieces: Vec<Piece>,
    /// The commit message, if the user wrote one.
    pub wording: Option<String>,
}

impl Step {
    fn new(pieces: Vec<Piece>) -> Self {
        Self {
            pieces,
            wording: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Series {
    pub proposal: Proposal,
    pub steps: Vec<Step>,
    /// The files whose lines go into several steps, by path.
    splits: HashMap<String, Split>,
}

/// Which step a piece is in, and which of that step's pieces it is.
#[derive(Clone, Copy)]
pub struct PiecePosition {
    pub step: usize,
    pub piece: usize,
}

/// Where a piece or a step is sent.
#[derive(Clone, Copy)]
pub enum Destination {
    Earlier,
    Later,
    /// A piece gets a new step after the one that it is in. A step just moves later.
    OwnStep,
}

impl Series {
    /// Splits a proposal into steps. The first has the staged changes and their index rows.
    /// Likely secrets are left out.
    pub fn of(mut proposal: Proposal) -> Result<Self> {
        if proposal.repo.in_progress().is_some() {
            refuse!(
                "{} must be committed whole, and not in steps",
                proposal.place_name
            );
        }

        let (staged, mut unstaged): (Vec<Pick>, Vec<Pick>) = proposal
            .picks
            .drain(..)
            .partition(|pick| pick.content == Content::Staged);
        for (pick, _) in proposal
            .held
            .extract_if(.., |(_, why)| *why == Held::Unstaged)
        {
            unstaged.push(pick);
        }
        // A file that changed again after it was staged is committed twice.
        for Pick { change, .. } in &staged {
            if change.unstaged {
                unstaged.push(Pick {
                    change: change.clone(),
                    content: Content::Whole,
                });
            }
        }

        let mut grouping = Grouping::of(&proposal, staged, unstaged);
        let steps = grouping
            .take_in_order()
            .into_iter()
            .map(Step::new)
            .collect();
        let splits = grouping.splits;
        Ok(Self {
            proposal,
            steps,
            splits,
        })
    }

    pub fn message(&self, step: &Step) -> String {
        if let Some(wording) = &step.wording {
            return wording.clone();
        }
        let mut changes: Vec<&Change> =
            step.pieces.iter().map(|piece| &piece.pick.change).collect();
        // Document edits usually just accompany the other changes, so the message omits them.
        let only_edits_documents = changes.iter().all(|change| is_document_edit(change));
        if !only_edits_documents {
            changes.retain(|change| !is_document_edit(change));
        }
        self.proposal.style.message(&changes)
    }

    /// Moves a piece to another step. At either end, it gets a step of its own. Gives its new position.
    pub fn shift(&mut self, from: PiecePosition, destination: Destination) -> PiecePosition {
        let step = from.step;
        let moved = self.steps[step].pieces.remove(from.piece);
        let needs_new_step = match destination {
            Destination::Earlier => step == 0,
            Destination::Later => step + 1 == self.steps.len(),
            Destination::OwnStep => true,
        };
        let target = match destination {
            Destination::Earlier => step.saturating_sub(1),
            Destination::Later | Destination::OwnStep => step + 1,
        };
        if needs_new_step {
            self.steps.insert(target, Step::new(vec![]));
        }
        self.steps[target].pieces.push(moved);

        // The step that it left may be empty, which moves the later ones up.
        let earlier = &self.steps[..target];
        let new_step = earlier
            .iter()
            .filter(|step| !step.pieces.is_empty())
            .count();
        self.steps.retain(|step| !step.pieces.is_empty());
        PiecePosition {
            step: new_step,
            piece: self.steps[new_step].pieces.len() - 1,
        }
    }

    /// Commits the steps in order, and returns how many there were. Each committed step is
    /// removed, so after a failure the series holds the remaining steps.
    pub fn commit(&mut self, terminal: Terminal) -> Result<usize> {
        let mut made = 0;
        while let Some((step, later)) = self.steps.split_first() {
            let picks = self.picks_for(step, later);
            if made == 0 || self.has_changes_left(&picks)? {
                self.proposal
                    .repo
                    .commit(&picks, &self.message(step), terminal)?;
                made += 1;
            }
            self.steps.remove(0);
        }
        Ok(made)
    }

    /// A hook may have put a step's files into an earlier commit.
    fn has_changes_left(&self, picks: &[Pick]) -> Result<bool> {
        let changes = self.proposal.repo.changes(&[])?;
        let is_picked = |change: &Change| picks.iter().any(|pick| pick.change.path == change.path);
        Ok(changes.iter().any(is_picked))
    }

    /// One pick for each of a step's files, without the lines that belong to later steps.
    fn picks_for(&self, step: &Step, later: &[Step]) -> Vec<Pick> {
        let mut picks = BTreeMap::new();
        for piece in &step.pieces {
            let mut pick = piece.pick.clone();
            let later_lines = lines_of(piece.path(), later);
            if piece.is_part()
                && !later_lines.is_empty()
                && let Some(split) = self.splits.get(piece.path())
            {
                pick.content = Content::Part(split.content_without(&later_lines));
            }
            picks.insert(piece.path(), pick);
        }
        picks.into_values().collect()
    }
}

/// The lines of one file that these steps hold.
fn lines_of(path: &str, steps: &[Step]) -> Vec<usize> {
    let mut all = vec![];
    for piece in steps.iter().flat_map(|step| &step.pieces) {
        if piece.path() == path
            && let Some(lines) = &piece.lines
        {
            all.extend_from_slice(lines);
        }
    }
    all
}

pub(super) fn is_document_edit(change: &Change) -> bool {
    change.kind == ChangeKind::Modified && paths::is_markdown(&change.path)
}
