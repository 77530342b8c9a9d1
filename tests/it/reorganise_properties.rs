//! Random sequences of add, move, rename, reorder and renumber on random trees.

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::Index;

use crate::support::{Sandbox, TABLE, for_all};

#[derive(Clone, Copy, Debug)]
enum Step {
    AddDoc,
    AddFolder,
    Move,
    Rename,
    Before,
    Renumber,
}

type Choice = (Step, Index, Index);

fn steps(
    kinds: &'static [Step],
    count: std::ops::Range<usize>,
) -> impl Strategy<Value = Vec<Choice>> {
    prop::collection::vec(
        (prop::sample::select(kinds), any::<Index>(), any::<Index>()),
        count,
    )
}

fn paths(sandbox: &Sandbox, keep: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let all = walkdir::WalkDir::new(sandbox.path("@work/tides"))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    all.filter(|path| keep(path) && !path.ends_with("INDEX.md"))
        .collect()
}

/// Gives whether it changed anything. Names repeat on purpose, so that items compete for them.
fn perform(sandbox: &Sandbox, number: usize, (step, first, second): &Choice) -> bool {
    let (folders, items) = (
        paths(sandbox, Path::is_dir),
        paths(sandbox, |path| !path.ends_with("tides")),
    );
    let (folder, item) = (second.get(&folders), first.get(&items));
    let (line, body) = match step {
        Step::AddDoc => {
            let target = first.get(&paths(sandbox, Path::is_file)).clone();
            let way = "../".repeat(folder.strip_prefix(&folders[0]).unwrap().iter().count())
                + target.strip_prefix(&folders[0]).unwrap().to_str().unwrap();
            let title = std::fs::read_to_string(&target)
                .unwrap()
                .lines()
                .next()
                .unwrap()[2..]
                .to_owned();
            (
                format!("add doc note --stdin --in {}", folder.display()),
                format!("# doc{number}\n\n[{title}]({way}#{title}) `{way}`\n"),
            )
        }
        Step::AddFolder => (
            format!("add folder box --in {}", folder.display()),
            String::new(),
        ),
        Step::Move => (
            format!("mv {} {}", item.display(), folder.display()),
            String::new(),
        ),
        Step::Rename => (
            format!(
                "mv {} {}",
                item.display(),
                second.get(&["note", "other", "'Été à 2'"])
            ),
            String::new(),
        ),
        Step::Before => (
            format!(
                "mv {} --before {}",
                item.display(),
                second
                    .get(&paths(sandbox, |path| path.parent() == item.parent()))
                    .display()
            ),
            String::new(),
        ),
        Step::Renumber => ("renumber".into(), String::new()),
    };
    let before = sandbox.contents();
    let ran = sandbox.ctx_with_input(&line, body.as_bytes());
    assert!(
        ran.code == 0
            || (sandbox.contents() == before
                && ["into itself", "is taken"]
                    .iter()
                    .any(|why| ran.err.contains(why))),
        "{line}: {}",
        ran.err
    );
    sandbox.contents() != before
}

/// Each link's label is the title of the document that it must reach, and the code span beside it names that too.
fn assert_links_hold(sandbox: &Sandbox) {
    let link = regex::Regex::new(r"\[(\w+)\]\(([^#]+)#\w+\) `([^`]+)`").unwrap();
    for path in paths(sandbox, Path::is_file)
        .into_iter()
        .chain([sandbox.path("@work/moon/notes.md")])
    {
        let text = std::fs::read_to_string(&path).unwrap();
        for (_, [title, way, code]) in link.captures_iter(&text).map(|found| found.extract()) {
            let named = path
                .ancestors()
                .skip(1)
                .map(|base| base.join(code))
                .find(|file| file.exists())
                .unwrap_or_default();
            for target in [path.with_file_name(way), named] {
                assert!(
                    std::fs::read_to_string(&target)
                        .is_ok_and(|text| text.starts_with(&format!("# {title}\n"))),
                    "{}: {text}",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn no_drift_appears_every_link_holds_and_undoing_all_restores_every_byte() {
    use Step::*;
    let tree = steps(&[AddDoc, AddDoc, AddFolder], 2..7);
    for_all(
        20,
        (
            any::<bool>(),
            tree,
            steps(
                &[
                    AddDoc, AddFolder, Move, Move, Move, Rename, Before, Before, Renumber,
                ],
                4..10,
            ),
        ),
        |(one_index, tree, steps)| {
            let sandbox = Sandbox::with_task();
            sandbox.write("@work/tides/docs/04-note.md", "# seed\n");
            sandbox.write(
                "@work/moon/notes.md",
                "[seed](../tides/docs/04-note.md#seed) `../tides/docs/04-note.md`\n",
            );
            sandbox.write(
                "@work/tides/INDEX.md",
                format!(
                    "{TABLE}| 03 | docs/ | Notes |\n{}",
                    if one_index {
                        "| 03-04 | docs/04-note.md | seed |\n"
                    } else {
                        ""
                    }
                ),
            );
            sandbox.ctx("index").ok();
            tree.iter()
                .enumerate()
                .for_each(|(number, step)| assert!(perform(&sandbox, number, step)));
            let (before, mut changes) = (sandbox.contents(), 0);
            for (number, step) in steps.iter().enumerate() {
                changes += usize::from(perform(&sandbox, 100 + number, step));
                assert_eq!(
                    sandbox.findings(""),
                    [""; 0],
                    "after {step:?}: {}",
                    sandbox.ctx("undo --dry-run").out
                );
                assert_links_hold(&sandbox);
            }
            for item in sandbox.ctx("ls --json").json()["items"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|item| item["kind"] == "file")
            {
                let text = sandbox.read(&format!("@work/tides/{}", item["path"].as_str().unwrap()));
                assert_eq!(
                    item["description"],
                    text.lines().next().unwrap()[2..],
                    "a description stays with its document"
                );
            }
            (0..changes).for_each(|_| drop(sandbox.ctx("undo").ok()));
            assert_eq!(sandbox.contents(), before);
        },
    );
}
