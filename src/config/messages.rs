//! The wording of errors in settings.

use std::path::Path;

use crate::base::error::{Error, refusal};
use crate::base::text::{Text, closest_match};
use crate::classify::secrets;

/// The message for an unknown word, such as `unknown key "them"; did you mean "theme"?`.
pub fn unknown(kind: &str, word: &str, valid: &[&str]) -> String {
    match closest_match(word, valid.iter().copied()) {
        Some(meant) => format!("unknown {kind} \"{word}\"; did you mean \"{meant}\"?"),
        None => format!(
            "unknown {kind} \"{word}\"; use one of: {}",
            valid.join(", ")
        ),
    }
}

/// The error for an unknown word in a settings file, such as a rule's ID, that only another module
/// can check.
pub fn unknown_in_file(path: &Path, kind: &str, word: &str, valid: &[&str]) -> Error {
    error_at(
        path,
        first_line_with(path, word),
        &unknown(kind, word, valid),
    )
}

/// The number, from 1, of the first line that contains `word`. `None` too if the file is unreadable.
fn first_line_with(path: &Path, word: &str) -> Option<usize> {
    let text = Text::read(path).ok()?;
    let word = word.to_lowercase();
    let mut lines = text.content.lines();
    let position = lines.position(|line| line.to_lowercase().contains(&word))?;
    Some(position + 1)
}

/// The error for a settings file that does not parse.
pub(super) fn invalid_yaml(path: &Path, text: &Text, error: &serde_yaml::Error) -> Error {
    let line = error.location().map(|location| location.line());
    // The parser's own message quotes the file.
    if secrets::holds_secret(text.content.as_bytes()) {
        return error_at(
            path,
            line,
            "this is not a valid setting, and the file may hold a secret",
        );
    }
    error_at(path, line, &reword(&error.to_string()))
}

fn error_at(path: &Path, line: Option<usize>, message: &str) -> Error {
    match line {
        Some(line) => refusal!("{}:{line}: {message}", path.display()),
        None => refusal!("{}: {message}", path.display()),
    }
}

/// Puts the parser's message in a user's terms, and drops its position.
fn reword(error: &str) -> String {
    let error = error.split(" at line ").next().unwrap_or(error);
    if let Some(message) = reword_unknown(error) {
        return message;
    }
    if error.contains("cannot start any token") || error.contains("expected alphabetic") {
        return "this is not YAML: quote a value that starts with a sign, as in \"*.md\"".into();
    }
    error.replace("expected a sequence", "expected a list, such as [a, b]")
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`" to suggest the nearest valid word.
fn reword_unknown(error: &str) -> Option<String> {
    let kind = if error.contains("unknown field") {
        "key"
    } else if error.contains("unknown variant") {
        "value"
    } else {
        return None;
    };
    // Every second piece lies between a pair of backticks.
    let quoted: Vec<&str> = error.split('`').skip(1).step_by(2).collect();
    let (word, valid) = quoted.split_first()?;
    Some(unknown(kind, word, valid))
}
