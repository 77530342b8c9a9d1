//! Claude Code: the managed file and the user's, then each folder's from the top of the disk down.

use std::path::Path;

use super::chain::{Chain, Reading};
use super::{Fate, Limit};

pub const MAX_BYTES: u64 = 4 << 20;
const READING: Reading = Reading {
    hops: 4,
    imports_stay_in_project: false,
    repeats_imports: false,
    strips_comments: true,
    max_bytes: Some(MAX_BYTES),
};
const ADVISED_LINES: u64 = 200;
const MANAGED: [&str; 2] = [
    "/etc/claude-code/CLAUDE.md",
    "/Library/Application Support/ClaudeCode/CLAUDE.md",
];
const OWN: [&str; 3] = ["CLAUDE.md", ".claude/CLAUDE.md", "CLAUDE.local.md"];

pub fn load(chain: &mut Chain) -> Option<Limit> {
    let home = chain.home("CLAUDE_CONFIG_DIR", ".claude");
    MANAGED
        .iter()
        .for_each(|path| chain.take(path.as_ref(), &READING));
    if let Some(home) = &home {
        chain.take(&home.join("CLAUDE.md"), &READING);
        rules(chain, &home.join("rules"));
    }
    let (folders, users_own) = (
        chain.folders_from("/".as_ref()),
        home.map(|home| home.join("CLAUDE.md")),
    );
    let mut own = folders
        .iter()
        .flat_map(|folder| OWN.map(|name| folder.join(name)));
    let has_own = own.any(|path| chain.is_file(&path) && Some(&path) != users_own.as_ref());
    for folder in &folders {
        let names = if has_own {
            [OWN[0], OWN[1]]
        } else {
            ["AGENTS.md", ".claude/AGENTS.md"]
        };
        names
            .iter()
            .for_each(|name| chain.take(&folder.join(name), &READING));
        rules(chain, &folder.join(".claude/rules"));
        chain.take(&folder.join(OWN[2]), &READING);
    }
    for folder in &folders {
        chain.pass(
            &folder.join("AGENTS.md"),
            Fate::Missed("CLAUDE.md does not import it".into()),
        );
    }
    let deeper: &[&str] = if has_own {
        &["CLAUDE.md", "CLAUDE.local.md"]
    } else {
        &["CLAUDE.md", "CLAUDE.local.md", "AGENTS.md"]
    };
    chain.note_deeper(deeper, "each loads once a file there is read");
    chain.advised_lines(ADVISED_LINES)
}

fn rules(chain: &mut Chain, folder: &Path) {
    for rule in chain.markdown_below(folder) {
        match chain.setting(&rule, "paths") {
            _ if rule.extension().is_some_and(|extension| extension != "md") => {
                chain.pass(&rule, Fate::Missed("a rule's name must end in .md".into()))
            }
            Some(paths) => chain.pass(
                &rule,
                Fate::OnDemand(format!("for files that match {paths}")),
            ),
            None => chain.take(&rule, &READING),
        }
    }
}
