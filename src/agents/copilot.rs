//! GitHub Copilot's agent on github.com. Copilot in other places loads more files.

use std::path::{Path, PathBuf};

use super::chain::Chain;
use super::entry::Outcome;
use super::hook::{Form, HookSetting};
use super::load_rules::LoadRules;
use super::profile::{Profile, configured_folder};
use super::skill_listing;

pub static PROFILE: Profile = Profile {
    name: "Copilot",
    own_files: &[MAIN_FILE, RULE_FOLDER],
    home: || configured_folder("COPILOT_HOME", ".copilot"),
    load,
    hook: HookSetting {
        project_folder: ".github",
        file: "hooks/ctx-tui.json",
        event: "agentStop",
        form: Form::ByShell,
    },
};

const MAIN_FILE: &str = ".github/copilot-instructions.md";
const RULE_FOLDER: &str = ".github/instructions";

fn load(chain: &mut Chain) {
    let root = chain.root();
    chain.load(&root.join(MAIN_FILE), &LoadRules::default());
    for rule in chain.markdown_below(&root.join(RULE_FOLDER)) {
        match rule_outcome(chain, &rule) {
            Outcome::Loaded => chain.load(&rule, &LoadRules::default()),
            outcome => chain.list_unloaded(&rule, outcome),
        }
    }

    if let Some((nearest, others)) = agent_files(chain).split_first() {
        chain.load(nearest, &LoadRules::default());
        for path in others {
            let outcome = Outcome::Unread("the nearest of these files takes precedence".into());
            chain.list_unloaded(path, outcome);
        }
    }
    chain.note_deeper(&["AGENTS.md"], "each applies to work there");
    skill_listing::list(
        chain,
        &[".github", ".claude", skill_listing::SHARED].map(|name| root.join(name)),
    );
}

fn rule_outcome(chain: &Chain, rule: &Path) -> Outcome {
    if !rule.to_string_lossy().ends_with(".instructions.md") {
        return Outcome::Missed("its name must end in .instructions.md".into());
    }
    let excluded = chain.setting(rule, "excludeAgent").unwrap_or_default();
    if excluded.contains("coding-agent") || excluded.contains("cloud-agent") {
        return Outcome::Unread("its excludeAgent names this agent".into());
    }
    let Some(globs) = chain.setting(rule, "applyTo") else {
        return Outcome::OnDemand("it has no applyTo, so only when you attach it".into());
    };
    let applies_to_all = globs
        .split(',')
        .any(|glob| matches!(glob.trim(), "**" | "**/*"));
    if applies_to_all {
        Outcome::Loaded
    } else {
        Outcome::on_matching(&globs)
    }
}

/// Each AGENTS.md from the start up to the root, and then the root's files for other agents.
fn agent_files(chain: &Chain) -> Vec<PathBuf> {
    let mut files = vec![];
    for folder in chain.project_folders().iter().rev() {
        files.push(folder.join("AGENTS.md"));
    }
    files.push(chain.root().join("CLAUDE.md"));
    files.push(chain.root().join("GEMINI.md"));
    files.retain(|path| chain.is_file(path));
    files
}
