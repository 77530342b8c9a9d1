//! A series of commits that retraces the work: what belongs together, in the order that it was written.

use std::collections::{BTreeMap, HashMap};
use std::time::SystemTime;

use super::split::Split;
use super::{Held, Proposal};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::git::{ChangeKind, Content, Pick, Terminal};
use crate::index::dialect;

/// The group of what is staged. No file has this topic.
const STAGED: &str = "";

/// A file's change, or some of its lines.
#[derive(Clone, Debug)]
pub struct Piece {
    pub pick: Pick,
    /// Positions in the file's [`Split`].
    lines: Option<Vec<usize>>,
}

impl Piece {
    pub fn is_part(&self) -> bool {
        self.lines.is_some()
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub pieces: Vec<Piece>,
    /// Set once a person has worded it.
    pub wording: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub proposal: Proposal,
    pub steps: Vec<Step>,
    splits: HashMap<String, Split>,
}

impl Series {
    /// What is staged comes first, as one step with the rows that name it. Likely secrets stay out.
    pub fn from(mut proposal: Proposal) -> Result<Self> {
        if proposal.repo.underway().is_some() {
            refuse!(
                "{} must be committed whole, and not in steps",
                proposal.subject
            );
        }
        let (staged, mut rest): (Vec<Pick>, Vec<Pick>) = proposal
            .picks
            .drain(..)
            .partition(|pick| pick.content == Content::Staged);
        rest.extend(
            proposal
                .held
                .extract_if(.., |(_, why)| *why == Held::Unstaged)
                .map(|(pick, _)| pick),
        );
        rest.extend(
            staged
                .iter()
                .filter(|pick| pick.change.unstaged)
                .map(|pick| Pick {
                    content: Content::Whole,
                    ..pick.clone()
                }),
        );
        let mut series = Self {
            proposal,
            steps: vec![],
            splits: HashMap::new(),
        };
        series.steps = series.group(staged, rest);
        Ok(series)
    }

    fn group(&mut self, staged: Vec<Pick>, picks: Vec<Pick>) -> Vec<Step> {
        let follows = |pick: &Pick| {
            let is_edit =
                pick.change.kind == ChangeKind::Modified && paths::is_markdown(&pick.change.path);
            pick.content != Content::Whole
                || is_edit
                || (pick.change.kind == ChangeKind::Added
                    && dialect::is_index_name(&pick.change.path))
                || pick.change.path == ".gitmodules"
        };
        let (followers, leaders): (Vec<Pick>, Vec<Pick>) = picks.into_iter().partition(follows);
        let renamed = &self.proposal.style.renames;
        let mut groups: BTreeMap<String, Vec<Piece>> = BTreeMap::new();
        // The names by which other files speak of what was added, moved or removed, with its group.
        let mut names: Vec<(String, String)> = vec![];
        for pick in staged.into_iter().chain(leaders) {
            let key = match pick.content {
                Content::Staged => STAGED.to_owned(),
                _ => topic(renamed.get(&pick.change.path).unwrap_or(&pick.change.path)),
            };
            names.extend(
                (pick.change.kind != ChangeKind::Modified)
                    .then(|| (pick.change.path.clone(), key.clone())),
            );
            groups
                .entry(key)
                .or_default()
                .push(Piece { pick, lines: None });
        }
        names.sort_by_cached_key(|(_, key)| self.written(&groups[key]));
        for pick in followers {
            self.attach(pick, &names, &mut groups);
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_cached_key(|(key, pieces)| (key != STAGED, self.written(pieces)));
        groups
            .into_iter()
            .map(|(_, pieces)| Step {
                pieces,
                wording: None,
            })
            .collect()
    }

    /// Gives each changed line of a document to the group whose file it names. The rest are the document's own change.
    fn attach(
        &mut self,
        pick: Pick,
        names: &[(String, String)],
        groups: &mut BTreeMap<String, Vec<Piece>>,
    ) {
        let path = pick.change.path.clone();
        let is_index = dialect::is_index_name(&path) || path == ".gitmodules";
        let owner = |line: &str| {
            let by_name = names
                .iter()
                .filter(|(named, _)| line.contains(paths::name(named)))
                .max_by_key(|(named, _)| {
                    (
                        paths::parent(named) == paths::parent(&path),
                        paths::name(named).len(),
                    )
                });
            let names_its_folder = |named: &str| {
                paths::within(named, paths::parent(&path))
                    .and_then(|rest| rest.split_once('/'))
                    .is_some_and(|(folder, _)| line.contains(&format!("{folder}/")))
            };
            by_name
                .or_else(|| {
                    names
                        .iter()
                        .find(|(named, _)| is_index && names_its_folder(named))
                })
                .map(|(_, key)| key.clone())
        };
        let split = Split::of(&self.proposal.repo, &path, "")
            .filter(|_| pick.content == Content::Whole && !names.is_empty());
        let owners: Vec<(usize, Option<String>)> = split
            .iter()
            .flat_map(Split::changes)
            .map(|(position, line)| (position, owner(&line)))
            .collect();
        let earliest = names
            .iter()
            .map(|(_, key)| key)
            .find(|key| owners.iter().any(|(_, owner)| owner.as_ref() == Some(key)))
            .cloned();
        // A new index's title and header come with its first row.
        let own = earliest
            .filter(|_| pick.change.kind == ChangeKind::Added || path == ".gitmodules")
            .unwrap_or_else(|| match &pick.content {
                Content::Part(part) => {
                    owner(&String::from_utf8_lossy(part)).unwrap_or(topic(&path))
                }
                _ => topic(&path),
            });
        let mut lines: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        owners.into_iter().for_each(|(position, owner)| {
            lines
                .entry(owner.unwrap_or(own.clone()))
                .or_default()
                .push(position)
        });
        match split.filter(|_| lines.len() > 1 && path != ".gitmodules") {
            Some(split) => {
                self.splits.insert(path, split);
                lines.into_iter().for_each(|(key, lines)| {
                    groups.entry(key).or_default().push(Piece {
                        pick: pick.clone(),
                        lines: Some(lines),
                    })
                });
            }
            None => groups
                .entry(
                    lines
                        .into_keys()
                        .next()
                        .filter(|_| path != ".gitmodules")
                        .unwrap_or(own),
                )
                .or_default()
                .push(Piece { pick, lines: None }),
        }
    }

    /// When the first of a step's own files was last written. A deleted file was when its folder was.
    fn written(&self, pieces: &[Piece]) -> Option<SystemTime> {
        let time = |piece: &Piece| {
            self.proposal
                .repo
                .root
                .join(&piece.pick.change.path)
                .ancestors()
                .find_map(|path| path.symlink_metadata().ok()?.modified().ok())
        };
        let own = pieces
            .iter()
            .filter(|piece| !piece.is_part() && !dialect::is_index_name(&piece.pick.change.path));
        own.filter_map(time)
            .min()
            .or_else(|| pieces.iter().filter_map(time).min())
    }

    pub fn message(&self, step: &Step) -> String {
        // A line that only follows another file is not worth naming.
        let leads = |piece: &&Piece| {
            piece.pick.change.kind != ChangeKind::Modified
                || !paths::is_markdown(&piece.pick.change.path)
        };
        let named = step
            .pieces
            .iter()
            .filter(|piece| leads(piece) || !step.pieces.iter().any(|other| leads(&other)));
        step.wording.clone().unwrap_or_else(|| {
            self.proposal
                .style
                .message(named.map(|piece| &piece.pick.change))
        })
    }

    /// Moves a piece to the next step or the previous. With `alone`, or at either end, to a step of its own. Gives where it is now.
    pub fn shift(
        &mut self,
        (step, piece): (usize, usize),
        later: bool,
        alone: bool,
    ) -> (usize, usize) {
        let moved = self.steps[step].pieces.remove(piece);
        let neighbour = if later {
            Some(step + 1).filter(|next| *next < self.steps.len())
        } else {
            step.checked_sub(1)
        };
        let mut to = neighbour.filter(|_| !alone).unwrap_or_else(|| {
            self.steps.insert(
                step + usize::from(later),
                Step {
                    pieces: vec![],
                    wording: None,
                },
            );
            step + usize::from(later)
        });
        self.steps[to].pieces.push(moved);
        to -= self.steps[..to]
            .iter()
            .filter(|step| step.pieces.is_empty())
            .count();
        self.steps.retain(|step| !step.pieces.is_empty());
        (to, self.steps[to].pieces.len() - 1)
    }

    /// Commits the steps in order, and takes each out of the series as it goes in. Gives how many did.
    pub fn commit(&mut self, terminal: Terminal) -> Result<usize> {
        let total = self.steps.len();
        while let Some((step, later)) = self.steps.split_first() {
            let mut picks: BTreeMap<&str, Pick> = BTreeMap::new();
            for piece in &step.pieces {
                let path = piece.pick.change.path.as_str();
                let to_come: Vec<usize> = later
                    .iter()
                    .flat_map(|step| &step.pieces)
                    .filter(|other| other.pick.change.path == path)
                    .flat_map(|other| other.lines.clone().unwrap_or_default())
                    .collect();
                let part = self
                    .splits
                    .get(path)
                    .filter(|_| piece.is_part() && !to_come.is_empty())
                    .map(|split| Content::Part(split.with(|line| !to_come.contains(&line))));
                picks.insert(
                    path,
                    Pick {
                        change: piece.pick.change.clone(),
                        content: part.unwrap_or(piece.pick.content.clone()),
                    },
                );
            }
            self.proposal.repo.commit(
                &picks.into_values().collect::<Vec<_>>(),
                &self.message(step),
                terminal,
            )?;
            self.steps.remove(0);
        }
        Ok(total)
    }
}

/// What a file is about: code and its test, or a manifest and its lock file, give the same.
fn topic(path: &str) -> String {
    const MANIFESTS: [&[&str]; 4] = [
        &[
            "package.json",
            "package-lock.json",
            "pnpm-lock.yaml",
            "yarn.lock",
            "bun.lock",
        ],
        &["Cargo.toml", "Cargo.lock"],
        &["pyproject.toml", "uv.lock", "poetry.lock"],
        &["go.mod", "go.sum"],
    ];
    let (name, stem) = (paths::name(path), paths::stem(path));
    if let Some(manifest) = MANIFESTS.iter().find(|family| family.contains(&name)) {
        return paths::join(paths::parent(path), manifest[0]);
    }
    let stem = stem.strip_prefix("test_").unwrap_or(stem);
    let stem = [".test", ".spec", "_test", "_spec", "Tests", "Test"]
        .iter()
        .find_map(|ending| stem.strip_suffix(ending))
        .unwrap_or(stem);
    let is_generic = ["index", "mod", "main", "lib", "__init__", "types", "utils"].contains(&stem);
    if crate::classify::is_source(path) && !is_generic {
        format!("code {stem}")
    } else {
        path.to_owned()
    }
}
