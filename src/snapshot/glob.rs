//! Names that stand for several files: globs and brace sets.

use std::collections::HashSet;

use globset::GlobBuilder;

use super::Tree;
use crate::base::paths;
use crate::base::text::Span;

/// The most names that one brace set may stand for.
pub const MAX_EXPANSIONS: usize = 256;
/// No file system takes a longer path.
const MAX_NAME_BYTES: usize = 4096;

pub fn is_glob(name: &str) -> bool {
    name.contains(['*', '?'])
}

/// Expands `a.{rs,py}` to `a.rs` and `a.py`. Braces without a comma stay as they are.
/// `None` if the name is too long or has over [`MAX_EXPANSIONS`] expansions.
pub fn expand_braces(name: &str) -> Option<Vec<String>> {
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    let mut expanded = vec![];
    let mut pending = vec![name.to_owned()];
    while let Some(name) = pending.pop() {
        if let Some(choices) = innermost_choices(&name) {
            let before = &name[..choices.start - 1];
            let after = &name[choices.end + 1..];
            // The last is pushed first, so that they are popped in order.
            for choice in name[choices].rsplit(',') {
                pending.push(format!("{before}{}{after}", choice.trim()));
            }
        } else {
            expanded.push(name);
        }
        if expanded.len() + pending.len() > MAX_EXPANSIONS {
            return None;
        }
    }
    Some(expanded)
}

/// The span inside the first pair of braces that holds a comma and no other braces.
fn innermost_choices(name: &str) -> Option<Span> {
    for (close, _) in name.match_indices('}') {
        let Some(open) = name[..close].rfind('{') else {
            continue;
        };
        let inside = &name[open + 1..close];
        if inside.contains(',') && !inside.contains('}') {
            return Some(open + 1..close);
        }
    }
    None
}

impl Tree {
    /// The paths that match a pattern from the root, in order.
    pub fn glob(&self, pattern: &str) -> Vec<String> {
        let mut found = vec![paths::ROOT.to_owned()];
        for part in pattern.split('/') {
            found = if part == "**" {
                self.folders_at_or_below(&found)
            } else if is_glob(part) {
                self.children_matching(&found, part)
            } else {
                self.children_named(&found, part)
            };
        }
        found.sort_unstable();
        found
    }

    fn folders_at_or_below(&self, tops: &[String]) -> Vec<String> {
        let tops: HashSet<&str> = tops.iter().map(String::as_str).collect();
        let mut found = vec![];
        for folder in self.folders() {
            if paths::ancestors(folder).any(|above| tops.contains(above)) {
                found.push(folder.to_owned());
            }
        }
        found
    }

    /// A pattern that is not valid matches nothing.
    fn children_matching(&self, folders: &[String], pattern: &str) -> Vec<String> {
        let Ok(glob) = GlobBuilder::new(pattern).literal_separator(true).build() else {
            return vec![];
        };
        let matcher = glob.compile_matcher();
        let mut found = vec![];
        for folder in folders {
            for node in self.children(folder).iter() {
                if matcher.is_match(&node.name) {
                    found.push(paths::join(folder, &node.name));
                }
            }
        }
        found
    }

    fn children_named(&self, folders: &[String], name: &str) -> Vec<String> {
        folders
            .iter()
            .map(|folder| paths::join(folder, name))
            .filter(|path| self.exists(path))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_expand_up_to_a_limit() {
        assert_eq!(
            expand_braces("fmt/{csv, tsv}.{js,ts}").unwrap(),
            ["fmt/csv.js", "fmt/csv.ts", "fmt/tsv.js", "fmt/tsv.ts"]
        );
        assert_eq!(
            expand_braces("qr-{phase}.json").unwrap(),
            ["qr-{phase}.json"]
        );
        assert_eq!(expand_braces(&"{a,b}".repeat(30)), None);
    }
}
