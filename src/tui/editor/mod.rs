//! The inline editor: a file's text, its live preview, and a watch on the file behind it.

mod completion;
mod keys;
mod marks;

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use self::completion::Completion;
#[cfg(any(test, fuzzing))]
pub use self::keys::assert_undo_restores;
use self::marks::LineMark;
use super::Reads;
use super::autosave::Autosave;
use super::preview::{Preview, Shown, markup};
use super::shared::DocumentDrift;
use super::theme::Theme;
use super::widgets::{Canvas, Colour, Focus, Pane, TextBox, TextPosition, span};
use super::worker::Reader;
use crate::base::paths;
use crate::base::text::{Text, truncate, truncate_start};
use crate::edit::OpenFile;
use crate::edit::typing::Caret;

/// Markdown is coloured in blocks of this many lines: the cursor's block, and one to each side.
const COLOUR_BLOCK_LINES: usize = 150;
/// In a narrower area, the preview goes below the text.
const MIN_WIDTH_FOR_SIDE_PREVIEW: u16 = 70;
/// The columns of the top border that are taken by its corners and the spaces around its labels.
const BORDER_COLUMNS: usize = 7;
const MIN_TITLE_COLUMNS: usize = 8;

struct Colouring {
    colours: Vec<Colour>,
    marks: Vec<LineMark>,
}

/// The file is read again whenever the disk may have changed, and after each save.
#[derive(Clone, PartialEq)]
struct DiskQuestion {
    epoch: u64,
    saves: u64,
}

/// Colours are worked out again after each edit, and when the cursor enters another block.
#[derive(Clone, PartialEq)]
struct ColourQuestion {
    revision: u64,
    block: usize,
    drift: Option<Arc<DocumentDrift>>,
}

pub struct Editor {
    /// The file as it was last read or saved.
    pub file: Arc<OpenFile>,
    pub text: TextBox,
    title: String,
    /// The lines of `file`.
    saved: Vec<String>,
    pub is_modified: bool,
    /// Whether another program has changed the file on disk.
    changed_outside: bool,
    /// Whether the text was restored over a file that had changed since, so that saving must ask.
    pub is_from_older_file: bool,
    /// Grows with every change to the text.
    revision: u64,
    /// Answers `None` for a file that cannot be read.
    disk_reader: Reader<DiskQuestion, Option<OpenFile>>,
    /// How many times `file` has been replaced. Used to ignore reads that began before a save.
    saves: u64,
    colour_reader: Reader<ColourQuestion, Colouring>,
    marks: Vec<LineMark>,
    /// The text as one string, kept until the next edit because joining a large file's lines is slow.
    content: Option<Arc<str>>,
    preview: Option<Preview>,
    pub completion: Completion,
    autosave: Autosave,
}

impl Editor {
    /// Opens with the cursor on `line`, which is counted from 1.
    pub fn new(
        file: OpenFile,
        title: String,
        line: usize,
        theme: &Theme,
        autosave: Autosave,
    ) -> Self {
        let saved = file.lines();
        let mut text = TextBox::lines(saved.clone()).with_line_numbers(theme.dim);
        text.move_to(Caret::new(line.saturating_sub(1), 0));
        Self {
            file: Arc::new(file),
            autosave,
            text,
            title,
            saved,
            is_modified: false,
            changed_outside: false,
            is_from_older_file: false,
            revision: 0,
            disk_reader: Reader::default(),
            saves: 0,
            colour_reader: Reader::default(),
            marks: vec![],
            content: None,
            preview: None,
            completion: Completion::default(),
        }
    }

    /// The name of the file, without its folder.
    pub fn name(&self) -> &str {
        paths::name(&self.title)
    }

    /// What saving would write.
    pub fn text_to_save(&self) -> Text {
        self.file.text_with(self.text.content())
    }

    /// Records `file` as the version that is on disk.
    pub fn set_saved(&mut self, file: OpenFile) {
        self.saved = file.lines();
        self.file = Arc::new(file);
        self.changed_outside = false;
        self.is_from_older_file = false;
        self.saves += 1;
        self.edited();
    }

    /// Shows what is on disk in place of the text. Undo brings the text back.
    pub fn load_from_disk(&mut self, file: OpenFile) {
        self.completion.close();
        self.text.replace(&file.lines());
        self.set_saved(file);
    }

    /// Shows the text that an earlier editor left unsaved. Undo shows the file.
    pub fn restore(&mut self, lines: &[String]) {
        let unchanged_lines = lines
            .iter()
            .zip(&self.saved)
            .take_while(|(restored, saved)| restored == saved)
            .count();
        self.text.replace(lines);
        self.text.move_to(Caret::new(unchanged_lines, 0));
        self.edited();
    }

    /// Closes the editor. Marking the text as unmodified makes `drop` remove the autosaved copy.
    pub fn discard(mut self) {
        self.is_modified = false;
    }

    /// The text as one string. The first call after an edit also autosaves it.
    fn content(&mut self) -> Arc<str> {
        if let Some(content) = &self.content {
            return content.clone();
        }
        let content: Arc<str> = self.text.text().into();
        self.update_autosave(&content);
        self.content = Some(content.clone());
        content
    }

    fn update_autosave(&self, content: &Arc<str>) {
        if self.is_modified {
            self.autosave.keep(self.file.clone(), content.clone());
        } else {
            self.autosave.clear();
        }
    }

    pub fn toggle_preview(&mut self) {
        self.preview = match self.preview {
            Some(_) => None,
            None => Some(Preview::default()),
        };
    }

    /// Call this after every change to the text or to `saved`.
    fn edited(&mut self) {
        self.revision += 1;
        self.content = None;
        self.is_modified = self.text.content() != self.saved && !self.lacks_only_final_break();
    }

    /// Saving adds a missing final line break, so its absence is no change.
    fn lacks_only_final_break(&self) -> bool {
        let lines = self.text.content();
        let ends_without_break = lines.last().is_some_and(|last| !last.is_empty());
        ends_without_break && self.saved.strip_suffix(&[String::new()]) == Some(lines)
    }

    /// What the user has copied or cut since the last call, for the clipboard.
    pub fn take_copied(&mut self) -> Option<String> {
        self.text.copied.take()
    }

    /// Collects finished reads, and starts any that the current text needs.
    pub fn sync(&mut self, reads: &Reads) {
        self.sync_with_disk(reads);

        let content = self.content();
        let line = self.text.position().line;
        if let Some(preview) = &mut self.preview {
            preview.folder = self.file.path.parent().map(Into::into);
            let shown = Shown::Text(self.title.clone(), content.clone());
            preview.sync(reads, Some(shown));
            preview.track(line);
        }
        self.completion.sync(reads, &self.file.path, &content);
        self.sync_colours(reads, content, line);
    }

    /// Notices what another program writes to the file, and shows it unless that would lose an edit.
    fn sync_with_disk(&mut self, reads: &Reads) {
        if let Some((question, Some(on_disk))) = self.disk_reader.take()
            && question.saves == self.saves
        {
            self.changed_outside = on_disk.base != self.file.base;
            let exists = on_disk.base.is_some();
            if self.changed_outside && exists && !self.is_modified {
                self.load_from_disk(on_disk);
            }
        }

        let question = DiskQuestion {
            epoch: reads.epoch,
            saves: self.saves,
        };
        let path = self.file.path.clone();
        let workspace = reads.workspace.clone();
        self.disk_reader.ask(reads.events, question, move |_| {
            OpenFile::read(&workspace.guard(), &path)
                .inspect_err(|error| log::warn!("the open file is not reloaded: {error}"))
                .ok()
        });
    }

    fn sync_colours(&mut self, reads: &Reads, content: Arc<str>, cursor_line: usize) {
        if let Some((_, Colouring { colours, marks })) = self.colour_reader.take() {
            self.text.colour(colours);
            self.marks = marks;
        }
        if !paths::is_markdown(&self.title) {
            return;
        }

        let question = ColourQuestion {
            revision: self.revision,
            block: cursor_line / COLOUR_BLOCK_LINES,
            drift: reads
                .drift
                .and_then(|view| view.in_document(&self.file.path))
                .cloned(),
        };
        let theme = reads.theme.clone();
        let read = move |question: &ColourQuestion| {
            let start = question.block.saturating_sub(1) * COLOUR_BLOCK_LINES;
            let end = (question.block + 2) * COLOUR_BLOCK_LINES;
            let mut colours = markup(&content, start..end, &theme);
            let drift = question.drift.iter();
            let mut marks: Vec<_> = drift.flat_map(|it| marks::in_text(it, &content)).collect();
            marks.retain(|mark| (start..end).contains(&mark.line));
            marks::paint(&marks, &mut colours, &theme);
            Colouring { colours, marks }
        };
        self.colour_reader.ask(reads.events, question, read);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let [text_area, preview_area] = self.split(area);
        let note = self.status(canvas.theme);
        let room = usize::from(text_area.width).saturating_sub(note.width() + BORDER_COLUMNS);
        let title = truncate_start(&self.title, room.max(MIN_TITLE_COLUMNS));
        let pane = Pane {
            title: &title,
            note,
            focus: Focus::Focused,
        };

        let inside = canvas.pane(text_area, pane);
        self.text.draw(canvas, inside, Focus::Focused);
        self.draw_marks(canvas, inside);
        if let Some(preview) = &mut self.preview {
            preview.draw(canvas, preview_area, "Preview", Focus::Unfocused);
        }
        if let Some(cursor) = canvas.cursor {
            self.completion.draw(canvas, area, cursor);
        }
    }

    /// A sign before the number of each line with a finding, and in the border the cursor's own.
    fn draw_marks(&self, canvas: &mut Canvas, inside: Rect) {
        let worst_on = |line: usize| {
            let marks = self.marks.iter().filter(|mark| mark.line == line);
            marks.min_by_key(|mark| mark.severity)
        };
        for y in inside.top()..inside.bottom() {
            if let Some(mark) = self
                .text
                .line_starting_at(canvas.buffer, y)
                .and_then(worst_on)
            {
                let look = canvas.theme.severity(mark.severity);
                let margin = Rect::new(inside.x - 1, y, 1, 1);
                canvas.line(margin, 0, &span(look.sign, look.style.bold()).into());
            }
        }
        if let Some(mark) = worst_on(self.text.position().line - 1) {
            let look = canvas.theme.severity(mark.severity);
            let words = format!(" {} {} ", look.sign, mark.message);
            let border = Rect::new(inside.x, inside.bottom(), inside.width, 1);
            canvas.label(
                border,
                span(truncate(&words, inside.width.into()), look.style).into(),
            );
        }
    }

    /// The areas of the text and of the preview.
    fn split(&self, area: Rect) -> [Rect; 2] {
        let preview_share = if self.preview.is_some() { 1 } else { 0 };
        let shares = [Constraint::Fill(1), Constraint::Fill(preview_share)];
        if area.width >= MIN_WIDTH_FOR_SIDE_PREVIEW {
            Layout::horizontal(shares).areas(area)
        } else {
            Layout::vertical(shares).areas(area)
        }
    }

    /// Whether the text is saved, its encoding unless that is plain UTF-8, and where the cursor is.
    fn status(&self, theme: &Theme) -> Line<'static> {
        let state = if self.changed_outside {
            span("● changed on disk too  ", theme.warning)
        } else if self.is_modified {
            span("● unsaved  ", theme.warning)
        } else {
            span("", theme.dim)
        };
        let TextPosition { line, column } = self.text.position();
        let details = match self.file.base.as_ref().map(Text::storage_name) {
            Some(encoding) if encoding != "UTF-8" => format!("{encoding}  {line}:{column}"),
            _ => format!("{line}:{column}"),
        };
        Line::from(vec![state, span(details, theme.dim)])
    }
}

impl Drop for Editor {
    /// Autosaves the last keys, or removes the copy if nothing is left unsaved.
    fn drop(&mut self) {
        self.update_autosave(&self.text.text().into());
    }
}
