//! The kind of change that a commit makes, by its Conventional Commits type, its gitmoji or its first verb.

use std::collections::HashMap;

use crate::base::text::{capitalised, one_line, pattern};
use crate::classify::commits::{
    BREAKING_GITMOJI, Group, group_by_first_word, group_by_gitmoji, is_about_security,
    is_about_upkeep, is_conventional_type,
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
        let (emoji, subject) = split_gitmoji(subject);
        let (prefix, words) = match subject.split_once(": ") {
            Some((prefix, words))
                if is_type(prefix) || (emoji.is_some() && prefix.starts_with('(')) =>
            {
                (prefix, words)
            }
            _ => ("", subject),
        };
        let (also_emoji, words) = split_gitmoji(words);
        let emoji = emoji.or(also_emoji);
        let by_emoji = emoji
            .and_then(group_by_gitmoji)
            .filter(|_| group_by_first_word(prefix).is_none());
        let mut read = Self {
            group: by_emoji.unwrap_or_else(|| group_of(prefix, words)),
            scope: scope_in(prefix).into(),
            is_breaking: false,
            words: as_entry(words),
        };
        // Without its type, a revert would announce what it takes away.
        if prefix.to_lowercase().starts_with("revert") {
            read.words = format!("Revert: {}", words.trim());
        }
        if prefix.ends_with('!') || emoji == Some(BREAKING_GITMOJI) {
            return read.breaking();
        }
        read
    }

    /// A footer in the body marks a breaking change too, and says what breaks.
    pub fn read_with_body(subject: &str, body: &str) -> Self {
        let footer = pattern!(r"(?ms)^BREAKING[ -]CHANGE: +(.*?)(?:\n\s*\n|\n[\w-]+(?:: | #)|\z)");
        let Some(found) = footer.captures(body) else {
            return Self::read(subject);
        };
        let mut read = Self::read(subject).breaking();
        let note = as_entry(&one_line(&found[1]));
        if !note.is_empty() && note != read.words {
            read.words += &format!(". {note}");
        }
        read
    }

    /// Users notice a breaking change, whatever its type.
    fn breaking(mut self) -> Self {
        if self.group == Group::Upkeep {
            self.group = removal_in(&self.words).unwrap_or(Group::Changed);
        }
        self.is_breaking = true;
        self
    }
}

/// The code of the emoji that a subject opens with, as itself or as `:code:`, and the rest.
fn split_gitmoji(subject: &str) -> (Option<&'static str>, &str) {
    let first = pattern!(r"^(?::[\w+-]+:|[^\x00-\x7f]+)")
        .find(subject)
        .map_or("", |found| found.as_str());
    let emoji = emojis::get(first).or_else(|| emojis::get_by_shortcode(first.trim_matches(':')));
    match emoji.and_then(|emoji| emoji.shortcode()) {
        Some(code) => (Some(code), subject[first.len()..].trim_start()),
        None => (None, subject),
    }
}

/// Whether what stands before a subject's colon is a type, such as `fix(parser)!`, and not the start of a sentence.
fn is_type(prefix: &str) -> bool {
    let name = prefix.split('(').next().unwrap_or_default();
    (group_by_first_word(prefix).is_some() || prefix.ends_with('!')) && !name.contains(' ')
}

fn scope_in(prefix: &str) -> &str {
    prefix.split(['(', ')']).nth(1).unwrap_or_default()
}

fn removal_in(words: &str) -> Option<Group> {
    group_by_first_word(words).filter(|group| matches!(group, Group::Removed | Group::Deprecated))
}

/// The type decides the group, except that a verb of removal overrides `feat`, as in "feat: drop Node 16".
fn group_of(prefix: &str, words: &str) -> Group {
    if is_about_security(scope_in(prefix), words) {
        return Group::Security;
    }
    let by_verb = group_by_first_word(words);
    match group_by_first_word(prefix) {
        None if is_about_upkeep(words) => Group::Upkeep,
        None => by_verb.unwrap_or(Group::Changed),
        Some(Group::Added) => removal_in(words).unwrap_or(Group::Added),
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

/// Leaves out each reverted commit, and the commit that reverts it. `bodies` are by the commits' IDs.
pub fn without_reverted(commits: Vec<Commit>, bodies: &HashMap<String, String>) -> Vec<Commit> {
    // From the newest back, so that a revert that is itself reverted undoes nothing.
    let mut is_gone = vec![false; commits.len()];
    for (position, commit) in commits.iter().enumerate().rev() {
        if is_gone[position] {
            continue;
        }
        let body = bodies.get(&commit.id).map_or("", String::as_str);
        for undone in reverted_by(commit, body, &commits[..position]) {
            is_gone[undone] = true;
            is_gone[position] = true;
        }
    }
    commits
        .into_iter()
        .zip(is_gone)
        .filter(|(_, is_gone)| !is_gone)
        .map(|(commit, _)| commit)
        .collect()
}

/// The positions of the earlier commits that a commit reverts: by their IDs, or else by a subject.
fn reverted_by(commit: &Commit, body: &str, earlier: &[Commit]) -> Vec<usize> {
    let form = pattern!(
        r#"^(?i:(?:⏪\S* |:rewind: )?(?:revert|reapply)(?:\(.*?\))?!?:?) +"?(.*?)"?(?: \(#\d+\))?$"#
    );
    let Some(named) = form.captures(&commit.subject) else {
        return vec![];
    };
    let lines = pattern!(r"(?mi)^(?:refs:|this reverts commit).*").find_iter(body);
    let ids = lines.flat_map(|line| pattern!(r"\b[0-9a-f]{7,64}\b").find_iter(line.as_str()));
    let by_id: Vec<usize> = ids
        .filter_map(|id| earlier.iter().position(|it| it.id.starts_with(id.as_str())))
        .collect();
    if !by_id.is_empty() {
        return by_id;
    }
    let is_named = |it: &Commit| {
        it.subject == named[1] || Subject::read(&it.subject).words == as_entry(&named[1])
    };
    Vec::from_iter(earlier.iter().rposition(is_named))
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
            (
                ":sparkles: Berths on a map",
                Group::Added,
                "Berths on a map",
            ),
            ("🐛 (api): wrong fees", Group::Fixed, "Wrong fees"),
            ("♻️ Split the parser", Group::Upkeep, "Split the parser"),
            ("docs: ✨ a tour", Group::Upkeep, "A tour"),
            ("潮汐 table", Group::Changed, "潮汐 table"),
            ("iOS layout", Group::Changed, "iOS layout"),
        ] {
            let read = Subject::read(subject);
            assert_eq!(read.group, group, "{subject}");
            assert_eq!(read.words, words, "{subject}");
        }
    }
}
