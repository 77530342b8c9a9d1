//! A few labelled fields. Enter submits from any of them, and a failure keeps what was typed.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;

use super::{Dialog, Reply, columns, key, take_rows};
use crate::base::text::width;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, TextBox, span, wrap};

const COLUMNS: usize = 68;
const MAX_NOTE_ROWS: usize = 6;

/// Works a text out from the values of all the fields.
type Derive = Box<dyn Fn(&[String]) -> String>;

pub struct Field {
    label: String,
    text: TextBox,
    rows: usize,
    /// What an empty field stands for.
    placeholder: Option<Derive>,
}

impl Field {
    pub fn new(label: &str, value: &str) -> Self {
        Self {
            label: label.to_owned(),
            text: TextBox::line(value),
            rows: 1,
            placeholder: None,
        }
    }

    /// With its text selected, so that typing replaces it and an arrow keeps it.
    pub fn selected(mut self) -> Self {
        self.text.select_all();
        self
    }

    pub fn tall(self, rows: usize) -> Self {
        Self { rows, ..self }
    }

    pub fn or_else(self, placeholder: impl Fn(&[String]) -> String + 'static) -> Self {
        Self {
            placeholder: Some(Box::new(placeholder)),
            ..self
        }
    }

    pub fn optional(self) -> Self {
        self.or_else(|_| "optional".into())
    }
}

type Submit = Rc<dyn Fn(&mut App, Vec<String>)>;

pub struct Form {
    title: String,
    verb: &'static str,
    fields: Vec<Field>,
    focus: usize,
    note: String,
    failure: String,
    submit: Submit,
}

impl Form {
    /// `submit` gets each field's text, trimmed.
    pub fn new<const N: usize>(
        title: impl Into<String>,
        verb: &'static str,
        fields: [Field; N],
        submit: impl Fn(&mut App, [String; N]) + 'static,
    ) -> Self {
        Self::of_any_length(title, verb, fields.into(), move |app, values| {
            values
                .try_into()
                .into_iter()
                .for_each(|values| submit(app, values))
        })
    }

    pub fn of_any_length(
        title: impl Into<String>,
        verb: &'static str,
        fields: Vec<Field>,
        submit: impl Fn(&mut App, Vec<String>) + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            verb,
            fields,
            focus: 0,
            note: String::new(),
            failure: String::new(),
            submit: Rc::new(submit),
        }
    }

    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    fn values(&self) -> Vec<String> {
        self.fields
            .iter()
            .map(|field| field.text.text().trim().to_owned())
            .collect()
    }
}

impl Dialog for Form {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        match key(input) {
            Some((KeyCode::Esc, _)) => return Reply::Close,
            Some((KeyCode::Enter, _) | (KeyCode::Char('s'), true)) => {
                let (submit, values) = (self.submit.clone(), self.values());
                self.failure.clear();
                return Reply::Do(Box::new(move |app| submit(app, values)));
            }
            Some((KeyCode::Tab | KeyCode::Down, _)) => {
                self.focus = (self.focus + 1) % self.fields.len()
            }
            Some((KeyCode::BackTab | KeyCode::Up, _)) => {
                self.focus = (self.focus + self.fields.len() - 1) % self.fields.len()
            }
            _ => drop(self.fields[self.focus].text.input(input)),
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let next = (self.fields.len() > 1).then(|| Hint::fixed("tab", "next field"));
        [Hint::fixed("enter", self.verb)]
            .into_iter()
            .chain(next)
            .chain([Hint::fixed("esc", "cancel")])
            .collect()
    }

    fn fail(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, columns, values) = (canvas.theme, columns(area, COLUMNS), self.values());
        let mut below = wrap::text(&self.failure, theme.error, columns);
        below.extend(
            wrap::text(&self.note, theme.dim, columns)
                .into_iter()
                .take(MAX_NOTE_ROWS),
        );
        let field_rows: usize = self.fields.iter().map(|field| field.rows).sum();
        let margin = usize::from(field_rows + below.len() + 5 <= area.height.into());
        let inside = canvas.dialog(
            area,
            &self.title,
            columns,
            field_rows + below.len() + margin * if below.is_empty() { 2 } else { 3 },
        );
        let indent = (self
            .fields
            .iter()
            .map(|field| width(&field.label))
            .max()
            .unwrap_or_default() as u16
            + 3)
        .min(inside.width);
        let mut rest = inside;
        take_rows(&mut rest, margin);
        for (number, field) in self.fields.iter_mut().enumerate() {
            let (row, focused) = (take_rows(&mut rest, field.rows), number == self.focus);
            let label = format!(
                "{:<1$} {2}",
                field.label,
                usize::from(indent).saturating_sub(3),
                if focused { "›" } else { " " }
            );
            canvas.line(
                row,
                0,
                &span(
                    label,
                    if focused {
                        theme.accent.bold()
                    } else {
                        theme.dim
                    },
                )
                .into(),
            );
            let text_area = Rect {
                x: row.x + indent,
                width: row.width - indent,
                ..row
            };
            field.text.draw(canvas, text_area, focused);
            if let Some(placeholder) = field
                .placeholder
                .as_ref()
                .filter(|_| field.text.text().is_empty())
            {
                canvas.line(
                    text_area,
                    0,
                    &span(placeholder(&values), theme.dim.italic()).into(),
                );
            }
        }
        take_rows(&mut rest, margin);
        canvas.lines(rest, &below);
        canvas.answers(inside, &self.hints());
    }
}
