//! On random indexes in random forms: a fix changes only its own bytes, and fixes converge.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Sandbox, for_all, utf16};

/// With `NAME` for a file's name, `ID` for its number and `WORDS` for its description.
const ROW_STYLES: &[&str] = &[
    "| ID | NAME | WORDS |",
    "|ID|`NAME`|WORDS|",
    "| ID | [NAME](./NAME#top)   | WORDS |",
    "ID | NAME | WORDS",
];
const PROSE: &str = "[a-zé潮*_> \t-]{0,20}";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Kept,
    Renamed,
    Deleted,
    Unlisted,
}

#[derive(Debug)]
struct File {
    fate: Fate,
    description: String,
}

#[derive(Debug)]
struct Case {
    files: Vec<File>,
    row_style: &'static str,
    opening: String,
    /// Without one, the last row has no line end.
    closing: Option<String>,
    line_end: &'static str,
    is_utf16: bool,
}

prop_compose! {
    fn any_file()(
        fate in select(&[Fate::Kept, Fate::Renamed, Fate::Deleted, Fate::Unlisted][..]),
        description in "[a-zé潮][a-z*_ ]{0,8}",
    ) -> File {
        File { fate, description }
    }
}

prop_compose! {
    fn any_case()(
        files in vec(any_file(), 1..7),
        row_style in select(ROW_STYLES),
        opening in PROSE,
        closing in prop::option::of(PROSE),
        line_end in select(&["\n", "\r\n"][..]),
        is_utf16 in any::<bool>(),
    ) -> Case {
        Case { files, row_style, opening, closing, line_end, is_utf16 }
    }
}

fn old_name(number: usize) -> String {
    format!("0{number}-old.md")
}

fn new_name(number: usize) -> String {
    format!("0{number}-new.md")
}

fn listed_before(number: usize, fate: Fate) -> Option<String> {
    match fate {
        Fate::Kept | Fate::Renamed | Fate::Deleted => Some(old_name(number)),
        Fate::Unlisted => None,
    }
}

/// Apart from the rows that the fix adds.
fn listed_after(number: usize, fate: Fate) -> Option<String> {
    match fate {
        Fate::Kept => Some(old_name(number)),
        Fate::Renamed => Some(new_name(number)),
        Fate::Deleted | Fate::Unlisted => None,
    }
}

impl Case {
    fn index(&self, listed_as: fn(usize, Fate) -> Option<String>) -> String {
        let mut text = format!("Top {}\n\n", self.opening);
        text += "| ID | Filename | Description |\n|-|-|-|";
        for (number, file) in (1..).zip(&self.files) {
            let Some(name) = listed_as(number, file.fate) else {
                continue;
            };
            text += "\n";
            text += &self
                .row_style
                .replace("NAME", &name)
                .replace("ID", &format!("0{number}"))
                .replace("WORDS", &file.description);
        }
        if let Some(closing) = &self.closing {
            text += &format!("\n\nEnd {closing}\n");
        }
        text
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        let text = text.replace('\n', self.line_end);
        if self.is_utf16 {
            return utf16(&text);
        }
        text.into_bytes()
    }

    fn decode(&self, bytes: &[u8]) -> String {
        if !self.is_utf16 {
            return String::from_utf8(bytes.to_vec()).unwrap();
        }
        let units: Vec<u16> = bytes
            .strip_prefix(b"\xff\xfe")
            .unwrap()
            .chunks(2)
            .map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
            .collect();
        String::from_utf16(&units).unwrap()
    }

    /// Commits the index and its files, and then lets each file meet its fate.
    fn lay_out(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write("INDEX.md", self.encode(&self.index(listed_before)));
        for number in 1..=self.files.len() {
            // Unlike each other, so that git pairs each rename rightly.
            let title = format!("# Added {}\n", number.to_string().repeat(40));
            sandbox.write(&old_name(number), title);
        }
        sandbox.commit("", "start");
        for (number, file) in (1..).zip(&self.files) {
            match file.fate {
                Fate::Renamed => sandbox.rename(&old_name(number), &new_name(number)),
                Fate::Deleted => sandbox.remove(&old_name(number)),
                Fate::Kept | Fate::Unlisted => {}
            }
        }
        sandbox
    }
}

fn assert_fix_is_exact(case: Case) {
    let sandbox = case.lay_out();
    sandbox.ctx("fix").ok();
    let fixed = sandbox.contents();

    // Less the added rows, every byte is what it was or what its own fix made it.
    let text = case.decode(&fixed["INDEX.md"]);
    let (added, others): (Vec<&str>, Vec<&str>) = text
        .split(case.line_end)
        .partition(|line| line.contains("Added"));
    assert_eq!(others.join("\n"), case.index(listed_after));
    let unlisted = case.files.iter().filter(|file| file.fate == Fate::Unlisted);
    assert_eq!(added.len(), unlisted.count());

    sandbox.assert_no_findings("");
    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.contents(), fixed);
}

#[test]
fn a_fix_changes_only_its_own_bytes_and_a_second_changes_nothing() {
    for_all(48, any_case(), assert_fix_is_exact);
}
