//! The text of a paragraph: its runs, its links, and wrapping it into rows.

use std::borrow::Cow;

use ratatui::style::Style;
use regex::Captures;

use super::Renderer;
use super::elements::Kind;
use crate::base::paths;
use crate::base::text::{pattern, visible};
use crate::tui::preview::page::{AnchorLine, Target};
use crate::tui::preview::row::{Look, Run, runs_width};
use crate::tui::widgets::wrap;
use crate::workflow::follow::{Reference, ReferenceKind};

/// Longer lines of prose are hard to read, however wide the pane.
const MAX_PROSE_COLUMNS: usize = 100;
const IMAGE_SIGN: &str = "▣\u{a0}";
const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl Renderer<'_> {
    /// The look of the open elements, with a style on top.
    pub(super) fn look_with(&self, style: Style) -> Look {
        let mut look = self.innermost().look;
        look.style = look.style.patch(style);
        look.line = self.line;
        look
    }

    /// Adds inline text, made safe to draw.
    pub(super) fn add(&mut self, text: &str, style: Style) {
        if self.pending.is_empty() {
            self.pending_line = self.line;
        }
        if !text.is_empty() {
            let run = Run {
                text: visible(text).into_owned(),
                look: self.look_with(style),
            };
            self.pending
                .extend(self.layout.marks.cut(vec![run], &self.range));
        }
    }

    /// Adds prose, in which `:rocket:` is an emoji.
    pub(super) fn add_words(&mut self, words: &str) {
        let emoji = |code: &Captures| match emojis::get_by_shortcode(&code[1]) {
            Some(emoji) => emoji.as_str().to_owned(),
            None => code[0].to_owned(),
        };
        let mut words = Cow::from(words);
        if words.contains(':') {
            words = pattern!(r"(?-u:\B):([a-z0-9_+-]+):(?-u:\B)")
                .replace_all(&words, emoji)
                .into_owned()
                .into();
        }
        self.add(&words, Style::new());
    }

    /// Adds a space, unless there is one or the row is empty.
    pub(super) fn add_space(&mut self) {
        if self
            .pending
            .last()
            .is_some_and(|run| !run.text.ends_with([' ', '\n']))
        {
            self.add(" ", Style::new());
        }
    }

    pub(super) fn break_line(&mut self) {
        if !self.pending.is_empty() {
            self.pending.push(Run::plain("\n"));
        }
    }

    /// A path or a name in it can be followed.
    pub(super) fn add_code(&mut self, code: &str) {
        self.open(Kind::Inline, self.layout.theme.code);
        self.refer_to_code(code);
        self.add(code, Style::new());
        self.close();
    }

    pub(super) fn refer_to_code(&mut self, code: &str) {
        if self.innermost().look.target.is_none() && Reference::may_be_in(code) {
            self.refer(ReferenceKind::Code, code);
        }
    }

    pub(super) fn open_link(&mut self, url: &str) {
        let mark = self.layout.marks.failing_in(&self.range);
        let look = &mut self.open(Kind::Inline, self.layout.theme.link).look;
        look.mark = mark.or(look.mark);
        self.refer(ReferenceKind::Link, url);
    }

    /// Makes the innermost element lead somewhere.
    fn refer(&mut self, kind: ReferenceKind, written: &str) {
        if let Some(element) = self.elements.last_mut() {
            element.look.target = Some(self.page.targets.len());
        }
        self.page.targets.push(Target::Reference(Reference {
            kind,
            written: written.to_owned(),
            span: self.range.clone(),
        }));
    }

    /// Its text follows. One inside a link is a badge or a logo, and leads where that does.
    pub(super) fn open_image(&mut self, url: &str, pixels: Option<u32>) {
        if self.innermost().look.target.is_some() {
            self.open(Kind::Inline, Style::new());
        } else {
            self.open_link(url);
        }
        self.add(IMAGE_SIGN, Style::new());
        self.want_image(url, pixels);
    }

    /// An image with no text of its own goes by its file's name.
    pub(super) fn name_image(&mut self, url: &str) {
        let path = url.split(['?', '#']).next().unwrap_or_default();
        self.add(paths::name(path.trim_end_matches('/')), Style::new());
    }

    pub(super) fn add_box(&mut self, is_ticked: bool) {
        let theme = self.layout.theme;
        let mut checkbox = if is_ticked {
            Run::new("[✓] ", theme.good)
        } else {
            Run::new("[ ] ", theme.dim)
        };
        checkbox.look.target = Some(self.page.targets.len());
        let text = self
            .doc
            .lines
            .get(self.doc.source(), self.line)
            .unwrap_or_default();
        self.page.targets.push(Target::Box {
            line: self.line,
            text: text.to_owned(),
        });
        if self.writer.has_unwritten_marker() {
            self.writer.close_margin();
            self.writer.open_item(checkbox, self.line);
        } else {
            self.pending.push(checkbox);
        }
    }

    /// Footnotes are numbered as they are first named.
    fn footnote_number(&mut self, name: &str) -> usize {
        let next = self.footnotes.len() + 1;
        *self.footnotes.entry(name.to_lowercase()).or_insert(next)
    }

    pub(super) fn add_footnote_reference(&mut self, name: &str) {
        let number = self.footnote_number(name);
        self.open(Kind::Inline, self.layout.theme.accent);
        self.refer(ReferenceKind::Link, &format!("#footnote-{number}"));
        self.add(&superscript(number), Style::new());
        self.close();
    }

    pub(super) fn open_footnote(&mut self, name: &str) {
        let number = self.footnote_number(name);
        self.page.anchors.push(AnchorLine {
            name: format!("footnote-{number}"),
            line: self.line,
        });
        self.open_item(
            Kind::Margin,
            Run::new(superscript(number) + " ", self.layout.theme.accent),
        );
    }

    /// Wraps the pending text into rows. In a table's cell it only starts a new line.
    pub(super) fn flush(&mut self) {
        if self.innermost().is_in_cell {
            if self.pending.last().is_some_and(|run| run.text != "\n") {
                self.break_line();
            }
            return;
        }
        let pending = std::mem::take(&mut self.pending);
        if pending.iter().any(|run| !run.text.trim().is_empty()) {
            for runs in wrap::prose(&pending, self.prose_columns()) {
                let first_line = runs.first().map_or(0, |run| run.look.line);
                self.pending_line = self.pending_line.max(first_line);
                self.write_prose(runs);
            }
        }
        self.write_pictures();
    }

    pub(super) fn write_prose(&mut self, mut runs: Vec<Run>) {
        if self.innermost().is_centred {
            runs.insert(0, Run::blank(self.centring(runs_width(&runs))));
        }
        self.writer.push(runs, self.pending_line);
    }

    /// The blank columns before something of this width, in the middle of the page.
    pub(super) fn centring(&self, columns: usize) -> usize {
        self.prose_columns().saturating_sub(columns) / 2
    }

    pub(super) fn prose_columns(&self) -> usize {
        self.writer.room().min(MAX_PROSE_COLUMNS)
    }
}

fn superscript(number: usize) -> String {
    let digit = |digit: u8| SUPERSCRIPT_DIGITS[usize::from(digit - b'0')];
    number.to_string().bytes().map(digit).collect()
}
