//! A `file:line` that lay within its file when it was written, and is past its end now.

use crate::base::text::{Span, pattern};
use crate::drift::checked::CheckedFile;
use crate::drift::verdict::{self, Verdict};
use crate::snapshot::claims::Claim;

pub struct PastTheEnd {
    /// The path with its line number.
    pub span: Span,
    pub line: usize,
    /// How many lines the file has.
    pub lines: usize,
    pub verdict: Verdict,
}

/// For a claim that holds. Of a range such as `:10-20` only the start counts.
pub fn judge(checked: &CheckedFile, claim: &Claim) -> Option<PastTheEnd> {
    let source = checked.doc.source();
    let (span, line) = if claim.is_link() {
        let (_, fragment) = source[claim.span.clone()].rsplit_once("#L")?;
        (claim.span.clone(), fragment.split(['-', 'C']).next()?)
    } else {
        let after = &source[claim.span.end..];
        if !after.starts_with([':', '#']) {
            return None;
        }
        let found = pattern!(r"^(?::|#L)([0-9]{1,7})(?-u:\b)").captures(after)?;
        (
            claim.span.start..claim.span.end + found[0].len(),
            found.get(1)?.as_str(),
        )
    };
    let line: usize = line.parse().ok()?;
    let path = &claim.readings.first()?.path;
    let lines = checked.snapshot.text_unless_link(path)?.lines().count();
    if line <= lines {
        return None;
    }

    let files = [path.clone()];
    let verdict = verdict::ask_of_files(
        checked,
        &span,
        &files,
        &format!("has line {line}"),
        |past| {
            let text = past.text(path)?;
            Ok(text.is_some_and(|text| text.content.lines().count() >= line))
        },
    );
    verdict.is_drift().then_some(PastTheEnd {
        span,
        line,
        lines,
        verdict,
    })
}
