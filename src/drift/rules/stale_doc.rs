//! A document that its sources have left behind.

use std::collections::{BTreeMap, BTreeSet};

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::count;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Moment, Severity};
use crate::git::{History, Touch};
use crate::snapshot::Meaning;
use crate::snapshot::indexes;

pub static RULE: Rule = Rule::new(
    "stale-doc",
    Severity::Hint,
    Check::Document(check),
    "The sources that a document describes changed long after it did",
    "Nothing in it is known to be wrong, but it is worth reading again. Its sources are the files that it lists, \
     links to or names, files added to or removed from the folder that it indexes, and those that `covers` in \
     `.ctx-tui.yaml` gives it. They must have changed more than `stale-after-days` (30) after the document's last \
     commit. A shallow clone is not judged.\n\n\
     There is no fix. The commits are listed, with the files that they added and removed.",
);

/// How many of the document's own edits its timeline shows.
const OWN_EDITS: usize = 5;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let is_described =
        checked.genre.is_current() || checked.settings.covers.contains_key(&checked.file.path);
    let history = is_described
        .then(|| checked.snapshot.history())
        .flatten()
        .filter(|history| !history.is_shallow());
    history
        .and_then(|history| finding(checked, history))
        .into_iter()
        .collect()
}

fn finding(checked: &CheckedFile, history: &History) -> Option<Finding> {
    let snapshot = checked.snapshot;
    let edits = history.touches(&snapshot.in_repo(&checked.file.path));
    let written = history.commit(*edits.last()?).time;
    let mut changes: BTreeMap<u32, Moment> = BTreeMap::new();
    for (path, touch) in source_touches(checked, history)
        .into_iter()
        .filter(|(_, touch)| history.commit(*touch).time > written)
    {
        let moment = changes.entry(touch.commit).or_insert_with(|| Moment {
            commit: history.commit(touch).clone(),
            sources: vec![],
        });
        moment
            .sources
            .push((touch.status.into(), checked.way_to(&snapshot.of_repo(path))));
    }
    let days = (changes.values().map(|moment| moment.commit.time).max()? - written) / 86_400;
    if days <= checked.settings.stale_after_days.into() {
        return None;
    }
    let [added, removed] = ['A', 'D'].map(|how| {
        changes
            .values()
            .flat_map(|moment| &moment.sources)
            .filter(|(status, _)| *status == how)
            .count()
    });
    let files = if added + removed > 0 {
        format!(" ({added} added, {removed} removed)")
    } else {
        String::new()
    };
    let name = paths::name(&checked.file.path);
    let message = format!(
        "{} changed its sources up to {days} days after {name}{files}",
        count(changes.len(), "commit")
    );
    let own = edits[edits.len().saturating_sub(OWN_EDITS)..]
        .iter()
        .map(|touch| Moment {
            commit: history.commit(*touch).clone(),
            sources: vec![],
        });
    Some(Finding {
        timeline: own.chain(changes.into_values()).collect(),
        ..checked.finding(&RULE, 0..0, name, message)
    })
}

fn source_touches<'a>(checked: &CheckedFile, history: &'a History) -> Vec<(&'a str, Touch)> {
    let snapshot = checked.snapshot;
    let mentioned = checked.mentions().iter().filter_map(|(_, meaning)| {
        if let Meaning::Found(path) = meaning {
            Some(path.clone())
        } else {
            None
        }
    });
    let linked = checked
        .doc
        .links
        .iter()
        .filter_map(|link| Some(checked.link_target(&link.local()?.path)));
    let listed = checked
        .listed()
        .flat_map(|(listed, _)| listed.found())
        .cloned();
    let named: BTreeSet<String> = mentioned
        .chain(linked)
        .chain(listed)
        .filter(|path| !paths::is_markdown(path))
        .map(|path| snapshot.in_repo(&path))
        .collect();
    let mut sources: BTreeMap<&str, (&[Touch], bool)> = BTreeMap::new();
    let (folder, covers) = (
        snapshot.in_repo(checked.folder()),
        checked.settings.covers.get(&checked.file.path),
    );
    if checked.listed().next().is_some() {
        let own = history.files_under(&folder).filter(|(path, _)| {
            paths::parent(path) == folder && !indexes::is_an_index(snapshot, path)
        });
        sources.extend(own.map(|(path, touches)| (path, (touches, false))));
    }
    let covered = covers.into_iter().flat_map(|covers| {
        history.files_under("").filter(|(path, _)| {
            covers
                .matched_path_or_any_parents(snapshot.of_repo(path), false)
                .is_ignore()
        })
    });
    sources.extend(
        named
            .iter()
            .filter_map(|path| history.file(path))
            .chain(covered)
            .map(|(path, touches)| (path, (touches, true))),
    );
    let counted = |(path, (touches, edits_count)): (&'a str, (&'a [Touch], bool))| {
        touches
            .iter()
            .filter(move |touch| edits_count || touch.status != b'M')
            .map(move |touch| (path, *touch))
    };
    sources.into_iter().flat_map(counted).collect()
}
