//! Cursor: the rules that always apply, and AGENTS.md. Its documentation gives no order.

use std::path::Path;

use super::chain::Chain;
use super::entry::Outcome;
use super::hook::{Form, HookSetting};
use super::load_rules::LoadRules;
use super::profile::Profile;
use super::skill_listing;

pub static PROFILE: Profile = Profile {
    name: "Cursor",
    own_files: &[".cursor/rules", ".cursorrules"],
    home: || Some(std::env::home_dir()?.join(".cursor")),
    load,
    hook: HookSetting {
        project_folder: ".cursor",
        file: "hooks.json",
        event: "stop",
        form: Form::Flat,
    },
};

const ADVISED_LINES: u64 = 500;

fn load(chain: &mut Chain) {
    let load_rules = LoadRules::default();
    let root = chain.root();
    chain.load(&root.join(".cursorrules"), &load_rules);
    for folder in chain.project_folders() {
        for rule in chain.markdown_below(&folder.join(".cursor/rules")) {
            match rule_outcome(chain, &rule) {
                Outcome::Loaded => chain.load(&rule, &load_rules),
                outcome => chain.list_unloaded(&rule, outcome),
            }
        }
        chain.load(&folder.join("AGENTS.md"), &load_rules);
    }
    chain.load(&root.join("CLAUDE.md"), &load_rules);

    chain.note_deeper(&["AGENTS.md"], "each applies to work there");
    chain.advise_lines(ADVISED_LINES);

    let names = [skill_listing::SHARED, ".cursor", ".claude", ".codex"];
    let tool_folders = [
        skill_listing::each_in(&[root.to_owned()], &names),
        skill_listing::users_own(&names),
    ];
    skill_listing::list(chain, &tool_folders.concat());
}

fn rule_outcome(chain: &Chain, rule: &Path) -> Outcome {
    if rule.extension().is_some_and(|extension| extension != "mdc") {
        return Outcome::Missed("a rule's name must end in .mdc".into());
    }
    let always_apply = chain.setting(rule, "alwaysApply");
    if always_apply.is_some_and(|value| value.starts_with("true")) {
        return Outcome::Loaded;
    }
    if let Some(globs) = chain.setting(rule, "globs") {
        return Outcome::on_matching(&globs);
    }
    if chain.setting(rule, "description").is_some() {
        return Outcome::OnDemand("when the agent picks it by its description".into());
    }
    Outcome::OnDemand("when you mention it with @".into())
}
