//! Which changes belong in one commit, and the order in which they were written.

use std::collections::{BTreeMap, HashMap};
use std::mem;
use std::time::SystemTime;

use super::split::Split;
use super::steps::{Piece, is_document_edit};
use super::{GITMODULES, Proposal, ties};
use crate::base::paths;
use crate::classify::topics::commit_topic;
use crate::git::{Change, ChangeKind, Content, Pick, Repo};
use crate::index::dialect;

/// The topic of the staged changes. It is empty so that it differs from every file's topic.
const STAGED: &str = "";

/// A file that was added, moved or removed, and that other files may refer to.
struct NamedFile {
    path: String,
    topic: String,
}

/// Changes, sorted into groups by their topic.
pub struct Grouping<'a> {
    proposal: &'a Proposal,
    groups: BTreeMap<String, Vec<Piece>>,
    /// The files whose lines went to several groups, by path.
    pub splits: HashMap<String, Split>,
}

impl<'a> Grouping<'a> {
    pub fn of(proposal: &'a Proposal, staged: Vec<Pick>, unstaged: Vec<Pick>) -> Self {
        let mut grouping = Self {
            proposal,
            groups: BTreeMap::new(),
            splits: HashMap::new(),
        };
        // A follower, such as an index's new row, is committed with the file that it refers to.
        let (followers, independent): (Vec<Pick>, Vec<Pick>) =
            unstaged.into_iter().partition(may_follow_others);

        let changes: Vec<&Change> = independent.iter().map(|pick| &pick.change).collect();
        let topics = ties::topics(proposal, &changes);
        let mut named = vec![];
        for pick in staged.into_iter().chain(independent) {
            let topic = match pick.content {
                Content::Staged => STAGED.to_owned(),
                _ => topics[&pick.change.path].clone(),
            };
            if pick.change.kind != ChangeKind::Modified {
                named.push(NamedFile {
                    path: pick.change.path.clone(),
                    topic: topic.clone(),
                });
            }
            grouping.add(topic, Piece { pick, lines: None });
        }
        named.sort_by_cached_key(|file| written_at(&proposal.repo, &grouping.groups[&file.topic]));

        for pick in followers {
            grouping.add_follower(pick, &named);
        }
        grouping
    }

    /// Takes the groups: the staged changes first, then the others from oldest to newest.
    pub fn take_in_order(&mut self) -> Vec<Vec<Piece>> {
        let mut groups: Vec<_> = mem::take(&mut self.groups).into_iter().collect();
        groups.sort_by_cached_key(|(topic, pieces)| {
            (topic != STAGED, written_at(&self.proposal.repo, pieces))
        });
        groups.into_iter().map(|(_, pieces)| pieces).collect()
    }

    fn add(&mut self, topic: String, piece: Piece) {
        self.groups.entry(topic).or_default().push(piece);
    }

    /// Gives each changed line of a document to the group whose file it names. The other lines are
    /// the document's own change.
    fn add_follower(&mut self, pick: Pick, named: &[NamedFile]) {
        let path = pick.change.path.clone();
        let may_split = pick.content == Content::Whole && !named.is_empty();
        let split = if may_split {
            Split::of(&self.proposal.repo, &path)
        } else {
            None
        };
        let Some(split) = split else {
            self.add(own_topic(&pick, named), Piece { pick, lines: None });
            return;
        };

        let mut lines_by_topic = lines_by_topic(&pick, &split, named);
        if lines_by_topic.len() > 1 {
            self.splits.insert(path, split);
            for (topic, lines) in lines_by_topic {
                self.add(
                    topic,
                    Piece {
                        pick: pick.clone(),
                        lines: Some(lines),
                    },
                );
            }
            return;
        }
        let topic = match lines_by_topic.pop_first() {
            Some((topic, _)) => topic,
            None => own_topic(&pick, named),
        };
        self.add(topic, Piece { pick, lines: None });
    }
}

/// Whether a change may be just a consequence of adding, moving or removing another file.
fn may_follow_others(pick: &Pick) -> bool {
    let change = &pick.change;
    let is_new_index = change.kind == ChangeKind::Added && dialect::is_index_name(&change.path);
    pick.content != Content::Whole
        || is_document_edit(change)
        || is_new_index
        || change.path == GITMODULES
}

/// The positions of a document's changed lines, by the topic that each goes with.
fn lines_by_topic(pick: &Pick, split: &Split, named: &[NamedFile]) -> BTreeMap<String, Vec<usize>> {
    let path = &pick.change.path;
    let mut by_topic: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    let mut own_lines = vec![];
    for line in split.changed_lines() {
        match file_named_in(&line.text, path, named) {
            Some(file) => by_topic
                .entry(file.topic.clone())
                .or_default()
                .push(line.position),
            None => own_lines.push(line.position),
        }
    }

    // A new index's title and header come with its first row.
    let joins_earliest = pick.change.kind == ChangeKind::Added || path == GITMODULES;
    let earliest = named.iter().find(|file| by_topic.contains_key(&file.topic));
    let topic = match earliest {
        Some(file) if joins_earliest => file.topic.clone(),
        _ => own_topic(pick, named),
    };
    // The list of submodules is never split.
    if path == GITMODULES {
        own_lines.extend(mem::take(&mut by_topic).into_values().flatten());
    }
    if !own_lines.is_empty() {
        by_topic.entry(topic).or_default().extend(own_lines);
    }
    by_topic
}

/// The topic of a document's own change. References that `ctx` rewrote go with their target.
fn own_topic(pick: &Pick, named: &[NamedFile]) -> String {
    let path = &pick.change.path;
    if let Content::Part(content) = &pick.content
        && let Some(file) = file_named_in(&String::from_utf8_lossy(content), path, named)
    {
        return file.topic.clone();
    }
    commit_topic(path)
}

/// The file that `text` mentions. Prefers a file in the document's folder, then the longest name.
fn file_named_in<'a>(text: &str, document: &str, named: &'a [NamedFile]) -> Option<&'a NamedFile> {
    let folder = paths::parent(document);
    let by_name = named
        .iter()
        .filter(|file| text.contains(paths::name(&file.path)))
        .max_by_key(|file| {
            let is_beside = paths::parent(&file.path) == folder;
            (is_beside, paths::name(&file.path).len())
        });
    if by_name.is_some() {
        return by_name;
    }

    // An index may list only the folder that a file is in.
    let is_index = dialect::is_index_name(document) || document == GITMODULES;
    if !is_index {
        return None;
    }
    named
        .iter()
        .find(|file| names_subfolder(text, folder, &file.path))
}

/// Whether `text` names the subfolder of `folder` that holds `path`.
fn names_subfolder(text: &str, folder: &str, path: &str) -> bool {
    let Some(below) = paths::within(path, folder) else {
        return false;
    };
    below
        .split_once('/')
        .is_some_and(|(subfolder, _)| text.contains(&format!("{subfolder}/")))
}

/// The oldest modification time in a group. Indexes and shared files count only if it has no others.
fn written_at(repo: &Repo, pieces: &[Piece]) -> Option<SystemTime> {
    let modified = |piece: &Piece| modified_at(repo, piece.path());
    let own = pieces
        .iter()
        .filter(|piece| !piece.is_part() && !dialect::is_index_name(piece.path()));
    if let Some(oldest) = own.filter_map(modified).min() {
        return Some(oldest);
    }
    pieces.iter().filter_map(modified).min()
}

/// A deleted file has the time of the nearest folder that is left.
fn modified_at(repo: &Repo, path: &str) -> Option<SystemTime> {
    let path = repo.root.join(path);
    path.ancestors()
        .find_map(|path| path.symlink_metadata().ok()?.modified().ok())
}
