//! The targets for the fuzzer in `tests/fuzz/`. Each asserts invariants that hold for any input.
//!
//! An input's first line names a file, and the rest is that file's content. Errors are expected
//! for bad input and are ignored; only a panic is a failure.

use std::fs;
use std::path::Path;

use crate::agents::{Agent, Machine};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{Edit, Text};
use crate::codebase::Codebase;
use crate::config::{Audit, Dirs, UserSettings};
use crate::drift::{self, Options, Scope};
use crate::edit::{self, Addition, Content, NewRecord, OpenFile, Operation};
use crate::generate::handover::scores;
use crate::generate::scaffold::{Scaffold, scaffold};
use crate::index::{Inserter, MergeMode, NewEntry, blocks, set_lead};
use crate::markdown::{Document, escape};
use crate::snapshot::{File, RecordKind};
use crate::store::{Located, Store, Workspace};
use crate::workflow::fix;
use crate::workflow::index::{Indexing, reindex};
use crate::{generate, tui};

/// The file names that each target can use, separated by spaces.
const DOCUMENTS: &str = "INDEX.md CLAUDE.md AGENTS.md STRUCTURE.md README.md design-docs/index.md \
    .claude/memory/decisions.md .cursor/rules/a.mdc tech-debt-tracker.md";
const SETTINGS: &str = ".ctx-tui.yaml .ctx-tui-baseline.json .ctxlayer/config.yaml ../config/config.yaml .gitignore \
    package.json Cargo.toml pyproject.toml go.mod pom.xml pubspec.yaml requirements.txt Makefile justfile \
    .env.example Dockerfile docker-compose.yml .claude/audits/SEO.md";
const SOURCES: &str = "app.rs app.py app.ts app.tsx app.js app.go App.java app.dart schema.sql schema.prisma config/routes.rb";

/// Text that would break a table if it were not escaped.
const TEXT_WITH_PIPE: &str = "a | b";
const MAX_PREVIEW_COLUMNS: usize = 80;

/// Runs the named target on `input`. Returns false if there is no such target.
pub fn run(target: &str, input: &[u8]) -> bool {
    let first_newline = input.iter().position(|byte| *byte == b'\n');
    let content_start = first_newline.map_or(0, |newline| newline + 1);
    let (name, content) = input.split_at(content_start);
    let name = String::from_utf8_lossy(name);
    match target {
        "text" => text(content),
        "preview" => {
            // The name is otherwise unused here, so its length lets the fuzzer vary the width.
            let columns = 1 + name.len() % MAX_PREVIEW_COLUMNS;
            tui::lay_out(&String::from_utf8_lossy(content), columns);
        }
        "editor" => tui::assert_undo_restores(&String::from_utf8_lossy(content), name.as_bytes()),
        "indexes" => indexes(closest_name(DOCUMENTS, &name), content),
        "documents" => in_project(closest_name(DOCUMENTS, &name), content, documents),
        "settings" => in_project(closest_name(SETTINGS, &name), content, settings),
        "sources" => in_project(closest_name(SOURCES, &name), content, sources),
        _ => return false,
    }
    true
}

/// Picks a name from `known`: a matching name, else one with the same extension, else any.
fn closest_name(known: &'static str, given: &str) -> &'static str {
    let known: Vec<&str> = known.split_whitespace().collect();
    let given = Path::new(given.trim());
    if let Some(same) = known.iter().find(|name| given.ends_with(name)) {
        return same;
    }
    let has_same_extension = |name: &&&str| Path::new(name).extension() == given.extension();
    if let Some(alike) = known.iter().find(has_same_extension) {
        return alike;
    }
    known[given.as_os_str().len() % known.len()]
}

/// Checks that text survives decoding and encoding, saving, and escaping into a table cell.
fn text(bytes: &[u8]) {
    let Ok(text) = Text::decode(bytes) else {
        return;
    };
    if let Ok(written) = text.encode(Path::new("")) {
        assert_eq!(written, bytes, "a file is written back as it was read");
    }

    let opened = OpenFile {
        path: "a.md".into(),
        base: Some(text.clone()),
    };
    let saved = opened.text_with(&opened.lines());
    assert_eq!(saved, text, "saving without an edit changes nothing");

    let cell = escape::cell(&text.content);
    let doc = Document::parse(Text::new(format!("| A | B |\n|-|-|\n| {cell} | end |\n")));
    let rows = &doc.tables[0].rows;
    let last_cells: Vec<&str> = rows
        .iter()
        .map(|row| doc.slice(&row.cells[1]).trim())
        .collect();
    assert_eq!(last_cells, ["end"], "words stay in their cell");
}

/// Checks that index edits have valid ranges. It does no I/O, so it is much faster than `documents`.
fn indexes(name: &str, bytes: &[u8]) {
    let Ok(text) = Text::decode(bytes) else {
        return;
    };
    let file = File::parse(name, text);
    let source = file.doc.source();
    for edit in every_edit(&file) {
        assert!(
            source.get(edit.range).is_some(),
            "an edit is of whole characters"
        );
    }
    for block in blocks(&file.doc) {
        assert!(source.get(block.lines).is_some());
    }
    for import in file.doc.imports() {
        assert!(source.get(import).is_some());
    }
}

/// Builds every kind of edit at every place in the file where it applies.
fn every_edit(file: &File) -> Vec<Edit> {
    let doc = &file.doc;
    let new = NewEntry {
        id: Some("2".into()),
        path: "02-a b.md".into(),
        description: TEXT_WITH_PIPE.into(),
        trigger: String::new(),
        cells: vec![],
    };

    let mut edits = vec![set_lead(doc, "Words")];
    for section in file.index.iter().flat_map(|index| &index.sections) {
        edits.push(Inserter::new(section, doc).insert(&new));
        for entry in &section.entries {
            edits.extend(
                section
                    .describe(doc, entry, TEXT_WITH_PIPE)
                    .unwrap_or_default(),
            );
            for (position, name) in entry.names.iter().enumerate() {
                edits.extend(name.repoint(doc, &new.path).unwrap_or_default());
                edits.push(entry.remove(doc, position));
            }
        }
    }
    for link in &doc.links {
        edits.extend(link.repoint(doc, &new.path).unwrap_or_default());
    }
    edits
}

/// Runs `target` in a small temporary project that contains the fuzzed file.
fn in_project(name: &str, content: &[u8], target: fn(&Workspace) -> Result<()>) {
    let Ok(scratch) = tempfile::tempdir() else {
        return;
    };
    let root = scratch.path().join("project");
    for path in ["01-research.md", "03-plan.md", "docs/a.md", "src/lib.rs"] {
        write(&root.join(path), b"# A\n");
    }
    write(
        &root.join("README.md"),
        b"# A\n\nRun `make a`, `just b` or `npm run c`.\n",
    );
    write(&root.join(name), content);

    let workspace = Workspace {
        cwd: root.clone(),
        root,
        store: Store::in_home(scratch.path()),
        dirs: Dirs::under(scratch.path()),
        named_roots: vec![],
    };
    let _ = target(&workspace);
}

fn write(path: &Path, content: &[u8]) {
    assert!(fs::create_dir_all(path.with_file_name("")).is_ok());
    assert!(fs::write(path, content).is_ok());
}

fn check_and_fix(workspace: &Workspace) {
    let options = Options::default();
    let Ok(report) = drift::check(workspace, &Scope::Workspace(vec![]), &options) else {
        return;
    };
    for finding in &report.findings {
        if let Some(file) = &finding.file {
            assert!(file.doc.source().get(finding.span.clone()).is_some());
        }
        let _ = fix::triage::ignore(&report, &[finding.identity()]);
        let _ = fix::triage::delete_lines(&report, &[finding.identity()]);
    }
    let _ = fix::fix_all(&report, &options, &|_| true);
}

fn documents(workspace: &Workspace) -> Result<()> {
    check_and_fix(workspace);
    let place = workspace.project();
    let snapshot = workspace.snapshot(&place)?;
    let _ = reindex(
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
    let _ = edit::describe(&snapshot, "01-research.md", TEXT_WITH_PIPE);

    let record = NewRecord {
        title: TEXT_WITH_PIPE.into(),
        ..NewRecord::default()
    };
    let _ = edit::add_record(&snapshot, RecordKind::Decision, &record);

    for agent in Agent::ALL {
        agent.load(&snapshot, paths::ROOT, Machine::Any);
    }

    let addition = Addition {
        content: Content::Document { body: None },
        title: TEXT_WITH_PIPE.into(),
        folder: Some(paths::ROOT.to_owned()),
        name: None,
        description: None,
    };
    edit::add(&snapshot, &addition)?;
    Ok(())
}

fn settings(workspace: &Workspace) -> Result<()> {
    check_and_fix(workspace);
    let _ = workspace.active();
    let _ = UserSettings::load(&workspace.dirs);
    scores::read(&workspace.project_snapshot()?, Audit::Seo);

    let codebase = Codebase::new(workspace.project_snapshot()?);
    for kind in [Scaffold::Readme, Scaffold::Onboard] {
        let _ = scaffold(&codebase, kind, &[paths::ROOT.to_owned()]);
    }
    Ok(())
}

fn sources(workspace: &Workspace) -> Result<()> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    generate::map(&codebase, MergeMode::Update, &Progress::default())?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The targets' assertions must hold for the demo's files, both whole and truncated.
    #[test]
    fn every_target_takes_the_samples() {
        // A section starts with `-- PATH --`, or with `-- @DIRECTIVE --` if it is not a file.
        let sections = include_str!("../assets/demo.txt").split("\n-- ");
        for section in sections.filter(|section| !section.starts_with('@')) {
            let input = section.replacen(" --", "", 1).into_bytes();
            let cut_short = &input[..input.len() * 2 / 3];
            for target in ["text", "preview", "editor", "indexes", "documents"] {
                assert!(run(target, &input));
                assert!(run(target, cut_short));
            }
        }
        assert!(run("settings", b"package.json\n{\"scripts\": "));
        assert!(run("sources", b"app.py\n@app.get('/a"));
    }
}
