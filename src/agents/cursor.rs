//! Cursor: the rules that always apply, and AGENTS.md. Its documentation gives no order.

use super::chain::{Chain, Reading};
use super::{Fate, Limit};

const ADVISED_LINES: u64 = 500;

pub fn load(chain: &mut Chain) -> Option<Limit> {
    let (reading, root) = (Reading::default(), chain.root());
    chain.take(&root.join(".cursorrules"), &reading);
    for folder in chain.project_folders() {
        for rule in chain.markdown_below(&folder.join(".cursor/rules")) {
            let fate = match (
                chain.setting(&rule, "globs"),
                chain.setting(&rule, "description"),
            ) {
                _ if rule.extension().is_some_and(|extension| extension != "mdc") => {
                    Fate::Missed("a rule's name must end in .mdc".into())
                }
                _ if chain
                    .setting(&rule, "alwaysApply")
                    .is_some_and(|value| value.starts_with("true")) =>
                {
                    chain.take(&rule, &reading);
                    continue;
                }
                (Some(globs), _) => Fate::OnDemand(format!("for files that match {globs}")),
                (None, Some(_)) => {
                    Fate::OnDemand("when the agent picks it by its description".into())
                }
                (None, None) => Fate::OnDemand("when you mention it with @".into()),
            };
            chain.pass(&rule, fate);
        }
        chain.take(&folder.join("AGENTS.md"), &reading);
    }
    chain.take(&root.join("CLAUDE.md"), &reading);
    chain.note_deeper(&["AGENTS.md"], "each applies to work there");
    chain.advised_lines(ADVISED_LINES)
}
