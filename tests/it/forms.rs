//! Files as people save them: in every form, each index and settings file is read alike and written back in kind.

use indoc::{formatdoc, indoc};

use crate::support::tree::Tree;
use crate::support::{
    Sandbox, TAKE_MOUSE, USER_SETTINGS, assert_contains, assert_lacks, assert_starts_with, crlf,
    utf16,
};

const CONFIG: &str = ".ctxlayer/config.yaml";

/// The same text, saved by another editor.
#[derive(Clone, Copy, Debug)]
enum Saving {
    ByteOrderMark,
    Crlf,
    Cr,
    Utf16WithCrlf,
    Utf16BigEndian,
    Utf16WithNoMark,
    Windows1252,
}

impl Saving {
    const ALL: [Self; 7] = [
        Self::ByteOrderMark,
        Self::Crlf,
        Self::Cr,
        Self::Utf16WithCrlf,
        Self::Utf16BigEndian,
        Self::Utf16WithNoMark,
        Self::Windows1252,
    ];

    fn apply(self, text: &str) -> Vec<u8> {
        match self {
            Self::ByteOrderMark => format!("\u{feff}{text}").into(),
            Self::Crlf => crlf(text).into(),
            Self::Cr => text.replace('\n', "\r").into(),
            Self::Utf16WithCrlf => utf16(&crlf(text)),
            Self::Utf16BigEndian => format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect(),
            Self::Utf16WithNoMark => utf16(text)[2..].into(),
            Self::Windows1252 => text.chars().map(|character| character as u8).collect(),
        }
    }
}

/// The same index, typed by another person.
#[derive(Clone, Copy, Debug)]
enum Typing {
    UpperCase,
    LowerCase,
    DoubledSpaces,
    NoPadding,
    Tabs,
    NoBreakSpaces,
    TrailingSpaces,
    NoFinalLineEnd,
    TitleAbove,
    FrontMatter,
}

impl Typing {
    const ALL: [Self; 10] = [
        Self::UpperCase,
        Self::LowerCase,
        Self::DoubledSpaces,
        Self::NoPadding,
        Self::Tabs,
        Self::NoBreakSpaces,
        Self::TrailingSpaces,
        Self::NoFinalLineEnd,
        Self::TitleAbove,
        Self::FrontMatter,
    ];

    fn apply(self, text: &str) -> String {
        match self {
            Self::UpperCase => change_titles(text, str::to_uppercase),
            Self::LowerCase => change_titles(text, str::to_lowercase),
            Self::DoubledSpaces => change_titles(text, |line| line.replace(' ', "  ")),
            Self::NoPadding => text.replace("| ", "|").replace(" |", "|"),
            Self::Tabs => text.replace(" | ", "\t|\t"),
            Self::NoBreakSpaces => change_titles(text, with_no_break_spaces),
            Self::TrailingSpaces => text.replace('\n', "  \n"),
            Self::NoFinalLineEnd => text.trim_end().into(),
            Self::TitleAbove => format!("\n# Our notes\n\nKept by hand.\n\n{text}"),
            Self::FrontMatter => format!("---\ntitle: Ours\n---\n\n{text}"),
        }
    }
}

/// Changes each heading, and each table's header row.
fn change_titles(text: &str, change: fn(&str) -> String) -> String {
    let mut changed = String::new();
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        let is_header = lines.peek().is_some_and(|next| next.starts_with("| ---"));
        if is_header || line.starts_with('#') {
            changed += &change(line);
        } else {
            changed += line;
        }
        changed += "\n";
    }
    changed
}

fn with_no_break_spaces(line: &str) -> String {
    line.replace("When to ", "When\u{a0}to\u{a0}")
        .replace("Key ", "Key\u{a0}")
        .replace("name ", "name\u{a0}")
}

/// Each is tried alone. It lists `01-a.md` and a file that is gone, and lacks `02-b.md`.
const INDEXES: &str = indoc! {"
    -- INDEX.md --
    | ID | Filename | Description |
    | --- | --- | --- |
    | 01 | 01-a.md | Marée à l'été |
    | 03 | 03-gone.md | Gone |
    -- CLAUDE.md --
    | File | What | When to read |
    | --- | --- | --- |
    | `01-a.md` | Marée à l'été | Editing it |
    | `03-gone.md` | Gone | Editing it |
    -- AGENTS.md --
    ## Key Files

    | File | Description |
    | --- | --- |
    | `01-a.md` | Marée à l'été |
    | `03-gone.md` | Gone |
    -- INDEX.md --
    # Module: tides

    ## Files

    | File | Purpose |
    | --- | --- |
    | `01-a.md` | Marée à l'été |
    | `03-gone.md` | Gone |
    -- STRUCTURE.md --
    ## Files

    - [01-a.md](01-a.md) - Marée à l'été
    - [03-gone.md](03-gone.md) - Gone
    -- index.md --
    Auto-generated content index

    | File | Summary |
    | --- | --- |
    | [01-a.md](01-a.md) | Marée à l'été |
    | [03-gone.md](03-gone.md) | Gone |
    -- design-docs/index.md --
    # Designs

    - [Marée à l'été](01-a.md)
    - [Gone](03-gone.md)
"};

struct Fixed {
    /// From before the fix, sorted and in lower case.
    findings: Vec<String>,
    index: Vec<u8>,
}

fn check_and_fix(name: &str, content: &[u8]) -> Fixed {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    for other in ["01-a.md", "02-b.md"] {
        std::fs::write(sandbox.path(name).with_file_name(other), "# A note\n").unwrap();
    }
    let rules = "--hints --rule stale-entry --rule unlisted-file";
    let mut findings: Vec<String> = sandbox
        .findings(rules)
        .iter()
        .map(|finding| finding.to_lowercase())
        .collect();
    findings.sort();

    sandbox.ctx(&format!("fix {rules}")).ok();
    assert_eq!(
        sandbox.findings(rules),
        [format!("stale-entry {name} 03-gone.md")],
        "{}",
        String::from_utf8_lossy(content)
    );
    Fixed {
        findings,
        index: sandbox.read_bytes(name),
    }
}

#[test]
fn each_dialect_is_read_alike_and_written_back_in_kind() {
    for index in Tree::parse(INDEXES).unwrap().sections {
        let name = &index.name;
        let plain = check_and_fix(name, index.body.as_bytes());
        let plain_text = String::from_utf8(plain.index).unwrap();
        assert_eq!(plain.findings.len(), 2, "{:?}", plain.findings);
        assert_contains(&plain_text, "02-b.md");

        for saving in Saving::ALL {
            let fixed = check_and_fix(name, &saving.apply(&index.body));
            assert_eq!(fixed.findings, plain.findings, "{name}, {saving:?}");
            assert_eq!(fixed.index, saving.apply(&plain_text), "{name}, {saving:?}");
        }
        for typing in Typing::ALL {
            let typed = typing.apply(&index.body);
            let fixed = check_and_fix(name, typed.as_bytes());
            assert_eq!(fixed.findings, plain.findings, "{name}, {typing:?}");
            let text = String::from_utf8(fixed.index).unwrap();
            let kept = text.lines().filter(|line| !line.contains("02-b.md"));
            assert!(kept.eq(typed.lines()), "{name}, {typing:?}:\n{text}");
        }
        let renamed = check_and_fix(&name.to_lowercase(), index.body.as_bytes());
        assert_eq!(renamed.findings, plain.findings, "{name} in lower case");
    }
}

/// A plain text, the same saved in every other way, and these other ways to type it.
fn every_form(plain: &str, typed: &[&str]) -> Vec<Vec<u8>> {
    let mut forms = vec![plain.into()];
    forms.extend(Saving::ALL.map(|saving| saving.apply(plain)));
    forms.extend(typed.iter().map(|text| text.as_bytes().to_vec()));
    forms
}

fn config_with(task: &str) -> String {
    formatdoc! {"
        # Marée à l'été
        active-domain: work
        active-task: {task}
    "}
}

#[test]
fn the_active_task_is_read_alike_and_the_rest_of_its_file_is_kept() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("new harbour --domain work").ok();
    // Escaped, since their white space is what differs.
    let typed = [
        "# Marée à l'été\nACTIVE-DOMAIN : work  \nActive-Task:\ttides",
        "---\n  active_domain: \"work\" # ours\n  active_task: 'tides'\n",
        "\nactive-task:tides\n\nactive-domain:work\n",
        "before:\n  active-task: harbour\nactive-domain: work\nactive-task: tides\n",
        "active-domain: Work\nactive-task: TIDES\n",
    ];
    for content in every_form(&config_with("tides"), &typed) {
        println!("{}", String::from_utf8_lossy(&content));
        sandbox.write(CONFIG, &content);
        assert_starts_with(
            sandbox.ctx("status").ok(),
            "Active domain: work\nActive task:   tides\n",
        );
        sandbox.ctx("set --task harbour").ok();
        assert_starts_with(
            sandbox.ctx("status").ok(),
            "Active domain: work\nActive task:   harbour\n",
        );
    }
    for saving in Saving::ALL {
        sandbox.write(CONFIG, saving.apply(&config_with("harbour")));
        sandbox.ctx("set --task tides").ok();
        let expected = saving.apply(&config_with("tides"));
        assert_eq!(sandbox.read_bytes(CONFIG), expected, "{saving:?}");
    }
}

#[test]
fn the_projects_settings_are_read_alike() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- README.md --
        [a](gone.md) [b](#nowhere)
        -- old/README.md --
        [a](gone.md)
    "});
    let plain = indoc! {"
        # Marée à l'été
        exclude:
          - old/
        rules:
          broken-anchor: off
    "};
    let typed = [
        indoc! {"
            exclude: [
              a:b,
              2024, old/]
            covers:
              README.md:
            rules: {Broken-Anchor: off}
        "},
        indoc! {"
            EXCLUDE: old/
            Rules:
            \tBroken_Anchor: OFF"
        },
        indoc! {r#"
            ---
            exclude : [ 'old/' ]  # unused

            rules: {broken-anchor: "off"}
            stale_after_days:9
        "#},
    ];
    for content in every_form(plain, &typed) {
        sandbox.write(".ctx-tui.yaml", &content);
        assert_eq!(
            sandbox.findings(""),
            ["broken-link README.md gone.md"],
            "{}",
            String::from_utf8_lossy(&content)
        );
    }
}

#[test]
fn the_users_settings_are_read_alike() {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "# Harbour\n");
    let plain = indoc! {"
        theme: dark
        mouse: false
        keys:
          help: x
    "};
    let typed = indoc! {"
        Theme: Dark
        Mouse: No
        KEYS:
        \tHelp: x"
    };
    let true_colour = "38;2;";
    for content in every_form(plain, &[typed]) {
        sandbox.write(USER_SETTINGS, &content);
        let output = sandbox.tui().see("x help").raw();
        assert_lacks(&output, TAKE_MOUSE);
        assert_contains(&output, true_colour);
    }
}
