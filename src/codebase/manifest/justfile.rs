//! The recipes of a justfile.

use super::format::{Format, ScriptFormat, Scripts};
use super::rule_lines;

pub static FORMAT: Format = Format {
    file_names: &["justfile", ".justfile"],
    package: None,
    scripts: Some(ScriptFormat {
        noun: "recipe",
        program: |_| "just".to_owned(),
        read,
        hooks: &[],
        is_stub: |_, _| false,
    }),
};

fn read(text: &str) -> Scripts {
    let mut names = vec![];
    let mut is_complete = true;
    for line in rule_lines::at_margin(text) {
        if rule_lines::is_open_ended(line) {
            is_complete = false;
        } else if let Some(name) = recipe_name(line) {
            names.push(name.to_owned());
        }
    }
    Scripts { names, is_complete }
}

/// The recipe or the alias that a line defines.
fn recipe_name(line: &str) -> Option<&str> {
    let (head, rest) = line.split_once(':')?;
    if let Some(alias) = head.strip_prefix("alias ") {
        return Some(alias.trim());
    }
    let is_assignment = rest.starts_with('=');
    if is_assignment {
        return None;
    }
    rule_lines::first_word(line)
        .trim_start_matches('@')
        .split(':')
        .next()
}
