//! An index entry whose target is gone.

use std::collections::HashSet;

use crate::base::paths;
use crate::base::text::{Edit, closest_match};
use crate::classify::wording::excuses_absence;
use crate::classify::{file_types, folders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::{Finding, Fix, Remedy};
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::stale::StaleEntry;
use crate::drift::trace::describe_move;
use crate::git::Fate;
use crate::index::{Certainty, Entry, Index, Name, Section};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Inventory, Resolution, Snapshot, indexes, mention, numbering};

pub static RULE: Rule = Rule {
    id: "stale-entry",
    severity: Severity::Error,
    summary: "An index lists a file or folder that is not there",
    explanation: "An agent that trusts the entry looks for the file, and finds nothing. Files that git ignores, \
        placeholders, and tables of related or run-time files are not reported.\n\n\
        The fix is automatic when git shows a rename, when one file differs only in letter case, or when one \
        unlisted sibling has the same ID: the entry is repointed and keeps its description. It is also automatic \
        when git shows a deletion and rules out a rename: the entry is removed. Otherwise the likely targets are offered.",
    check: Check::Document(check),
    compares_entries: true,
    ..Rule::DEFAULT
};

/// How many files with the same name are offered as the target.
const MAX_SAME_NAME: usize = 3;
/// How many unlisted files are searched for a similar name.
const MAX_COMPARED: usize = 200;

/// One stale entry, with the parts of the index around it.
struct EntryCheck<'a, 'doc> {
    checked: &'a CheckedFile<'doc>,
    snapshot: &'a Snapshot,
    index: &'a Index,
    section: &'a Section,
    entry: &'a Entry,
    name: &'a Name,
    stale: &'a StaleEntry<'a>,
}

/// The index in which a moved file belongs.
enum WhereToList {
    AlreadyListed,
    OtherIndex,
    ThisIndex,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked.index() else {
        return vec![];
    };
    let mut findings = vec![];
    for stale in checked.stale() {
        let section = stale.listed.section(index);
        let entry = stale.listed.entry(index);
        let name = stale.listed.name(index);
        let entry_check = EntryCheck {
            checked,
            snapshot: checked.snapshot,
            index,
            section,
            entry,
            name,
            stale,
        };
        if let Some(finding) = entry_check.finding() {
            findings.push(finding);
        }
    }
    findings
}

/// Building the finding.
impl EntryCheck<'_, '_> {
    fn finding(&self) -> Option<Finding> {
        if let Some(to) = &self.stale.successor {
            return Some(self.moved(to));
        }
        if let Fate::Deleted {
            resembles,
            rename_ruled_out,
            ..
        } = &self.stale.fate
        {
            let is_excused = excuses_absence(self.remark(), "");
            return Some(
                self.deleted(resembles.as_deref(), *rename_ruled_out)
                    .hint_if(is_excused),
            );
        }
        self.unknown_to_git()
    }

    fn report(&self, what: &str) -> Finding {
        let span = self.name.written.as_ref().unwrap_or(&self.name.whole);
        let name = &self.name.path;
        self.checked
            .finding(&RULE, span.clone(), name, format!("{name} {what}"))
            .caused_by(self.stale.fate.commit())
    }

    fn moved(&self, to: &str) -> Finding {
        let shown = self.shown(to);
        let what = describe_move(self.stale.path, to, &shown);
        let label = format!("Point to {shown}");
        match self.where_to_list(to) {
            WhereToList::AlreadyListed => {
                self.fix_by_removal(self.report(&format!("{what}, which is listed already")))
            }
            WhereToList::OtherIndex => self
                .offer_removal(self.report(&what))
                .offer(label, self.repoint(to)),
            WhereToList::ThisIndex => Finding {
                moved_to: Some(to.to_owned()),
                ..self.report(&what).fixed_by(label, self.repoint(to))
            },
        }
    }

    fn where_to_list(&self, to: &str) -> WhereToList {
        if self.stale.is_successor_listed {
            return WhereToList::AlreadyListed;
        }
        if !self.index.is_numbered() {
            return WhereToList::ThisIndex;
        }
        let Some(governing) = indexes::governing(self.snapshot, paths::parent(to)) else {
            return WhereToList::ThisIndex;
        };
        if governing.path == self.checked.file.path {
            return WhereToList::ThisIndex;
        }
        let inventory = Inventory::of(self.snapshot, &governing);
        if inventory
            .listed
            .iter()
            .any(|listed| listed.path() == Some(to))
        {
            WhereToList::AlreadyListed
        } else {
            WhereToList::OtherIndex
        }
    }

    fn deleted(&self, resembles: Option<&str>, rename_ruled_out: bool) -> Finding {
        let mut likely = self.with_same_stem();
        if let Some(alike) = resembles {
            likely.insert(0, alike.to_owned());
        }
        let finding = self.report("was deleted");
        let is_gone_for_good = rename_ruled_out && likely.is_empty();
        if is_gone_for_good && self.is_in_stated_inventory() && !self.is_excused() {
            return self.fix_by_removal(finding);
        }
        self.offer_removal(self.offer_targets(finding, likely))
    }

    /// The finding for a name that git never saw.
    fn unknown_to_git(&self) -> Option<Finding> {
        let is_surely_a_path = self.index.is_numbered() || self.name.style.is_link();
        if !is_surely_a_path && !self.names_a_missing_file() {
            return None;
        }
        let is_guess = self.checked.genre == Genre::Template
            || self.is_excused()
            || (!is_surely_a_path && self.is_section_about_another_place());

        let is_glob = self.name.path.contains(['*', '?']);
        let what = if is_glob {
            "matches nothing"
        } else {
            "does not exist"
        };
        let finding = self.offer_targets(self.report(what), self.with_same_stem());
        Some(self.offer_removal(finding).hint_if(is_guess))
    }
}

/// Building the fixes.
impl EntryCheck<'_, '_> {
    /// A path as the entry would write it.
    fn shown(&self, path: &str) -> String {
        paths::relative(self.stale.base, path)
    }

    /// One name of a set such as `a.{rs,py}` cannot be removed or repointed on its own.
    fn is_brace_set(&self) -> bool {
        self.name.path.contains('{')
    }

    fn offer_removal(&self, mut finding: Finding) -> Finding {
        if self.is_brace_set() {
            return finding;
        }
        let edit = self
            .entry
            .remove(self.checked.doc, self.stale.listed.name_index);
        finding.fixes.push(Fix {
            label: "Remove the entry".into(),
            remedy: Remedy::Edits(vec![edit]),
            removes_entry: true,
        });
        finding
    }

    fn fix_by_removal(&self, finding: Finding) -> Finding {
        let mut finding = self.offer_removal(finding);
        finding.auto = finding.entry_removal().is_some();
        finding
    }

    /// Points the entry to another file, and gives it that file's ID.
    fn repoint(&self, to: &str) -> Option<Vec<Edit>> {
        if self.is_brace_set() {
            return None;
        }
        let mut edits = self.name.repoint(self.checked.doc, &self.shown(to))?;
        if self.index.follows_numbering()
            && let Some(old) = self.entry.own_id(self.checked.doc)
            && let Some(new) = numbering::id_in_name(self.snapshot, to)
            && old.id != new
        {
            edits.push(Edit::replace(
                old.digits,
                new.padded_like(old.id).to_string(),
            ));
        }
        Some(edits)
    }

    /// Offers the likely targets, then files of the same name, then the most similar unlisted name.
    fn offer_targets(&self, mut finding: Finding, mut targets: Vec<String>) -> Finding {
        if self.name.path.contains('*') || self.is_brace_set() {
            return finding;
        }
        let name = paths::name(self.stale.path);
        targets.extend(self.snapshot.tree.ending_with(name).take(MAX_SAME_NAME));
        let unlisted = self.checked.unlisted().iter().take(MAX_COMPARED);
        if let Some(similar) = closest_match(name, unlisted.clone().map(|path| paths::name(path))) {
            targets.extend(
                unlisted
                    .filter(|path| paths::name(path) == similar)
                    .cloned(),
            );
        }

        let mut offered = HashSet::new();
        for to in &targets {
            if offered.insert(to) {
                finding = finding.offer(format!("Point to {}", self.shown(to)), self.repoint(to));
            }
        }
        finding
    }

    /// Possible replacements for the target, such as `a.ts` or `a/` for `a.js`.
    fn with_same_stem(&self) -> Vec<String> {
        let folder = paths::parent(self.stale.path);
        let stem = paths::stem(self.stale.path);
        // The siblings are sorted by name, so those that start with the stem stand together.
        let siblings = self.snapshot.tree.children(folder);
        let first = siblings.partition_point(|node| *node.name < *stem);
        let starting_alike = siblings[first..]
            .iter()
            .take_while(|node| node.name.starts_with(stem));
        starting_alike
            .filter(|node| node.is_visible() && paths::stem(&node.name) == stem)
            .map(|node| paths::join(folder, &node.name))
            .filter(|path| self.may_have_replaced_target(path))
            .collect()
    }

    /// Whether a file was added by the commit that removed the target. True if git cannot tell.
    fn may_have_replaced_target(&self, path: &str) -> bool {
        if self.stale.fate == Fate::Unknown {
            return true;
        }
        let added_by = self.snapshot.adding_commit(path);
        added_by.is_none() || added_by == self.stale.fate.commit()
    }
}

/// Deciding whether the entry is meant to name a file.
impl EntryCheck<'_, '_> {
    fn remark(&self) -> &str {
        self.checked.doc.slice(&self.entry.remark)
    }

    /// Whether the entry is in a section that calls itself an inventory.
    fn is_in_stated_inventory(&self) -> bool {
        self.section.claim == Certainty::Stated
    }

    /// Whether the entry's own words say that the file need not be there.
    fn is_excused(&self) -> bool {
        !self.index.is_numbered()
            && excuses_absence(
                self.remark(),
                &self.entry.description_text(self.checked.doc),
            )
    }

    /// False when the name is likely not a file's, or is short for a file that exists.
    fn names_a_missing_file(&self) -> bool {
        if !self.is_in_stated_inventory() {
            let resolution =
                mention::resolve(self.snapshot, self.checked.folder(), &self.name.path);
            if !matches!(resolution, Resolution::Absent(_)) {
                return false;
            }
        }
        let bare = self
            .name
            .path
            .trim_start_matches("./")
            .trim_end_matches('/');
        self.looks_like_a_file(bare) && !self.is_shorthand(bare)
    }

    fn looks_like_a_file(&self, bare: &str) -> bool {
        let written = &self.name.path;
        if self.is_in_stated_inventory() {
            let has_extension =
                paths::extension(bare).is_some_and(|ending| !ending.contains(['(', ' ']));
            return written.contains('/') || has_extension;
        }
        let is_path = self.name.is_folder() || file_types::has_known_extension(bare);
        is_path && !written.contains(' ') && !folders::is_output(bare)
    }

    /// Whether the name stands for files that exist in some other folder.
    fn is_shorthand(&self, bare: &str) -> bool {
        let tree = &self.snapshot.tree;
        // A folder in the name, or a remark beside it, tells the reader where to look.
        let has_clue = bare.contains('/') || !self.entry.remark.is_empty();
        if has_clue && tree.ending_with(bare).next().is_some() {
            return true;
        }
        if !bare.contains('*') {
            return false;
        }
        let at_any_depth = paths::join(self.stale.base, &format!("**/{bare}"));
        !tree.glob(&at_any_depth).is_empty()
    }

    /// Whether the section names a folder, and nothing that it lists is here or ever was.
    fn is_section_about_another_place(&self) -> bool {
        let names_a_folder = self.section.folders.iter().any(|word| word.contains('/'));
        if !names_a_folder {
            return false;
        }
        let section = self.stale.listed.section_index;
        let mut names = self.checked.listed();
        if names.any(|(listed, _)| listed.section_index == section && !listed.found().is_empty()) {
            return false;
        }
        let missing = self.checked.stale().iter();
        missing
            .filter(|other| other.listed.section_index == section)
            .all(|other| other.fate == Fate::Unknown)
    }
}
