//! The styles that the screens draw with, read from `assets/themes/`.

use ratatui::style::{Color, Modifier, Style};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::drift::Severity;

pub const NAMES: [&str; 3] = ["terminal", "dark", "light"];
const SOURCES: [&str; 3] = [
    include_str!("../../assets/themes/terminal.yaml"),
    include_str!("../../assets/themes/dark.yaml"),
    include_str!("../../assets/themes/light.yaml"),
];

macro_rules! theme {
    ($($role:ident),*) => {
        #[derive(Clone, Debug, Default, Deserialize)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        pub struct Theme {
            $(#[serde(deserialize_with = "style")] pub $role: Style,)*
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

impl Theme {
    pub fn named(name: &str) -> Option<Self> {
        serde_yaml::from_str(
            SOURCES[NAMES
                .iter()
                .position(|known| known.eq_ignore_ascii_case(name))?],
        )
        .ok()
    }

    /// For `NO_COLOR`: weight and reversal carry what colour did.
    pub fn colourless() -> Self {
        let mut theme = Self::named(NAMES[0]).unwrap_or_default();
        for style in theme.styles() {
            (style.fg, style.bg) = (None, None);
        }
        Self {
            found: Style::new().reversed().bold(),
            ..theme
        }
    }

    /// A sign and a style, so that colour is never the only signal.
    pub fn severity(&self, severity: Severity) -> (&'static str, Style) {
        match severity {
            Severity::Error => ("✗", self.error),
            Severity::Warning => ("!", self.warning),
            Severity::Hint => ("·", self.hint),
        }
    }
}

fn style<'de, D: Deserializer<'de>>(yaml: D) -> Result<Style, D::Error> {
    let words = String::deserialize(yaml)?;
    let (mut style, mut behind) = (Style::new(), false);
    for word in words.split_whitespace() {
        match (
            Modifier::from_name(&word.to_uppercase()),
            word.parse::<Color>(),
        ) {
            _ if word == "on" => behind = true,
            (Some(modifier), _) => style = style.add_modifier(modifier),
            (None, Ok(colour)) => {
                style = if behind {
                    style.bg(colour)
                } else {
                    style.fg(colour)
                }
            }
            (None, Err(_)) => return Err(D::Error::custom(format!("\"{word}\" is not a colour"))),
        }
    }
    Ok(style)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_theme_loads_and_the_colourless_one_has_no_colour() {
        assert!(
            NAMES
                .iter()
                .all(|name| Theme::named(name).is_some_and(|theme| theme.error.fg.is_some()))
        );
        assert!(
            Theme::colourless()
                .styles()
                .iter()
                .all(|style| style.fg.is_none() && style.bg.is_none())
        );
    }
}
