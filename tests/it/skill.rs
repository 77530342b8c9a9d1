//! `skill`.

use crate::support::{Sandbox, assert_starts_with};

const FOR_CLAUDE: &str = "~/.claude/skills/ctx-tui/SKILL.md";
const FOR_OTHERS: &str = "~/.agents/skills/ctx-tui/SKILL.md";

#[test]
fn the_skill_names_only_real_commands() {
    let sandbox = Sandbox::with_task();
    let skill = sandbox.ctx("skill").ok();
    assert_starts_with(&skill, "---\nname: ctx-tui\ndescription: ");
    let mention = regex::Regex::new("`ctx-tui ([^ `]+)").unwrap();
    assert!(mention.find_iter(&skill).count() >= 5, "{skill}");
    for found in mention.captures_iter(&skill) {
        sandbox.ctx(&format!("{} --help", &found[1])).ok();
    }
}

#[test]
fn the_skill_is_installed_for_every_agent_and_replaces_nothing_unasked() {
    let sandbox = Sandbox::with_task();
    let skill = sandbox.ctx("skill").ok();
    sandbox.write(FOR_OTHERS, "Mine");
    sandbox.ctx("skill install").fails(2, "--yes");
    sandbox.ctx("skill install --yes").ok();
    assert_eq!(sandbox.read(FOR_CLAUDE), skill);
    assert_eq!(sandbox.read(FOR_OTHERS), skill);
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.read(FOR_OTHERS), "Mine");
}

#[test]
fn one_folder_with_two_names_gets_the_skill_once() {
    let sandbox = Sandbox::with_task();
    std::fs::create_dir(sandbox.path(".agents")).unwrap();
    sandbox.link(".claude", ".agents");
    let written = sandbox.ctx("skill install --project").ok();
    assert_eq!(written.lines().count(), 1);
    let skill = sandbox.ctx("skill").ok();
    assert_eq!(sandbox.read(".agents/skills/ctx-tui/SKILL.md"), skill);
}

#[test]
fn the_skill_goes_where_claude_code_is_told_to_look() {
    let mut sandbox = Sandbox::new();
    sandbox.set_env("CLAUDE_CONFIG_DIR", &sandbox.absolute("~/claude-work"));
    sandbox.ctx("skill install").ok();
    assert!(sandbox.exists("~/claude-work/skills/ctx-tui/SKILL.md"));
    assert!(!sandbox.exists("~/.claude"));
}
