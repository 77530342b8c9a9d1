//! An index's rows beside the folder's files, around the item that a finding is about.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::base::paths;
use crate::base::text::{pad, truncate};
use crate::drift::Finding;
use crate::snapshot::{Item, Listing, Snapshot, State};
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

const MAX_ITEMS: usize = 12;
const MAX_SIDE_COLUMNS: usize = 40;
/// The sign between the two sides, with its spaces.
const SIGN_COLUMNS: usize = 3;

/// Returns a two-column comparison of the index and the disk. It is empty unless the finding is
/// about the entries of an index.
pub fn lines(
    snapshot: &Snapshot,
    finding: &Finding,
    theme: &Theme,
    columns: usize,
) -> Vec<Line<'static>> {
    let Some(file) = &finding.file else {
        return vec![];
    };
    if !finding.rule.compares_entries {
        return vec![];
    }
    let target = paths::join(file.folder(), &finding.target);
    let listing = listing_under(snapshot, paths::parent(&target), &file.path)
        .or_else(|| listing_under(snapshot, file.folder(), &file.path));
    let Some(listing) = listing else {
        return vec![];
    };

    let is_relevant = |item: &&Item| item.state != State::Unindexed || item.path == target;
    let items: Vec<&Item> = listing.items.iter().filter(is_relevant).collect();
    let position = items.iter().position(|item| item.path == target);
    let centred = position.unwrap_or_default().saturating_sub(MAX_ITEMS / 2);
    let left_out = items.len().saturating_sub(MAX_ITEMS);
    let first = centred.min(left_out);

    let mut lines = vec![row("Listed", " ", "On disk", theme.dim, columns)];
    for item in items[first..].iter().take(MAX_ITEMS) {
        lines.push(item_row(item, &target, theme, columns));
    }
    if left_out > 0 {
        lines.push(span(format!("and {left_out} more"), theme.dim).into());
    }
    lines
}

/// Returns the folder's listing, if the folder's index is the file at `index_path`.
fn listing_under(snapshot: &Snapshot, folder: &str, index_path: &str) -> Option<Listing> {
    let listing = Listing::of(snapshot, folder);
    if listing.index.as_ref()?.path != index_path {
        return None;
    }
    Some(listing)
}

fn item_row(item: &Item, target: &str, theme: &Theme, columns: usize) -> Line<'static> {
    let weight = if item.path == target {
        Style::new().bold()
    } else {
        Style::new()
    };
    let label = item.label();
    match item.state {
        State::Listed => row(&label, "=", &label, weight, columns),
        State::Missing => row(&label, "✗", "", theme.error.patch(weight), columns),
        State::Unlisted | State::Unindexed => {
            row("", "!", &label, theme.warning.patch(weight), columns)
        }
    }
}

fn row(listed: &str, sign: &str, on_disk: &str, style: Style, columns: usize) -> Line<'static> {
    let side = (columns.saturating_sub(SIGN_COLUMNS) / 2).min(MAX_SIDE_COLUMNS);
    let text = format!("{} {sign} {}", pad(listed, side), truncate(on_disk, side));
    span(text, style).into()
}
