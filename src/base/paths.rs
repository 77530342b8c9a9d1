//! Paths as documents write them: relative, with `/`, and `""` for the root.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, iter};

/// The root folder, from which other paths start.
pub const ROOT: &str = "";

/// The folder that holds `path`.
pub fn parent(path: &str) -> &str {
    last(b'/', path).map_or(ROOT, |slash| &path[..slash])
}

/// The last part of `path`.
pub fn name(path: &str) -> &str {
    last(b'/', path).map_or(path, |slash| &path[slash + 1..])
}

/// On text as short as a path, this is several times quicker than `rfind`.
#[inline]
fn last(ascii: u8, text: &str) -> Option<usize> {
    text.as_bytes().iter().rposition(|byte| *byte == ascii)
}

/// The parts between the slashes. An array as the pattern makes `split` quicker on short text.
fn names(path: &str) -> impl Iterator<Item = &str> {
    path.split(['/'])
}

/// The text after the last dot of the name. A dotfile such as `.gitignore` has no extension.
pub fn extension(path: &str) -> Option<&str> {
    let bytes = path.as_bytes();
    let dot = bytes.iter().rposition(|byte| matches!(byte, b'.' | b'/'))?;
    let opens_name = dot == 0 || bytes[dot - 1] == b'/';
    if bytes[dot] == b'/' || opens_name {
        return None;
    }
    Some(&path[dot + 1..])
}

/// Whether the extension is one of these, in any letter case.
pub fn has_extension(path: &str, extensions: &[&str]) -> bool {
    let Some(actual) = extension(path) else {
        return false;
    };
    extensions
        .iter()
        .any(|wanted| actual.eq_ignore_ascii_case(wanted))
}

/// The name without its extension.
pub fn stem(path: &str) -> &str {
    let name = name(path);
    match extension(name) {
        Some(extension) => &name[..name.len() - extension.len() - ".".len()],
        None => name,
    }
}

pub fn is_markdown(path: &str) -> bool {
    has_extension(path, &["md", "markdown", "mdc", "mdx"])
}

/// Joins `relative` to `folder`, resolving `.` and `..`. A result above the root starts with `..`.
pub fn join(folder: &str, relative: &str) -> String {
    let mut joined = String::with_capacity(folder.len() + relative.len() + 1);
    joined.push_str(folder);
    for part in names(relative) {
        match part {
            "" | "." => {}
            _ if joined.is_empty() => joined.push_str(part),
            ".." if name(&joined) != ".." => joined.truncate(parent(&joined).len()),
            _ => {
                joined.push('/');
                joined.push_str(part);
            }
        }
    }
    joined
}

/// The path without `.` and empty parts, and with each `..` resolved where it can be.
pub fn normalise(path: &str) -> String {
    join(ROOT, path)
}

/// Where `path`, which starts from `root`, is on disk.
pub fn resolve(root: &Path, path: &str) -> PathBuf {
    let mut absolute = PathBuf::with_capacity(root.as_os_str().len() + path.len() + 1);
    absolute.push(root);
    for part in names(path).filter(|part| !part.is_empty()) {
        if part == ".." {
            absolute.pop();
        } else if cfg!(windows) && part.contains([':', '\\']) {
            // `push` would take `c:x` or `\x` for a new start, and drop the root.
            absolute
                .as_mut_os_string()
                .extend(["\\", part].map(OsStr::new));
        } else {
            absolute.push(part);
        }
    }
    absolute
}

pub fn leaves_root(path: &str) -> bool {
    path == ".." || path.starts_with("../")
}

/// The part of `path` below `folder`: `b/c` for `a/b/c` in `a`. `None` if it is outside `folder`.
pub fn within<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    let rest = path.strip_prefix(folder)?;
    if folder.is_empty() || rest.is_empty() {
        return Some(rest);
    }
    rest.strip_prefix('/')
}

/// Whether a path ends with `tail`, and not in the middle of a name.
pub fn ends_with_names(path: &str, tail: &str) -> bool {
    let Some(rest) = path.strip_suffix(tail) else {
        return false;
    };
    tail.is_empty() || rest.is_empty() || rest.ends_with('/')
}

/// `path` relative to `folder`: `../b/c` for `b/c` from `a`.
pub fn relative(folder: &str, path: &str) -> String {
    let mut written = String::new();
    for ancestor in ancestors(folder) {
        if let Some(rest) = within(path, ancestor) {
            written.push_str(rest);
            break;
        }
        written.push_str("../");
    }

    match written.trim_end_matches('/') {
        "" => ".".into(),
        trimmed => trimmed.into(),
    }
}

/// Adds a leading `./` and a trailing slash to `path` if `model` has them.
pub fn styled_like(model: &str, path: &str) -> String {
    let mut styled = String::new();
    if model.starts_with("./") && path != "." && !leaves_root(path) {
        styled.push_str("./");
    }
    styled.push_str(path);
    if model.ends_with('/') && !path.ends_with('/') {
        styled.push('/');
    }
    styled
}

/// The folder itself, then each one above it, ending with the root.
pub fn ancestors(folder: &str) -> impl Iterator<Item = &str> {
    iter::successors(Some(folder), |&folder| match folder {
        ROOT => None,
        _ => Some(parent(folder)),
    })
}

/// Expands a leading `~/` to the home folder. `None` for any other path.
pub fn in_home(path: &str) -> Option<PathBuf> {
    let rest = path.strip_prefix("~/")?;
    Some(env::home_dir()?.join(rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extension_is_in_the_last_name_and_does_not_open_it() {
        assert_eq!(extension("a.b/c.tar.gz"), Some("gz"));
        for path in ["a.b/c", "a/.env", ".env", ""] {
            assert_eq!(extension(path), None, "{path}");
        }
    }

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
