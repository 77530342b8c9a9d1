//! The variables that `.env.example` declares. `.env` itself is never read.

use crate::base::paths;
use crate::classify::code::may_be_a_credential;
use crate::codebase::Codebase;
use crate::guard;

pub const ENV_EXAMPLE: &str = ".env.example";

#[derive(Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    /// The example value. Empty if there is none, or if it may be a real credential.
    pub example: String,
    /// The comment beside it or right above it.
    pub comment: String,
}

/// Whether a word is written as an environment variable is.
pub fn is_variable(word: &str) -> bool {
    word.len() > 1
        && word.starts_with(|c: char| c.is_ascii_uppercase())
        && word
            .bytes()
            .all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
}

impl Codebase {
    pub fn variables(&self, folder: &str) -> Vec<Variable> {
        match self
            .snapshot
            .text_unless_link(&paths::join(folder, ENV_EXAMPLE))
        {
            Some(text) => declared(&text),
            None => vec![],
        }
    }
}

fn declared(text: &str) -> Vec<Variable> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let mut variables: Vec<Variable> = vec![];
    for (at, line) in lines.iter().enumerate() {
        let Some(mut variable) = assignment(line) else {
            continue;
        };
        if variables.iter().any(|known| known.name == variable.name) {
            continue;
        }
        if variable.comment.is_empty() {
            variable.comment = comment_above(&lines[..at]).to_owned();
        }
        // Example files sometimes contain real keys, so a possible credential is never copied.
        if may_be_a_credential(&variable.name, &variable.example) {
            variable.example.clear();
        }
        variable.example = guard::unless_secret(&variable.example).to_owned();
        variable.comment = guard::unless_secret(&variable.comment).to_owned();
        variables.push(variable);
    }
    variables
}

/// Reads `NAME="value" # comment`.
fn assignment(line: &str) -> Option<Variable> {
    let (name, rest) = line.trim_start_matches("export ").split_once('=')?;
    let name = name.trim();
    if !is_variable(name) {
        return None;
    }
    let (value, after) = split_quoted(rest)
        .or(rest.split_once(" #"))
        .unwrap_or((rest, ""));
    Some(Variable {
        name: name.to_owned(),
        example: value.trim().to_owned(),
        comment: after.trim_start_matches([' ', '#']).trim().to_owned(),
    })
}

/// Splits `"value" rest` into the quoted value and the rest.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    ['"', '\'']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.split_once(quote))
}

/// The comment on the last of these lines, if it describes the line that follows. Otherwise empty.
pub(super) fn comment_above<'a>(above: &[&'a str]) -> &'a str {
    let mut comments = above.iter().rev().map_while(|line| line.strip_prefix('#'));
    let Some(comment) = comments.next() else {
        return "";
    };
    // A multi-line comment, or a divider such as `# ----`, is the heading of a whole group.
    let is_heading =
        comments.next().is_some() || comment.contains(['=', '─']) || comment.contains("--");
    if is_heading { "" } else { comment.trim() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_and_comments_are_told_apart_and_credentials_are_not_copied() {
        let example = "# Where to listen\nexport PORT=8080\nNAME=\"a #1\" # Shown\nAPI_KEY=sk-1\n# OFF=1\nDB=pg://u:p@h\nPORT=1\n";
        let read: Vec<_> = declared(example)
            .into_iter()
            .map(|variable| [variable.name, variable.example, variable.comment])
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
