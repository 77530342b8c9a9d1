//! The rule table. Each rule's explanation, check and fix are in a file of its own.

pub mod broken_anchor;
pub mod broken_import;
pub mod broken_link;
pub mod broken_parent;
pub mod dangling_symlink;
pub mod dead_command;
pub mod dead_path;
pub mod duplicate_entry;
pub mod duplicate_id;
pub mod env_drift;
mod flattened_link;
pub mod id_gap;
pub mod id_mismatch;
pub mod import_cycle;
pub mod misplaced_content;
pub mod missing_description;
pub mod missing_doc;
pub mod missing_header;
pub mod missing_index;
pub mod naming;
pub mod orphan_index;
pub mod over_budget;
pub mod oversized_file;
pub mod record_mismatch;
mod skipped_import;
pub mod stale_count;
pub mod stale_dependency;
pub mod stale_doc;
pub mod stale_entry;
pub mod stale_fact;
pub mod stale_symbol;
pub mod stale_version;
pub mod todo_drift;
pub mod unclosed_fence;
pub mod unlisted_file;
pub mod unloaded_instructions;
pub mod unreadable_file;
pub mod weak_trigger;

use super::rule::Rule;
use crate::base::error::{Result, refusal};
use crate::config::{self, ProjectSettings};

/// In the order in which `ctx rules` and docs/rules.md list them.
pub static ALL: &[&Rule] = &[
    &stale_entry::RULE,
    &id_mismatch::RULE,
    &duplicate_id::RULE,
    &broken_link::RULE,
    &broken_anchor::RULE,
    &broken_import::RULE,
    &broken_parent::RULE,
    &dangling_symlink::RULE,
    &unlisted_file::RULE,
    &duplicate_entry::RULE,
    &dead_path::RULE,
    &dead_command::RULE,
    &record_mismatch::RULE,
    &env_drift::RULE,
    &stale_symbol::RULE,
    &stale_version::RULE,
    &stale_dependency::RULE,
    &stale_count::RULE,
    &over_budget::RULE,
    &skipped_import::RULE,
    &flattened_link::RULE,
    &stale_doc::RULE,
    &stale_fact::RULE,
    &missing_index::RULE,
    &missing_doc::RULE,
    &missing_description::RULE,
    &weak_trigger::RULE,
    &misplaced_content::RULE,
    &naming::RULE,
    &id_gap::RULE,
    &todo_drift::RULE,
    &missing_header::RULE,
    &oversized_file::RULE,
    &import_cycle::RULE,
    &orphan_index::RULE,
    &unclosed_fence::RULE,
    &unreadable_file::RULE,
    &unloaded_instructions::RULE,
];

fn ids() -> Vec<&'static str> {
    ALL.iter().map(|rule| rule.id).collect()
}

/// The rule that a user names.
pub fn find(id: &str) -> Result<&'static Rule> {
    ALL.iter()
        .copied()
        .find(|rule| rule.id == id)
        .ok_or_else(|| refusal!("{}", config::unknown("rule", id, &ids())))
}

/// Refuses settings that name an unknown rule.
pub fn check_settings(settings: &ProjectSettings) -> Result<()> {
    match settings.rules.keys().find(|id| find(id).is_err()) {
        Some(unknown) => Err(config::unknown_in_file(
            &settings.path,
            "rule",
            unknown,
            &ids(),
        )),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::generated::assert_current;
    use crate::base::text::fill;

    const PAGE_COLUMNS: usize = 110;

    #[test]
    fn the_rule_reference_is_current() {
        let mut page = String::from(
            "# Rules\n\nThis page is generated from the rule table, as is `ctx rules`. [Drift](drift.md) explains severities and fixes.\n\
             You can paste each example into an empty git repository, and a test does so.\n\n",
        );
        page += "| Rule | Severity | Reports |\n| --- | --- | --- |\n";
        for Rule {
            id,
            severity,
            summary,
            ..
        } in ALL
        {
            page += &format!("| [{id}](#{id}) | {} | {summary} |\n", severity.word());
        }
        for rule in ALL {
            page += &format!("\n## {}\n", rule.id);
            for paragraph in rule.explanation.split("\n\n") {
                page += &format!("\n{}\n", fill(paragraph, PAGE_COLUMNS));
            }
            page += &format!("\n````sh\n{}````\n", rule.example_text());
        }
        assert_current("docs/rules.md", &page);
    }
}
