//! A pattern that matched files when its line was written, and matches none now.

use crate::base::paths;
use crate::drift::checked::CheckedFile;
use crate::drift::verdict::{self, Verdict};
use crate::snapshot::claims::Claim;
use crate::snapshot::{Past, Tree, expand_braces};

/// How many of the deleted files that match are looked for in the past.
const MAX_TRIED: usize = 16;

/// `FOLDER/START*END`, or `FOLDER/**/START*END`. Other shapes are not judged.
struct Pattern<'a> {
    folder: &'a str,
    is_deep: bool,
    start: &'a str,
    end: &'a str,
}

impl<'a> Pattern<'a> {
    /// `rest` is what follows the folder.
    fn parse(folder: &'a str, rest: &'a str) -> Option<Self> {
        // A pattern with no folder, such as `test_*.py`, is for files at any depth.
        let is_anywhere = !rest.contains('/');
        let rest = rest.trim_start_matches('/');
        let name = rest.trim_start_matches("**/");
        let (start, end) = name.split_once('*')?;
        let is_simple = !end.contains(['*', '/', '?', '[']) && !start.contains(['/', '?', '[']);
        // `*.log` names a kind of file, which need not be here.
        let is_specific = !is_anywhere || !start.is_empty();
        (is_simple && is_specific).then_some(Self {
            folder,
            is_deep: is_anywhere || name.len() < rest.len(),
            start,
            end,
        })
    }

    fn matches_name(&self, name: &str) -> bool {
        let rest = name.strip_prefix(self.start);
        rest.is_some_and(|rest| rest.ends_with(self.end))
    }

    fn matches(&self, path: &str) -> bool {
        let below = paths::within(path, self.folder);
        below.is_some_and(|below| self.is_deep || !below.contains('/'))
            && self.matches_name(paths::name(path))
    }

    fn matches_in(&self, tree: &Tree, folder: &str) -> bool {
        let children = tree.children(folder);
        if children.iter().any(|node| self.matches_name(&node.name)) {
            return true;
        }
        let subfolders = children
            .iter()
            .filter(|node| self.is_deep && node.kind.is_folder());
        subfolders
            .map(|node| paths::join(folder, &node.name))
            .any(|path| tree.was_entered(&path) && self.matches_in(tree, &path))
    }
}

/// For a pattern whose folder exists: the verdict, with a file that it matched. `None` if it matches
/// a file now, or never did.
pub fn judge(checked: &CheckedFile, claim: &Claim) -> Option<Verdict<String>> {
    let snapshot = checked.snapshot;
    let tree = &snapshot.tree;
    let folder = &claim.readings.first()?.path;
    let rests = expand_braces(checked.doc.slice(&(claim.span.end..claim.whole().end)))?;
    let patterns: Vec<Pattern> = rests
        .iter()
        .map(|rest| Pattern::parse(folder, rest))
        .collect::<Option<_>>()?;
    if patterns
        .iter()
        .any(|pattern| pattern.matches_in(tree, folder))
    {
        return None;
    }

    let in_repo = snapshot.repo_path(folder);
    let deleted = snapshot.history()?.deleted_files();
    let first = deleted.partition_point(|path| *path < in_repo);
    let matched: Vec<String> = deleted[first..]
        .iter()
        .take_while(|path| path.starts_with(&in_repo))
        .filter(|path| {
            patterns
                .iter()
                .any(|pattern| pattern.matches_name(paths::name(path)))
        })
        .map(|path| snapshot.path_from_repo(path))
        .filter(|path| patterns.iter().any(|pattern| pattern.matches(path)))
        .take(MAX_TRIED)
        .collect();
    if matched.first().is_none_or(|path| tree.is_ignored(path)) {
        return None;
    }

    let meant = |past: &Past| {
        for path in &matched {
            if past.exists(path)? {
                return Ok(Some(path.clone()));
            }
        }
        Ok(None)
    };
    let verdict = verdict::ask(checked, claim.whole(), meant, |_, path| {
        Ok(snapshot.fate(path).commit().cloned())
    });
    verdict.is_drift().then_some(verdict)
}
