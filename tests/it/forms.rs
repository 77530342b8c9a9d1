//! Files as people save them: in every form, each index and settings file is read alike and written back in kind.

use crate::support::{Sandbox, utf16};

type Save = fn(&str) -> Vec<u8>;

const ENCODINGS: [(&str, Save); 7] = [
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("UTF-16 with CRLF", |text| {
        utf16(&text.replace('\n', "\r\n"))
    }),
    ("UTF-16BE", |text| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect()
    }),
    ("UTF-16 with no mark", |text| utf16(text)[2..].into()),
    ("Windows-1252", |text| {
        text.chars().map(|character| character as u8).collect()
    }),
];

type Retype = fn(&str) -> String;

fn headings_and_headers(text: &str, change: Retype) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let is_header = |at: usize| {
        lines
            .get(at + 1)
            .is_some_and(|next| next.starts_with("| ---"))
    };
    let line = |(at, line): (usize, &&str)| {
        if line.starts_with('#') || is_header(at) {
            change(line)
        } else {
            line.to_string()
        }
    };
    lines
        .iter()
        .enumerate()
        .map(line)
        .map(|line| line + "\n")
        .collect()
}

const TYPINGS: [(&str, Retype); 10] = [
    ("upper case", |text| {
        headings_and_headers(text, str::to_uppercase)
    }),
    ("lower case", |text| {
        headings_and_headers(text, str::to_lowercase)
    }),
    ("doubled spaces", |text| {
        headings_and_headers(text, |line| line.replace(' ', "  "))
    }),
    ("no padding", |text| {
        text.replace("| ", "|").replace(" |", "|")
    }),
    ("tabs", |text| text.replace(" | ", "\t|\t")),
    ("no-break spaces", |text| {
        headings_and_headers(text, |line| {
            line.replace("When to ", "When\u{a0}to\u{a0}")
                .replace("Key ", "Key\u{a0}")
                .replace("name ", "name\u{a0}")
        })
    }),
    ("trailing spaces", |text| text.replace('\n', "  \n")),
    ("no final line end", |text| text.trim_end().into()),
    ("a title and a blank line above", |text| {
        format!("\n# Our notes\n\nKept by hand.\n\n{text}")
    }),
    ("front matter", |text| {
        format!("---\ntitle: Ours\n---\n\n{text}")
    }),
];

/// Each lists `01-a.md` and a file that is gone, and lacks `02-b.md`.
const INDEXES: [(&str, &str); 7] = [
    (
        "INDEX.md",
        "| ID | Filename | Description |\n| --- | --- | --- |\n| 01 | 01-a.md | Marée à l'été |\n| 03 | 03-gone.md | Gone |\n",
    ),
    (
        "CLAUDE.md",
        "| File | What | When to read |\n| --- | --- | --- |\n| `01-a.md` | Marée à l'été | Editing it |\n| `03-gone.md` | Gone | Editing it |\n",
    ),
    (
        "AGENTS.md",
        "## Key Files\n\n| File | Description |\n| --- | --- |\n| `01-a.md` | Marée à l'été |\n| `03-gone.md` | Gone |\n",
    ),
    (
        "INDEX.md",
        "# Module: tides\n\n## Files\n\n| File | Purpose |\n| --- | --- |\n| `01-a.md` | Marée à l'été |\n| `03-gone.md` | Gone |\n",
    ),
    (
        "STRUCTURE.md",
        "## Files\n\n- [01-a.md](01-a.md) - Marée à l'été\n- [03-gone.md](03-gone.md) - Gone\n",
    ),
    (
        "index.md",
        "Auto-generated content index\n\n| File | Summary |\n| --- | --- |\n| [01-a.md](01-a.md) | Marée à l'été |\n| [03-gone.md](03-gone.md) | Gone |\n",
    ),
    (
        "design-docs/index.md",
        "# Designs\n\n- [Marée à l'été](01-a.md)\n- [Gone](03-gone.md)\n",
    ),
];

/// The findings, and the index after `fix`.
fn read_and_fix(name: &str, content: &[u8]) -> (Vec<String>, Vec<u8>) {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    for other in ["01-a.md", "02-b.md"] {
        std::fs::write(sandbox.path(name).with_file_name(other), "# A note\n").unwrap();
    }
    let rules = "--hints --rule stale-entry --rule unlisted-file";
    let findings = sandbox.findings(rules);
    sandbox.ctx(&format!("fix {rules}")).ok();
    assert_eq!(
        sandbox.findings(rules).len(),
        1,
        "only the stale entry is left in {name}:\n{}",
        String::from_utf8_lossy(content)
    );
    let mut findings: Vec<_> = findings
        .iter()
        .map(|finding| finding.to_lowercase())
        .collect();
    findings.sort();
    (findings, std::fs::read(sandbox.path(name)).unwrap())
}

#[test]
fn each_dialect_is_read_alike_and_written_back_in_kind() {
    for (name, clean) in INDEXES {
        let (findings, fixed) = read_and_fix(name, clean.as_bytes());
        let fixed = String::from_utf8(fixed).unwrap();
        assert!(
            findings.len() == 2 && fixed.contains("02-b.md"),
            "{name}: {findings:?}"
        );
        for (form, save) in ENCODINGS {
            assert_eq!(
                read_and_fix(name, &save(clean)),
                (findings.clone(), save(&fixed)),
                "{name}, {form}"
            );
        }
        for (form, retype) in TYPINGS {
            let (found, written) = read_and_fix(name, retype(clean).as_bytes());
            let written = String::from_utf8(written).unwrap();
            let kept = written.lines().filter(|line| !line.contains("02-b.md"));
            assert!(
                found == findings && kept.eq(retype(clean).lines()),
                "{name}, {form}: {found:?}\n{written}"
            );
        }
        assert_eq!(
            read_and_fix(&name.to_lowercase(), clean.as_bytes()).0,
            findings,
            "{name} in lower case"
        );
    }
}

fn every_form(clean: &str, typed: &[&str]) -> Vec<Vec<u8>> {
    let saved = ENCODINGS.iter().map(|(_, save)| save(clean));
    saved
        .chain(
            [&clean]
                .into_iter()
                .chain(typed)
                .map(|text| text.as_bytes().into()),
        )
        .collect()
}

#[test]
fn the_active_task_is_read_alike_and_the_rest_of_its_file_is_kept() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("new harbour --domain work").ok();
    let typed = [
        "# Marée à l'été\nACTIVE-DOMAIN : work  \nActive-Task:\ttides",
        "---\n  active_domain: \"work\" # ours\n  active_task: 'tides'\n",
        "\nactive-task:tides\n\nactive-domain:work\n",
        "before:\n  active-task: harbour\nactive-domain: work\nactive-task: tides\n",
        "active-domain: Work\nactive-task: TIDES\n",
    ];
    for content in every_form(
        "# Marée à l'été\nactive-domain: work\nactive-task: tides\n",
        &typed,
    ) {
        sandbox.write(".ctxlayer/config.yaml", &content);
        let shown = String::from_utf8_lossy(&content);
        assert!(
            sandbox
                .ctx("status")
                .ok()
                .starts_with("Active domain: work\nActive task:   tides\n"),
            "{shown}"
        );
        sandbox.ctx("set --task harbour").ok();
        assert!(sandbox.ctx("status").ok().contains("harbour"), "{shown}");
    }
    for (form, save) in ENCODINGS {
        let with = |task: &str| {
            save(&format!(
                "# Marée à l'été\nactive-domain: work\nactive-task: {task}\n"
            ))
        };
        sandbox.write(".ctxlayer/config.yaml", with("harbour"));
        sandbox.ctx("set --task tides").ok();
        assert_eq!(
            std::fs::read(sandbox.path(".ctxlayer/config.yaml")).unwrap(),
            with("tides"),
            "{form}"
        );
    }
}

#[test]
fn settings_are_read_alike() {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "[a](gone.md) [b](#nowhere)\n");
    sandbox.write("old/README.md", "[a](gone.md)\n");
    let typed = [
        "exclude: [\n  a:b,\n  2024, old/]\ncovers:\n  README.md:\nrules: {Broken-Anchor: off}\n",
        "EXCLUDE: old/\nRules:\n\tBroken_Anchor: OFF",
        "---\nexclude : [ 'old/' ]  # unused\n\nrules: {broken-anchor: \"off\"}\nstale_after_days:9\n",
    ];
    for content in every_form(
        "# Marée à l'été\nexclude:\n  - old/\nrules:\n  broken-anchor: off\n",
        &typed,
    ) {
        sandbox.write(".ctx-tui.yaml", &content);
        assert_eq!(
            sandbox.findings(""),
            ["broken-link README.md gone.md"],
            "{}",
            String::from_utf8_lossy(&content)
        );
    }
    for content in every_form(
        "theme: dark\nmouse: false\nkeys:\n  help: x\n",
        &["Theme: Dark\nMouse: No\nKEYS:\n\tHelp: x"],
    ) {
        sandbox.write("~/.config/ctx-tui/config.yaml", &content);
        let mut tui = sandbox.tui();
        assert!(!tui.see("x help").raw().contains("\x1b[?1000h") && tui.raw().contains("38;2;"));
    }
}
