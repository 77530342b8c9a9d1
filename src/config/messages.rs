//! The wording of errors in settings.

use std::path::Path;

use crate::base::error::refusal;
use crate::base::text::{Text, nearest};

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`" around the nearest valid word.
pub(super) fn explain(error: &str) -> String {
    let error = error.split(" at line ").next().unwrap_or(error);
    let mut quoted = error.split('`').skip(1).step_by(2);
    let kind = [("unknown field", "key"), ("unknown variant", "value")]
        .into_iter()
        .find(|(s, _)| error.contains(s));
    match (kind, quoted.next()) {
        (Some((_, kind)), Some(word)) => unknown(kind, word, &quoted.collect::<Vec<_>>()),
        _ if ["cannot start any token", "expected alphabetic"]
            .iter()
            .any(|words| error.contains(words)) =>
        {
            "this is not YAML: quote a value that starts with a sign, as in \"*.md\"".into()
        }
        _ => error.replace("expected a sequence", "expected a list, such as [a, b]"),
    }
}

/// "unknown key "them"; did you mean "theme"?"
pub fn unknown(kind: &str, word: &str, valid: &[&str]) -> String {
    match nearest(word, valid.iter().copied()) {
        Some(meant) => format!("unknown {kind} \"{word}\"; did you mean \"{meant}\"?"),
        None => format!(
            "unknown {kind} \"{word}\"; use one of: {}",
            valid.join(", ")
        ),
    }
}

/// An error about a word in a settings file that only a layer above can judge.
pub fn reject(path: &Path, kind: &str, word: &str, valid: &[&str]) -> crate::base::error::Error {
    let text = Text::read(path)
        .map(|text| text.content)
        .unwrap_or_default();
    let line = text
        .lines()
        .position(|line| line.to_lowercase().contains(&word.to_lowercase()))
        .map(|at| format!(":{}", at + 1));
    refusal!(
        "{}{}: {}",
        path.display(),
        line.unwrap_or_default(),
        unknown(kind, word, valid)
    )
}
