//! A commit message made from its changes, in the style of the repository's own.

use std::collections::HashMap;

use crate::base::paths;
use crate::base::text::{capitalised, count};
use crate::classify;
use crate::generate::subject::is_conventional;
use crate::git::{Change, ChangeKind, Repo};
use crate::index::{Id, unnumbered};

const MAX_SUBJECT: usize = 72;

#[derive(Clone, Debug, Default)]
pub struct Style {
    conventional: bool,
    lower_case: bool,
    /// The task that every message names.
    task: Option<String>,
    /// Whether the top folders are tasks, which a message names when its changes are all in one.
    in_domain: bool,
    /// Each deleted file's successor, where their content shows it.
    pub renames: HashMap<String, String>,
}

impl Style {
    pub fn of(repo: &Repo, task: Option<&str>, in_domain: bool) -> Self {
        let subjects = repo.recent_subjects();
        let lower_case = subjects
            .iter()
            .filter(|subject| subject.starts_with(char::is_lowercase))
            .count()
            * 2
            > subjects.len();
        Self {
            conventional: subjects
                .iter()
                .filter(|subject| is_conventional(subject))
                .count()
                * 2
                > subjects.len(),
            lower_case,
            task: task.map(str::to_owned),
            in_domain,
            renames: HashMap::new(),
        }
    }

    pub fn message<'a>(&self, changes: impl Iterator<Item = &'a Change>) -> String {
        let changes: Vec<&Change> = changes.collect();
        let (deeds, lead) = (deeds(&changes, &self.renames), self.lead(&changes));
        let by_verb = |object: &dyn Fn(&[Deed]) -> String| {
            let phrases: Vec<_> = deeds
                .chunk_by(|a, b| a.0 == b.0)
                .map(|same| format!("{} {}", same[0].0, object(same)))
                .collect();
            let subject = lead.clone() + &phrases.join(", ");
            if lead.is_empty() && !self.lower_case {
                capitalised(&subject)
            } else {
                subject
            }
        };
        let named = by_verb(&|same| {
            same.iter()
                .map(|(_, name)| name.as_str())
                .collect::<Vec<_>>()
                .join(", ")
        });
        if named.chars().count() <= MAX_SUBJECT {
            return named;
        }
        let details: String = deeds
            .iter()
            .take(40)
            .map(|(verb, name)| format!("\n- {} {name}", capitalised(verb)))
            .collect();
        format!("{}\n{details}", by_verb(&|same| count(same.len(), "file")))
    }

    /// Whether a change to code is a fix is not ours to guess, so that is a `chore` for the user to reword.
    fn lead(&self, changes: &[&Change]) -> String {
        let mut tasks = changes
            .iter()
            .filter_map(|change| change.path.split_once('/'))
            .map(|(task, _)| task);
        let only_task = tasks
            .next()
            .filter(|first| self.in_domain && tasks.all(|other| other == *first));
        let is_test = |change: &&Change| classify::is_test(&change.path);
        let adds_code = |change: &&Change| {
            change.kind == ChangeKind::Added
                && classify::is_source(&change.path)
                && !is_test(change)
        };
        match (self.conventional, self.task.as_deref().or(only_task)) {
            (true, Some(task)) => format!("docs({task}): "),
            (false, Some(task)) => format!("{task}: "),
            (false, None) => String::new(),
            _ if changes
                .iter()
                .all(|change| paths::is_markdown(&change.path)) =>
            {
                "docs: ".into()
            }
            _ if changes.iter().all(is_test) => "test: ".into(),
            _ if changes.iter().any(adds_code)
                && changes
                    .iter()
                    .all(|change| change.kind != ChangeKind::Deleted) =>
            {
                "feat: ".into()
            }
            _ => "chore: ".into(),
        }
    }
}

/// A verb and a name.
type Deed = (&'static str, String);

/// An index that only follows its files is not worth naming.
fn deeds(changes: &[&Change], renames: &HashMap<String, String>) -> Vec<Deed> {
    let follows = |change: &&Change| {
        paths::name(&change.path).eq_ignore_ascii_case("index.md") || change.path == ".gitmodules"
    };
    let mut named: Vec<&Change> = changes
        .iter()
        .copied()
        .filter(|change| !follows(change))
        .collect();
    if named.is_empty() {
        named = changes.to_vec();
    }
    let of_kind = |kind: ChangeKind| {
        named
            .iter()
            .filter(move |change| change.kind == kind)
            .map(|change| change.path.as_str())
    };
    let (mut gone, mut added): (Vec<&str>, Vec<&str>) = (
        of_kind(ChangeKind::Deleted).collect(),
        of_kind(ChangeKind::Added).collect(),
    );
    let id = |path: &str| Id::of_name(paths::name(path), 0);
    // The surest sign first, since a renumbered file's old ID may be a new file's now.
    let same_name =
        |old: &str, new: &str| unnumbered(paths::name(old)) == unnumbered(paths::name(new));
    let same_content =
        |old: &str, new: &str| renames.get(old).is_some_and(|successor| successor == new);
    let same_id = |old: &str, new: &str| id(old).is_some() && id(old) == id(new);
    let mut deeds = vec![];
    for follows in [
        &same_name as &dyn Fn(&str, &str) -> bool,
        &same_content,
        &same_id,
    ] {
        gone.retain(|old| {
            let Some(new) = added
                .iter()
                .position(|new| follows(old, new))
                .map(|at| added.remove(at))
            else {
                return true;
            };
            let (old, new) = (paths::name(old), paths::name(new));
            deeds.push(if old == new {
                ("move", old.to_owned())
            } else {
                ("rename", format!("{old} to {new}"))
            });
            false
        });
    }
    let updated = of_kind(ChangeKind::Modified)
        .chain(of_kind(ChangeKind::Conflicted))
        .collect();
    for (verb, paths) in [("remove", gone), ("add", added), ("update", updated)] {
        deeds.extend(
            paths
                .into_iter()
                .map(|path| (verb, paths::name(path).to_owned())),
        );
    }
    deeds.sort_by_key(|(verb, _)| {
        ["add", "update", "rename", "move", "remove"]
            .iter()
            .position(|known| known == verb)
    });
    deeds
}

#[cfg(test)]
mod tests {
    use super::*;

    fn change(path: &str, kind: ChangeKind) -> Change {
        Change {
            path: path.into(),
            kind,
            untracked: false,
            staged: false,
            unstaged: true,
        }
    }

    fn message(changes: &[Change], task: Option<&str>, conventional: bool) -> String {
        Style {
            conventional,
            task: task.map(str::to_owned),
            ..Style::default()
        }
        .message(changes.iter())
    }

    #[test]
    fn a_message_names_the_documents_in_the_repositorys_style() {
        let changes = [
            change("t/INDEX.md", ChangeKind::Modified),
            change("t/01-a.md", ChangeKind::Modified),
            change("t/02-b.md", ChangeKind::Added),
        ];
        assert_eq!(
            message(&changes, Some("t"), false),
            "t: add 02-b.md, update 01-a.md"
        );
        assert_eq!(
            message(&changes, Some("t"), true),
            "docs(t): add 02-b.md, update 01-a.md"
        );
        assert_eq!(message(&changes[..1], None, false), "Update INDEX.md");
    }

    #[test]
    fn a_renumbered_file_is_not_mistaken_for_the_one_that_took_its_id() {
        let changes = [
            change("05-mine.md", ChangeKind::Deleted),
            change("05-fresh.md", ChangeKind::Added),
            change("06-mine.md", ChangeKind::Added),
        ];
        assert_eq!(
            message(&changes, None, false),
            "Add 05-fresh.md, rename 05-mine.md to 06-mine.md"
        );
    }

    #[test]
    fn many_changes_are_counted_and_then_listed() {
        let changes: Vec<_> = (1..=9)
            .map(|n| change(&format!("t/0{n}-note.md"), ChangeKind::Added))
            .collect();
        assert!(
            message(&changes, Some("t"), false).starts_with("t: add 9 files\n\n- Add 01-note.md\n")
        );
    }
}
