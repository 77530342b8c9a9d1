//! Diffs as git makes them, staging by file and by hunk, and the log.

use super::program::{self, Terminal};
use super::{Change, Repo};
use crate::base::error::Result;

/// A longer diff is cut, since nobody reviews it in a pane.
const MAX_PATCH_BYTES: usize = 2 << 20;
const DIFF_OPTIONS: [&str; 8] = [
    "-U3",
    "--no-color",
    "--no-ext-diff",
    "--no-textconv",
    "--src-prefix=a/",
    "--dst-prefix=b/",
    "--submodule=short",
    "--inter-hunk-context=0",
];

/// One file's part of a diff.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    pub(super) header: Vec<u8>,
    /// Each with its `@@` line.
    pub hunks: Vec<Hunk>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hunk {
    pub(super) text: Vec<u8>,
    /// The first line of each side, counted from 1.
    pub starts: (usize, usize),
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

impl Patch {
    /// The header's lines that tell a reader something: a rename, a new mode, a binary file.
    pub fn remarks(&self) -> Vec<String> {
        let header = String::from_utf8_lossy(&self.header);
        header
            .lines()
            .filter(|line| {
                ["rename from", "new mode", "Binary", "deleted"]
                    .iter()
                    .any(|start| line.starts_with(start))
            })
            .map(|line| {
                if line.starts_with("deleted") {
                    "deleted"
                } else {
                    line
                }
                .to_owned()
            })
            .collect()
    }

    pub fn path(&self) -> String {
        let header = String::from_utf8_lossy(&self.header);
        let first = header
            .lines()
            .next()
            .unwrap_or_default()
            .trim_end_matches('"');
        first
            .rsplit_once(" b/")
            .or(first.rsplit_once(" \"b/"))
            .map_or(first, |(_, path)| path)
            .to_owned()
    }
}

fn parse(output: &[u8]) -> Vec<Patch> {
    let (mut patches, mut last_sign) = (Vec::<Patch>::new(), b' ');
    let mut taken = 0;
    for line in output.split_inclusive(|byte| *byte == b'\n') {
        taken += line.len();
        let starts_a_part = line.starts_with(b"diff --git ") || line.starts_with(b"@@ ");
        if starts_a_part && taken > MAX_PATCH_BYTES {
            break;
        }
        patches.extend(line.starts_with(b"diff --git ").then(Patch::default));
        let Some(patch) = patches.last_mut() else {
            continue;
        };
        if line.starts_with(b"@@ ") {
            let range = String::from_utf8_lossy(line);
            let start = |sign: char| {
                range
                    .split(' ')
                    .find_map(|word| word.strip_prefix(sign)?.split(',').next()?.parse().ok())
                    .unwrap_or_default()
            };
            patch.hunks.push(Hunk {
                starts: (start('-'), start('+')),
                ..Hunk::default()
            });
        }
        let Some(hunk) = patch.hunks.last_mut() else {
            patch.header.extend(line);
            continue;
        };
        hunk.text.extend(line);
        let sign = if line[0] == b'\\' { last_sign } else { line[0] };
        for (side, own) in [(&mut hunk.old, b'-'), (&mut hunk.new, b'+')] {
            match line[0] {
                _ if sign != own && sign != b' ' => {}
                // "No newline at end of file".
                b'\\' => _ = side.pop(),
                _ => side.extend(&line[1..]),
            }
        }
        last_sign = sign;
    }
    patches
}

impl Repo {
    /// What is staged of a file, or else what is not.
    pub fn patch(&self, change: &Change, staged: bool) -> Result<Patch> {
        let side = if staged {
            "--cached"
        } else if change.kind == super::ChangeKind::Conflicted {
            "HEAD"
        } else {
            "--no-renames"
        };
        let arguments = [
            "-c",
            "diff.suppressBlankEmpty=false",
            "diff",
            "--no-renames",
            side,
        ]
        .into_iter()
        .chain(DIFF_OPTIONS);
        Ok(
            parse(&self.read(arguments.chain(["--", &program::literal(&change.path)]))?)
                .pop()
                .unwrap_or_default(),
        )
    }

    /// A commit's message and its changes, or only those to one file.
    pub fn show(&self, commit: &str, path: Option<&str>) -> Result<(String, Vec<Patch>)> {
        let arguments = [
            "-c",
            "core.quotePath=false",
            "show",
            "--no-show-signature",
            "--format=%B%x00",
            "-M",
            "--diff-merges=first-parent",
        ];
        let output = self.read(arguments.into_iter().chain(DIFF_OPTIONS).chain([commit]))?;
        let (message, diff) = output.split_at(
            output
                .iter()
                .position(|byte| *byte == 0)
                .unwrap_or_default(),
        );
        let mut patches = parse(diff);
        // Before a rename the file had another name, and then the whole commit shows.
        if let Some(own) =
            path.and_then(|path| patches.iter().position(|patch| patch.path() == path))
        {
            patches = vec![patches.swap_remove(own)];
        }
        Ok((String::from_utf8_lossy(message).trim().to_owned(), patches))
    }

    /// A file as a checkout would write it from a commit, or with an empty `revision` from the staging area.
    pub fn checked_out(&self, revision: &str, path: &str) -> Option<Vec<u8>> {
        program::run(
            self.read_only_command()
                .args(["cat-file", "--filters", &format!("{revision}:{path}")]),
            Terminal::Withheld,
        )
        .ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hunk_gives_both_its_sides_exactly() {
        let patch = parse(b"diff --git a/a b b/a b\n--- a/a b\n+++ b/a b\n@@ -3,2 +4,2 @@ x\n same\r\n-old\n+new\n\\ No newline at end of file\n").remove(0);
        let hunk = &patch.hunks[0];
        assert_eq!(
            (
                patch.path().as_str(),
                hunk.starts,
                &hunk.old[..],
                &hunk.new[..]
            ),
            ("a b", (3, 4), &b"same\r\nold\n"[..], &b"same\r\nnew"[..])
        );
    }
}
