//! New table rows, spaced like their neighbours.

use crate::base::text::{Span, width};
use crate::markdown::{Document, Row};

impl Row {
    /// A row with these contents below this header, spaced like `model` and aligned if that is.
    pub fn line_like(&self, doc: &Document, model: Option<&Row>, contents: Vec<String>) -> String {
        let whole = model.filter(|model| model.cells.len() == self.cells.len());
        let cell_width = |cell: &Span| width(doc.slice(cell));
        let aligned = whole.is_some_and(|model| {
            model
                .cells
                .iter()
                .map(cell_width)
                .eq(self.cells.iter().map(cell_width))
        });
        let model = whole.unwrap_or(self);
        let (Some(first), Some(last)) = (model.cells.first(), model.cells.last()) else {
            return String::new();
        };
        let spacing = |column: usize| {
            doc.slice(if doc.slice(&model.cells[column]).trim().is_empty() {
                &self.cells[column]
            } else {
                &model.cells[column]
            })
        };
        let cells: Vec<_> = contents
            .iter()
            .enumerate()
            .map(|(column, content)| fit(content, spacing(column), aligned))
            .collect();
        let closing = doc.source()[last.end..model.range.end].trim_end();
        format!(
            "{}{}{closing}",
            &doc.source()[model.range.start..first.start],
            cells.join("|")
        )
    }
}

/// A cell with the margins of `model`, and when `aligned` its width too.
pub(super) fn fit(content: &str, model: &str, aligned: bool) -> String {
    let margin = |present: bool| if present { " " } else { "" };
    let cell = format!(
        "{}{content}{}",
        margin(model.starts_with(' ')),
        margin(model.ends_with(' ') && !content.is_empty())
    );
    let padding = if aligned {
        width(model).saturating_sub(width(&cell))
    } else {
        0
    };
    cell + &" ".repeat(padding)
}
