//! The keys that do more in a document than in a plain text field.

use crossterm::event::{Event as Input, KeyCode, KeyModifiers};
use ratatui::layout::Position;

use super::Editor;
use crate::base::paths;
use crate::edit::typing::{Shift, Typed};
use crate::tui::commands::Command;
use crate::tui::widgets::TextBox;

impl Editor {
    pub fn input(&mut self, input: &Input) {
        let code = plain_code(input);
        if code.is_some_and(|code| self.completion.key(code, &mut self.text)) {
            return self.edited();
        }
        let has_changed = edit(&mut self.text, input, paths::is_markdown(&self.title));
        if has_changed {
            self.edited();
        }
        let is_typing = matches!(code, Some(KeyCode::Char(_) | KeyCode::Backspace));
        if is_typing && paths::is_markdown(&self.title) {
            self.completion.follow(&self.text);
        } else {
            self.completion.close();
        }
    }

    /// A key that picks from the list of paths waits for it, so that fast typing acts like slow typing.
    pub fn can_take(&self, input: &Input) -> bool {
        let may_pick = matches!(
            plain_code(input),
            Some(
                KeyCode::Tab
                    | KeyCode::Enter
                    | KeyCode::Up
                    | KeyCode::Down
                    | KeyCode::Esc
                    | KeyCode::Char('#')
            )
        );
        !may_pick || !self.completion.is_waiting()
    }

    /// Runs an action on the text as one step of undo. Returns whether it applied.
    pub fn change(&mut self, action: impl FnOnce(&mut Typed) -> bool) -> bool {
        self.completion.close();
        let has_applied = self.text.change(action);
        self.edited();
        has_applied
    }

    /// Scrolls by moving the cursor, as the arrow keys do.
    pub fn scroll(&mut self, movement: Command, rows: usize) {
        let arrow = match movement {
            Command::Down => KeyCode::Down,
            _ => KeyCode::Up,
        };
        for _ in 0..rows {
            self.input(&Input::Key(arrow.into()));
        }
    }

    pub fn click(&mut self, at: Position) {
        self.completion.close();
        self.text.click(at);
    }
}

/// The key, unless Ctrl or Alt is held.
fn plain_code(input: &Input) -> Option<KeyCode> {
    let key = input.as_key_event()?;
    (!key
        .modifiers
        .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT))
    .then_some(key.code)
}

/// Returns whether the text may have changed.
pub fn edit(text: &mut TextBox, input: &Input, is_markdown: bool) -> bool {
    let tab =
        |shift| move |typed: &mut Typed| (is_markdown && typed.tab(shift)) || typed.indent(shift);
    let is_handled = match plain_code(input) {
        Some(KeyCode::Enter) => is_markdown && text.change(Typed::enter),
        Some(KeyCode::Tab) => text.change(tab(Shift::In)),
        Some(KeyCode::BackTab) => text.change(tab(Shift::Out)),
        _ => false,
    };
    is_handled || text.input(input)
}

/// Takes each byte for a key, and asserts that undo and redo then pass through the same texts.
#[cfg(any(test, fuzzing))]
pub fn assert_undo_restores(source: &str, keys: &[u8]) {
    use crossterm::event::KeyEvent;

    let with = |code, modifiers| Input::Key(KeyEvent::new(code, modifiers));
    let control = |letter| with(KeyCode::Char(letter), KeyModifiers::CONTROL);
    let mut inputs = vec![Input::Paste("1. a\r   | b |\r".into())];
    inputs.extend("aukvwx".chars().map(control));
    inputs.extend(
        "a -|>1.`é\u{301}🇳"
            .chars()
            .map(|it| Input::Key(KeyCode::Char(it).into())),
    );
    for code in [
        KeyCode::Enter,
        KeyCode::Tab,
        KeyCode::BackTab,
        KeyCode::Backspace,
        KeyCode::Delete,
    ] {
        inputs.extend([Input::Key(code.into()), Input::Key(code.into())]);
    }
    for code in [
        KeyCode::Left,
        KeyCode::Right,
        KeyCode::Up,
        KeyCode::Down,
        KeyCode::End,
    ] {
        inputs.extend(
            [
                KeyModifiers::NONE,
                KeyModifiers::SHIFT,
                KeyModifiers::CONTROL,
            ]
            .map(|it| with(code, it)),
        );
    }

    let mut text = TextBox::lines(
        source
            .split('\n')
            .map(crate::base::text::visible_line)
            .collect(),
    );
    let mut states = vec![text.text()];
    for key in keys {
        match inputs.get(usize::from(*key) % (inputs.len() + 1)) {
            Some(input) => edit(&mut text, input, true),
            None => text.change(Typed::tick),
        };
        states.push(text.text());
    }
    while text.input(&control('z')) {
        assert!(states.contains(&text.text()), "undo stops inside an action");
    }
    assert_eq!(text.text(), states[0]);
    while text.input(&control('y')) {}
    assert_eq!(Some(&text.text()), states.last());
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::any;
    use proptest::test_runner::{Config, TestRng, TestRunner};

    use super::*;

    #[test]
    fn undo_restores_the_text_after_any_actions() {
        let source =
            "9. café\n   - [ ] 🇳🇴 a\n10. b\n\n| a | 潮 |\n|-|:-:|\n| `x|y` |\n> - c\n```\n\t- d";
        let config = Config {
            cases: 1500,
            failure_persistence: None,
            ..Config::default()
        };
        let seeded = TestRng::deterministic_rng(config.rng_algorithm);
        let outcome =
            TestRunner::new_with_rng(config, seeded).run(&vec(any::<u8>(), 0..60), |keys| {
                assert_undo_restores(source, &keys);
                Ok(())
            });
        outcome.unwrap();
    }

    #[test]
    fn a_line_longer_than_a_jump_reaches_is_edited_where_the_cursor_is() {
        let long = format!("- {}", "a".repeat(70_000));
        let mut text = TextBox::lines(vec![long.clone()]);
        for code in [KeyCode::End, KeyCode::Backspace, KeyCode::Enter] {
            edit(&mut text, &Input::Key(code.into()), true);
        }
        assert_eq!(text.content(), [&long[..long.len() - 1], "- "]);
    }
}
