//! Diffs as git makes them, split into files and hunks.

use super::{Change, ChangeKind, Repo, Terminal, program};
use crate::base::error::Result;

/// A longer diff is cut, since nobody reviews it in a pane.
const MAX_PATCH_BYTES: usize = 2 * 1024 * 1024;
/// These override every user setting that would change a diff's format.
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
/// Header lines with these prefixes are shown to the user unchanged.
const REMARK_PREFIXES: [&str; 3] = ["rename from", "new mode", "Binary"];

/// One file's part of a diff.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    /// The lines from `diff --git` up to the first hunk.
    pub(super) header: Vec<u8>,
    pub hunks: Vec<Hunk>,
}

/// One run of changed lines, with its context.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hunk {
    /// As git printed it, from its `@@` line on.
    pub(super) text: Vec<u8>,
    /// The first line of the old side, counted from 1.
    pub old_start: usize,
    /// The first line of the new side, counted from 1.
    pub new_start: usize,
    /// The lines before the change.
    pub old: Vec<u8>,
    /// The lines after the change.
    pub new: Vec<u8>,
}

impl Patch {
    /// The header's lines that tell a reader something: a rename, a new mode, a binary file.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = vec![];
        for line in String::from_utf8_lossy(&self.header).lines() {
            if line.starts_with("deleted") {
                remarks.push("deleted".to_owned());
            } else if REMARK_PREFIXES.iter().any(|start| line.starts_with(start)) {
                remarks.push(line.to_owned());
            }
        }
        remarks
    }

    /// The file's path after the change. A name that git quotes keeps its escapes.
    pub fn path(&self) -> String {
        let header = String::from_utf8_lossy(&self.header);
        for line in header.lines() {
            if let Some(path) = line
                .strip_prefix("rename to ")
                .or(line.strip_prefix("copy to "))
            {
                return path.trim_matches('"').to_owned();
            }
        }

        // Otherwise the two names in `diff --git a/PATH b/PATH` are the same, and so equally long.
        let first_line = header.lines().next().unwrap_or_default();
        let names = first_line.trim_start_matches("diff --git ");
        let second = names.get(names.len() / 2 + 1..).unwrap_or(names);
        let second = second.trim_matches('"');
        second.strip_prefix("b/").unwrap_or(second).to_owned()
    }
}

impl Hunk {
    /// An empty hunk at the place that a line like `@@ -3,2 +4,2 @@` names.
    fn starting_at(line: &[u8]) -> Self {
        let line = String::from_utf8_lossy(line);
        Self {
            old_start: first_line_number(&line, '-'),
            new_start: first_line_number(&line, '+'),
            ..Self::default()
        }
    }

    /// Adds a line of the diff to the sides that `sign` names: `-` old, `+` new, and a space both.
    fn push_line(&mut self, line: &[u8], sign: u8) {
        self.text.extend(line);
        if matches!(sign, b'-' | b' ') {
            push_to_side(&mut self.old, line);
        }
        if matches!(sign, b'+' | b' ') {
            push_to_side(&mut self.new, line);
        }
    }
}

/// The number that follows `sign` in an `@@` line.
fn first_line_number(line: &str, sign: char) -> usize {
    line.split(' ')
        .filter_map(|word| word.strip_prefix(sign))
        .filter_map(|range| range.split(',').next())
        .find_map(|start| start.parse().ok())
        .unwrap_or(0)
}

fn push_to_side(side: &mut Vec<u8>, line: &[u8]) {
    if is_no_newline_note(line) {
        side.pop();
    } else {
        side.extend(&line[1..]);
    }
}

/// Whether this is `\ No newline at end of file`, which applies to the line above it.
fn is_no_newline_note(line: &[u8]) -> bool {
    line.starts_with(b"\\")
}

fn parse_patches(diff: &[u8]) -> Vec<Patch> {
    let mut patches = vec![];
    let mut sign = b' ';
    let mut bytes_read = 0;
    for line in diff.split_inclusive(|byte| *byte == b'\n') {
        let starts_patch = line.starts_with(b"diff --git ");
        let starts_hunk = line.starts_with(b"@@ ");
        bytes_read += line.len();
        if (starts_patch || starts_hunk) && bytes_read > MAX_PATCH_BYTES {
            break;
        }

        if starts_patch {
            patches.push(Patch::default());
        }
        let Some(patch) = patches.last_mut() else {
            continue;
        };

        if starts_hunk {
            patch.hunks.push(Hunk::starting_at(line));
        }
        let Some(hunk) = patch.hunks.last_mut() else {
            patch.header.extend(line);
            continue;
        };

        if !is_no_newline_note(line) {
            sign = line[0];
        }
        hunk.push_line(line, sign);
    }
    patches
}

/// Whether changes are in the staging area. A file can have changes on both sides at once.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Staged,
    Unstaged,
}

/// A commit's message and diff.
pub struct CommitDetails {
    pub message: String,
    pub patches: Vec<Patch>,
}

impl Repo {
    /// A file's staged changes, or its unstaged ones.
    pub fn patch(&self, change: &Change, side: Side) -> Result<Patch> {
        let mut arguments = vec![
            "-c",
            "diff.suppressBlankEmpty=false",
            "diff",
            "--no-renames",
        ];
        if side == Side::Staged {
            arguments.push("--cached");
        } else if change.kind == ChangeKind::Conflicted {
            arguments.push("HEAD");
        }
        arguments.extend(DIFF_OPTIONS);

        let mut git = self.read_only_command();
        git.args(arguments).arg("--");
        git.arg(program::exact_literal(&change.exact_path));
        let diff = program::run(&mut git, Terminal::Silent)?;
        Ok(parse_patches(&diff).pop().unwrap_or_default())
    }

    /// A commit's message and its changes, or only those to one file.
    pub fn show(&self, commit: &str, path: Option<&str>) -> Result<CommitDetails> {
        let mut arguments = vec![
            "-c",
            "core.quotePath=false",
            "show",
            "--no-show-signature",
            "--encoding=UTF-8",
            "--format=%B%x00",
            "-M",
            "--diff-merges=first-parent",
        ];
        arguments.extend(DIFF_OPTIONS);
        arguments.push(commit);
        let output = self.read(arguments)?;

        let message_end = output.iter().position(|byte| *byte == 0).unwrap_or(0);
        let (message, diff) = output.split_at(message_end);
        let mut patches = parse_patches(diff);
        // In a commit before a rename no patch has this path, so all of them are kept.
        if let Some(path) = path
            && let Some(position) = patches.iter().position(|patch| patch.path() == path)
        {
            patches = vec![patches.swap_remove(position)];
        }
        let message = String::from_utf8_lossy(message).trim().to_owned();
        Ok(CommitDetails { message, patches })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_may_hold_what_separates_the_two_names() {
        for (header, path) in [
            ("diff --git a/plan b/x.md b/plan b/x.md\n", "plan b/x.md"),
            (
                "diff --git a/x b/a b/y\nrename from x\nrename to a b/y\n",
                "a b/y",
            ),
            ("diff --git \"a/x\\ty\" \"b/x\\ty\"\n", "x\\ty"),
        ] {
            assert_eq!(parse_patches(header.as_bytes())[0].path(), path);
        }
    }

    #[test]
    fn a_hunk_gives_both_its_sides_exactly() {
        let diff = concat!(
            "diff --git a/a b b/a b\n",
            "--- a/a b\n",
            "+++ b/a b\n",
            "@@ -3,2 +4,2 @@ x\n",
            " same\r\n",
            "-old\n",
            "+new\n",
            "\\ No newline at end of file\n",
        );
        let patch = parse_patches(diff.as_bytes()).remove(0);
        let hunk = &patch.hunks[0];

        assert_eq!(patch.path(), "a b");
        assert_eq!(hunk.old_start, 3);
        assert_eq!(hunk.new_start, 4);
        assert_eq!(hunk.old, b"same\r\nold\n");
        assert_eq!(hunk.new, b"same\r\nnew");
    }
}
