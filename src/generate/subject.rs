//! What a commit's subject says about the kind of change, by its Conventional Commits type or its first verb.

use crate::base::text::capitalised;

use crate::classify::commits::{
    Group, group_by_first_word, is_about_security, is_about_upkeep, is_conventional_type,
};
use crate::git::Commit;

pub struct Subject {
    pub group: Group,
    /// The `parser` of `fix(parser): …`. Empty if there is none.
    pub scope: String,
    pub is_breaking: bool,
    /// The subject without its type and scope.
    pub words: String,
}

impl Subject {
    pub fn read(subject: &str) -> Self {
        let (prefix, words) = match subject.split_once(": ") {
            Some((prefix, words)) if is_type(prefix) => (prefix, words),
            _ => ("", subject),
        };
        Self {
            group: group_of(prefix, words),
            scope: scope_in(prefix).into(),
            is_breaking: is_breaking(prefix),
            words: as_entry(words),
        }
    }
}

/// Whether what stands before a subject's colon is a type, such as `fix(parser)!`, and not the start of a sentence.
fn is_type(prefix: &str) -> bool {
    let name = prefix.split('(').next().unwrap_or_default();
    group_by_first_word(prefix).is_some() && !name.contains(' ')
}

fn scope_in(prefix: &str) -> &str {
    prefix.split(['(', ')']).nth(1).unwrap_or_default()
}

fn is_breaking(prefix: &str) -> bool {
    prefix.ends_with('!')
}

/// The type decides the group, except that a verb of removal overrides `feat`, as in "feat: drop Node 16".
fn group_of(prefix: &str, words: &str) -> Group {
    if is_about_security(scope_in(prefix), words) {
        return Group::Security;
    }
    let by_verb = group_by_first_word(words);
    let removal = by_verb.filter(|group| matches!(group, Group::Removed | Group::Deprecated));
    match group_by_first_word(prefix) {
        None if is_about_upkeep(words) => Group::Upkeep,
        None => by_verb.unwrap_or(Group::Changed),
        // Users notice a breaking change, whatever its type.
        Some(Group::Upkeep) if is_breaking(prefix) => removal.unwrap_or(Group::Changed),
        Some(Group::Added) => removal.unwrap_or(Group::Added),
        Some(by_type) => by_type,
    }
}

/// Capitalises the words and drops the full stop. A first word such as `iOS` keeps its case.
fn as_entry(words: &str) -> String {
    let words = words.trim().trim_end_matches('.');
    let first = words.split(' ').next().unwrap_or_default();
    if first.chars().all(char::is_lowercase) {
        capitalised(words)
    } else {
        words.into()
    }
}

/// Whether a subject opens like `fix(parser): `.
pub fn is_conventional(subject: &str) -> bool {
    let first = subject.split([':', '(', '!']).next().unwrap_or_default();
    subject.contains(": ") && is_conventional_type(first)
}

/// Leaves out each reverted commit, and the commit that reverts it.
pub fn without_reverted(commits: Vec<Commit>) -> Vec<Commit> {
    let mut kept: Vec<Commit> = vec![];
    for commit in commits {
        if let Some(subject) = reverted_subject(&commit.subject)
            && let Some(position) = kept.iter().rposition(|earlier| earlier.subject == subject)
        {
            kept.remove(position);
        } else {
            kept.push(commit);
        }
    }
    kept
}

/// The subject that `Revert "…"` quotes.
fn reverted_subject(subject: &str) -> Option<&str> {
    let (quoted, _) = subject.strip_prefix("Revert \"")?.rsplit_once('"')?;
    Some(quoted)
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
            assert_eq!(read.group, group, "{subject}");
            assert_eq!(read.words, words, "{subject}");
        }
    }
}
