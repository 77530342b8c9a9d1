//! Edits to the text of `.gitmodules`, and of a submodule's own config.

use super::submodule::Submodule;

/// The text of `.gitmodules` with one more submodule.
pub fn with_added(gitmodules: &str, module: &Submodule, url: &str) -> String {
    let mut edited = gitmodules.to_owned();
    if !edited.is_empty() && !edited.ends_with('\n') {
        edited.push('\n');
    }
    edited += &section_header(&module.name);
    edited.push('\n');
    edited += &setting_line("path", &module.path);
    edited += &setting_line("url", url);
    edited
}

/// The text of `.gitmodules` with a submodule at another path. With no path, its section is removed.
pub fn with_path(gitmodules: &str, name: &str, path: Option<&str>) -> String {
    let header = section_header(name);
    let mut edited = String::new();
    let mut in_section = false;
    for line in gitmodules.split_inclusive('\n') {
        if line.trim_start().starts_with('[') {
            in_section = line.trim_start().starts_with(&header);
        }
        if !in_section {
            edited += line;
        } else if let Some(path) = path {
            edited += &replace_setting(line, "path", path);
        }
    }
    edited
}

/// The text of a submodule's own config with its work tree elsewhere.
pub fn with_work_tree(config: &str, path: &str) -> String {
    config
        .split_inclusive('\n')
        .map(|line| replace_setting(line, "worktree", path))
        .collect()
}

/// The line with a new value if it sets `key`, and otherwise as it is.
fn replace_setting(line: &str, key: &str, value: &str) -> String {
    match line.split_once('=') {
        Some((name, _)) if name.trim().eq_ignore_ascii_case(key) => setting_line(key, value),
        _ => line.to_owned(),
    }
}

fn section_header(name: &str) -> String {
    format!("[submodule \"{}\"]", escape(name))
}

/// A setting as git itself would write it.
fn setting_line(key: &str, value: &str) -> String {
    let needs_quotes = value.contains([';', '#']) || value.trim() != value;
    let quote = if needs_quotes { "\"" } else { "" };
    format!("\t{key} = {quote}{}{quote}\n", escape(value))
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}
