//! Which keys run which commands: the table's, with the user's own laid over them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::commands::{Command, Group, TABLE};
use crate::base::error::Result;
use crate::config::{self, Dirs, UserSettings};

const NAMED_KEYS: [(&str, KeyCode); 15] = [
    ("space", KeyCode::Char(' ')),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("backtab", KeyCode::BackTab),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
];

struct Binding {
    written: String,
    key: (KeyCode, KeyModifiers),
    command: Command,
}

/// The user's bindings come first, so a key that they take is taken from its old command.
pub struct Keymap(Vec<Binding>);

impl Keymap {
    pub fn new(settings: &UserSettings, dirs: &Dirs) -> Result<Self> {
        let reject = |kind: &str, word: &str, valid: &[&str]| {
            config::reject(&UserSettings::path(dirs), kind, word, valid)
        };
        let (mut bindings, mut rebound) = (vec![], vec![]);
        for (name, keys) in settings.keys.iter().flatten() {
            let names = || TABLE.iter().map(|spec| spec.name).collect::<Vec<_>>();
            let spec = TABLE
                .iter()
                .find(|spec| spec.name == config::plain_key(name))
                .ok_or_else(|| reject("command", name, &names()))?;
            rebound.push(spec.command);
            for written in keys.split_whitespace() {
                bindings
                    .push(bind(written, spec.command).ok_or_else(|| {
                        reject("key", written, &NAMED_KEYS.map(|(name, _)| name))
                    })?);
            }
        }
        bindings.extend(
            Self::default()
                .0
                .into_iter()
                .filter(|binding| !rebound.contains(&binding.command)),
        );
        Ok(Self(bindings))
    }

    pub fn command(&self, event: &KeyEvent, groups: &[Group]) -> Option<Command> {
        // A capital letter and a back tab say "shift" by themselves.
        let implied = matches!(event.code, KeyCode::Char(_) | KeyCode::BackTab);
        let key = (
            event.code,
            if implied {
                event.modifiers - KeyModifiers::SHIFT
            } else {
                event.modifiers
            },
        );
        self.meaning(key, groups)
    }

    fn meaning(&self, key: (KeyCode, KeyModifiers), groups: &[Group]) -> Option<Command> {
        let bound = |binding: &&Binding| {
            binding.key == key && groups.contains(&binding.command.spec().group)
        };
        let is_default = |binding: &Binding| {
            binding
                .command
                .spec()
                .keys
                .split(' ')
                .any(|written| written == binding.written)
        };
        let rank = |binding: &&Binding| {
            (
                is_default(binding),
                groups
                    .iter()
                    .position(|group| *group == binding.command.spec().group),
            )
        };
        self.0
            .iter()
            .filter(bound)
            .min_by_key(rank)
            .map(|binding| binding.command)
    }

    pub fn keys(&self, command: Command) -> impl Iterator<Item = &str> {
        let still_its = move |binding: &&Binding| {
            binding.command == command
                && self.meaning(binding.key, &[command.spec().group]) == Some(command)
        };
        self.0
            .iter()
            .filter(still_its)
            .map(|binding| binding.written.as_str())
    }

    /// The key to name in a hint.
    pub fn key(&self, command: Command) -> &str {
        self.keys(command).next().unwrap_or(":")
    }
}

impl Default for Keymap {
    fn default() -> Self {
        Self(
            TABLE
                .iter()
                .flat_map(|spec| {
                    spec.keys
                        .split_whitespace()
                        .filter_map(|written| bind(written, spec.command))
                })
                .collect(),
        )
    }
}

/// Reads `q`, `G`, `ctrl-p`, `alt-down` or `f5`.
fn bind(written: &str, command: Command) -> Option<Binding> {
    let prefixes = [
        ("ctrl-", KeyModifiers::CONTROL),
        ("alt-", KeyModifiers::ALT),
        ("shift-", KeyModifiers::SHIFT),
    ];
    let (mut rest, mut modifiers) = (written, KeyModifiers::NONE);
    while let Some((prefix, modifier)) = prefixes.iter().find(|(prefix, _)| {
        rest.get(..prefix.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    }) {
        (rest, modifiers) = (&rest[prefix.len()..], modifiers | *modifier);
    }
    let lower = rest.to_lowercase();
    let code = match rest.parse::<char>() {
        Ok(letter) if modifiers.contains(KeyModifiers::CONTROL) => {
            KeyCode::Char(letter.to_ascii_lowercase())
        }
        Ok(letter) if modifiers.contains(KeyModifiers::SHIFT) => {
            modifiers -= KeyModifiers::SHIFT;
            KeyCode::Char(letter.to_ascii_uppercase())
        }
        Ok(character) => KeyCode::Char(character),
        Err(_) => match NAMED_KEYS.iter().find(|(name, _)| *name == lower) {
            Some((_, code)) => *code,
            None => KeyCode::F(lower.strip_prefix('f')?.parse().ok()?),
        },
    };
    Some(Binding {
        written: written.to_owned(),
        key: (code, modifiers),
        command,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_key_parses_and_is_free_in_its_group() {
        let keymap = Keymap::default();
        for spec in TABLE {
            assert_eq!(
                keymap.keys(spec.command).collect::<Vec<_>>().join(" "),
                spec.keys,
                "{}",
                spec.name
            );
        }
    }
}
