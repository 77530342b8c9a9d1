//! A "When to read" that names no task.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::kebab;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};

pub static RULE: Rule = Rule::new(
    "weak-trigger",
    Severity::Hint,
    Check::Document(check),
    "A \"When to read\" is empty, has no action, or only repeats the name",
    "The cell is how an agent matches its task to a file, so it should name a task: \"Adding a route\" rather than \
     \"Routes\". Only cells in English are judged by their wording.\n\n\
     There is no fix, since the words must come from a person.",
);

/// Besides these, any word that ends in "ing" counts as an action.
const VERBS: [&str; 32] = [
    "add",
    "change",
    "modify",
    "edit",
    "update",
    "debug",
    "fix",
    "run",
    "read",
    "write",
    "use",
    "check",
    "understand",
    "review",
    "test",
    "build",
    "deploy",
    "configure",
    "create",
    "implement",
    "need",
    "start",
    "find",
    "see",
    "set",
    "never",
    "always",
    "first",
    "before",
    "when",
    "after",
    "if",
];

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for (_, entry) in checked
        .listed()
        .filter(|(listed, _)| listed.name == 0 && !listed.found().is_empty())
    {
        let (Some(cell), name, trigger) = (
            entry.trigger.first(),
            &entry.names[0],
            entry.trigger_words(checked.doc),
        ) else {
            continue;
        };
        let (words, own_name) = (
            kebab(&trigger),
            kebab(paths::stem(name.path.trim_end_matches('/'))),
        );
        let acts = words
            .split('-')
            .any(|word| word.ends_with("ing") || VERBS.contains(&word));
        let fault = match () {
            _ if words.is_empty() => "says nothing",
            _ if words == own_name || words == kebab(&name.path) => "only repeats the name",
            _ if !acts && words.is_ascii() => "names no action",
            _ => continue,
        };
        let span = if cell.is_empty() {
            name.whole.clone()
        } else {
            cell.clone()
        };
        findings.push(checked.finding(
            &RULE,
            span,
            &name.path,
            format!("\"When to read\" for {} {fault}", name.path),
        ));
    }
    findings
}
