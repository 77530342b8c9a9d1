//! The feature map: its hub, its detail files, and the pointers to it.

use super::Generated;
use super::dialects::title;
use super::facts::details;
use super::outcome::{Outcome, settle};
use super::page::{Page, Part};
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::text::{Text, apply_edits};
use crate::codebase::Codebase;
use crate::edit::rows::list_arrivals;
use crate::index::dialect;
use crate::snapshot::Snapshot;

const HUB: &str = "STRUCTURE.md";
const INSTRUCTIONS: [&str; 5] = [
    "AGENTS.md",
    "CLAUDE.md",
    "GEMINI.md",
    ".cursorrules",
    ".github/copilot-instructions.md",
];
const POINTER: &str = "`STRUCTURE.md` lists the screens, routes and tables by feature. Look there before searching the code, and run `ctx map` after changing them.\n";

pub fn map(codebase: &Codebase, rebuild: bool, progress: &Progress) -> Result<Generated> {
    let snapshot = &*codebase.snapshot;
    codebase.parse_sources(progress);
    let sections = [
        ("", "totals"),
        ("Members", "members"),
        ("Quick Lookup", "lookup"),
        ("Feature Domains", "domains"),
        ("Navigation", "navigation"),
        ("Services", "services"),
        ("Import Cycles", "cycles"),
        ("Not Worked Out", "doubts"),
        ("Detail Files", "details"),
    ];
    let page = |path: &str, title: String, parts: Vec<Part>| Page {
        path: path.into(),
        opening: format!("# {title}\n"),
        closing: "",
        parts,
    };
    let hub = page(
        HUB,
        format!("{} Project Structure", title(codebase, "")),
        sections
            .map(|(heading, name)| Part::Facts(heading, name))
            .into(),
    );
    let mut generated = Generated::default();
    match settle(codebase, &hub, &dialect::MAP, rebuild) {
        Outcome::Skipped(why) => refuse!("{HUB} {why}, so the map cannot be written"),
        outcome => generated.take(HUB, outcome),
    }
    let detailed = [
        ("Screens", "screens"),
        ("API Routes", "routes"),
        ("Database Tables", "tables"),
    ];
    for ((path, _, found), (title, name)) in details(codebase).into_iter().zip(detailed) {
        if found > 0 || snapshot.tree.node(path).is_some() {
            generated.take(
                path,
                settle(
                    codebase,
                    &page(path, title.into(), vec![Part::Facts("By Feature", name)]),
                    &dialect::MAP,
                    rebuild,
                ),
            );
        }
    }
    generated
        .flagged
        .extend(codebase.features().doubts.iter().cloned());
    list_arrivals(snapshot, &mut generated.texts);
    if details(codebase).iter().any(|(.., found)| *found > 0) {
        add_pointers(snapshot, &mut generated);
    }
    Ok(generated)
}

fn add_pointers(snapshot: &Snapshot, generated: &mut Generated) {
    for path in INSTRUCTIONS.iter().filter(|path| {
        snapshot
            .tree
            .node(path)
            .is_some_and(|node| !node.link && !node.ignored)
    }) {
        let Some(text) = generated
            .texts
            .get(*path)
            .cloned()
            .or(snapshot.text(path).ok())
        else {
            continue;
        };
        let doc = crate::markdown::Document::parse(text);
        let has_it_by_import = doc
            .imports()
            .any(|import| INSTRUCTIONS.contains(&doc.slice(&import)));
        if !doc.source().contains(HUB) && !has_it_by_import {
            let edit = dialect::add_section(&doc, &format!("## Project Map\n\n{POINTER}"));
            generated.texts.insert(
                path.to_string(),
                doc.text.with_content(apply_edits(doc.source(), &[edit])),
            );
        }
    }
    let rule = ".cursor/rules/structure.mdc";
    if snapshot.tree.was_entered(".cursor/rules") && snapshot.tree.node(rule).is_none() {
        generated.texts.insert(
            rule.into(),
            Text::new(format!(
                "---\ndescription: Where the project's features are\nalwaysApply: true\n---\n\n{POINTER}"
            )),
        );
    }
}
