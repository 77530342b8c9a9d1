//! The findings of the open file, carried over to the lines that have not been edited.

use std::collections::HashMap;

use crate::base::text::{Span, line_around};
use crate::drift::Severity;
use crate::tui::shared::DocumentDrift;
use crate::tui::theme::Theme;
use crate::tui::widgets::Colour;

pub struct LineMark {
    /// Counted from 0.
    pub line: usize,
    /// The claim's bytes in the line.
    range: Span,
    pub severity: Severity,
    pub message: String,
}

/// A finding follows its line's text, so editing the line takes the mark away.
pub fn in_text(drift: &DocumentDrift, text: &str) -> Vec<LineMark> {
    let mut lines_by_text: HashMap<&str, Vec<usize>> = HashMap::new();
    for (line, words) in text.lines().enumerate() {
        lines_by_text.entry(words).or_default().push(line);
    }

    let doc = &drift.file.doc;
    let mut marks = vec![];
    for failing in drift.failing.iter().filter(|it| it.is_always_shown) {
        let old = line_around(doc.source(), failing.span.start);
        let old_line = doc.lines.line(old.start) - 1;
        let alike = lines_by_text.get(doc.slice(&old)).into_iter().flatten();
        if let Some(&line) = alike.min_by_key(|line| line.abs_diff(old_line)) {
            marks.push(LineMark {
                line,
                range: failing.span.start - old.start
                    ..failing.span.end.min(old.end).max(failing.span.start) - old.start,
                severity: failing.severity,
                message: failing.message.clone(),
            });
        }
    }
    marks
}

/// Puts each mark's colour over the others.
pub fn paint(marks: &[LineMark], colours: &mut Vec<Colour>, theme: &Theme) {
    for LineMark {
        line,
        range,
        severity,
        ..
    } in marks.iter().filter(|it| !it.range.is_empty())
    {
        let mut tails = vec![];
        for under in colours.iter_mut().filter(|it| it.line == *line) {
            if under.range.start < range.end && range.start < under.range.end {
                tails.push(Colour {
                    range: range.end..under.range.end,
                    ..under.clone()
                });
                under.range.end = range.start;
            }
        }
        colours.extend(tails);
        colours.retain(|colour| colour.range.start < colour.range.end);
        colours.push(Colour {
            line: *line,
            range: range.clone(),
            style: theme.severity(*severity).style.bold().underlined(),
        });
    }
}
