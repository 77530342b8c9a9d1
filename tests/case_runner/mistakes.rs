//! A mistake in a case fails it, and does not leave a check that checks nothing.

use indoc::indoc;
use libtest_mimic::{Failed, Trial};

use crate::case::{self, Saving};

/// A case that passes, and has every kind of line and section.
const SOUND: &str = indoc! {"
    # A comment.
    expect broken-link README.md a.md
    expect broken-link docs/guide.md ../a.md
    hint naming notes/INDEX.md loose.md
    no-hint id-gap
    no-hint naming README.md
    -- README.md [crlf] --
    [A](a.md)
    -- docs/page.md --
    [A](../a.md)
    -- a.md --
    # A
    -- old.txt --
    -- notes/INDEX.md --
    | ID | Filename | Description |
    | --- | --- | --- |
    | 01 | loose.md | Loose |
    -- notes/loose.md --
    -- @commit --
    -- @rm old.txt --
    -- @mv docs/page.md docs/guide.md --
    -- @mv a.md b.md --
    -- @commit 0 --
    -- @fixed README.md --
    [A](b.md)
    -- @contains docs/guide.md --
    (../b.md)
"};

struct Mistake {
    name: &'static str,
    /// Words of the sound case, and what is typed in their place.
    right: &'static str,
    wrong: &'static str,
    message: &'static str,
}

const MISTAKES: &[Mistake] = &[
    Mistake {
        name: "path_of_expect",
        right: "expect broken-link README.md",
        wrong: "expect broken-link READNE.md",
        message: "the case says:\nexpect broken-link READNE.md",
    },
    Mistake {
        name: "path_of_hint",
        right: "hint naming notes/INDEX.md",
        wrong: "hint naming note/INDEX.md",
        message: "the case says:\nhint naming note/INDEX.md",
    },
    Mistake {
        name: "path_of_no_hint",
        right: "no-hint naming README.md",
        wrong: "no-hint naming READNE.md",
        message: "the tree has no file READNE.md",
    },
    Mistake {
        name: "folder_as_path_of_no_hint",
        right: "no-hint naming README.md",
        wrong: "no-hint naming notes",
        message: "the tree has no file notes",
    },
    Mistake {
        name: "rule_of_no_hint",
        right: "no-hint id-gap",
        wrong: "no-hint id-gaps",
        message: "there is no rule id-gaps",
    },
    Mistake {
        name: "hint_against_no_hint",
        right: "no-hint id-gap",
        wrong: "no-hint",
        message: "against no-hint",
    },
    Mistake {
        name: "hint_against_no_hint_of_its_rule",
        right: "no-hint id-gap",
        wrong: "no-hint naming",
        message: "against no-hint: naming notes/INDEX.md loose.md",
    },
    Mistake {
        name: "hint_against_no_hint_of_its_file",
        right: "no-hint naming README.md",
        wrong: "no-hint naming notes/INDEX.md",
        message: "against no-hint: naming notes/INDEX.md loose.md",
    },
    Mistake {
        name: "path_of_fixed",
        right: "@fixed README.md",
        wrong: "@fixed READNE.md",
        message: "the tree has no READNE.md",
    },
    Mistake {
        name: "path_of_contains",
        right: "@contains docs/guide.md",
        wrong: "@contains docs/giude.md",
        message: "the tree has no docs/giude.md",
    },
    Mistake {
        name: "path_of_contains_before_a_move",
        right: "@contains docs/guide.md",
        wrong: "@contains docs/page.md",
        message: "the tree has no docs/page.md",
    },
    Mistake {
        name: "path_of_rm",
        right: "@rm old.txt",
        wrong: "@rm odl.txt",
        message: "the tree has no odl.txt",
    },
    Mistake {
        name: "path_of_mv",
        right: "@mv a.md",
        wrong: "@mv c.md",
        message: "the tree has no c.md",
    },
    Mistake {
        name: "text_of_fixed",
        right: "[A](b.md)",
        wrong: "[A](c.md)",
        message: "after fix, README.md is",
    },
    Mistake {
        name: "text_of_contains",
        right: "(../b.md)",
        wrong: "(../c.md)",
        message: "after fix, docs/guide.md is",
    },
    Mistake {
        name: "contains_without_text",
        right: "(../b.md)",
        wrong: "",
        message: "names no text",
    },
    Mistake {
        name: "directive_in_the_head",
        right: "no-hint id-gap",
        wrong: "nohint id-gap",
        message: "unknown directive: nohint id-gap",
    },
    Mistake {
        name: "directive_in_the_tree",
        right: "@fixed",
        wrong: "@fixd",
        message: "unknown directive: @fixd README.md",
    },
    Mistake {
        name: "form",
        right: "[crlf]",
        wrong: "[clrf]",
        message: "unknown form: clrf",
    },
];

pub fn trials() -> Vec<Trial> {
    let sound = Trial::test("mistakes::none", || {
        case::run(SOUND, Saving::AsWritten)?;
        Ok(())
    });
    let mut trials = vec![sound];
    for mistake in MISTAKES {
        let name = format!("mistakes::{}", mistake.name);
        trials.push(Trial::test(name, || verify_caught(mistake)));
    }
    trials
}

fn verify_caught(mistake: &Mistake) -> Result<(), Failed> {
    let text = SOUND.replace(mistake.right, mistake.wrong);
    match case::run(&text, Saving::AsWritten) {
        Err(message) if message.contains(mistake.message) => Ok(()),
        Err(message) => Err(format!("it fails for another reason: {message}").into()),
        Ok(()) => Err("the case still passes".into()),
    }
}
