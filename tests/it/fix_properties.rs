//! On random indexes in random forms: a fix changes only its own bytes, and fixes converge.

use proptest::prelude::*;

use crate::support::{Sandbox, for_all, utf16};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Kept,
    Renamed,
    Deleted,
    Unlisted,
}

#[derive(Debug)]
struct Case {
    /// Each file's fate and description.
    files: Vec<(Fate, String)>,
    /// With `NAME` for the file's name, `ID` for its number and `WORDS` for its description.
    row: &'static str,
    prose: [String; 2],
    form: u8,
}

fn cases() -> impl Strategy<Value = Case> {
    let fate = prop::sample::select(vec![
        Fate::Kept,
        Fate::Renamed,
        Fate::Deleted,
        Fate::Unlisted,
    ]);
    let rows = vec![
        "| ID | NAME | WORDS |",
        "|ID|`NAME`|WORDS|",
        "| ID | [NAME](./NAME#top)   | WORDS |",
        "ID | NAME | WORDS",
    ];
    let prose = || "[a-zé潮*_> \t-]{0,20}";
    (
        prop::collection::vec((fate, "[a-zé潮][a-z*_ ]{0,8}"), 1..7),
        prop::sample::select(rows),
        [prose(), prose()],
        0..8u8,
    )
        .prop_map(|(files, row, prose, form)| Case {
            files,
            row,
            prose,
            form,
        })
}

fn holds(
    Case {
        files,
        row,
        prose,
        form,
    }: Case,
) {
    let name = |number: usize, renamed: bool| {
        format!("0{}-{}.md", number + 1, if renamed { "new" } else { "old" })
    };
    let index = |fixed: bool| {
        let line = |(number, (fate, words)): (usize, &(Fate, String))| match (fate, fixed) {
            (Fate::Unlisted, _) | (Fate::Deleted, true) => None,
            _ => Some(
                row.replace("NAME", &name(number, fixed && *fate == Fate::Renamed))
                    .replace("ID", &format!("0{}", number + 1))
                    .replace("WORDS", words),
            ),
        };
        let rows: String = files
            .iter()
            .enumerate()
            .filter_map(line)
            .map(|line| format!("\n{line}"))
            .collect();
        format!(
            "Top {}\n\n| ID | Filename | Description |\n|-|-|-|{rows}{}",
            prose[0],
            if form & 1 == 0 {
                format!("\n\nEnd {}\n", prose[1])
            } else {
                String::new()
            }
        )
    };
    let line_end = if form & 2 == 0 { "\n" } else { "\r\n" };
    let saved = |text: String| {
        if form & 4 == 0 {
            text.replace('\n', line_end).into_bytes()
        } else {
            utf16(&text.replace('\n', line_end))
        }
    };

    let sandbox = Sandbox::new();
    sandbox.write("INDEX.md", saved(index(false)));
    (0..files.len()).for_each(|number| {
        sandbox.write(
            &name(number, false),
            format!("# Added {}\n", number.to_string().repeat(40)),
        )
    });
    sandbox.commit("", "start");
    for (number, (fate, _)) in files.iter().enumerate() {
        match fate {
            Fate::Renamed => sandbox.rename(&name(number, false), &name(number, true)),
            Fate::Deleted => sandbox.remove(&name(number, false)),
            Fate::Kept | Fate::Unlisted => {}
        }
    }
    sandbox.ctx("fix").ok();
    let fixed = sandbox.contents();
    let units: Vec<u16> = fixed["INDEX.md"]
        .chunks_exact(2)
        .skip(1)
        .map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
        .collect();
    let text = if form & 4 == 0 {
        String::from_utf8(fixed["INDEX.md"].clone()).unwrap()
    } else {
        String::from_utf16(&units).unwrap()
    };
    // Less the added rows, every byte is what it was or what its own fix made it.
    let (added, others): (Vec<&str>, Vec<&str>) = text
        .split(line_end)
        .partition(|line| line.contains("Added"));
    assert_eq!(others.join("\n"), index(true));
    assert_eq!(
        added.len(),
        files
            .iter()
            .filter(|(fate, _)| *fate == Fate::Unlisted)
            .count()
    );
    assert_eq!(sandbox.findings(""), [""; 0]);
    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.contents(), fixed);
}

#[test]
fn a_fix_changes_only_its_own_bytes_and_a_second_changes_nothing() {
    for_all(48, cases(), holds);
}
