//! The history question, asked of an index's row.

use globset::GlobBuilder;

use super::checked::CheckedFile;
use super::stale::{StaleEntry, before_move};
use super::trace::Proof;
use super::verdict::{self, Verdict};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Span;
use crate::snapshot::Past;

/// How many of the files that ever matched a glob are looked for in an old commit.
const MAX_MATCHES: usize = 32;

/// Whether the name at `span` held when its line was written.
pub fn ask(checked: &CheckedFile, stale: &StaleEntry, span: &Span) -> Verdict<String> {
    let snapshot = checked.snapshot;
    if !stale.path.contains(['*', '?']) && !snapshot.was_ever_committed(&stale.path) {
        return Verdict::never(checked);
    }
    let meant = |past: &Past| {
        let path = before_move(
            &stale.base,
            &stale.expected,
            checked.folder(),
            past.folder(),
        );
        first_match(checked, past, &path)
    };
    let index_moved = stale
        .successor
        .as_ref()
        .is_some_and(|to| to.proof == Proof::DocumentMoved);
    verdict::ask(checked, span, meant, |_, path| {
        if index_moved {
            return Ok(snapshot.adding_commit(&checked.file.path).cloned());
        }
        if stale.fate.commit().is_some() {
            return Ok(stale.fate.commit().cloned());
        }
        Ok(snapshot.fate(path).commit().cloned())
    })
}

/// A path that a name or a glob stood for in an old commit.
fn first_match(checked: &CheckedFile, past: &Past, pattern: &str) -> Result<Option<String>> {
    if past.exists(pattern)? {
        return Ok(Some(pattern.to_owned()));
    }
    let Some(wildcard) = pattern.find(['*', '?']) else {
        return Ok(None);
    };
    // What is no valid glob matched nothing.
    let Ok(glob) = GlobBuilder::new(pattern).literal_separator(true).build() else {
        return Ok(None);
    };
    let glob = glob.compile_matcher();
    let snapshot = checked.snapshot;
    let folder = snapshot.repo_path(paths::parent(&pattern[..=wildcard]));
    let ever = past
        .history
        .files_under(&folder)
        .map(|(path, _)| snapshot.path_from_repo(path));
    for path in ever.filter(|path| glob.is_match(path)).take(MAX_MATCHES) {
        if past.exists(&path)? {
            return Ok(Some(path));
        }
    }
    Ok(None)
}
