//! Help, made from the command table and the keys in effect.

use ratatui::style::Style;
use ratatui::text::Line;

use super::{Body, Confirm};
use crate::tui::commands::{Group, TABLE, TEXT_KEYS};
use crate::tui::keymap::Keymap;
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

const SIGNS: [(&str, &str); 3] = [
    ("● →", "The active task; a task linked into this project"),
    ("✗ !", "Errors and warnings found there"),
    ("● ○", "A project folder with an index, and one without"),
];

/// Each command of a group: its keys, and what it does.
fn entries(group: Group, keys: &Keymap) -> Vec<(String, &'static str)> {
    let commands = TABLE.iter().filter(|spec| spec.group == group).map(|spec| {
        (
            keys.keys(spec.command).collect::<Vec<_>>().join(", "),
            spec.help,
        )
    });
    let typing = TEXT_KEYS
        .iter()
        .filter(|_| group == Group::Editor)
        .map(|(keys, does)| (keys.to_string(), *does));
    commands
        .filter(|(keys, _)| !keys.is_empty())
        .chain(typing)
        .collect()
}

pub fn help(groups: &[Group], keys: &Keymap, theme: &Theme) -> Confirm {
    let mut sections: Vec<_> = groups
        .iter()
        .map(|group| (group.title(), entries(*group, keys)))
        .collect();
    sections.extend(groups.contains(&Group::Items).then(|| {
        (
            "Signs",
            SIGNS.map(|(signs, mean)| (signs.to_owned(), mean)).to_vec(),
        )
    }));
    let indent = sections
        .iter()
        .flat_map(|(_, entries)| entries)
        .map(|(keys, _)| keys.chars().count())
        .max()
        .unwrap_or_default()
        + 2;
    let section = |(title, entries): (&str, Vec<(String, &str)>)| {
        let lines = entries.into_iter().map(|(keys, does)| {
            Line::from(vec![
                span(format!("{keys:<indent$}"), theme.accent),
                span(does, Style::new()),
            ])
        });
        Body::Lines(
            [span(title, theme.heading).into()]
                .into_iter()
                .chain(lines)
                .collect(),
        )
    };
    Confirm::new("Keys", sections.into_iter().map(section).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_key_reference_is_current() {
        let mut page = String::from(
            "# Keys\n\n`?` shows the keys of the screen you are on, and `:` runs any command by name. To rebind one, use its\n\
             name under `keys` in the [settings](settings.md). This page is generated from the command table.\n",
        );
        for specs in TABLE.chunk_by(|a, b| a.group == b.group) {
            page += &format!(
                "\n## {}\n\n| Keys | Does | Name |\n| --- | --- | --- |\n",
                specs[0].group.title()
            );
            for spec in specs {
                let keys: Vec<_> = spec
                    .keys
                    .split_whitespace()
                    .map(|key| format!("`{key}`"))
                    .collect();
                page += &format!("| {} | {} | `{}` |\n", keys.join(" "), spec.help, spec.name);
            }
        }
        page += "\n## In any text field\n\nThese cannot be rebound.\n\n| Keys | Does |\n| --- | --- |\n";
        page.extend(
            TEXT_KEYS.map(|(keys, does)| format!("| `{}` | {does} |\n", keys.replace(", ", "` `"))),
        );
        crate::base::generated::assert_current("docs/keys.md", &page);
    }
}
