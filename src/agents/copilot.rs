//! GitHub Copilot, as its agent on github.com reads a repository. The editors and its CLI load more.

use super::chain::{Chain, Reading};
use super::{Fate, Limit};

pub fn load(chain: &mut Chain) -> Option<Limit> {
    let (reading, root) = (Reading::default(), chain.root());
    chain.take(&root.join(".github/copilot-instructions.md"), &reading);
    for file in chain.markdown_below(&root.join(".github/instructions")) {
        match chain.setting(&file, "applyTo") {
            _ if !file.to_string_lossy().ends_with(".instructions.md") => chain.pass(
                &file,
                Fate::Missed("its name must end in .instructions.md".into()),
            ),
            Some(globs)
                if globs
                    .split(',')
                    .any(|glob| ["**", "**/*"].contains(&glob.trim())) =>
            {
                chain.take(&file, &reading)
            }
            Some(globs) => chain.pass(
                &file,
                Fate::OnDemand(format!("for files that match {globs}")),
            ),
            None => chain.pass(
                &file,
                Fate::OnDemand("it has no applyTo, so only when you attach it".into()),
            ),
        }
    }
    let nearest_first = chain
        .project_folders()
        .into_iter()
        .rev()
        .map(|folder| folder.join("AGENTS.md"));
    let mut candidates =
        nearest_first.chain(["CLAUDE.md", "GEMINI.md"].map(|name| root.join(name)));
    if let Some(nearest) = candidates.find(|path| chain.is_file(path)) {
        chain.take(&nearest, &reading);
    }
    candidates.for_each(|path| {
        chain.pass(
            &path,
            Fate::Unread("the nearest of these files takes precedence".into()),
        )
    });
    chain.note_deeper(&["AGENTS.md"], "each applies to work there");
    None
}
