//! Paths as documents write them: relative, with `/`, and `""` for the root.

use std::path::{Path, PathBuf};

pub fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}

pub fn name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

/// What follows the last dot of a name, unless the dot only hides the file.
pub fn extension(path: &str) -> Option<&str> {
    name(path)
        .rsplit_once('.')
        .filter(|(stem, _)| !stem.is_empty())
        .map(|(_, extension)| extension)
}

pub fn has_extension(path: &str, extensions: &[&str]) -> bool {
    extension(path).is_some_and(|own| {
        extensions
            .iter()
            .any(|wanted| own.eq_ignore_ascii_case(wanted))
    })
}

/// The name without its extension.
pub fn stem(path: &str) -> &str {
    let name = name(path);
    extension(name).map_or(name, |extension| &name[..name.len() - extension.len() - 1])
}

pub fn is_markdown(path: &str) -> bool {
    has_extension(path, &["md", "markdown", "mdc"])
}

/// Follows `relative` from `folder`. A result above the root starts with `..`.
pub fn join(folder: &str, relative: &str) -> String {
    let mut joined = String::with_capacity(folder.len() + relative.len() + 1);
    joined.push_str(folder);
    for part in relative
        .split('/')
        .filter(|part| !matches!(*part, "" | "."))
    {
        if part == ".." && !joined.is_empty() && name(&joined) != ".." {
            joined.truncate(parent(&joined).len());
        } else {
            if !joined.is_empty() {
                joined.push('/');
            }
            joined.push_str(part);
        }
    }
    joined
}

/// A path from `root` as one on disk.
pub fn resolve(root: &Path, path: &str) -> PathBuf {
    let mut absolute = root.to_owned();
    for part in path.split('/').filter(|part| !part.is_empty()) {
        if part == ".." {
            absolute.pop();
        } else {
            absolute.push(part)
        }
    }
    absolute
}

pub fn leaves_root(path: &str) -> bool {
    path == ".." || path.starts_with("../")
}

/// The rest of `path` when it is `folder` or lies in it.
pub fn within<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    match path.strip_prefix(folder)? {
        rest if folder.is_empty() || rest.is_empty() => Some(rest),
        rest => rest.strip_prefix('/'),
    }
}

/// The way from `folder` to `path`.
pub fn relative(folder: &str, path: &str) -> String {
    let (climbed, rest) = ancestors(folder)
        .enumerate()
        .find_map(|(up, base)| Some((up, within(path, base)?)))
        .unwrap_or((0, path));
    match format!("{}{rest}", "../".repeat(climbed)).trim_end_matches('/') {
        "" => ".".into(),
        way => way.into(),
    }
}

/// A path written with the `./` and the final slash that `model` has.
pub fn styled_like(model: &str, path: &str) -> String {
    let dot = if model.starts_with("./") && !path.starts_with("../") && path != "." && path != ".."
    {
        "./"
    } else {
        ""
    };
    format!(
        "{dot}{path}{}",
        if model.ends_with('/') && !path.ends_with('/') {
            "/"
        } else {
            ""
        }
    )
}

/// The folder itself, then each one above it, ending with the root.
pub fn ancestors(folder: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder), |folder| {
        (!folder.is_empty()).then(|| parent(folder))
    })
}

/// Where a path that starts with `~/` leads.
pub fn in_home(path: &str) -> Option<PathBuf> {
    path.strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joining_undoes_relative() {
        for (folder, path, way) in [
            ("a/b", "a/c.md", "../c.md"),
            ("", "a/b", "a/b"),
            ("ab", "a", "../a"),
            ("a", "../x", "../../x"),
        ] {
            assert_eq!(relative(folder, path), way);
            assert_eq!(join(folder, way), path);
        }
    }
}
