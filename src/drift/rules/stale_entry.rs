//! An index entry whose target is gone.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use super::{Check, Rule, went_to};
use crate::base::paths;
use crate::base::text::{Edit, nearest};
use crate::classify;
use crate::classify::wording::excuses_absence;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::git::Fate;
use crate::index::{Claim, Entry, Name, Style};
use crate::snapshot::Inventory;
use crate::snapshot::genre::Genre;
use crate::snapshot::indexes;
use crate::snapshot::mention;
use crate::snapshot::numbering;
use crate::snapshot::{Listed, Meaning, Target};

pub static RULE: Rule = Rule::new(
    "stale-entry",
    Severity::Error,
    Check::Document(check),
    "An index lists a file or folder that is not there",
    "An agent that trusts the entry looks for the file, and finds nothing. Files that git ignores, \
     placeholders, and tables of related or run-time files are not reported.\n\n\
     The fix is automatic when git shows a rename, when one file differs only in letter case, or when one \
     unlisted sibling has the same ID: the entry is repointed and keeps its description. It is also automatic \
     when git shows a deletion and rules out a rename: the entry is removed. Otherwise the likely targets are offered.",
);

pub const REMOVE: &str = "Remove the entry";

/// A missing target, and what the files and git say became of it.
pub struct Stale<'a> {
    listed: &'a Listed,
    entry: &'a Entry,
    /// The folder that the name starts from, and the path that it gives.
    base: &'a str,
    path: &'a str,
    fate: Fate,
    /// Where the target provably is now.
    pub successor: Option<String>,
    /// Whether the same index has an entry for that too.
    is_listed_anew: bool,
}

pub fn investigate<'a>(checked: &CheckedFile<'a>) -> Vec<Stale<'a>> {
    let (by_id, listed_paths) = (
        LazyCell::new(|| unlisted_by_id(checked)),
        LazyCell::new(|| listed_paths(checked)),
    );
    let same_id_sibling = |path: &str| {
        let twins = (*by_id).get(&(
            paths::parent(path).to_owned(),
            numbering::id_in_name(checked.snapshot, path)?.number,
        ))?;
        (twins.len() == 1).then(|| twins[0].to_owned())
    };
    let investigate = |(listed, entry): (&'a Listed, &'a Entry)| {
        let Target::Missing(expected) = &listed.target else {
            return None;
        };
        let mut fates = expected
            .iter()
            .map(|place| (place, checked.snapshot.fate(&place.1)));
        let ((base, path), fate) = fates
            .find(|(_, fate)| *fate != Fate::Unknown)
            .unwrap_or((&expected[0], Fate::Unknown));
        let successor = checked
            .snapshot
            .tree
            .in_other_case(path)
            .or_else(|| match &fate {
                Fate::Renamed { to, .. } => Some(to.clone()),
                Fate::Deleted {
                    resembles,
                    rename_ruled_out: true,
                    ..
                } => same_id_sibling(path).filter(|sibling| Some(sibling) == resembles.as_ref()),
                _ => same_id_sibling(path),
            });
        let is_listed_anew = successor
            .as_deref()
            .is_some_and(|to| listed_paths.contains(to));
        Some(Stale {
            listed,
            entry,
            base,
            path,
            fate,
            successor,
            is_listed_anew,
        })
    };
    checked.listed().filter_map(investigate).collect()
}

/// By folder and ID.
fn unlisted_by_id<'a>(checked: &'a CheckedFile) -> HashMap<(String, u32), Vec<&'a str>> {
    let mut by_id: HashMap<_, Vec<&str>> = HashMap::new();
    let is_numbered = checked
        .index()
        .is_some_and(|index| index.follows_numbering());
    for path in checked.unlisted().iter().filter(|_| is_numbered) {
        if let Some(id) = numbering::id_in_name(checked.snapshot, path) {
            by_id
                .entry((paths::parent(path).to_owned(), id.number))
                .or_default()
                .push(path);
        }
    }
    by_id
}

fn listed_paths<'a>(checked: &CheckedFile<'a>) -> HashSet<&'a str> {
    let named = checked
        .listed()
        .filter(|(listed, entry)| !entry.names[listed.name].path.contains('*'));
    named.filter_map(|(listed, _)| listed.path()).collect()
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    checked
        .stale()
        .iter()
        .filter_map(|stale| stale.finding(checked))
        .collect()
}

impl Stale<'_> {
    fn name(&self) -> &Name {
        &self.entry.names[self.listed.name]
    }

    fn finding(&self, checked: &CheckedFile) -> Option<Finding> {
        let name = self.name();
        let report = |what: String| {
            let span = name.written.clone().unwrap_or(name.whole.clone());
            checked
                .finding(&RULE, span, &name.path, format!("{} {what}", name.path))
                .caused_by(self.fate.commit())
        };
        // One name of a brace set cannot be removed or repointed on its own.
        let single = !name.path.contains('{');
        let remove = single.then(|| vec![self.entry.remove(checked.doc, self.listed.name)]);
        let finding = match (&self.successor, &self.fate) {
            (Some(to), _) => {
                let (shown, repoint) =
                    (self.shown(to), self.repoint(checked, to).filter(|_| single));
                let went = went_to(self.path, to, &shown);
                match self.listed_elsewhere(checked, to) {
                    Some(true) => {
                        report(format!("{went}, which is listed already")).fixed_by(REMOVE, remove)
                    }
                    Some(false) => report(went)
                        .offer(REMOVE, remove)
                        .offer(format!("Point to {shown}"), repoint),
                    None => report(went).fixed_by(format!("Point to {shown}"), repoint),
                }
            }
            (
                None,
                Fate::Deleted {
                    resembles,
                    rename_ruled_out,
                    ..
                },
            ) => {
                let likely: Vec<String> = resembles
                    .iter()
                    .cloned()
                    .chain(self.reshaped(checked))
                    .collect();
                match *rename_ruled_out
                    && likely.is_empty()
                    && self.is_stated(checked)
                    && !self.is_excused(checked)
                {
                    true => report("was deleted".into()).fixed_by(REMOVE, remove),
                    false => self
                        .offer(checked, report("was deleted".into()), likely)
                        .offer(REMOVE, remove),
                }
                .hint_if(excuses_absence(checked.doc.slice(&self.entry.remark), ""))
            }
            (None, _) => {
                let doubtful = self.is_doubtful(checked)?;
                let what = if name.path.contains(['*', '?']) {
                    "matches nothing"
                } else {
                    "does not exist"
                };
                self.offer(checked, report(what.into()), self.reshaped(checked))
                    .offer(REMOVE, remove)
                    .hint_if(doubtful)
            }
        };
        Some(finding)
    }

    fn shown(&self, path: &str) -> String {
        paths::relative(self.base, path)
    }

    fn repoint(&self, checked: &CheckedFile, to: &str) -> Option<Vec<Edit>> {
        let mut edits = self.name().repoint(checked.doc, &self.shown(to))?;
        let numbered = checked
            .index()
            .is_some_and(|index| index.follows_numbering());
        if let Some(((old, digits), new)) = self
            .entry
            .own_id(checked.doc)
            .zip(numbering::id_in_name(checked.snapshot, to))
            .filter(|_| numbered)
        {
            edits.extend(
                (old != new).then(|| Edit::replace(digits, new.padded_like(old).to_string())),
            );
        }
        Some(edits)
    }

    /// `Some(true)` when the file has an entry at its new place; `Some(false)` when it belongs in another numbered index.
    fn listed_elsewhere(&self, checked: &CheckedFile, to: &str) -> Option<bool> {
        let lists = |file: &crate::snapshot::File| {
            Inventory::of(checked.snapshot, file)
                .listed
                .iter()
                .any(|listed| listed.path() == Some(to))
        };
        if self.is_listed_anew {
            return Some(true);
        }
        let numbered = checked.index().is_some_and(|index| index.is_numbered());
        let other = indexes::governing(checked.snapshot, paths::parent(to))
            .filter(|other| other.path != checked.file.path && numbered)?;
        Some(lists(&other))
    }

    /// The same name with another extension, or as a folder, that came as the old one went.
    fn reshaped(&self, checked: &CheckedFile) -> Vec<String> {
        let folder = paths::parent(self.path);
        let siblings = checked.snapshot.tree.children(folder);
        let stem = paths::stem(self.path);
        let alike = siblings[siblings.partition_point(|node| *node.name < *stem)..]
            .iter()
            .take_while(|node| node.name.starts_with(stem))
            .filter(|node| node.is_visible() && paths::stem(&node.name) == stem);
        let took_over = |path: &String| {
            self.fate == Fate::Unknown
                || [None, self.fate.commit()].contains(&checked.snapshot.arrival(path))
        };
        alike
            .map(|node| paths::join(folder, &node.name))
            .filter(took_over)
            .collect()
    }

    /// Offers the likely targets, then namesakes, then the nearest unlisted name.
    fn offer(
        &self,
        checked: &CheckedFile,
        finding: Finding,
        mut candidates: Vec<String>,
    ) -> Finding {
        candidates.extend(
            checked
                .snapshot
                .tree
                .ending_with(paths::name(self.path))
                .take(3),
        );
        let unlisted = checked.unlisted().iter().take(200).map(String::as_str);
        let near = nearest(paths::name(self.path), unlisted.clone().map(paths::name));
        candidates.extend(
            unlisted
                .filter(|path| Some(paths::name(path)) == near)
                .map(str::to_owned),
        );
        let mut seen = std::collections::HashSet::new();
        candidates
            .retain(|path| seen.insert(path.clone()) && !self.name().path.contains(['*', '{']));
        candidates.iter().fold(finding, |finding, to| {
            finding.offer(
                format!("Point to {}", self.shown(to)),
                self.repoint(checked, to),
            )
        })
    }

    /// Whether the entry is in a section that calls itself an inventory.
    fn is_stated(&self, checked: &CheckedFile) -> bool {
        checked
            .index()
            .is_some_and(|index| self.listed.parts(index).0.claim == Claim::Stated)
    }

    /// Whether the entry's own words say that the file need not be there.
    fn is_excused(&self, checked: &CheckedFile) -> bool {
        let numbered = checked.index().is_some_and(|index| index.is_numbered());
        !numbered
            && excuses_absence(
                checked.doc.slice(&self.entry.remark),
                &self.entry.words(checked.doc),
            )
    }

    /// For a name that git never saw: `None` when it is likely no file name, or a fair shorthand for
    /// one; otherwise whether reporting it is a guess.
    fn is_doubtful(&self, checked: &CheckedFile) -> Option<bool> {
        let name = self.name();
        if checked.index().is_some_and(|index| index.is_numbered())
            || matches!(name.style, Style::Link { .. })
        {
            return Some(checked.genre == Genre::Template || self.is_excused(checked));
        }
        if !self.is_stated(checked)
            && !matches!(
                mention::meaning(checked.snapshot, checked.folder(), &name.path),
                Meaning::Absent(_)
            )
        {
            return None;
        }
        let tail = name.path.trim_start_matches("./").trim_end_matches('/');
        let found_as = |within: &str| {
            checked
                .snapshot
                .tree
                .ending_with(tail)
                .any(|path| paths::within(&path, within).is_some())
        };
        let is_file_name = match self.is_stated(checked) {
            true => {
                name.path.contains('/')
                    || paths::extension(tail).is_some_and(|ending| !ending.contains(['(', ' ']))
            }
            false => {
                !name.path.contains(' ')
                    && (name.is_folder() || classify::has_known_extension(tail))
                    && !classify::is_output(tail)
            }
        };
        let qualified = !self.entry.remark.is_empty() && found_as("");
        let deeper = tail.contains('*')
            && !checked
                .snapshot
                .tree
                .glob(&paths::join(self.base, &format!("**/{tail}")))
                .is_empty();
        if !is_file_name || qualified || deeper || (tail.contains('/') && found_as("")) {
            return None;
        }
        let section = || {
            checked
                .listed()
                .filter(|(listed, _)| listed.section == self.listed.section)
        };
        let has_history = || {
            checked.stale().iter().any(|other| {
                other.listed.section == self.listed.section && other.fate != Fate::Unknown
            })
        };
        let names_a_folder = checked.index().is_some_and(|index| {
            self.listed
                .parts(index)
                .0
                .folders
                .iter()
                .any(|word| word.contains('/'))
        });
        let about_another_place = names_a_folder
            && section().all(|(listed, _)| listed.found().is_empty())
            && !has_history();
        Some(about_another_place || checked.genre == Genre::Template || self.is_excused(checked))
    }
}
