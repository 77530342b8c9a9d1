//! A "When to read" that names no task.

use crate::base::paths;
use crate::base::text::kebab;
use crate::classify::prose;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::index::Entry;

pub static RULE: Rule = Rule {
    id: "weak-trigger",
    severity: Severity::Hint,
    summary: "A \"When to read\" is empty, has no action, or only repeats the name",
    explanation: "The cell is how an agent matches its task to a file, so it should name a task: \"Adding a route\" rather than \
        \"Routes\". Only cells in English are judged by their wording.\n\n\
        There is no fix, since the words must come from a person.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    checked
        .listed()
        .filter(|(listed, _)| listed.name_index == 0 && !listed.found().is_empty())
        .filter_map(|(_, entry)| check_entry(checked, entry))
        .collect()
}

fn check_entry(checked: &CheckedFile, entry: &Entry) -> Option<Finding> {
    let cell = entry.trigger.first()?;
    let name = &entry.names[0];
    let fault = fault_in(&entry.trigger_text(checked.doc), &name.path)?;

    let span = if cell.is_empty() { &name.whole } else { cell };
    let message = format!("\"When to read\" for {} {fault}", name.path);
    Some(checked.finding(&RULE, span.clone(), &name.path, message))
}

fn fault_in(trigger: &str, path: &str) -> Option<&'static str> {
    let words = kebab(trigger);
    if words.is_empty() {
        return Some("says nothing");
    }
    let stem = paths::stem(path.trim_end_matches('/'));
    if words == kebab(stem) || words == kebab(path) {
        return Some("only repeats the name");
    }
    let may_be_english = words.is_ascii();
    if may_be_english && !words.split('-').any(prose::is_action_word) {
        return Some("names no action");
    }
    None
}
