//! A "When to read" that names no task.

use indoc::indoc;

use crate::base::paths;
use crate::base::text::kebab;
use crate::classify::{file_names, prose};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::Entry;

pub static RULE: Rule = Rule {
    id: "weak-trigger",
    severity: Severity::Hint,
    summary: "A \"When to read\" is empty, has no action, or only repeats the name",
    explanation: "The cell is how an agent matches its task to a file, so it should name a task: \"Adding a route\" \
        rather than \"Routes\".\n\n\
        Only a cell of one or two English words is judged by its wording. A dash says that the file need not \
        be read.\n\n\
        There is no fix, since the words must come from a person.",
    example: Example {
        script: indoc! {"
            cat > CLAUDE.md <<END
            | File | What | When to read |
            | --- | --- | --- |
            | routes.py | The HTTP routes | Routes |
            END
            touch routes.py
        "},
        finding: r#"CLAUDE.md:3:33: hint[weak-trigger] "When to read" for routes.py only repeats the name"#,
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

const MAX_LABEL_WORDS: usize = 2;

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
    let trigger = entry.trigger_text(checked.doc);
    // A dash says that there is no need to read the file.
    let is_dash = !trigger.is_empty() && !trigger.contains(char::is_alphanumeric);
    if is_dash || file_names::is_boilerplate(&name.path) {
        return None;
    }
    let fault = fault_in(&trigger, &name.path)?;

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
    // A longer phrase, such as "Output is too slow", names an occasion without a verb of ours.
    let is_label = words.split('-').count() <= MAX_LABEL_WORDS;
    if may_be_english && is_label && !words.split('-').any(prose::is_action_word) {
        return Some("names no action");
    }
    None
}
