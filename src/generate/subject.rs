//! What a commit's subject says about the kind of change, by its Conventional Commits type or its first verb.

use crate::base::text::{capitalised, says};
use crate::git::Commit;

/// The groups of Keep a Changelog, in their order.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Group {
    Added,
    Changed,
    Deprecated,
    Removed,
    Fixed,
    Security,
    /// Nothing that a user would notice.
    Upkeep,
}

const TYPES: [&str; 11] = [
    "feat", "fix", "docs", "chore", "refactor", "test", "build", "ci", "perf", "style", "revert",
];
const OPENINGS: [(Group, &str); 7] = [
    (
        Group::Added,
        "feat feature add adds added introduce implement support create new ajoute ajouter ajout",
    ),
    (Group::Deprecated, "deprecate deprecates deprecated"),
    (
        Group::Removed,
        "remove removes removed drop drops dropped delete deleted supprime supprimer",
    ),
    (
        Group::Fixed,
        "fix fixes fixed bugfix hotfix correct repair resolve mend corrige corriger",
    ),
    (Group::Security, "security sec"),
    (
        Group::Upkeep,
        "docs doc document chore refactor test tests build ci style wip bump release initial fixup squash",
    ),
    (Group::Changed, "perf revert"),
];

pub struct Subject {
    pub group: Group,
    /// What it has in brackets after its type.
    pub scope: String,
    pub is_breaking: bool,
    /// Without its type.
    pub words: String,
}

/// Whether a subject opens like `fix(parser): `.
pub fn is_conventional(subject: &str) -> bool {
    subject.contains(": ")
        && TYPES.contains(&subject.split([':', '(', '!']).next().unwrap_or_default())
}

fn group_of(opening: &str) -> Option<Group> {
    let word = opening
        .split(|c: char| !c.is_alphabetic())
        .next()?
        .to_lowercase();
    OPENINGS
        .iter()
        .find(|(_, words)| words.split(' ').any(|known| known == word))
        .map(|(group, _)| *group)
}

fn is_about_upkeep(words: &str) -> bool {
    const TOPICS: [&str; 9] = [
        "readme",
        "docs",
        "documentation",
        "changelog",
        "typo",
        "typos",
        "tests",
        "coverage",
        "ci",
    ];
    says(words, &TOPICS)
}

/// Leaves out each commit that a later one reverts, and that one too.
pub fn without_reverted(commits: Vec<Commit>) -> Vec<Commit> {
    let mut kept: Vec<Commit> = vec![];
    for commit in commits {
        let reverted = commit
            .subject
            .strip_prefix("Revert \"")
            .and_then(|rest| rest.rsplit_once('"'));
        match reverted
            .and_then(|(subject, _)| kept.iter().rposition(|earlier| earlier.subject == subject))
        {
            Some(earlier) => drop(kept.remove(earlier)),
            None => kept.push(commit),
        }
    }
    kept
}

impl Subject {
    pub fn read(subject: &str) -> Self {
        let is_type = |(lead, _): &(&str, &str)| {
            group_of(lead).is_some() && !lead.split('(').next().unwrap_or_default().contains(' ')
        };
        let (lead, words) = subject
            .split_once(": ")
            .filter(is_type)
            .unwrap_or(("", subject));
        let (scope, is_breaking) = (
            lead.split(['(', ')']).nth(1).unwrap_or_default(),
            lead.ends_with('!'),
        );
        let group = match (group_of(lead), group_of(words)) {
            _ if scope == "security" || words.contains("CVE-") => Group::Security,
            (None, _) if is_about_upkeep(words) => Group::Upkeep,
            (Some(Group::Upkeep), _) if !is_breaking => Group::Upkeep,
            (
                None | Some(Group::Added | Group::Upkeep),
                Some(verb @ (Group::Removed | Group::Deprecated)),
            ) => verb,
            (Some(Group::Upkeep), _) => Group::Changed,
            (typed, verb) => typed.or(verb).unwrap_or(Group::Changed),
        };
        let words = words.trim().trim_end_matches('.');
        // A name keeps its own case.
        let is_word = words
            .split(' ')
            .next()
            .is_some_and(|first| first.chars().all(char::is_lowercase));
        Self {
            group,
            scope: scope.into(),
            is_breaking,
            words: if is_word {
                capitalised(words)
            } else {
                words.into()
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_or_a_verb_gives_the_group() {
        for (subject, group, words) in [
            ("feat(api): add coupons.", Group::Added, "Add coupons"),
            ("feat!: drop Node 16", Group::Removed, "Drop Node 16"),
            ("fix: remove a race", Group::Fixed, "Remove a race"),
            (
                "fix(security): escape titles",
                Group::Security,
                "Escape titles",
            ),
            ("chore: remove old files", Group::Upkeep, "Remove old files"),
            (
                "refactor!: rename getUser",
                Group::Changed,
                "Rename getUser",
            ),
            (
                "Fix the parser: commas",
                Group::Fixed,
                "Fix the parser: commas",
            ),
            ("Update README.md", Group::Upkeep, "Update README.md"),
            ("iOS layout", Group::Changed, "iOS layout"),
        ] {
            let read = Subject::read(subject);
            assert_eq!(
                (read.group, read.words.as_str()),
                (group, words),
                "{subject}"
            );
        }
    }
}
