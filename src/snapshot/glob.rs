//! Names that stand for several files: globs and brace sets.

use std::collections::HashSet;

use globset::GlobBuilder;

use super::Tree;
use crate::base::paths;

pub const MAX_EXPANSIONS: usize = 256;
/// No file system takes a longer path.
const MAX_NAME_BYTES: usize = 4096;

pub fn is_glob(name: &str) -> bool {
    name.contains(['*', '?'])
}

/// `a.{rs,py}` as `a.rs` and `a.py`. `None` past the limit. Braces without a comma stay as they are.
pub fn expand_braces(name: &str) -> Option<Vec<String>> {
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    let (mut done, mut open) = (vec![], vec![name.to_owned()]);
    while let Some(next) = open.pop() {
        let innermost = next.match_indices('}').find_map(|(end, _)| {
            let start = next[..end].rfind('{')?;
            (next[start..end].contains(',') && !next[start..end].contains('}'))
                .then_some((start, end))
        });
        match innermost {
            Some((start, end)) => {
                let choices = next[start + 1..end].rsplit(',');
                open.extend(choices.map(|choice| {
                    format!("{}{}{}", &next[..start], choice.trim(), &next[end + 1..])
                }));
            }
            None => done.push(next),
        }
        if done.len() + open.len() > MAX_EXPANSIONS {
            return None;
        }
    }
    Some(done)
}

impl Tree {
    /// The paths that match a pattern from the root.
    pub fn glob(&self, pattern: &str) -> Vec<String> {
        let mut found = vec![String::new()];
        for part in pattern.split('/') {
            found = match part {
                "**" => {
                    let tops: HashSet<&str> = found.iter().map(String::as_str).collect();
                    let below =
                        |folder: &&str| paths::ancestors(folder).any(|above| tops.contains(above));
                    self.folders().filter(below).map(str::to_owned).collect()
                }
                _ if is_glob(part) => {
                    let Ok(glob) = GlobBuilder::new(part).literal_separator(true).build() else {
                        return vec![];
                    };
                    let glob = glob.compile_matcher();
                    let matching = |folder: &String| {
                        let children = self.children(folder);
                        children
                            .iter()
                            .filter(|node| glob.is_match(&node.name))
                            .map(|node| paths::join(folder, &node.name))
                            .collect::<Vec<_>>()
                    };
                    found.iter().flat_map(matching).collect()
                }
                _ => found
                    .iter()
                    .map(|folder| paths::join(folder, part))
                    .filter(|path| self.presence(path).exists())
                    .collect(),
            };
        }
        found.sort_unstable();
        found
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
