//! Finding and replacing in the editor.

use crate::base::error::refusal;
use crate::base::text::count;
use crate::edit::typing::{Caret, Typed};
use crate::tui::app::App;
use crate::tui::dialogs::{Field, Form, LineEvent, LineInput, Prompt};
use crate::tui::widgets::Seek;

pub fn find(app: &mut App) {
    app.open(LineInput::new("Find", "", go_to_match).repeating());
}

fn go_to_match(app: &mut App, words: &str, line_event: LineEvent) {
    let Some(editor) = &mut app.editor else {
        return;
    };
    editor.text.set_search(words, app.theme.found);
    if words.is_empty() {
        return;
    }
    let seek = match line_event {
        LineEvent::Typed => Seek::Here,
        LineEvent::Previous => Seek::Previous,
        LineEvent::Next | LineEvent::Cancelled => Seek::Next,
    };
    if !editor.text.go_to_match(seek) {
        app.fail(&refusal!("no match"));
    }
}

/// A replacement that is under way. It goes from the top of the text to the bottom.
#[derive(Clone)]
struct Replacing {
    old: String,
    new: String,
    /// The matches before this are dealt with.
    from: Caret,
    replaced: usize,
}

pub fn replace(app: &mut App) {
    let Some(editor) = &app.editor else { return };
    let selection = editor
        .text
        .selection()
        .filter(|(from, to)| from.line == to.line);
    let selected = selection.map_or("", |(from, to)| {
        &editor.text.content()[from.line][from.byte..to.byte]
    });
    let fields = [
        Field::new("Find", selected).selected(),
        Field::new("Replace with", ""),
    ];
    let form = Form::new("Replace", "start", fields, |app, [old, new]| {
        let replacing = Replacing {
            old,
            new,
            from: Caret::default(),
            replaced: 0,
        };
        if replacing.old.is_empty() || replacing.next_match(app).is_none() {
            return app.fail(&refusal!("no match"));
        }
        app.dialogs.clear();
        replacing.ask(app);
    });
    app.open(form.keeping_spaces().with_note("Letter case counts."));
}

impl Replacing {
    fn next_match(&self, app: &App) -> Option<Caret> {
        self.find_in(app.editor.as_ref()?.text.content())
    }

    fn find_in(&self, lines: &[String]) -> Option<Caret> {
        lines
            .iter()
            .enumerate()
            .skip(self.from.line)
            .find_map(|(line, text)| {
                let start = if line == self.from.line {
                    self.from.byte
                } else {
                    0
                };
                Some(Caret::new(
                    line,
                    start + text.get(start..)?.find(&self.old)?,
                ))
            })
    }

    fn ask(self, app: &mut App) {
        let found = self.next_match(app);
        let Some((at, editor)) = found.zip(app.editor.as_mut()) else {
            return self.stop(app);
        };
        let end = Caret::new(at.line, at.byte + self.old.len());
        editor.text.select(at, end);

        let skipped = Self {
            from: end,
            ..self.clone()
        };
        let [one, all] = [self.clone(), self.clone()];
        let prompt = Prompt::new(format!("Replace with \"{}\"?", self.new))
            .on('y', "replace", move |app| one.clone().replace_up_to(1, app))
            .on('n', "skip", move |app| skipped.clone().ask(app))
            .on('a', "all the rest", move |app| {
                all.clone().replace_up_to(usize::MAX, app);
            })
            .on_esc("stop", move |app| self.stop(app));
        app.open(prompt);
    }

    fn replace_up_to(mut self, matches: usize, app: &mut App) {
        if let Some(editor) = &mut app.editor {
            editor.change(|typed| {
                (0..matches)
                    .take_while(|_| self.replace_next(typed))
                    .count()
                    > 0
            });
        }
        self.ask(app);
    }

    fn replace_next(&mut self, typed: &mut Typed) -> bool {
        let Some(Caret { line, byte }) = self.find_in(&typed.lines) else {
            return false;
        };
        typed.lines[line].replace_range(byte..byte + self.old.len(), &self.new);
        self.from = Caret::new(line, byte + self.new.len());
        self.replaced += 1;
        typed.caret = self.from;
        typed.anchor = None;
        true
    }

    fn stop(&self, app: &mut App) {
        if let Some(editor) = &mut app.editor {
            editor.text.deselect();
        }
        app.say(format!("Made {}.", count(self.replaced, "replacement")));
    }
}
