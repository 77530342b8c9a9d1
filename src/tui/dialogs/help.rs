//! Help, made from the command table and the keys in effect.

use ratatui::style::Style;
use ratatui::text::Line;

use super::{Body, Confirm};
use crate::tui::commands::{Group, TABLE, TEXT_KEYS};
use crate::tui::keymap::Keymap;
use crate::tui::theme::Theme;
use crate::tui::widgets::span;

/// The signs that the Context and Project screens use, and what they mean.
const SIGNS: [(&str, &str); 3] = [
    ("● →", "The active task; a task linked into this project"),
    ("✗ !", "Errors and warnings found there"),
    ("● ○", "A project folder with an index, and one without"),
];

/// Between the longest keys and what they do.
const GAP_COLUMNS: usize = 2;

struct Section {
    title: &'static str,
    entries: Vec<Entry>,
}

/// A line of help: some keys or signs, and what they mean.
struct Entry {
    keys: String,
    meaning: &'static str,
}

impl Entry {
    fn fixed((keys, meaning): (&str, &'static str)) -> Self {
        Self {
            keys: keys.to_owned(),
            meaning,
        }
    }
}

pub fn help(groups: &[Group], keymap: &Keymap, theme: &Theme) -> Confirm {
    let mut sections: Vec<Section> = groups
        .iter()
        .map(|group| group_section(*group, keymap))
        .collect();
    if groups.contains(&Group::Items) {
        sections.push(Section {
            title: "Signs",
            entries: SIGNS.map(Entry::fixed).into(),
        });
    }

    let entries = sections.iter().flat_map(|section| &section.entries);
    let longest_keys = entries.map(|entry| entry.keys.chars().count()).max();
    let indent = longest_keys.unwrap_or_default() + GAP_COLUMNS;
    let body = sections
        .iter()
        .map(|section| section_body(section, indent, theme))
        .collect();
    Confirm::new("Keys", body)
}

/// The commands of a group that have a key.
fn group_section(group: Group, keymap: &Keymap) -> Section {
    let mut entries = vec![];
    for spec in TABLE.iter().filter(|spec| spec.group == group) {
        let keys: Vec<&str> = keymap.keys(spec.command).collect();
        if !keys.is_empty() {
            entries.push(Entry {
                keys: keys.join(", "),
                meaning: spec.help,
            });
        }
    }
    if group == Group::Editor {
        entries.extend(TEXT_KEYS.map(Entry::fixed));
    }
    Section {
        title: group.title(),
        entries,
    }
}

fn section_body(section: &Section, indent: usize, theme: &Theme) -> Body {
    let mut lines = vec![Line::from(span(section.title, theme.heading))];
    for Entry { keys, meaning } in &section.entries {
        lines.push(Line::from(vec![
            span(format!("{keys:<indent$}"), theme.accent),
            span(meaning, Style::new()),
        ]));
    }
    Body::Lines(lines)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::generated::assert_current;
    use crate::tui::commands::Spec;

    const INTRODUCTION: &str = "# Keys

`?` shows the keys of the screen you are on, and `:` runs any command by name. To rebind one, use its
name under `keys` in the [settings](settings.md). This page is generated from the command table.
";

    fn group_table(specs: &[&Spec]) -> String {
        let mut table = format!("\n## {}\n\n", specs[0].group.title());
        table += "| Keys | Does | Name |\n| --- | --- | --- |\n";
        for spec in specs {
            let keys: Vec<String> = spec
                .keys
                .split_whitespace()
                .map(|key| format!("`{key}`"))
                .collect();
            table += &format!("| {} | {} | `{}` |\n", keys.join(" "), spec.help, spec.name);
        }
        table
    }

    fn text_keys_table() -> String {
        let mut table = String::from("\n## In any text field\n\nThese cannot be rebound.\n\n");
        table += "| Keys | Does |\n| --- | --- |\n";
        for (keys, meaning) in TEXT_KEYS {
            table += &format!("| `{}` | {meaning} |\n", keys.replace(", ", "` `"));
        }
        table
    }

    #[test]
    fn the_key_reference_is_current() {
        let mut page = String::from(INTRODUCTION);
        for specs in TABLE.chunk_by(|a, b| a.group == b.group) {
            page += &group_table(specs);
        }
        page += &text_keys_table();
        assert_current("docs/keys.md", &page);
    }
}
