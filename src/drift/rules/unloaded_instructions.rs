//! An instruction file that the agent it is meant for never reads.

use indoc::indoc;

use crate::agents::{Load, Machine, Outcome};
use crate::base::paths;
use crate::codebase::Codebase;
use crate::drift::finding::Finding;
use crate::drift::instructions::{agents_in_use, finding_at_line};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::Snapshot;

pub static RULE: Rule = Rule {
    id: "unloaded-instructions",
    severity: Severity::Hint,
    summary: "An agent that the project uses never reads an instruction file",
    explanation: "Instructions that the agent never reads have no effect, and nothing says so.\n\n\
        A rule may have the wrong extension, an import may lie too deep, an override may hide it, or it is \
        an AGENTS.md beside a CLAUDE.md that neither imports, names nor repeats it. Only agents whose files \
        the project has are judged, as they start in the project's root.\n\n\
        There is no fix. `ctx load FOLDER` shows what each agent reads in any folder.",
    example: Example {
        script: indoc! {"
            mkdir -p .cursor/rules
            echo 'Use tabs.' > .cursor/rules/style.md
        "},
        finding: ".cursor/rules/style.md:1:1: hint[unloaded-instructions] Cursor never reads .cursor/rules/style.md: a rule's name must end in .mdc",
    },
    check: Check::Tree(check),
    ..Rule::DEFAULT
};

const AGENTS_FILE: &str = "AGENTS.md";

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let mut findings = vec![];
    for agent in agents_in_use(snapshot) {
        let load = agent.load(snapshot, paths::ROOT, Machine::Any);
        for entry in &load.entries {
            let Outcome::Missed(reason) = &entry.outcome else {
                continue;
            };
            let name = entry.name(&snapshot.tree.root);
            if name == AGENTS_FILE && knows_of_agents_file(snapshot, &load) {
                continue;
            }
            let message = format!("{} never reads {name}: {reason}", agent.name());
            if let Some(finding) = finding_at_line(&RULE, snapshot, entry, 1, message) {
                findings.push(finding);
            }
        }
    }
    findings
}

/// Whether a file that the agent does load names the root's AGENTS.md, or is a copy of it.
fn knows_of_agents_file(snapshot: &Snapshot, load: &Load) -> bool {
    // A file that is not read may well name it.
    if load.entries.iter().any(|entry| entry.is_refused) {
        return true;
    }
    let agents_text = match snapshot.text(AGENTS_FILE) {
        Ok(text) => text.content,
        Err(_) => String::new(),
    };
    load.entries
        .iter()
        .filter(|entry| entry.is_loaded())
        .any(|entry| entry.text.contains(AGENTS_FILE) || entry.text == agents_text)
}
