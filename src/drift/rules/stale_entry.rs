//! An index entry whose target is gone.

use std::collections::HashSet;

use indoc::indoc;

use crate::base::paths;
use crate::base::text::{Edit, closest_match};
use crate::classify::wording::excuses_absence;
use crate::classify::{file_types, folders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::{Finding, Fix, Remedy};
use crate::drift::row_habits;
use crate::drift::row_removal::{Removal, endings_of, stale_name};
use crate::drift::row_verdict;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::stale::StaleEntry;
use crate::drift::trace::{self, Proof, Successor, describe_move};
use crate::drift::verdict::Weight;
use crate::git::Fate;
use crate::index::{Certainty, Coverage, Entry, Index, Name, Section, shorthand};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Inventory, Listed, Resolution, Snapshot, indexes, mention, numbering};

pub static RULE: Rule = Rule {
    id: "stale-entry",
    severity: Severity::Error,
    summary: "An index lists a file or folder that is not there",
    explanation: "An agent that trusts the entry looks for the file, and finds nothing.\n\n\
        Files that git ignores, placeholders, and tables of related or run-time files are not reported. An \
        ending such as `.test.ts` after a name stands for that name's sibling. When most rows of a section \
        never held, they are read from the one folder that has them, or else get one hint for all.\n\n\
        The fix is automatic when the row held as it was written, and git shows a rename, or a deletion that \
        cannot have been a move. No step of a procedure and no part of a sentence is removed. The fix is \
        also automatic when one file differs only in letter case, or when one unlisted sibling in a numbered \
        index has the same ID. Otherwise the likely targets are offered.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 01 | 01-plan.md | The plan |
            END
            echo '# Plan' > 01-plan.md
            git add . && git commit -qm Plan
            git mv 01-plan.md 01-rollout.md && git commit -qm Rename
        "},
        finding: "INDEX.md:3:8: error[stale-entry] 01-plan.md was renamed to 01-rollout.md",
    },
    check: Check::Document(check),
    compares_entries: true,
    judges_claims: true,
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
    let sections = checked
        .stale()
        .chunk_by(|a, b| a.listed.section_index == b.listed.section_index);
    sections
        .flat_map(|stale| check_section(checked, index, stale))
        .collect()
}

fn check_section(checked: &CheckedFile, index: &Index, entries: &[StaleEntry]) -> Vec<Finding> {
    let section = entries[0].listed.section(index);
    let mut findings = vec![];
    let mut never_held = vec![];
    for stale in entries {
        let entry_check = EntryCheck {
            checked,
            snapshot: checked.snapshot,
            index,
            section,
            entry: stale.listed.entry(index),
            name: stale.listed.name(index),
            stale,
        };
        if stale.is_unknown() {
            never_held.extend(entry_check.finding());
        } else {
            findings.extend(entry_check.finding());
        }
    }

    if row_habits::is_habit(section, never_held.len())
        && !is_outgrown(checked, index, never_held.len())
    {
        findings.push(one_for_all(&never_held));
    } else {
        findings.extend(never_held);
    }
    findings
}

/// Whether rows that never held are rot all the same: the index is ours, or it promises its whole
/// folder and other files stand in their place.
fn is_outgrown(checked: &CheckedFile, index: &Index, rows: usize) -> bool {
    index.is_numbered()
        || (index.dialect.coverage != Coverage::KeyFiles && checked.unlisted().len() >= rows)
}

fn one_for_all(findings: &[Finding]) -> Finding {
    let first = &findings[0];
    let others = findings.len() - 1;
    let finding = Finding {
        message: format!(
            "{} and {others} more names in this list do not exist",
            first.target
        ),
        fixes: vec![],
        ..first.clone()
    };
    finding.doubted("git knows none of them, so the list may be about another place")
}

/// Building the finding.
impl EntryCheck<'_, '_> {
    fn finding(&self) -> Option<Finding> {
        // An ending fails together with the name that it follows.
        let full = self.entry.name_before_ending(self.stale.listed.name_index);
        if full.is_some_and(|full| stale_name(self.checked, self.stale, full).is_some()) {
            return None;
        }
        let finding = match (&self.stale.successor, &self.stale.fate) {
            (Some(to), _) => return Some(self.with_successor(to)),
            (
                None,
                Fate::Deleted {
                    resembles,
                    rename_ruled_out,
                    ..
                },
            ) => self.deleted(resembles.as_deref(), *rename_ruled_out),
            (None, _) => self.unknown_to_git()?,
        };
        let finding = self.judged(finding);
        Some(match self.doubt() {
            Some(doubt) => finding.doubted(doubt),
            None => finding,
        })
    }

    fn judged(&self, finding: Finding) -> Finding {
        let verdict = row_verdict::ask(self.checked, self.stale, &finding.span);
        let path = if self.stale.is_unknown() {
            &self.name.path
        } else {
            &self.stale.path
        };
        let account = trace::account(path, self.stale.successor.as_ref());
        // An index of everything has no row for a file that is gone, whatever its author knew.
        let lists_everything =
            self.index.dialect.coverage != Coverage::KeyFiles && self.is_in_stated_inventory();
        let weight = if self.is_surely_a_path() || (lists_everything && !self.is_excused()) {
            Weight::Link
        } else {
            Weight::Stated
        };
        finding.judged(&verdict, weight, &account)
    }

    /// Why the missing target may be no fault, if it may.
    fn doubt(&self) -> Option<&'static str> {
        const EXCUSED: &str = "Its own words say that it need not be there";
        if !self.stale.is_unknown() {
            return excuses_absence(self.remark(), "").then_some(EXCUSED);
        }
        if self.checked.genre == Genre::Template {
            Some("This page is a template, whose files may be elsewhere")
        } else if self.is_excused() {
            Some(EXCUSED)
        } else if !self.is_surely_a_path() && self.is_section_about_another_place() {
            Some("Nothing in this list was ever here, so it may be about another place")
        } else if !self.is_surely_a_path()
            && self.names_a_tools_file()
            && self.is_section_read_from_root()
        {
            Some(
                "It is a tool's file that was never here, so the list may be meant for another project",
            )
        } else {
            None
        }
    }

    fn report(&self, what: &str) -> Finding {
        let span = self.name.written.as_ref().unwrap_or(&self.name.whole);
        let name = &self.name.path;
        self.checked
            .finding(&RULE, span.clone(), name, format!("{name} {what}"))
            .caused_by(self.stale.fate.commit())
    }

    fn with_successor(&self, to: &Successor) -> Finding {
        let mut finding = self.moved(to);
        let path = &to.path;
        match to.proof {
            Proof::OtherCase => finding.because(format!(
                "{path} differs only in letter case, which Linux and GitHub tell apart"
            )),
            Proof::Renumbered => {
                finding.because(format!("{path} is the only unlisted item with that ID"))
            }
            Proof::Renamed | Proof::DocumentMoved => {
                finding.auto &= self.reads_well_as(path);
                self.judged(finding)
            }
        }
    }

    /// Whether the row is still right once its name is `to`.
    fn reads_well_as(&self, to: &str) -> bool {
        let doc = self.checked.doc;
        let tree = &self.snapshot.tree;
        let mut endings: Vec<&str> = endings_of(self.entry, self.stale.listed.name_index)
            .map(|position| self.entry.names[position].path.as_str())
            .collect();
        let in_remark = doc
            .code_spans_in(&self.entry.remark)
            .iter()
            .map(|code| doc.slice(&code.inner));
        endings.extend(in_remark.filter(|word| shorthand::is_ending(word)));
        let has_followed = |ending: &&str| {
            shorthand::siblings(to, ending)
                .iter()
                .any(|path| tree.exists(path))
        };

        // "`a.py`: now in `b.py`" would say nonsense.
        let shown = self.shown(to);
        let mut codes = doc.code_spans_in(&self.entry.range).iter();
        let names_it =
            !self.stale.is_successor_listed && codes.any(|code| doc.slice(&code.inner) == shown);
        endings.iter().all(has_followed) && (self.name.style.is_link() || !names_it)
    }

    fn moved(&self, successor: &Successor) -> Finding {
        let to = successor.path.as_str();
        let shown = self.shown(to);
        let what = match successor.proof {
            Proof::DocumentMoved => format!("is at {shown} since this index moved"),
            _ => describe_move(&self.stale.expected, to, &shown),
        };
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
        if self.stale.is_successor_listed && self.section.claim == Certainty::Stated {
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
        likely.extend(self.namesakes_it_may_have_become());
        if let Some(alike) = resembles {
            likely.insert(0, alike.to_owned());
        }
        let finding = self.report("was deleted");
        let is_gone_for_good = rename_ruled_out && likely.is_empty();
        if is_gone_for_good && !self.is_excused() {
            return self.fix_by_removal(finding);
        }
        self.offer_removal(self.offer_targets(finding, likely))
    }

    /// The finding for a name that git never saw.
    fn unknown_to_git(&self) -> Option<Finding> {
        if !self.is_surely_a_path() && !self.names_a_missing_file() {
            return None;
        }
        let is_glob = self.name.path.contains(['*', '?']);
        let what = if is_glob {
            "matches nothing"
        } else {
            "does not exist"
        };
        let finding = self.offer_targets(self.report(what), self.with_same_stem());
        Some(self.offer_removal(finding))
    }
}

/// Building the fixes.
impl EntryCheck<'_, '_> {
    /// A path as the entry would write it.
    fn shown(&self, path: &str) -> String {
        paths::relative(&self.stale.base, path)
    }

    /// One name of a set such as `a.{rs,py}` or `a.c/.h` cannot be removed or repointed on its own.
    fn is_set(&self) -> bool {
        self.name.path.contains('{') || shorthand::slashed_names(&self.name.path).is_some()
    }

    fn offer_removal(&self, mut finding: Finding) -> Finding {
        if self.is_set() {
            return finding;
        }
        let removal = Removal::of(self.checked, self.index, self.stale);
        finding.fixes.push(Fix {
            label: "Remove the entry".into(),
            remedy: Remedy::Edits(vec![removal.edit]),
            removes_entry: true,
        });
        finding
    }

    fn fix_by_removal(&self, finding: Finding) -> Finding {
        let mut finding = self.offer_removal(finding);
        finding.auto = !self.is_set() && Removal::of(self.checked, self.index, self.stale).is_clean;
        finding
    }

    /// Points the entry to another file, and gives it that file's ID.
    fn repoint(&self, to: &str) -> Option<Vec<Edit>> {
        if self.is_set() {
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
        if self.name.path.contains('*') || self.is_set() {
            return finding;
        }
        let name = paths::name(&self.stale.expected);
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
        let folder = paths::parent(&self.stale.expected);
        let stem = paths::stem(&self.stale.expected);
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

    /// The files elsewhere that may be the target, moved and rewritten. A common name, such as
    /// `index.ts`, counts only if it came as the target went.
    fn namesakes_it_may_have_become(&self) -> Vec<String> {
        let tree = &self.snapshot.tree;
        let mut namesakes: Vec<String> = tree.ending_with(paths::name(&self.stale.path)).collect();
        if namesakes.len() > MAX_SAME_NAME {
            namesakes.retain(|path| self.may_have_replaced_target(path));
        }
        let as_folder = tree.ending_with(paths::stem(&self.stale.path));
        namesakes.extend(as_folder.filter(|path| self.may_have_replaced_target(path)));
        namesakes.truncate(MAX_SAME_NAME);
        namesakes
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
    fn is_surely_a_path(&self) -> bool {
        self.index.is_numbered() || self.name.style.is_link()
    }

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
        // An ending that never stood for a sibling may be a kind of file, as in "`a.ts` / `.d.ts`".
        if self
            .entry
            .name_before_ending(self.stale.listed.name_index)
            .is_some()
        {
            return false;
        }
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
        let folder = paths::parent(bare);
        let deeper = [
            format!("**/{bare}"),
            format!("./{folder}/**/{}", paths::name(bare)),
        ];
        deeper
            .iter()
            .any(|glob| !tree.glob(&paths::join(&self.stale.base, glob)).is_empty())
    }

    /// Whether the name is a dotfile or lies in a hidden folder, as a tool's settings do.
    fn names_a_tools_file(&self) -> bool {
        paths::normalise(&self.name.path).starts_with('.')
    }

    /// Whether an index below the root writes names from the root, as do instructions that a tool
    /// copies into its user's project.
    fn is_section_read_from_root(&self) -> bool {
        let is_from_root = |listed: &Listed| {
            listed.section_index == self.stale.listed.section_index
                && listed.found() == [paths::normalise(&listed.name(self.index).path)]
        };
        !self.checked.folder().is_empty()
            && self.index.dialect.coverage == Coverage::KeyFiles
            && self
                .checked
                .listed()
                .any(|(listed, _)| is_from_root(listed))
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
