//! What the fuzzer in `tests/fuzz/` runs. A target must not panic, whatever the bytes, and asserts what always holds.
//!
//! An input's first line names a file, and the rest is that file's content.

use std::fs;
use std::path::Path;

use crate::agents::{Agent, Machine};
use crate::base::progress::Progress;
use crate::base::text::Text;
use crate::codebase::Codebase;
use crate::config::{Audit, Dirs, UserSettings};
use crate::drift::{self, Options, Scope};
use crate::edit::{self, Addition, Content, NewRecord, Opened, Operation};
use crate::generate::scaffold::{Scaffold, scaffold};
use crate::index::{Inserter, NewEntry, blocks, retitle};
use crate::markdown::{Document, escape};
use crate::snapshot::{File, RecordKind};
use crate::store::{Located, Store, Workspace};
use crate::workflow::index::Indexing;

const DOCUMENTS: &str = "INDEX.md CLAUDE.md AGENTS.md STRUCTURE.md README.md design-docs/index.md \
    .claude/memory/decisions.md .cursor/rules/a.mdc tech-debt-tracker.md";
const SETTINGS: &str = ".ctx-tui.yaml .ctx-tui-baseline.json .ctxlayer/config.yaml ../config/config.yaml .gitignore \
    package.json Cargo.toml pyproject.toml go.mod pom.xml pubspec.yaml requirements.txt Makefile justfile \
    .env.example Dockerfile docker-compose.yml .claude/audits/SEO.md";
const SOURCES: &str = "app.rs app.py app.ts app.tsx app.js app.go App.java app.dart schema.sql schema.prisma config/routes.rb";

/// Gives whether there is a target of this name.
pub fn run(target: &str, input: &[u8]) -> bool {
    let (name, content) = input.split_at(
        input
            .iter()
            .position(|byte| *byte == b'\n')
            .map_or(0, |at| at + 1),
    );
    let name = String::from_utf8_lossy(name);
    match target {
        "text" => text(content),
        "preview" => crate::tui::lay_out(&String::from_utf8_lossy(content), 1 + name.len() % 80),
        "indexes" => indexes(one_of(DOCUMENTS, &name), content),
        "documents" => in_project(one_of(DOCUMENTS, &name), content, documents),
        "settings" => in_project(one_of(SETTINGS, &name), content, settings),
        "sources" => in_project(one_of(SOURCES, &name), content, sources),
        _ => return false,
    }
    true
}

/// The known name that is the given one, or has its extension, or else any.
fn one_of(known: &'static str, given: &str) -> &'static str {
    let (known, given): (Vec<_>, _) = (known.split_whitespace().collect(), Path::new(given.trim()));
    let same = known.iter().find(|name| given.ends_with(name));
    let alike = || {
        known
            .iter()
            .find(|name| Path::new(name).extension() == given.extension())
    };
    same.or_else(alike)
        .unwrap_or(&known[given.as_os_str().len() % known.len()])
}

fn text(bytes: &[u8]) {
    let Ok(text) = Text::decode(bytes) else {
        return;
    };
    if let Ok(written) = text.encode(Path::new("")) {
        assert_eq!(written, bytes, "a file is written back as it was read");
    }
    let opened = Opened {
        path: "a.md".into(),
        base: Some(text.clone()),
    };
    assert_eq!(
        opened.text_with(&opened.lines()),
        text,
        "saving without an edit changes nothing"
    );
    let table = Document::parse(Text::new(format!(
        "| A | B |\n|-|-|\n| {} | end |\n",
        escape::cell(&text.content)
    )));
    let last = table.tables[0]
        .rows
        .iter()
        .map(|row| table.slice(&row.cells[1]).trim());
    assert_eq!(
        last.collect::<Vec<_>>(),
        ["end"],
        "words stay in their cell"
    );
}

/// With no disk behind it, this gets through many more inputs than `documents`.
fn indexes(name: &str, bytes: &[u8]) {
    let Ok(text) = Text::decode(bytes) else {
        return;
    };
    let File { doc, index, .. } = &File::parse(name, text);
    let (words, mut edits) = ("a | b", vec![retitle(doc, "Words")]);
    let (id, path) = (Some("2".into()), "02-a b.md".into());
    let new = NewEntry {
        id,
        path,
        description: words.into(),
        trigger: String::new(),
        cells: vec![],
    };
    for section in index.iter().flat_map(|index| &index.sections) {
        edits.push(Inserter::new(section, doc).insert(&new));
        for entry in &section.entries {
            edits.extend(section.describe(doc, entry, words).into_iter().flatten());
            for (position, name) in entry.names.iter().enumerate() {
                edits.extend(
                    name.repoint(doc, &new.path)
                        .into_iter()
                        .flatten()
                        .chain([entry.remove(doc, position)]),
                );
            }
        }
    }
    edits.extend(
        doc.links
            .iter()
            .filter_map(|link| link.repoint(doc, &new.path))
            .flatten(),
    );
    assert!(
        edits
            .iter()
            .all(|edit| doc.source().get(edit.range.clone()).is_some()),
        "an edit is of whole characters"
    );
    assert!(
        blocks(doc)
            .map(|placed| placed.lines)
            .chain(doc.imports())
            .all(|range| doc.source().get(range).is_some())
    );
}

fn in_project(name: &str, content: &[u8], work: fn(&Workspace) -> Option<()>) {
    let Ok(scratch) = tempfile::tempdir() else {
        return;
    };
    let (top, root) = (scratch.path(), scratch.path().join("project"));
    let others = ["01-research.md", "03-plan.md", "docs/a.md", "src/lib.rs"]
        .map(|path| (path, &b"# A\n"[..]));
    let readme = (
        "README.md",
        &b"# A\n\nRun `make a`, `just b` or `npm run c`.\n"[..],
    );
    for (path, content) in others.into_iter().chain([readme, (name, content)]) {
        let path = root.join(path);
        assert!(
            fs::create_dir_all(path.with_file_name(""))
                .and_then(|()| fs::write(path, content))
                .is_ok()
        );
    }
    let (store, dirs) = (Store::in_home(top), Dirs::under(top));
    work(&Workspace {
        cwd: root.clone(),
        root,
        store,
        dirs,
        named_roots: vec![],
    });
}

fn check_and_fix(workspace: &Workspace) -> Option<()> {
    let options = Options::default();
    let report = drift::check(workspace, &Scope::Workspace(vec![]), &options).ok()?;
    for finding in &report.findings {
        assert!(
            finding.file.as_ref().is_none_or(|file| file
                .doc
                .source()
                .get(finding.span.clone())
                .is_some())
        );
        let _ = crate::workflow::fix::ignore(&report, finding);
    }
    crate::workflow::fix::fix_all(&report, &options, &|_| true)
        .ok()
        .map(drop)
}

fn documents(workspace: &Workspace) -> Option<()> {
    check_and_fix(workspace);
    let (place, words) = (workspace.project(), "a | b".to_owned());
    let snapshot = workspace.snapshot(&place).ok()?;
    let _ = crate::workflow::index::reindex(
        workspace,
        &Located::root_of(place.clone()),
        &Indexing::default(),
    );
    let moved = Operation::Move {
        path: "03-plan.md".into(),
        folder: Some("docs".into()),
        name: None,
    };
    for operation in [moved, Operation::Renumber { folder: None }] {
        let _ = edit::reorganise(workspace, &place, &operation, &|_| true);
    }
    let _ = edit::describe(&snapshot, "01-research.md", &words);
    let record = NewRecord {
        title: words.clone(),
        ..NewRecord::default()
    };
    let _ = edit::add_record(&snapshot, RecordKind::Decision, &record);
    Agent::ALL
        .into_iter()
        .for_each(|agent| drop(agent.load(&snapshot, "", Machine::Any)));
    let (content, folder) = (Content::Document { body: None }, Some(String::new()));
    edit::add(
        &snapshot,
        &Addition {
            content,
            title: words,
            folder,
            name: None,
            description: None,
        },
    )
    .ok()
    .map(drop)
}

fn settings(workspace: &Workspace) -> Option<()> {
    check_and_fix(workspace);
    let _ = (workspace.active(), UserSettings::load(&workspace.dirs));
    crate::generate::handover::scores::read(&workspace.root, Audit::Seo);
    let codebase = Codebase::new(workspace.project_snapshot().ok()?);
    scaffold(&codebase, Scaffold::Readme, &[String::new()]).ok();
    scaffold(&codebase, Scaffold::Onboard, &[String::new()])
        .ok()
        .map(drop)
}

fn sources(workspace: &Workspace) -> Option<()> {
    let codebase = Codebase::new(workspace.project_snapshot().ok()?);
    crate::generate::map(&codebase, false, &Progress::default())
        .ok()
        .map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What the targets assert must hold for the demo's files, whole and cut short.
    #[test]
    fn every_target_takes_the_samples() {
        for section in include_str!("../assets/demo.txt")
            .split("\n-- ")
            .filter(|section| !section.starts_with('@'))
        {
            let input = section.replacen(" --", "", 1).into_bytes();
            for target in ["text", "preview", "indexes", "documents"] {
                assert!(run(target, &input) && run(target, &input[..input.len() * 2 / 3]));
            }
        }
        assert!(
            run("settings", b"package.json\n{\"scripts\": ")
                && run("sources", b"app.py\n@app.get('/a")
        );
    }
}
