//! What a commit of a task or of the project takes, and a message made from those changes.

use crate::change::edits_on_behalf_of;
use crate::error::{Result, refusal};
use crate::git::{self, Change, ChangeKind, Pick, Repo};
use crate::index::Id;
use crate::store::{Place, Workspace, check_name};
use crate::text::{count, paths};

const MAX_SUBJECT: usize = 72;

#[derive(Clone, Debug)]
pub struct Proposal {
    pub repo: Repo,
    /// "payments/refund-flow", or "the project".
    pub subject: String,
    pub picks: Vec<Pick>,
    pub message: String,
}

/// Fails when there is nothing to commit. A task that was deleted can still be committed.
pub fn propose(workspace: &Workspace, place: &Place) -> Result<Proposal> {
    let (folder, subject, own) = match &place.task {
        Some(id) => {
            check_name("task", &id.task)?;
            (workspace.store.find_domain(&id.domain)?, id.to_string(), vec![id.task.as_str(), ".gitmodules"])
        }
        None => (place.dir.clone(), "the project".to_owned(), vec![]),
    };
    let repo = Repo::at(&folder).ok_or_else(|| {
        refusal!("{} is not a git repository; run `git init` there first", folder.display())
    })?;
    let changes = repo.changes(&own)?;
    if changes.is_empty() {
        return Err(refusal!("nothing to commit in {subject}"));
    }
    let scope = place.task.as_ref().map(|id| id.task.as_str());
    let message = message(&changes, scope, is_conventional(&repo.recent_subjects()));
    let mut picks: Vec<Pick> = changes.into_iter().map(Pick::from).collect();
    picks
        .extend(scope.map(|task| edits_elsewhere(workspace, &repo, task)).transpose()?.into_iter().flatten());
    Ok(Proposal { repo, subject, picks, message })
}

/// What our moves in a task did to the references in other tasks, without whatever else changed in those files.
fn edits_elsewhere(workspace: &Workspace, repo: &Repo, task: &str) -> Result<Vec<Pick>> {
    let root = repo.root.canonicalize().unwrap_or_default();
    let edits = edits_on_behalf_of(&root.join(task), &workspace.root, &workspace.dirs.state);
    let paths: Vec<&str> = edits
        .iter()
        .filter_map(|(path, ..)| path.strip_prefix(&root).ok()?.to_str())
        .filter(|path| paths::is_markdown(path))
        .collect();
    let pick = |change: Change| {
        let (path, committed) = (root.join(&change.path), repo.blob("HEAD", &change.path)?);
        let own = edits.iter().filter(|(edited, ..)| *edited == path);
        let part = own.fold(committed.clone(), |content, (_, before, after)| {
            git::merge(before, &content, after).unwrap_or(content)
        });
        (part != committed).then(|| Pick {
            change,
            part: Some(part).filter(|part| std::fs::read(&path).ok().as_ref() != Some(part)),
        })
    };
    Ok(if paths.is_empty() { vec![] } else { repo.changes(&paths)?.into_iter().filter_map(pick).collect() })
}

/// Whether most subjects open like `fix(parser): `.
fn is_conventional(subjects: &[String]) -> bool {
    const TYPES: [&str; 11] =
        ["feat", "fix", "docs", "chore", "refactor", "test", "build", "ci", "perf", "style", "revert"];
    let typed = |subject: &&String| {
        subject.contains(": ") && TYPES.contains(&subject.split([':', '(', '!']).next().unwrap_or_default())
    };
    subjects.iter().filter(typed).count() * 2 > subjects.len()
}

fn message(changes: &[Change], scope: Option<&str>, conventional: bool) -> String {
    let deeds = deeds(changes);
    let lead = match (conventional, scope) {
        (true, Some(scope)) => format!("docs({scope}): "),
        (true, None) if changes.iter().all(|change| paths::is_markdown(&change.path)) => "docs: ".into(),
        (true, None) => "chore: ".into(),
        (false, Some(scope)) => format!("{scope}: "),
        (false, None) => String::new(),
    };
    let by_verb = |object: &dyn Fn(&[Deed]) -> String| {
        let phrases: Vec<_> =
            deeds.chunk_by(|a, b| a.0 == b.0).map(|same| format!("{} {}", same[0].0, object(same))).collect();
        let subject = lead.clone() + &phrases.join(", ");
        if lead.is_empty() { capitalised(&subject) } else { subject }
    };
    let named = by_verb(&|same| same.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(", "));
    if named.chars().count() <= MAX_SUBJECT {
        return named;
    }
    let details: String =
        deeds.iter().take(40).map(|(verb, name)| format!("\n- {} {name}", capitalised(verb))).collect();
    format!("{}\n{details}", by_verb(&|same| count(same.len(), "file")))
}

/// A verb and a name.
type Deed = (&'static str, String);

/// An index that only follows its files is not worth naming.
fn deeds(changes: &[Change]) -> Vec<Deed> {
    let follows = |change: &&Change| {
        paths::name(&change.path).eq_ignore_ascii_case("index.md") || change.path == ".gitmodules"
    };
    let mut named: Vec<&Change> = changes.iter().filter(|change| !follows(change)).collect();
    if named.is_empty() {
        named = changes.iter().collect();
    }
    let of_kind = |kind: ChangeKind| {
        named.iter().filter(move |change| change.kind == kind).map(|change| paths::name(&change.path))
    };
    let unnumbered = |name: &'_ str| name[Id::of_name(name, 0).map_or(0, |id| id.width)..].to_owned();
    let (mut added, mut deeds): (Vec<&str>, Vec<_>) = (of_kind(ChangeKind::Added).collect(), vec![]);
    for old in of_kind(ChangeKind::Deleted) {
        match added.iter().position(|new| unnumbered(new) == unnumbered(old)).map(|at| added.remove(at)) {
            Some(new) if new == old => deeds.push(("move", old.to_owned())),
            Some(new) => deeds.push(("rename", format!("{old} to {new}"))),
            None => deeds.push(("remove", old.to_owned())),
        }
    }
    deeds.extend(added.into_iter().map(|name| ("add", name.to_owned())));
    deeds.extend(
        of_kind(ChangeKind::Modified)
            .chain(of_kind(ChangeKind::Conflicted))
            .map(|name| ("update", name.to_owned())),
    );
    deeds.sort_by_key(|(verb, _)| {
        ["add", "update", "rename", "move", "remove"].iter().position(|known| known == verb)
    });
    deeds
}

fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn change(path: &str, kind: ChangeKind) -> Change {
        Change { path: path.into(), kind, untracked: false, staged: false, unstaged: true }
    }

    #[test]
    fn a_message_names_the_documents_in_the_repositorys_style() {
        let changes = [
            change("t/INDEX.md", ChangeKind::Modified),
            change("t/01-a.md", ChangeKind::Modified),
            change("t/02-b.md", ChangeKind::Added),
        ];
        assert_eq!(message(&changes, Some("t"), false), "t: add 02-b.md, update 01-a.md");
        assert_eq!(message(&changes, Some("t"), true), "docs(t): add 02-b.md, update 01-a.md");
        assert_eq!(message(&changes[..1], None, false), "Update INDEX.md");
    }

    #[test]
    fn many_changes_are_counted_and_then_listed() {
        let changes: Vec<_> =
            (1..=9).map(|n| change(&format!("t/0{n}-note.md"), ChangeKind::Added)).collect();
        assert!(message(&changes, Some("t"), false).starts_with("t: add 9 files\n\n- Add 01-note.md\n"));
    }
}
