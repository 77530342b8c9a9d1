//! A path in prose, a reference table or a drawn tree that leads nowhere.

use crate::base::paths;
use crate::base::text::{Edit, Span, line_around};
use crate::classify::wording::{is_about_past_or_future, says_absent};
use crate::classify::{file_types, folders, placeholders};
use crate::drift::checked::{CheckedFile, Mention};
use crate::drift::drawn_tree::{Branch, DrawnTree, drawn_trees};
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::drift::trace::{Trace, describe_absence, describe_move};
use crate::git::Fate;
use crate::snapshot::genre::Genre;
use crate::snapshot::{Presence, Resolution, Snapshot, Tree, path_in};

pub static RULE: Rule = Rule {
    id: "dead-path",
    severity: Severity::Warning,
    summary: "A path in prose, a reference table or a drawn tree does not exist",
    explanation: "An agent takes a path in its instructions as fact. A path may start at the document's folder, at any folder \
        above, or part-way down a longer path; imports without an extension, ignored files and placeholders are fine.\n\n\
        It is a warning only with evidence: git shows that the path once existed; or it exists in another letter \
        case, or as a folder now; or it stands alone in a table cell or a tree, in a folder that exists. A sentence \
        about creating, avoiding or having removed it cancels the evidence. Only indexes, instruction files, READMEs \
        and architecture pages get warnings. Changelogs, plans and decision records are not checked.\n\n\
        The fix is automatic when git shows a rename, or the path differs only in letter case.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// A drawn tree is judged only when at least this many of its names exist.
const MIN_PRESENT: usize = 2;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if matches!(checked.genre, Genre::Historical | Genre::Template) {
        return vec![];
    }
    let mut findings = vec![];
    for Mention { span, resolution } in checked.mentions() {
        if let Resolution::Absent(tried) = resolution
            && let Some(finding) = check_mention(checked, span, tried)
        {
            findings.push(finding);
        }
    }

    if checked.genre.is_current() {
        for block in &checked.doc.code_blocks {
            for drawn in drawn_trees(checked.doc, &block.range) {
                findings.extend(check_drawn_tree(checked, &drawn));
            }
        }
    }
    findings
}

/// Evidence from the files or from git that a missing path once existed.
struct Evidence {
    path: String,
    fate: Fate,
    successor: Option<String>,
    /// The folder that has taken a file's place.
    folder: Option<String>,
}

impl Evidence {
    fn gather(snapshot: &Snapshot, path: &str) -> Option<Self> {
        let Trace { successor, fate } = Trace::of(snapshot, path);
        let folder = folder_in_place_of(&snapshot.tree, path);
        // Build output that was removed from git may still be generated, so that is no evidence.
        let was_removed_from_git = fate != Fate::Unknown && !folders::is_output(paths::name(path));
        if successor.is_none() && folder.is_none() && !was_removed_from_git {
            return None;
        }
        Some(Self {
            path: path.to_owned(),
            fate,
            successor,
            folder,
        })
    }

    /// `rewrite` turns a path from the root into the text for `span`, or `None` if it does not fit.
    fn finding(
        &self,
        checked: &CheckedFile,
        span: &Span,
        rewrite: impl Fn(&str) -> Option<String>,
    ) -> Finding {
        let written = checked.doc.slice(span);
        let finding = if let Some(to) = &self.successor {
            let rewritten = rewrite(to);
            let shown = paths::styled_like(written, rewritten.as_ref().unwrap_or(to));
            let edits = rewritten.map(|_| vec![Edit::replace(span.clone(), &shown)]);
            report(checked, span, &describe_move(&self.path, to, &shown))
                .fixed_by(format!("Write {shown}"), edits)
        } else if let Some(folder) = &self.folder {
            let mut finding = report(checked, span, "is a folder now");
            if let Some(rewritten) = rewrite(folder) {
                let shown = paths::styled_like(written, &rewritten) + "/";
                let edit = Edit::replace(span.clone(), &shown);
                finding = finding.offer(format!("Write {shown}"), Some(vec![edit]));
            }
            finding
        } else {
            report(checked, span, describe_absence(&self.fate))
        };
        finding.caused_by(self.fate.commit())
    }
}

/// The folder that replaced a source file, such as `src/git/` for `src/git.rs`.
fn folder_in_place_of(tree: &Tree, path: &str) -> Option<String> {
    if !file_types::is_source(path) {
        return None;
    }
    let folder = paths::join(paths::parent(path), paths::stem(path));
    if tree.presence(&folder) != Presence::Folder {
        return None;
    }
    Some(folder)
}

fn report(checked: &CheckedFile, span: &Span, what: &str) -> Finding {
    let written = checked.doc.slice(span);
    checked.finding(&RULE, span.clone(), written, format!("{written} {what}"))
}

/// Whether a name is clearly that of a file or a folder.
fn looks_like_a_path(written: &str) -> bool {
    written.ends_with('/') || file_types::has_known_extension(written)
}

/// `tried` holds each path that the mention may stand for, the nearest first.
fn check_mention(checked: &CheckedFile, span: &Span, tried: &[String]) -> Option<Finding> {
    let snapshot = checked.snapshot;
    let written = checked.doc.slice(span);
    let is_bare_name = !written.trim_end_matches('/').contains('/');
    if !is_bare_name {
        return match tried
            .iter()
            .find_map(|path| Evidence::gather(snapshot, path))
        {
            Some(evidence) => Some(mention_with_evidence(checked, span, &evidence)),
            None => mention_without_evidence(checked, span, tried),
        };
    }

    // Most repositories once had a file of this name somewhere, so only the nearest path counts.
    let path = &tried[0];
    // Beside a page called `agents.md`, `AGENTS.md` means the convention and is not a misspelling.
    let is_convention =
        paths::is_markdown(written) && !paths::stem(written).contains(char::is_lowercase);
    if is_convention && snapshot.fate(path) == Fate::Unknown {
        return None;
    }
    let evidence = Evidence::gather(snapshot, path)?;
    Some(mention_with_evidence(checked, span, &evidence))
}

fn mention_with_evidence(checked: &CheckedFile, span: &Span, evidence: &Evidence) -> Finding {
    let written = checked.doc.slice(span);
    // The new path is written from the same folder as the old, or else from the root.
    let base = paths::ancestors(checked.folder())
        .find(|base| paths::join(base, written) == evidence.path)
        .unwrap_or_default();
    let mut finding = evidence.finding(checked, span, |to| {
        if written.starts_with("../") {
            return Some(paths::relative(base, to));
        }
        Some(paths::within(to, base).unwrap_or(to).to_owned())
    });

    if is_about_past_or_future(checked.doc, span.start) {
        finding.auto = false;
        return finding.into_hint();
    }
    finding.hint_if(!checked.genre.is_current())
}

fn mention_without_evidence(
    checked: &CheckedFile,
    span: &Span,
    tried: &[String],
) -> Option<Finding> {
    let written = checked.doc.slice(span);
    if !looks_like_a_path(written) || placeholders::is_example(written) {
        return None;
    }
    if !checked.genre.is_current() || is_about_past_or_future(checked.doc, span.start) {
        return None;
    }

    let tree = &checked.snapshot.tree;
    let is_in_known_folder = tried
        .iter()
        .any(|path| tree.was_entered(paths::parent(path)));
    let is_certain =
        is_in_known_folder && !folders::is_output(written) && is_alone_in_a_cell(checked, span);
    Some(report(checked, span, "does not exist").hint_if(!is_certain))
}

fn is_alone_in_a_cell(checked: &CheckedFile, span: &Span) -> bool {
    let source = checked.doc.source();
    let line = line_around(source, span.start);
    let before = source[line.start..span.start].trim_end_matches(['`', ' ']);
    if !before.ends_with('|') {
        return false;
    }
    let after = source[span.end..line.end].trim_start_matches(['`', ' ']);
    after.starts_with('|')
}

fn check_drawn_tree(checked: &CheckedFile, drawn: &DrawnTree) -> Vec<Finding> {
    // Such as `~/.config`, `/etc`, `$HOME` or `<project>`.
    let is_outside_project = drawn.root.starts_with(['~', '/', '$', '<', '{']);
    if is_outside_project {
        return vec![];
    }
    let branches: Vec<&Branch> = drawn
        .branches
        .iter()
        .filter(|branch| path_in(&format!("./{}", checked.doc.slice(&branch.name))).is_some())
        .collect();
    let Some(base) = drawn_folder(checked, &drawn.root, &branches) else {
        return vec![];
    };
    branches
        .iter()
        .filter_map(|branch| check_branch(checked, &base, branch))
        .collect()
}

/// Finds the folder that a drawn tree shows: the candidate in which the most branches exist.
fn drawn_folder(checked: &CheckedFile, root: &str, branches: &[&Branch]) -> Option<String> {
    let tree = &checked.snapshot.tree;
    let under_root = paths::ancestors(checked.folder()).map(|base| paths::join(base, root));
    // The top line is often the project's own name, which is not a folder in it.
    let without_root = paths::ancestors(checked.folder()).map(str::to_owned);

    let mut best = None;
    let mut most_present = 0;
    for base in under_root.chain(without_root) {
        if !tree.was_entered(&base) {
            continue;
        }
        let present = branches
            .iter()
            .filter(|branch| tree.exists(&paths::join(&base, &branch.path)))
            .count();
        if present > most_present {
            most_present = present;
            best = Some(base);
        }
    }

    // If half or fewer of the branches exist, the tree shows another project, or a plan.
    if most_present < MIN_PRESENT || most_present * 2 <= branches.len() {
        return None;
    }
    best
}

fn check_branch(checked: &CheckedFile, base: &str, branch: &Branch) -> Option<Finding> {
    let tree = &checked.snapshot.tree;
    let path = paths::join(base, &branch.path);
    let parent = paths::join(base, &branch.parent);
    if tree.presence(&path) != Presence::Absent
        || !tree.was_entered(&parent)
        || tree.is_ignored(&path)
    {
        return None;
    }

    let written = checked.doc.slice(&branch.name);
    let name = written.trim_end_matches('/');
    let finding = if let Some(evidence) = Evidence::gather(checked.snapshot, &path) {
        evidence.finding(checked, &branch.name, |to| {
            name_in_branch(to, &parent, name)
        })
    } else if looks_like_a_path(written) {
        let is_deeper = tree
            .ending_with(name)
            .any(|found| paths::within(&found, &parent).is_some());
        let is_unsure =
            is_deeper || folders::is_output(&branch.path) || placeholders::is_example(written);
        report(checked, &branch.name, "does not exist").hint_if(is_unsure)
    } else {
        return None;
    };

    let is_said_to_be_absent = says_absent(checked.doc.slice(&branch.comment))
        || is_about_past_or_future(checked.doc, branch.name.start);
    Some(finding.hint_if(is_said_to_be_absent))
}

/// The new name of a branch, if its file stayed under the same parent and at the same depth.
fn name_in_branch(to: &str, parent: &str, old_name: &str) -> Option<String> {
    let name = paths::within(to, parent)?;
    if name.matches('/').count() != old_name.matches('/').count() {
        return None;
    }
    Some(name.to_owned())
}
