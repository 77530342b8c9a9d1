//! A list from which the user picks one choice, by typing a few of its letters.

use std::cmp::Reverse;
use std::ops::Range;

use crossterm::event::{Event as Input, KeyCode};
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;

use super::keys::{click_row, key_code, list_movement};
use super::{Action, Dialog, QUERY_ROWS, Reply, fit_columns, take_rows};
use crate::base::text::{pad, truncate, width};
use crate::index::{Id, is_id_path};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Cursor, Focus, TextBox, span, wrap};

const COLUMNS: usize = 96;
const MAX_ROWS: usize = 22;
/// Details are lined up only after labels that are at most this long.
const MAX_SHORT_LABEL: usize = 16;
/// The space between a label and its detail.
const GAP_COLUMNS: usize = 2;
/// A detail that would be cut shorter than this is left out.
const MIN_DETAIL_COLUMNS: usize = 8;

#[derive(Default)]
pub struct Choice {
    /// The text that the query is matched against.
    pub label: String,
    pub detail: String,
    /// Typing one of these ID paths, such as `2-14`, puts the choice at the top. Earlier ones rank higher.
    pub ids: Vec<Vec<Id>>,
}

impl Choice {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            ids: vec![],
        }
    }
}

/// Matches labels against the letters that were typed.
struct FuzzyMatcher {
    kind: AtomKind,
    pattern: Pattern,
    matcher: Matcher,
    /// A buffer that is used again for each label.
    scratch: Vec<char>,
}

impl FuzzyMatcher {
    fn new() -> Self {
        Self {
            kind: AtomKind::Fuzzy,
            pattern: Pattern::default(),
            matcher: Matcher::new(Config::DEFAULT.match_paths()),
            scratch: vec![],
        }
    }

    fn set_query(&mut self, query: &str) {
        self.pattern = match self.kind {
            AtomKind::Fuzzy => Pattern::parse(query, CaseMatching::Ignore, Normalization::Smart),
            kind => Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, kind),
        };
    }

    /// Higher is better, and `None` is no match.
    fn score(&mut self, label: &str) -> Option<u32> {
        let letters = Utf32Str::new(label, &mut self.scratch);
        self.pattern.score(letters, &mut self.matcher)
    }

    /// The byte ranges of the letters that match.
    fn matched_ranges(&mut self, label: &str) -> Vec<Range<usize>> {
        let letters = Utf32Str::new(label, &mut self.scratch);
        let mut matched = vec![];
        self.pattern
            .indices(letters, &mut self.matcher, &mut matched);

        let mut ranges = vec![];
        for (number, (start, letter)) in label.grapheme_indices(true).enumerate() {
            if matched.contains(&(number as u32)) {
                ranges.push(start..start + letter.len());
            }
        }
        ranges
    }
}

/// Where a choice stands among the matches. The fields are compared in order, and the least is best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    score: Reverse<u32>,
    label_length: usize,
    position: usize,
}

pub struct Picker {
    title: String,
    choices: Vec<Choice>,
    /// The width of the labels, if the details are lined up after them.
    label_columns: Option<usize>,
    query: TextBox,
    matcher: FuzzyMatcher,
    /// Positions in `choices`, the best first.
    matches: Vec<usize>,
    cursor: Cursor,
    /// Gives the action for a position in `choices`.
    action_for: Box<dyn Fn(usize) -> Action>,
}

impl Picker {
    /// Each choice comes with the value that `then` gets when it is picked.
    pub fn of<T: Clone + 'static>(
        title: impl Into<String>,
        options: impl IntoIterator<Item = (Choice, T)>,
        then: impl Fn(&mut App, T) + Clone + 'static,
    ) -> Self {
        let (choices, values): (Vec<Choice>, Vec<T>) = options.into_iter().unzip();
        let action_for = move |position: usize| -> Action {
            let then = then.clone();
            let value = values[position].clone();
            Box::new(move |app| then(app, value))
        };
        Self {
            title: title.into(),
            label_columns: label_columns(&choices),
            matches: (0..choices.len()).collect(),
            choices,
            query: TextBox::line(""),
            matcher: FuzzyMatcher::new(),
            cursor: Cursor::default(),
            action_for: Box::new(action_for),
        }
    }

    /// Each word of the query must stand in the label as it is typed. Scattered letters would match any sentence.
    pub fn by_whole_words(mut self) -> Self {
        self.matcher.kind = AtomKind::Substring;
        self
    }

    /// Finds and sorts the choices that match the query, and selects the best.
    fn update_matches(&mut self) {
        let query = self.query.text();
        self.matcher.set_query(&query);
        let ids = parse_id_path(query.trim());

        let mut ranks = vec![];
        for (position, choice) in self.choices.iter().enumerate() {
            let score = id_score(choice, &ids).or_else(|| self.matcher.score(&choice.label));
            let Some(score) = score else { continue };
            // Without a query, the choices keep their order.
            let label_length = if query.is_empty() {
                0
            } else {
                choice.label.len()
            };
            ranks.push(Rank {
                score: Reverse(score),
                label_length,
                position,
            });
        }

        ranks.sort_unstable();
        self.matches = ranks.iter().map(|rank| rank.position).collect();
        self.cursor.selected = 0;
    }

    fn pick_selected(&self) -> Reply {
        match self.matches.get(self.cursor.selected) {
            Some(&position) => Reply::CloseAnd((self.action_for)(position)),
            None => Reply::Stay,
        }
    }

    fn draw_matches(&mut self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let choice = &self.choices[self.matches[position]];
            let ranges = self.matcher.matched_ranges(&choice.label);
            let label = wrap::highlight(&choice.label, &ranges, Style::new(), theme.accent.bold());
            let detail = match fit_detail(choice, self.label_columns, area.width.into()) {
                Some(detail) => vec![span(detail, theme.dim)],
                None => vec![],
            };
            canvas.left_and_right(area, row, label, detail);
        };
        self.cursor
            .draw(canvas, area, self.matches.len(), Focus::Focused, draw_row);
    }
}

/// The width of the label column, if the details should be lined up after it.
/// They are lined up when the labels are short and the details are longer.
fn label_columns(choices: &[Choice]) -> Option<usize> {
    let label = choices.iter().map(|choice| choice.label.len()).max()?;
    let detail = choices.iter().map(|choice| choice.detail.len()).max()?;
    if label <= MAX_SHORT_LABEL && detail > label {
        Some(label)
    } else {
        None
    }
}

/// A choice's detail as it fits in a row of `columns`, or `None` if too little of it would show.
fn fit_detail(choice: &Choice, label_columns: Option<usize>, columns: usize) -> Option<String> {
    let label_width = label_columns.unwrap_or(width(&choice.label));
    let room = columns.saturating_sub(label_width + GAP_COLUMNS);
    if room < choice.detail.len().min(MIN_DETAIL_COLUMNS) {
        return None;
    }
    // Details are drawn against the right edge, so padding them lines up their starts.
    match label_columns {
        Some(_) => Some(pad(&choice.detail, room)),
        None => Some(truncate(&choice.detail, room)),
    }
}

/// The IDs in a query such as `2-14`. Any other query has none.
fn parse_id_path(query: &str) -> Vec<Id> {
    if !is_id_path(query) {
        return vec![];
    }
    query.split('-').filter_map(Id::parse).collect()
}

/// A score above that of any label, for a choice that has this ID path.
fn id_score(choice: &Choice, ids: &[Id]) -> Option<u32> {
    let position = choice.ids.iter().position(|path| path == ids)?;
    Some(u32::MAX - position as u32)
}

impl Dialog for Picker {
    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        match key_code(input) {
            Some(KeyCode::Esc) => return Reply::Close,
            Some(KeyCode::Enter) => return self.pick_selected(),
            _ => {}
        }

        if let Some(command) = list_movement(input, movement) {
            self.cursor.go(command, self.matches.len());
        } else if click_row(input, &mut self.cursor, self.matches.len()) {
            return self.pick_selected();
        } else if self.query.input(input) {
            self.update_matches();
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::fixed("enter", "choose"),
            Hint::fixed("↑↓", "move"),
            Hint::fixed("esc", "cancel"),
        ]
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = fit_columns(area, COLUMNS);
        let rows = QUERY_ROWS + self.choices.len().clamp(1, MAX_ROWS);
        let mut rest = canvas.dialog(area, &self.title, columns, rows);

        let tally = format!("{}/{}", self.matches.len(), self.choices.len());
        canvas.query(take_rows(&mut rest, QUERY_ROWS), &mut self.query, &tally);
        if self.matches.is_empty() {
            canvas.empty_notice(rest, "Nothing matches.", &[]);
        }
        self.draw_matches(canvas, rest);
    }
}
