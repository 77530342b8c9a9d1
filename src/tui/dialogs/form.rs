//! A few labelled fields. Enter submits from any of them, and a failure keeps what was typed.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;

use super::keys::{has_ctrl, key_code};
use super::{Dialog, FRAME_ROWS, Reply, fit_columns, indented, take_rows};
use crate::base::text::width;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Focus, TextBox, span, wrap};

const COLUMNS: usize = 68;
const MAX_NOTE_ROWS: usize = 6;
/// The " › " between a label and its text.
const MARKER_COLUMNS: u16 = 3;
/// The blank rows above the fields, below them, and below the notes.
const PADDING_ROWS: usize = 3;

/// Works out what an empty field shows, from the values of all the fields.
type Placeholder = Box<dyn Fn(&[String]) -> String>;

pub struct Field {
    label: String,
    text: TextBox,
    rows: usize,
    /// Shown while the field is empty.
    placeholder: Option<Placeholder>,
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

    /// Selects the text, so that typing replaces it and an arrow keeps it.
    pub fn selected(mut self) -> Self {
        self.text.select_all();
        self
    }

    /// Gives the text this many rows to wrap in.
    pub fn with_rows(self, rows: usize) -> Self {
        Self { rows, ..self }
    }

    /// Sets what the field shows while it is empty.
    pub fn with_placeholder(self, placeholder: impl Fn(&[String]) -> String + 'static) -> Self {
        Self {
            placeholder: Some(Box::new(placeholder)),
            ..self
        }
    }

    pub fn optional(self) -> Self {
        self.with_placeholder(|_| "optional".into())
    }

    fn draw_label(&self, canvas: &mut Canvas, area: Rect, indent: u16, focus: Focus) {
        let columns = usize::from(indent.saturating_sub(MARKER_COLUMNS));
        let padded = format!("{:<columns$}", self.label);
        let label = if focus.is_focused() {
            span(padded + " ›", canvas.theme.accent.bold())
        } else {
            span(padded + "  ", canvas.theme.dim)
        };
        canvas.line(area, 0, &label.into());
    }

    fn draw_text(&mut self, canvas: &mut Canvas, area: Rect, values: &[String], focus: Focus) {
        self.text.draw(canvas, area, focus);
        if let Some(placeholder) = &self.placeholder
            && self.text.text().is_empty()
        {
            let words = span(placeholder(values), canvas.theme.dim.italic());
            canvas.line(area, 0, &words.into());
        }
    }
}

type Submit = Rc<dyn Fn(&mut App, Vec<String>)>;

pub struct Form {
    title: String,
    /// The label of Enter in the hints, such as "create".
    verb: &'static str,
    fields: Vec<Field>,
    /// The position of the field that takes the keys.
    focus: usize,
    note: String,
    keeps_spaces: bool,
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
        Self::with_field_list(title, verb, fields.into(), move |app, values| {
            // There is always a value for each field.
            if let Ok(values) = values.try_into() {
                submit(app, values);
            }
        })
    }

    /// Like [`Form::new`], for fields whose number is known only at run time.
    pub fn with_field_list(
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
            keeps_spaces: false,
            failure: String::new(),
            submit: Rc::new(submit),
        }
    }

    /// The texts are not trimmed.
    pub fn keeping_spaces(self) -> Self {
        Self {
            keeps_spaces: true,
            ..self
        }
    }

    /// Adds an explanation below the fields.
    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    fn values(&self) -> Vec<String> {
        let texts = self.fields.iter().map(|field| field.text.text());
        if self.keeps_spaces {
            return texts.collect();
        }
        texts.map(|text| text.trim().to_owned()).collect()
    }

    fn submit(&mut self) -> Reply {
        self.failure.clear();
        let submit = self.submit.clone();
        let values = self.values();
        Reply::Do(Box::new(move |app| submit(app, values)))
    }

    /// Draws the fields in rows that it takes off the top of `area`.
    fn draw_fields(&mut self, canvas: &mut Canvas, area: &mut Rect) {
        let values = self.values();
        let widest_label = self.fields.iter().map(|field| width(&field.label)).max();
        let label_columns = widest_label.unwrap_or_default() as u16;
        let indent = (label_columns + MARKER_COLUMNS).min(area.width);

        for (position, field) in self.fields.iter_mut().enumerate() {
            let field_area = take_rows(area, field.rows);
            let focus = Focus::when(position == self.focus);
            field.draw_label(canvas, field_area, indent, focus);
            field.draw_text(canvas, indented(field_area, indent), &values, focus);
        }
    }
}

impl Dialog for Form {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        let length = self.fields.len();
        match key_code(input) {
            Some(KeyCode::Esc) => return Reply::Close,
            Some(KeyCode::Enter) => return self.submit(),
            Some(KeyCode::Char('s')) if has_ctrl(input) => return self.submit(),
            Some(KeyCode::Tab | KeyCode::Down) => self.focus = (self.focus + 1) % length,
            Some(KeyCode::BackTab | KeyCode::Up) => self.focus = (self.focus + length - 1) % length,
            _ => {
                self.fields[self.focus].text.input(input);
            }
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::fixed("enter", self.verb)];
        if self.fields.len() > 1 {
            hints.push(Hint::fixed("tab", "next field"));
        }
        hints.push(Hint::fixed("esc", "cancel"));
        hints
    }

    fn try_show_error(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = fit_columns(area, COLUMNS);
        let mut notes = wrap::text(&self.failure, canvas.theme.error, columns);
        let note = wrap::text(&self.note, canvas.theme.dim, columns);
        notes.extend(note.into_iter().take(MAX_NOTE_ROWS));

        let field_rows: usize = self.fields.iter().map(|field| field.rows).sum();
        let mut rows = field_rows + notes.len();
        let has_room_to_pad = rows + PADDING_ROWS + FRAME_ROWS <= area.height.into();
        let padding = if has_room_to_pad { 1 } else { 0 };
        // The fields are padded above and below.
        rows += 2 * padding;
        if !notes.is_empty() {
            rows += padding;
        }
        let inside = canvas.dialog(area, &self.title, columns, rows);

        let mut rest = inside;
        take_rows(&mut rest, padding);
        self.draw_fields(canvas, &mut rest);
        take_rows(&mut rest, padding);
        canvas.lines(rest, &notes);
        canvas.border_hints(inside, &self.hints());
    }
}
