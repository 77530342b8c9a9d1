//! The feature map: its main page (the hub), its detail files, and the pointers to it in agents' instructions.

use super::Generated;
use super::dialects::title;
use super::facts::details::{DETAIL_FILES, DetailFile, found_features};
use super::facts::hub;
use super::outcome::{Outcome, create_or_update};
use super::page::{Page, Part};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::Text;
use crate::classify::file_names::INSTRUCTION_FILES;
use crate::codebase::Codebase;
use crate::edit::edited_text;
use crate::edit::rows::list_new_documents;
use crate::index::{MergeMode, dialect};
use crate::markdown::Document;
use crate::snapshot::Snapshot;

const HUB: &str = "STRUCTURE.md";
const CURSOR_RULES: &str = ".cursor/rules";
const CURSOR_RULE: &str = ".cursor/rules/structure.mdc";
const POINTER: &str = "`STRUCTURE.md` lists the screens, routes and tables by feature. Look there before searching the code, and run `ctx map` after changing them.\n";

pub fn map(codebase: &Codebase, mode: MergeMode, progress: &Progress) -> Result<Generated> {
    let snapshot = &codebase.snapshot;
    codebase.parse_sources(progress);
    let mut generated = Generated::default();
    match create_or_update(codebase, &hub_page(codebase), &dialect::MAP, mode) {
        Outcome::Skipped { why } => refuse!("{HUB} {why}, so the map cannot be written"),
        outcome => generated.add(HUB, outcome),
    }

    for detail in &DETAIL_FILES {
        if detail.count(codebase) > 0 || snapshot.tree.node(detail.path).is_some() {
            let outcome = create_or_update(codebase, &detail_page(detail), &dialect::MAP, mode);
            generated.add(detail.path, outcome);
        }
    }
    generated
        .flagged
        .extend_from_slice(&codebase.features().doubts);
    list_new_documents(snapshot, &mut generated.texts);

    if found_features(codebase) {
        for path in INSTRUCTION_FILES {
            add_pointer(snapshot, path, &mut generated);
        }
        add_cursor_rule(snapshot, &mut generated);
    }
    Ok(generated)
}

fn hub_page(codebase: &Codebase) -> Page {
    Page {
        path: HUB.into(),
        opening: format!("# {} Project Structure\n", title(codebase, paths::ROOT)),
        parts: vec![
            Part::untitled_facts(hub::TOTALS),
            Part::facts("Members", hub::MEMBERS),
            Part::facts("Quick Lookup", hub::LOOKUP),
            Part::facts("Feature Domains", hub::FEATURES),
            Part::facts("Navigation", hub::NAVIGATION),
            Part::facts("Services", hub::SERVICES),
            Part::facts("Import Cycles", hub::CYCLES),
            Part::facts("Not Worked Out", hub::DOUBTS),
            Part::facts("Detail Files", hub::DETAILS),
        ],
        closing: "",
    }
}

fn detail_page(detail: &DetailFile) -> Page {
    Page {
        path: detail.path.into(),
        opening: format!("# {}\n", detail.title),
        parts: vec![Part::facts("By Feature", detail.fact)],
        closing: "",
    }
}

/// Adds a section about the map to the instruction file at `path`, if that file exists.
fn add_pointer(snapshot: &Snapshot, path: &str, generated: &mut Generated) {
    if snapshot
        .tree
        .node(path)
        .is_none_or(|node| node.link || node.ignored)
    {
        return;
    }
    // A file that cannot be read is left as it is.
    let Some(text) = generated
        .texts
        .get(path)
        .cloned()
        .or_else(|| snapshot.text(path).ok())
    else {
        return;
    };

    let doc = Document::parse(text);
    let imports_other_instructions = doc
        .imports()
        .any(|import| INSTRUCTION_FILES.contains(&doc.slice(&import)));
    if doc.source().contains(HUB) || imports_other_instructions {
        return;
    }
    let edit = dialect::add_section(&doc, &format!("## Project Map\n\n{POINTER}"));
    generated
        .texts
        .insert(path.to_owned(), edited_text(&doc, &[edit]));
}

fn add_cursor_rule(snapshot: &Snapshot, generated: &mut Generated) {
    const FRONT_MATTER: &str =
        "---\ndescription: Where the project's features are\nalwaysApply: true\n---\n";
    if snapshot.tree.was_entered(CURSOR_RULES) && snapshot.tree.node(CURSOR_RULE).is_none() {
        let text = Text::new(format!("{FRONT_MATTER}\n{POINTER}"));
        generated.texts.insert(CURSOR_RULE.into(), text);
    }
}
