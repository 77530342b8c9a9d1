//! A file's changes cut into single lines, so that each row of an index can go into its own document's commit.

use similar::{DiffTag, TextDiff};

use crate::git::Repo;

/// A larger file's changes stay together.
const MAX_BYTES: usize = 1 << 20;

/// Old and new text, which are the same where nothing changed.
#[derive(Clone, Debug)]
pub struct Segment {
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

#[derive(Clone, Debug)]
pub struct Split(pub Vec<Segment>);

impl Split {
    /// `since` is `HEAD`, or empty for the staging area. `None` for a file whose lines cannot be told apart.
    pub fn of(repo: &Repo, path: &str, since: &str) -> Option<Self> {
        let (old, new) = (
            repo.checked_out(since, path).unwrap_or_default(),
            std::fs::read(repo.root.join(path)).ok()?,
        );
        let is_plain = [&old, &new]
            .iter()
            .all(|side| side.len() < MAX_BYTES && !side.contains(&0))
            && new.ends_with(b"\n");
        is_plain.then(|| Self::between(&old, &new))
    }

    fn between(old: &[u8], new: &[u8]) -> Self {
        let [old, new] = [old, new].map(|side| {
            side.split_inclusive(|byte| *byte == b'\n')
                .collect::<Vec<_>>()
        });
        let [old_text, new_text] = [&old, &new].map(|lines| {
            lines
                .iter()
                .map(|line| String::from_utf8_lossy(line))
                .collect::<Vec<_>>()
        });
        let [old_keys, new_keys] = [&old_text, &new_text]
            .map(|lines| lines.iter().map(AsRef::as_ref).collect::<Vec<&str>>());
        let mut segments = vec![];
        for (tag, was, now) in TextDiff::from_slices(&old_keys, &new_keys)
            .ops()
            .iter()
            .map(|op| op.as_tag_tuple())
        {
            let (was, now) = (&old[was], &new[now]);
            let side = |lines: &[&[u8]], at: usize| {
                lines.get(at).map(|line| line.to_vec()).unwrap_or_default()
            };
            match tag {
                DiffTag::Equal => segments.push(Segment {
                    old: was.concat(),
                    new: now.concat(),
                }),
                _ if was.len() == now.len() => segments.extend((0..was.len()).map(|at| Segment {
                    old: side(was, at),
                    new: side(now, at),
                })),
                _ => {
                    segments.extend(was.iter().map(|line| Segment {
                        old: line.to_vec(),
                        new: vec![],
                    }));
                    segments.extend(now.iter().map(|line| Segment {
                        old: vec![],
                        new: line.to_vec(),
                    }));
                }
            }
        }
        Self(segments)
    }

    /// Each changed segment's position, and its old and new text together.
    pub fn changes(&self) -> impl Iterator<Item = (usize, String)> {
        let changed = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, segment)| segment.old != segment.new);
        changed.map(|(position, segment)| {
            (
                position,
                String::from_utf8_lossy(&[&segment.old[..], &segment.new].concat()).into_owned(),
            )
        })
    }

    /// The file with only some of its changes made.
    pub fn with(&self, is_made: impl Fn(usize) -> bool) -> Vec<u8> {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(position, segment)| {
                if is_made(position) {
                    &segment.new
                } else {
                    &segment.old
                }
            })
            .copied()
            .collect()
    }
}
