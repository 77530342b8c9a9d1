//! Random sequences of add, move, rename, reorder and renumber on random trees.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use indoc::indoc;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use regex::Regex;
use walkdir::WalkDir;

use crate::support::{Ran, Sandbox, for_all};

const TASK: &str = "@work/tides";
/// Names repeat on purpose, so that items compete for them.
const NEW_NAMES: [&str; 3] = ["note", "other", "'Été à 2'"];

#[derive(Clone, Copy, Debug)]
enum Action {
    AddDoc,
    AddFolder,
    Move,
    Rename,
    Before,
    Renumber,
}

/// An action that is listed twice is picked twice as often.
const BUILDING: &[Action] = &[Action::AddDoc, Action::AddDoc, Action::AddFolder];
const REORGANISING: &[Action] = &[
    Action::AddDoc,
    Action::AddFolder,
    Action::Move,
    Action::Move,
    Action::Move,
    Action::Rename,
    Action::Before,
    Action::Before,
    Action::Renumber,
];

#[derive(Debug)]
struct Step {
    action: Action,
    /// Picks the item to act on, or the document that a new one links to.
    item: Index,
    /// Picks the folder, the new name or the sibling.
    destination: Index,
}

#[derive(Debug)]
struct Case {
    /// Whether the task's own index also lists the files in `docs/`.
    has_one_index: bool,
    building: Vec<Step>,
    reorganising: Vec<Step>,
}

fn any_steps(actions: &'static [Action], count: Range<usize>) -> impl Strategy<Value = Vec<Step>> {
    let parts = (select(actions), any::<Index>(), any::<Index>());
    let step = parts.prop_map(|(action, item, destination)| Step {
        action,
        item,
        destination,
    });
    vec(step, count)
}

prop_compose! {
    fn any_case()(
        has_one_index in any::<bool>(),
        building in any_steps(BUILDING, 2..7),
        reorganising in any_steps(REORGANISING, 4..10),
    ) -> Case {
        Case { has_one_index, building, reorganising }
    }
}

/// Those of the task's folders and documents, and of the task itself, that pass a test.
fn paths(sandbox: &Sandbox, is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    WalkDir::new(sandbox.path(TASK))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| is_wanted(path) && !path.ends_with("INDEX.md"))
        .collect()
}

#[track_caller]
fn title_of(document: &Path) -> String {
    let Ok(text) = fs::read_to_string(document) else {
        panic!("there is no {}", document.display());
    };
    let first_line = text.lines().next().unwrap();
    first_line.strip_prefix("# ").unwrap().to_owned()
}

/// The link's label is the target's title, and the code span beside it names the target too.
fn link_to(sandbox: &Sandbox, target: &Path, from_folder: &Path) -> String {
    let task = sandbox.path(TASK);
    let depth = from_folder.strip_prefix(&task).unwrap().iter().count();
    let down = target.strip_prefix(&task).unwrap().display();
    let relative = format!("{}{down}", "../".repeat(depth));
    let title = title_of(target);
    format!("[{title}]({relative}#{title}) `{relative}`")
}

/// `number` gives a new document a title of its own.
fn run_step(sandbox: &Sandbox, number: usize, step: &Step) -> Ran {
    let folders = paths(sandbox, Path::is_dir);
    let folder = step.destination.get(&folders);
    let items = paths(sandbox, |path| path != sandbox.path(TASK));
    let item = step.item.get(&items);
    match step.action {
        Action::AddDoc => {
            let documents = paths(sandbox, Path::is_file);
            let target: &PathBuf = step.item.get(&documents);
            let body = format!("# doc{number}\n\n{}\n", link_to(sandbox, target, folder));
            let line = format!("add doc note --stdin --in {}", folder.display());
            sandbox.ctx_with_input(&line, body.as_bytes())
        }
        Action::AddFolder => sandbox.ctx(&format!("add folder box --in {}", folder.display())),
        Action::Move => sandbox.ctx(&format!("mv {} {}", item.display(), folder.display())),
        Action::Rename => {
            let name = step.destination.get(&NEW_NAMES);
            sandbox.ctx(&format!("mv {} {name}", item.display()))
        }
        Action::Before => {
            let siblings = paths(sandbox, |path| path.parent() == item.parent());
            let sibling = step.destination.get(&siblings).display();
            sandbox.ctx(&format!("mv {} --before {sibling}", item.display()))
        }
        Action::Renumber => sandbox.ctx("renumber"),
    }
}

/// Gives whether it changed anything. It may be refused only for a good reason, and then whole.
fn perform(sandbox: &Sandbox, number: usize, step: &Step) -> bool {
    let before = sandbox.contents();
    let ran = run_step(sandbox, number, step);
    let changed = sandbox.contents() != before;
    if ran.code != 0 {
        let has_reason = ran.err.contains("into itself") || ran.err.contains("is taken");
        assert!(has_reason && !changed, "{step:?}: {}", ran.err);
    }
    changed
}

/// A path in a code span may start at any folder above its document.
fn resolve_code_span(document: &Path, span: &str) -> PathBuf {
    let found = document
        .ancestors()
        .skip(1)
        .map(|folder| folder.join(span))
        .find(|path| path.exists());
    found.unwrap_or_else(|| panic!("{span} in {} leads nowhere", document.display()))
}

/// Every document but the first has one link, as `link_to` writes it.
fn assert_links_hold(sandbox: &Sandbox) {
    let link = Regex::new(r"\[(\w+)\]\(([^#]+)#\w+\) `([^`]+)`").unwrap();
    let mut documents = paths(sandbox, Path::is_file);
    documents.retain(|document| title_of(document) != "seed");
    documents.push(sandbox.path("@work/moon/notes.md"));
    for document in documents {
        let text = fs::read_to_string(&document).unwrap();
        let Some(found) = link.captures(&text) else {
            panic!("{} has lost its link: {text}", document.display());
        };
        let (_, [title, destination, span]) = found.extract();
        assert_eq!(title_of(&document.with_file_name(destination)), title);
        assert_eq!(title_of(&resolve_code_span(&document, span)), title);
    }
}

fn assert_descriptions_stayed_with_their_documents(sandbox: &Sandbox) {
    let report = sandbox.ctx("ls --json").json();
    let mut items = report["items"].as_array().unwrap().clone();
    items.retain(|item| item["kind"] == "file");
    assert_eq!(items.len(), paths(sandbox, Path::is_file).len());
    for item in items {
        let document = sandbox.path(TASK).join(item["path"].as_str().unwrap());
        assert_eq!(item["description"], title_of(&document));
    }
}

fn build(case: &Case) -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 03 | docs/ | Notes |
        | 03-04 | docs/04-note.md | seed |
        -- @work/tides/docs/04-note.md --
        # seed
        -- @work/moon/notes.md --
        [seed](../tides/docs/04-note.md#seed) `../tides/docs/04-note.md`
    "});
    if !case.has_one_index {
        let row = "| 03-04 | docs/04-note.md | seed |\n";
        sandbox.replace("@work/tides/INDEX.md", row, "");
    }
    sandbox.ctx("index").ok();
    for (number, step) in case.building.iter().enumerate() {
        assert!(perform(&sandbox, number, step));
    }
    sandbox
}

fn assert_reorganising_is_sound(case: Case) {
    let sandbox = build(&case);
    let before = sandbox.contents();
    let mut changes = 0;
    for (number, step) in (100..).zip(&case.reorganising) {
        if perform(&sandbox, number, step) {
            changes += 1;
        }
        let findings = sandbox.findings("");
        assert!(
            findings.is_empty(),
            "{findings:?} after {step:?}: {}",
            sandbox.ctx("undo --dry-run").out
        );
        assert_links_hold(&sandbox);
    }
    assert_descriptions_stayed_with_their_documents(&sandbox);
    sandbox.undo(changes);
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn no_drift_appears_every_link_holds_and_undoing_all_restores_every_byte() {
    for_all(20, any_case(), assert_reorganising_is_sound);
}
