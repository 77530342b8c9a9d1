//! Maps keys to commands: the defaults of the command table, overridden by the user's settings.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::commands::{Command, Group, Spec, TABLE};
use crate::base::error::{Error, Result};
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

const MODIFIER_PREFIXES: [(&str, KeyModifiers); 3] = [
    ("ctrl-", KeyModifiers::CONTROL),
    ("alt-", KeyModifiers::ALT),
    ("shift-", KeyModifiers::SHIFT),
];

#[derive(Clone, Copy, PartialEq)]
struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

impl Key {
    fn pressed(event: &KeyEvent) -> Self {
        let mut modifiers = event.modifiers;
        // A capital letter or a back tab already implies Shift.
        if matches!(event.code, KeyCode::Char(_) | KeyCode::BackTab) {
            modifiers -= KeyModifiers::SHIFT;
        }
        Self {
            code: event.code,
            modifiers,
        }
    }

    /// Reads `q`, `G`, `ctrl-p`, `alt-down` or `f5`.
    fn parse(written: &str) -> Option<Self> {
        let mut name = written;
        let mut modifiers = KeyModifiers::NONE;
        while let Some((modifier, rest)) = strip_modifier(name) {
            modifiers |= modifier;
            name = rest;
        }

        let code = match name.parse::<char>() {
            Ok(letter) if modifiers.contains(KeyModifiers::CONTROL) => {
                KeyCode::Char(letter.to_ascii_lowercase())
            }
            Ok(letter) if modifiers.contains(KeyModifiers::SHIFT) => {
                modifiers -= KeyModifiers::SHIFT;
                KeyCode::Char(letter.to_ascii_uppercase())
            }
            Ok(character) => KeyCode::Char(character),
            Err(_) => named_key(&name.to_lowercase())?,
        };
        Some(Self { code, modifiers })
    }
}

/// The modifier that a written key starts with, and the rest of it.
fn strip_modifier(written: &str) -> Option<(KeyModifiers, &str)> {
    for (prefix, modifier) in MODIFIER_PREFIXES {
        if let Some((start, rest)) = written.split_at_checked(prefix.len())
            && start.eq_ignore_ascii_case(prefix)
        {
            return Some((modifier, rest));
        }
    }
    None
}

/// One of [`NAMED_KEYS`], or a function key.
fn named_key(name: &str) -> Option<KeyCode> {
    if let Some((_, code)) = NAMED_KEYS.iter().find(|(known, _)| *known == name) {
        return Some(*code);
    }
    let number = name.strip_prefix('f')?.parse().ok()?;
    Some(KeyCode::F(number))
}

struct Binding {
    /// The key as the table or the settings write it, which is how hints show it.
    written: String,
    key: Key,
    command: Command,
}

impl Binding {
    fn parse(written: &str, command: Command) -> Option<Self> {
        Some(Self {
            written: written.to_owned(),
            key: Key::parse(written)?,
            command,
        })
    }

    fn group(&self) -> Group {
        self.command.spec().group
    }

    /// Whether the table gives this key to this command.
    fn is_default(&self) -> bool {
        let mut defaults = self.command.spec().keys.split(' ');
        defaults.any(|written| written == self.written)
    }
}

pub struct Keymap {
    /// The user's bindings come first, so they override a default binding of the same key.
    bindings: Vec<Binding>,
}

impl Keymap {
    pub fn new(settings: &UserSettings, dirs: &Dirs) -> Result<Self> {
        let mut bindings = vec![];
        let mut rebound = vec![];
        for (name, keys) in settings.keys.iter().flatten() {
            let spec = spec_named(name).ok_or_else(|| unknown_command(name, dirs))?;
            rebound.push(spec.command);
            for written in keys.split_whitespace() {
                let binding = Binding::parse(written, spec.command);
                bindings.push(binding.ok_or_else(|| unknown_key(written, dirs))?);
            }
        }

        for binding in Self::default().bindings {
            if !rebound.contains(&binding.command) {
                bindings.push(binding);
            }
        }
        Ok(Self { bindings })
    }

    /// The command that a key runs while these groups are in effect.
    pub fn command(&self, event: &KeyEvent, groups: &[Group]) -> Option<Command> {
        self.look_up(Key::pressed(event), groups)
    }

    /// A key that the user chose wins over a default one, and then the earlier group wins.
    fn look_up(&self, key: Key, groups: &[Group]) -> Option<Command> {
        let rank = |binding: &&Binding| {
            let group = groups.iter().position(|group| *group == binding.group());
            (binding.is_default(), group)
        };
        self.bindings
            .iter()
            .filter(|binding| binding.key == key && groups.contains(&binding.group()))
            .min_by_key(rank)
            .map(|binding| binding.command)
    }

    /// The keys that run a command, as they are written.
    pub fn keys(&self, command: Command) -> impl Iterator<Item = &str> {
        self.bindings
            .iter()
            .filter(move |binding| binding.command == command && !self.is_overridden(binding))
            .map(|binding| binding.written.as_str())
    }

    /// Whether another command of the same group has taken the key.
    fn is_overridden(&self, binding: &Binding) -> bool {
        self.look_up(binding.key, &[binding.group()]) != Some(binding.command)
    }

    /// The key to name in a hint. A command without one is reached through the palette.
    pub fn key(&self, command: Command) -> &str {
        self.keys(command).next().unwrap_or(":")
    }
}

impl Default for Keymap {
    fn default() -> Self {
        let mut bindings = vec![];
        for spec in TABLE {
            let keys = spec.keys.split_whitespace();
            bindings.extend(keys.filter_map(|written| Binding::parse(written, spec.command)));
        }
        Self { bindings }
    }
}

fn spec_named(name: &str) -> Option<&'static Spec> {
    let name = config::plain_key(name);
    TABLE.iter().copied().find(|spec| spec.name == name)
}

fn unknown_command(name: &str, dirs: &Dirs) -> Error {
    let valid: Vec<&str> = TABLE.iter().map(|spec| spec.name).collect();
    config::unknown_in_file(&UserSettings::path(dirs), "command", name, &valid)
}

fn unknown_key(written: &str, dirs: &Dirs) -> Error {
    let valid = NAMED_KEYS.map(|(name, _)| name);
    config::unknown_in_file(&UserSettings::path(dirs), "key", written, &valid)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_key_parses_and_is_free_in_its_group() {
        let keymap = Keymap::default();
        for spec in TABLE {
            let keys: Vec<&str> = keymap.keys(spec.command).collect();
            assert_eq!(keys.join(" "), spec.keys, "{}", spec.name);
        }
    }
}
