//! The parts of a diff that a small pane has room for.

use crate::base::text::{truncate, width};
use crate::change::{DiffLine, LineKind};

/// The columns after a line's number: a space, the `+` or `-`, and another space.
const SIGN_COLUMNS: usize = 3;
/// How much of a long line is kept before its first changed word.
const LEAD_BYTES: usize = 24;

fn is_changed(line: &DiffLine) -> bool {
    matches!(line.kind, LineKind::Added | LineKind::Removed)
}

/// The changed lines, one line on each side of them, and any notes.
pub fn near_changes(lines: &[DiffLine]) -> Vec<DiffLine> {
    let mut kept = vec![];
    for (at, line) in lines.iter().enumerate() {
        let around = &lines[at.saturating_sub(1)..lines.len().min(at + 2)];
        let is_near_change = line.number.is_some() && around.iter().any(is_changed);
        if is_near_change || line.kind == LineKind::Note {
            kept.push(line.clone());
        }
    }
    kept
}

/// The diff up to and with its first added line, or if it adds none, its first removed one.
pub fn up_to_first_change(lines: &[DiffLine]) -> &[DiffLine] {
    let added = lines.iter().position(|line| line.kind == LineKind::Added);
    let last = added.or_else(|| lines.iter().position(is_changed));
    last.map_or(lines, |last| &lines[..=last])
}

/// The diff without its unchanged lines, and each changed one cut to a row around its change.
pub fn changes_in_one_row(lines: &[DiffLine], columns: usize) -> Vec<DiffLine> {
    let highest_number = lines.iter().filter_map(|line| line.number).max();
    let digits = highest_number.unwrap_or_default().to_string().len();
    let room = columns.saturating_sub(digits + SIGN_COLUMNS);
    let mut kept = vec![];
    for (position, line) in lines.iter().enumerate() {
        if is_changed(line) {
            // A line that only gains words is cut where the next one has them.
            let mut pair = lines[position..].iter().take(2);
            let first_change = pair.find_map(|line| line.changed_words.first());
            kept.push(cropped(
                line,
                first_change.map_or(0, |word| word.start),
                room,
            ));
        } else if line.kind != LineKind::Same {
            kept.push(line.clone());
        }
    }
    kept
}

fn cropped(line: &DiffLine, first_change: usize, room: usize) -> DiffLine {
    let mut line = line.clone();
    if width(&line.text) <= room {
        return line;
    }
    let cut = line
        .text
        .floor_char_boundary(first_change.saturating_sub(LEAD_BYTES));
    let ellipsis = if cut > 0 { "…" } else { "" };
    line.text = truncate(&format!("{ellipsis}{}", &line.text[cut..]), room);
    for word in &mut line.changed_words {
        let start = word.start - cut + ellipsis.len();
        *word = start..line.text.len().min(start + word.len());
    }
    line
}
