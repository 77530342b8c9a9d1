//! The styles that the screens draw with, read from `assets/themes/`.

use ratatui::style::{Color, Modifier, Style};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::drift::Severity;

/// The first is the default.
pub const NAMES: [&str; 3] = [DEFAULT_NAME, "dark", "light"];
pub const DEFAULT_NAME: &str = "terminal";
/// The YAML of each theme, in the order of `NAMES`.
const SOURCES: [&str; 3] = [
    include_str!("../../assets/themes/terminal.yaml"),
    include_str!("../../assets/themes/dark.yaml"),
    include_str!("../../assets/themes/light.yaml"),
];

/// Declares `Theme` with a style for each role, and `Theme::styles`, which lists them all.
macro_rules! theme {
    ($($role:ident),*) => {
        #[derive(Clone, Debug, Default, Deserialize)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        pub struct Theme {
            $(#[serde(deserialize_with = "parse_style")] pub $role: Style,)*
        }

        impl Theme {
            fn styles(&mut self) -> Vec<&mut Style> {
                vec![$(&mut self.$role),*]
            }
        }
    };
}

theme!(
    base,
    dim,
    border,
    accent,
    selection,
    idle_selection,
    error,
    warning,
    hint,
    good,
    found,
    title,
    heading,
    code,
    link,
    added,
    removed,
    keyword,
    string,
    comment,
    constant,
    function,
    r#type
);

/// How a severity is shown.
pub struct SeverityLook {
    pub sign: &'static str,
    pub style: Style,
}

impl Theme {
    /// The built-in theme with this name, in upper or lower case.
    pub fn named(name: &str) -> Option<Self> {
        let position = NAMES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))?;
        serde_yaml::from_str(SOURCES[position]).ok()
    }

    /// The theme for `NO_COLOR`, in which only bold, reversed and the like set text apart.
    pub fn colourless() -> Self {
        let mut theme = Self::named(DEFAULT_NAME).unwrap_or_default();
        for style in theme.styles() {
            style.fg = None;
            style.bg = None;
        }
        theme.found = Style::new().reversed().bold();
        theme
    }

    /// A sign and a style, so that colour is never the only signal.
    pub fn severity(&self, severity: Severity) -> SeverityLook {
        match severity {
            Severity::Error => SeverityLook {
                sign: "✗",
                style: self.error,
            },
            Severity::Warning => SeverityLook {
                sign: "!",
                style: self.warning,
            },
            Severity::Hint => SeverityLook {
                sign: "·",
                style: self.hint,
            },
        }
    }
}

/// Reads words such as `bold black on yellow`. A colour after `on` is the background.
fn parse_style<'de, D: Deserializer<'de>>(yaml: D) -> Result<Style, D::Error> {
    let words = String::deserialize(yaml)?;
    let mut style = Style::new();
    let mut is_background = false;
    for word in words.split_whitespace() {
        if word == "on" {
            is_background = true;
            continue;
        }
        if let Some(modifier) = Modifier::from_name(&word.to_uppercase()) {
            style = style.add_modifier(modifier);
            continue;
        }
        let Ok(colour) = word.parse::<Color>() else {
            return Err(D::Error::custom(format!("\"{word}\" is not a colour")));
        };
        if is_background {
            style = style.bg(colour);
        } else {
            style = style.fg(colour);
        }
    }
    Ok(style)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_theme_loads_and_the_colourless_one_has_no_colour() {
        for name in NAMES {
            let theme = Theme::named(name).unwrap();
            assert!(theme.error.fg.is_some(), "{name}");
        }
        for style in Theme::colourless().styles() {
            assert_eq!(style.fg, None);
            assert_eq!(style.bg, None);
        }
    }
}
