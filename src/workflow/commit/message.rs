//! A commit message made from its changes, in the style of the repository's own.

use super::renames::{Renames, paths_of_kind};
use super::{Extent, GITMODULES};
use crate::base::paths;
use crate::base::text::{capitalised, count};
use crate::classify::{file_types, folders};
use crate::generate::subject::is_conventional;
use crate::git::{Change, ChangeKind, Repo};
use crate::index::{Id, unnumbered};

const MAX_SUBJECT_CHARACTERS: usize = 72;
const MAX_BODY_LINES: usize = 40;

/// How one repository's messages are worded.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// Whether subjects follow Conventional Commits.
    conventional: bool,
    lower_case: bool,
    /// The task that every message names.
    task: Option<String>,
    /// Whether the top folders are tasks, which a message names when its changes are all in one.
    in_domain: bool,
    pub renames: Renames,
}

impl Style {
    /// Detects the style that most of the recent commits use.
    pub fn of(repo: &Repo, extent: &Extent) -> Self {
        let subjects = repo.recent_subjects();
        Self {
            conventional: holds_for_most(&subjects, is_conventional),
            lower_case: holds_for_most(&subjects, |subject| {
                subject.starts_with(char::is_lowercase)
            }),
            task: extent.task().map(str::to_owned),
            in_domain: matches!(extent, Extent::Domain(_)),
            renames: Renames::new(),
        }
    }

    /// The subject names the files if they fit. Otherwise it counts them, and the body lists them.
    pub fn message(&self, changes: &[&Change]) -> String {
        let actions = actions(changes, &self.renames);
        let prefix = self.prefix(changes);
        let with_names = self.subject(&prefix, &actions, list_names);
        if with_names.chars().count() <= MAX_SUBJECT_CHARACTERS {
            return with_names;
        }

        let with_counts = self.subject(&prefix, &actions, |same| count(same.len(), "file"));
        let body: String = actions
            .iter()
            .take(MAX_BODY_LINES)
            .map(|action| format!("\n- {} {}", capitalised(action.verb.word()), action.object))
            .collect();
        format!("{with_counts}\n{body}")
    }

    /// One phrase for each verb. `describe` gives the text after the verb.
    fn subject(
        &self,
        prefix: &str,
        actions: &[Action],
        describe: fn(&[Action]) -> String,
    ) -> String {
        let phrases: Vec<String> = actions
            .chunk_by(|a, b| a.verb == b.verb)
            .map(|same| format!("{} {}", same[0].verb.word(), describe(same)))
            .collect();
        let subject = format!("{prefix}{}", phrases.join(", "));
        if prefix.is_empty() && !self.lower_case {
            return capitalised(&subject);
        }
        subject
    }

    /// The subject's prefix, such as "docs(refund-flow): ".
    fn prefix(&self, changes: &[&Change]) -> String {
        match self.task_of(changes) {
            Some(task) if self.conventional => format!("docs({task}): "),
            Some(task) => format!("{task}: "),
            None if self.conventional => format!("{}: ", conventional_type(changes)),
            None => String::new(),
        }
    }

    /// The one task that the changes are in.
    fn task_of<'a>(&'a self, changes: &[&'a Change]) -> Option<&'a str> {
        if let Some(task) = &self.task {
            return Some(task);
        }
        if !self.in_domain {
            return None;
        }
        let mut tasks = changes
            .iter()
            .filter_map(|change| change.path.split_once('/'))
            .map(|(task, _)| task);
        let first = tasks.next()?;
        if tasks.any(|other| other != first) {
            return None;
        }
        Some(first)
    }
}

fn holds_for_most(subjects: &[String], test: fn(&str) -> bool) -> bool {
    let passing = subjects.iter().filter(|subject| test(subject)).count();
    passing * 2 > subjects.len()
}

/// We cannot tell whether a change to code is a fix, so that is a `chore` for the user to reword.
fn conventional_type(changes: &[&Change]) -> &'static str {
    if changes
        .iter()
        .all(|change| paths::is_markdown(&change.path))
    {
        return "docs";
    }
    if changes.iter().all(|change| folders::is_test(&change.path)) {
        return "test";
    }
    let deletes = changes
        .iter()
        .any(|change| change.kind == ChangeKind::Deleted);
    if !deletes && changes.iter().any(|change| adds_code(change)) {
        return "feat";
    }
    "chore"
}

fn adds_code(change: &Change) -> bool {
    change.kind == ChangeKind::Added
        && file_types::is_source(&change.path)
        && !folders::is_test(&change.path)
}

/// The kinds of action, in the order that a message lists them.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Verb {
    Add,
    Update,
    Rename,
    Move,
    Remove,
}

impl Verb {
    fn word(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Update => "update",
            Self::Rename => "rename",
            Self::Move => "move",
            Self::Remove => "remove",
        }
    }
}

/// What a commit does to one file.
struct Action {
    verb: Verb,
    /// "a.md", or "a.md to b.md".
    object: String,
}

impl Action {
    fn new(verb: Verb, path: &str) -> Self {
        Self {
            verb,
            object: paths::name(path).to_owned(),
        }
    }

    fn move_or_rename(old: &str, new: &str) -> Self {
        if paths::name(old) == paths::name(new) {
            return Self::new(Verb::Move, old);
        }
        Self {
            verb: Verb::Rename,
            object: format!("{} to {}", paths::name(old), paths::name(new)),
        }
    }
}

fn list_names(actions: &[Action]) -> String {
    let names: Vec<&str> = actions
        .iter()
        .map(|action| action.object.as_str())
        .collect();
    names.join(", ")
}

/// What the changes do, sorted by verb.
fn actions(changes: &[&Change], renames: &Renames) -> Vec<Action> {
    let changes = worth_naming(changes);
    let of_kind = |kind| paths_of_kind(changes.iter().copied(), kind);
    let mut deleted = of_kind(ChangeKind::Deleted);
    let mut added = of_kind(ChangeKind::Added);

    // Match by name, then content, then ID: a new file may have taken a renumbered file's old ID.
    let mut actions = take_renames(&mut deleted, &mut added, has_same_name);
    actions.extend(take_renames(&mut deleted, &mut added, |old, new| {
        renames.get(old).is_some_and(|renamed| renamed == new)
    }));
    actions.extend(take_renames(&mut deleted, &mut added, has_same_id));

    for (verb, paths) in [
        (Verb::Remove, deleted),
        (Verb::Add, added),
        (Verb::Update, of_kind(ChangeKind::Modified)),
        (Verb::Update, of_kind(ChangeKind::Conflicted)),
    ] {
        actions.extend(paths.iter().map(|path| Action::new(verb, path)));
    }
    actions.sort_by_key(|action| action.verb);
    actions
}

/// The changes to name in the message. Indexes are left out, unless nothing else changed.
fn worth_naming<'a>(changes: &[&'a Change]) -> Vec<&'a Change> {
    let mut named = changes.to_vec();
    named.retain(|change| {
        let is_index = paths::name(&change.path).eq_ignore_ascii_case("index.md");
        !is_index && change.path != GITMODULES
    });
    if named.is_empty() {
        return changes.to_vec();
    }
    named
}

/// Pairs deleted files with added ones, and takes each pair out of the two lists.
fn take_renames(
    deleted: &mut Vec<&str>,
    added: &mut Vec<&str>,
    is_rename: impl Fn(&str, &str) -> bool,
) -> Vec<Action> {
    let mut actions = vec![];
    let mut unpaired = vec![];
    for &old in deleted.iter() {
        match added.iter().position(|new| is_rename(old, new)) {
            Some(position) => actions.push(Action::move_or_rename(old, added.remove(position))),
            None => unpaired.push(old),
        }
    }
    *deleted = unpaired;
    actions
}

/// Whether two files have the same name apart from their IDs.
fn has_same_name(old: &str, new: &str) -> bool {
    unnumbered(paths::name(old)) == unnumbered(paths::name(new))
}

fn has_same_id(old: &str, new: &str) -> bool {
    // With no item count, a name that starts with a year is never taken for an ID.
    let items_in_folder = 0;
    let old_id = Id::of_name(paths::name(old), items_in_folder);
    old_id.is_some() && old_id == Id::of_name(paths::name(new), items_in_folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn change(path: &str, kind: ChangeKind) -> Change {
        Change {
            path: path.into(),
            exact_path: path.into(),
            kind,
            untracked: false,
            staged: false,
            unstaged: true,
        }
    }

    fn style_in_task(task: &str) -> Style {
        Style {
            task: Some(task.to_owned()),
            ..Style::default()
        }
    }

    fn message(changes: &[Change], style: &Style) -> String {
        let changes: Vec<&Change> = changes.iter().collect();
        style.message(&changes)
    }

    #[test]
    fn a_message_names_the_documents_in_the_repositorys_style() {
        let changes = [
            change("t/INDEX.md", ChangeKind::Modified),
            change("t/01-a.md", ChangeKind::Modified),
            change("t/02-b.md", ChangeKind::Added),
        ];
        let conventional = Style {
            conventional: true,
            ..style_in_task("t")
        };
        assert_eq!(
            message(&changes, &style_in_task("t")),
            "t: add 02-b.md, update 01-a.md"
        );
        assert_eq!(
            message(&changes, &conventional),
            "docs(t): add 02-b.md, update 01-a.md"
        );
        assert_eq!(message(&changes[..1], &Style::default()), "Update INDEX.md");
    }

    #[test]
    fn a_renumbered_file_is_not_mistaken_for_the_one_that_took_its_id() {
        let changes = [
            change("05-mine.md", ChangeKind::Deleted),
            change("05-fresh.md", ChangeKind::Added),
            change("06-mine.md", ChangeKind::Added),
        ];
        assert_eq!(
            message(&changes, &Style::default()),
            "Add 05-fresh.md, rename 05-mine.md to 06-mine.md"
        );
    }

    #[test]
    fn many_changes_are_counted_and_then_listed() {
        let changes: Vec<_> = (1..=9)
            .map(|n| change(&format!("t/0{n}-note.md"), ChangeKind::Added))
            .collect();
        assert!(
            message(&changes, &style_in_task("t"))
                .starts_with("t: add 9 files\n\n- Add 01-note.md\n")
        );
    }
}
