//! Edits to the text of `.gitmodules`, and of a submodule's own config.

use super::submodule::Submodule;

/// A value as git itself would write it in a config file.
fn config_value(value: &str) -> String {
    let escaped = value.replace('\\', "\\\\").replace('"', "\\\"");
    if value.contains([';', '#']) || value.trim() != value {
        format!("\"{escaped}\"")
    } else {
        escaped
    }
}

fn header(name: &str) -> String {
    format!(
        "[submodule \"{}\"]",
        name.replace('\\', "\\\\").replace('"', "\\\"")
    )
}

fn sets(line: &str, key: &str) -> bool {
    line.split_once('=')
        .is_some_and(|(own, _)| own.trim().eq_ignore_ascii_case(key))
}

/// The text of `.gitmodules` with one more submodule.
pub fn with_added(gitmodules: &str, module: &Submodule, url: &str) -> String {
    let ending = if gitmodules.is_empty() || gitmodules.ends_with('\n') {
        ""
    } else {
        "\n"
    };
    format!(
        "{gitmodules}{ending}{}\n\tpath = {}\n\turl = {}\n",
        header(&module.name),
        config_value(&module.path),
        config_value(url)
    )
}

/// The text of `.gitmodules` with a submodule at another path, or with none without it.
pub fn with_path(gitmodules: &str, name: &str, path: Option<&str>) -> String {
    let mut inside = false;
    let edited = gitmodules.split_inclusive('\n').filter_map(|line| {
        inside = if line.trim_start().starts_with('[') {
            line.trim_start().starts_with(&header(name))
        } else {
            inside
        };
        match path {
            Some(path) if inside && sets(line, "path") => {
                Some(format!("\tpath = {}\n", config_value(path)))
            }
            None if inside => None,
            _ => Some(line.to_owned()),
        }
    });
    edited.collect()
}

/// The text of a submodule's own config with its work tree elsewhere.
pub fn with_work_tree(config: &str, path: &str) -> String {
    let edited = |line: &str| {
        if sets(line, "worktree") {
            format!("\tworktree = {}\n", config_value(path))
        } else {
            line.to_owned()
        }
    };
    config.split_inclusive('\n').map(edited).collect()
}
