//! Taking credentials out of a finding's words, since a report ends up in logs, baselines and prompts.

use super::finding::Finding;
use crate::base::text::{line_around, pattern};
use crate::classify::secrets;

/// What stands in a credential's place.
const MASK: &str = "***";

impl Finding {
    /// The edits of its fixes stay as they are, since they go back into the same document.
    pub fn redact(&mut self) {
        let fragment = self.fragment_of_secret();
        for text in self.texts() {
            if let Some(fragment) = &fragment {
                *text = text.replace(fragment, MASK);
            }
            redact(text);
        }
    }

    pub(super) fn needs_redaction(&self) -> bool {
        self.fragment_of_secret().is_some()
            || self.clone().texts().iter().any(|text| holds_secret(text))
    }

    fn texts(&mut self) -> Vec<&mut String> {
        let mut texts = vec![&mut self.target, &mut self.message];
        texts.extend(&mut self.reason);
        texts.extend(self.fixes.iter_mut().map(|fix| &mut fix.label));
        let in_timeline = self.timeline.iter_mut().map(|entry| &mut entry.commit);
        let commits = self.commit.iter_mut().chain(in_timeline);
        texts.extend(commits.map(|commit| &mut commit.subject));
        texts
    }

    /// The finding's own text, if only the rest of its line shows that it belongs to a credential.
    fn fragment_of_secret(&self) -> Option<String> {
        let source = self.file.as_ref()?.doc.source();
        let line = line_around(source, self.span.start);
        let own = source.get(self.span.clone())?;
        let before = source.get(line.start..self.span.start)?;
        let after = source.get(self.span.end..line.end)?;
        let is_fragment = holds_secret(&source[line])
            && !holds_secret(own)
            && !holds_secret(&format!("{before}{after}"));
        is_fragment.then(|| own.to_owned())
    }
}

/// Masks as little as it takes: a token, or else its word, or else the whole text.
pub(super) fn redact(text: &mut String) {
    if !holds_secret(text) {
        return;
    }
    for unit in [pattern!(r"[A-Za-z0-9_-]+"), pattern!(r"\S+")] {
        let masked = unit.replace_all(text, |found: &regex::Captures| mask(&found[0]));
        *text = masked.into_owned();
    }
    *text = mask(text);
}

fn mask(text: &str) -> String {
    if holds_secret(text) { MASK } else { text }.to_owned()
}

pub(super) fn holds_secret(text: &str) -> bool {
    secrets::holds_secret(text.as_bytes())
}
