//! Marking a page: the claims that fail with their causes, those that hold, and the lines that are new.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use ratatui::style::Style;

use super::page::Page;
use super::row::{Row, Run, runs_width};
use crate::base::text::{Span, count, visible, width};
use crate::drift::Severity;
use crate::tui::shared::{DocumentDrift, Failing};
use crate::tui::theme::Theme;
use crate::tui::widgets::wrap;

/// A sign and a space before each row.
const GUTTER_COLUMNS: usize = 2;
const NOTE_CORNER: &str = "└ ";
/// A row with more findings than this shows a count for the rest.
const MAX_NOTES: usize = 4;

/// A stretch of the source to be found again among the runs.
struct Mark<'a> {
    span: Span,
    /// `None` for a claim that holds.
    failing: Option<&'a Failing>,
}

#[derive(Default)]
pub struct Marks<'a> {
    source: &'a str,
    /// In order.
    all: Vec<Mark<'a>>,
    /// The line of each failing mark, by its position in `all`.
    lines: BTreeMap<usize, usize>,
    /// In order, counted from 1.
    pub new_lines: Vec<usize>,
}

/// Where a finding is drawn.
pub struct MarkedRows {
    pub finding: usize,
    pub severity: Severity,
    /// The row with its claim, and the notes below that.
    pub rows: Range<usize>,
}

impl<'a> Marks<'a> {
    pub fn of(drift: &'a DocumentDrift, is_shown: impl Fn(&Failing) -> bool) -> Self {
        let mut all = vec![];
        for failing in drift.failing.iter().filter(|failing| is_shown(failing)) {
            all.push(Mark {
                span: failing.span.clone(),
                failing: Some(failing),
            });
        }
        if all.is_empty() {
            return Self::default();
        }
        all.extend(drift.holding().iter().map(|span| Mark {
            span: span.clone(),
            failing: None,
        }));
        all.sort_by_key(|mark| mark.span.start);

        let doc = &drift.file.doc;
        let failing = all
            .iter()
            .enumerate()
            .filter(|(_, mark)| mark.failing.is_some());
        Self {
            source: doc.source(),
            lines: failing
                .map(|(at, mark)| (at, doc.lines.line(mark.span.start)))
                .collect(),
            all,
            new_lines: vec![],
        }
    }

    pub fn gutter_columns(&self) -> usize {
        if self.all.is_empty() && self.new_lines.is_empty() {
            0
        } else {
            GUTTER_COLUMNS
        }
    }

    fn starting_in(&self, range: &Span) -> Range<usize> {
        let position = |offset| self.all.partition_point(|mark| mark.span.start < offset);
        position(range.start)..position(range.end)
    }

    /// The first failing mark in a range of the source, such as a link's.
    pub fn failing_in(&self, range: &Span) -> Option<usize> {
        self.starting_in(range)
            .find(|at| self.all[*at].failing.is_some())
    }

    /// Cuts runs that were made from `range` of the source, so that each mark in it has runs of its own.
    pub fn cut(&self, mut runs: Vec<Run>, range: &Span) -> Vec<Run> {
        for position in self.starting_in(range) {
            let mark = &self.all[position];
            let words = &self.source[mark.span.clone()];
            let text: String = runs.iter().map(|run| run.text.as_str()).collect();
            // Markup is not drawn, so the words have moved a little.
            let expected = mark.span.start - range.start;
            let starts = text.match_indices(words).map(|(at, _)| at);
            if let Some(start) = starts.min_by_key(|at| at.abs_diff(expected)) {
                runs = with_mark(runs, start..start + words.len(), position);
            }
        }
        runs
    }

    /// Styles the marked runs, and adds the gutter and the notes. `columns` includes the gutter.
    pub fn draw_on(&self, page: &mut Page, columns: usize, theme: &Theme) {
        if self.gutter_columns() == 0 {
            return;
        }
        let mut places = self.places(page);
        let mut rows = std::mem::take(&mut page.rows)
            .into_iter()
            .enumerate()
            .peekable();
        while let Some((position, first)) = rows.next() {
            let start = page.rows.len();
            let source_line = first.source_line;
            let mut here = places.remove(&position).unwrap_or_default();
            page.rows.push(self.with_gutter(first, &here, theme));
            // A note goes below the whole of a table's row, and not through its cells.
            while let Some((position, row)) = rows.next_if(|(_, row)| row.continues) {
                let more = places.remove(&position).unwrap_or_default();
                page.rows.push(self.with_gutter(row, &more, theme));
                here.extend(more);
            }

            let notes = notes(&here, columns, theme).into_iter();
            page.rows
                .extend(notes.map(|runs| Row::new(runs, source_line)));
            page.marked.extend(here.iter().map(|place| MarkedRows {
                finding: place.failing.finding,
                severity: place.failing.severity,
                rows: start..page.rows.len(),
            }));
        }
        page.summary = self.summary();
    }

    /// The failing marks of each row. One whose words are not drawn goes on the row of its line.
    fn places(&self, page: &Page) -> HashMap<usize, Vec<Place<'a>>> {
        let mut drawn = HashMap::new();
        for (position, row) in page.rows.iter().enumerate() {
            let mut column = 0;
            for run in &row.runs {
                if let Some(mark) = run.look.mark {
                    drawn.entry(mark).or_insert((position, column));
                }
                column += run.width();
            }
        }
        let mut places: HashMap<usize, Vec<Place>> = HashMap::new();
        for (mark, line) in &self.lines {
            let (row, column) = drawn
                .remove(mark)
                .unwrap_or_else(|| (page.row_of(*line), 0));
            if let Some(failing) = self.all[*mark].failing {
                places
                    .entry(row)
                    .or_default()
                    .push(Place { failing, column });
            }
        }
        places
    }

    fn with_gutter(&self, mut row: Row, here: &[Place], theme: &Theme) -> Row {
        self.style(&mut row, theme);
        row.runs.insert(0, self.gutter(&row, here, theme));
        row
    }

    fn style(&self, row: &mut Row, theme: &Theme) {
        for Run { look, .. } in &mut row.runs {
            let Some(mark) = look.mark else {
                continue;
            };
            look.style = look.style.underlined();
            if let Some(failing) = self.all[mark].failing {
                look.style = look
                    .style
                    .patch(theme.severity(failing.severity).style)
                    .bold();
                look.finding = Some(failing.finding);
            }
        }
    }

    fn gutter(&self, row: &Row, here: &[Place], theme: &Theme) -> Run {
        if let Some(worst) = here.iter().map(|place| place.failing.severity).min() {
            let look = theme.severity(worst);
            return Run::new(format!("{} ", look.sign), look.style.bold());
        }
        let is_new = |line: usize| self.new_lines.binary_search(&line).is_ok();
        let mut lines = row.runs.iter().map(|run| run.look.line);
        if !row.text().trim().is_empty() && (is_new(row.source_line) || lines.any(is_new)) {
            return Run::new("▌ ", theme.added);
        }
        Run::blank(GUTTER_COLUMNS)
    }

    fn summary(&self) -> String {
        match self.new_lines.len() {
            0 => {}
            1 => return "1 line is new".to_owned(),
            lines => return format!("{lines} lines are new"),
        }
        let shown = || self.all.iter().filter_map(|mark| mark.failing);
        let failing = shown().filter(|failing| failing.is_claim).count();
        let holding = self.all.len() - shown().count();
        if failing < shown().count() || holding == 0 {
            return count(shown().count(), "finding");
        }
        let verb = if failing == 1 { "fails" } else { "fail" };
        format!("{failing} of {} claims {verb}", failing + holding)
    }
}

/// A failing mark, and the column of its row at which it starts.
struct Place<'a> {
    failing: &'a Failing,
    column: usize,
}

fn notes(here: &[Place], columns: usize, theme: &Theme) -> Vec<Vec<Run>> {
    let mut rows = vec![];
    let mut here: Vec<&Place> = here.iter().collect();
    here.dedup_by_key(|place| &place.failing.note);
    for Place { failing, column } in here.iter().take(MAX_NOTES) {
        let style = theme.severity(failing.severity).style;
        rows.extend(note(&failing.note, style, *column, columns));
    }
    if here.len() > MAX_NOTES {
        let more = format!("and {} more", here.len() - MAX_NOTES);
        rows.extend(note(&more, theme.dim, 0, columns));
    }
    rows
}

/// A note starts under its mark, or as far to the left of that as it needs.
fn note(text: &str, style: Style, column: usize, columns: usize) -> Vec<Vec<Run>> {
    let words = [Run::new(visible(text), style.italic())];
    let room = columns.saturating_sub(GUTTER_COLUMNS + width(NOTE_CORNER));
    let indent = GUTTER_COLUMNS + column.min(room.saturating_sub(runs_width(&words)));
    let mut rows = wrap::prose(&words, room);
    for (position, runs) in rows.iter_mut().enumerate() {
        let corner = if position == 0 { NOTE_CORNER } else { "  " };
        runs.splice(..0, [Run::blank(indent), Run::new(corner, style)]);
    }
    rows
}

/// Gives a range of the runs' joined text to a mark.
fn with_mark(runs: Vec<Run>, range: Span, mark: usize) -> Vec<Run> {
    let mut cut = vec![];
    let mut offset = 0;
    for Run { text, look } in runs {
        let start = range.start.saturating_sub(offset).min(text.len());
        let end = range.end.saturating_sub(offset).min(text.len());
        offset += text.len();
        let mut marked = look;
        // A link that fails keeps its mark over a path in its label.
        marked.mark = look.mark.or(Some(mark));
        for (part, look) in [
            (&text[..start], look),
            (&text[start..end], marked),
            (&text[end..], look),
        ] {
            if !part.is_empty() {
                cut.push(Run {
                    text: part.to_owned(),
                    look,
                });
            }
        }
    }
    cut
}
