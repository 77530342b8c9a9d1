//! The variables that `.env.example` declares. `.env` itself is never read.

use crate::base::paths;
use crate::codebase::Codebase;

pub const ENV_EXAMPLE: &str = ".env.example";

#[derive(Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    /// Empty when it has none, or one that may be a real credential.
    pub example: String,
    /// The comment beside it or right above it.
    pub comment: String,
}

pub fn is_variable(word: &str) -> bool {
    word.len() > 1
        && word.starts_with(|c: char| c.is_ascii_uppercase())
        && word
            .bytes()
            .all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
}

impl Codebase {
    pub fn variables(&self, folder: &str) -> Vec<Variable> {
        declared(
            &self
                .snapshot
                .own_text(&paths::join(folder, ENV_EXAMPLE))
                .unwrap_or_default(),
        )
    }
}

fn declared(example: &str) -> Vec<Variable> {
    let lines: Vec<&str> = example.lines().map(str::trim).collect();
    let mut variables: Vec<Variable> = vec![];
    for (at, line) in lines.iter().enumerate() {
        let Some((name, rest)) = line.trim_start_matches("export ").split_once('=') else {
            continue;
        };
        let (name, (value, beside)) = (name.trim(), split_value(rest));
        if is_variable(name) && variables.iter().all(|known| known.name != name) {
            let comment = if beside.is_empty() {
                comment_above(&lines[..at])
            } else {
                beside
            };
            let example = if may_be_a_credential(name, value) {
                ""
            } else {
                value
            };
            variables.push(Variable {
                name: name.into(),
                example: example.into(),
                comment: comment.into(),
            });
        }
    }
    variables
}

/// A value without its quotes, and the comment after it.
fn split_value(rest: &str) -> (&str, &str) {
    let quoted = ['"', '\'']
        .iter()
        .find_map(|quote| rest.trim_start().strip_prefix(*quote)?.split_once(*quote));
    let (value, after) = quoted.or(rest.split_once(" #")).unwrap_or((rest, ""));
    (value.trim(), after.trim_start_matches([' ', '#']).trim())
}

/// Only a comment of one line is about the next line. A longer one, or a rule, heads a group.
pub(super) fn comment_above<'a>(above: &[&'a str]) -> &'a str {
    let mut comments = above.iter().rev().map_while(|line| line.strip_prefix('#'));
    let only = comments.next().filter(|_| comments.next().is_none());
    only.filter(|comment| !comment.contains(['=', '─']) && !comment.contains("--"))
        .unwrap_or_default()
        .trim()
}

/// Example files hold real keys often enough that we copy none.
fn may_be_a_credential(name: &str, value: &str) -> bool {
    let is_telling = |word: &str| {
        ["KEY", "TOKEN", "SECRET", "PASSWORD", "PASS", "DSN", "SALT"]
            .iter()
            .any(|own| word.ends_with(own))
    };
    name.split('_').any(is_telling) || (value.contains("://") && value.contains('@'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_and_comments_are_told_apart_and_credentials_are_not_copied() {
        let example = "# Where to listen\nexport PORT=8080\nNAME=\"a #1\" # Shown\nAPI_KEY=sk-1\n# OFF=1\nDB=pg://u:p@h\nPORT=1\n";
        let read: Vec<_> = declared(example)
            .into_iter()
            .map(|one| [one.name, one.example, one.comment])
            .collect();
        assert_eq!(
            read,
            [
                ["PORT", "8080", "Where to listen"],
                ["NAME", "a #1", "Shown"],
                ["API_KEY", "", ""],
                ["DB", "", ""]
            ]
        );
    }
}
