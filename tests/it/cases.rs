//! Runs `tests/cases/*.txt`: small trees with the findings and the fixes that they must give.
//!
//! A case opens with comments, `expect RULE PATH TARGET` lines for all its errors and warnings, and
//! `hint RULE PATH TARGET` lines for all its hints of the rules that it names. Sections follow:
//!
//! ```text
//! -- PATH [crlf bom utf16 cp1252] --   a file, saved that way
//! -- @commit [DAYS-AGO] --   -- @rm PATH --   -- @mv OLD NEW --   -- @link PATH TARGET --
//! -- @fixed PATH --      the file's exact content after `fix`
//! -- @contains PATH --   lines that it must contain after `fix`
//! ```

use std::collections::BTreeMap;
use std::path::Path;

use crate::support::{Sandbox, utf16};

fn saved(text: &str, form: &str) -> Vec<u8> {
    let text = if form.contains("crlf") {
        text.replace('\n', "\r\n")
    } else {
        text.to_owned()
    };
    match form {
        _ if form.contains("utf16") => utf16(&text),
        _ if form.contains("cp1252") => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        _ if form.contains("bom") => format!("\u{feff}{text}").into(),
        _ => text.into(),
    }
}

/// `override_form` saves every markdown file another way, which must change nothing but the bytes.
fn run_case(case: &str, override_form: Option<&str>) {
    let (mut sandbox, case) = (Sandbox::new(), format!("\n{case}"));
    let mut sections = case.split("\n-- ");
    let head = sections.next().unwrap();
    let (mut forms, mut fixed, mut contains) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    for section in sections {
        let (header, body) = section.split_once(" --").unwrap();
        let body = body
            .strip_prefix('\n')
            .filter(|body| !body.is_empty())
            .map_or(String::new(), |body| {
                format!("{}\n", body.strip_suffix('\n').unwrap_or(body))
            });
        let (name, form) = header.split_once(" [").unwrap_or((header, ""));
        match name.split(' ').collect::<Vec<_>>()[..] {
            ["@commit"] => sandbox.commit("", "step"),
            ["@commit", days] => {
                let date = format!(
                    "{} +0000",
                    jiff::Timestamp::now().as_second() - 86400 * days.parse::<i64>().unwrap()
                );
                sandbox.env.insert("GIT_COMMITTER_DATE".into(), date);
                sandbox.commit("", "step");
            }
            ["@rm", path] => sandbox.remove(path),
            ["@mv", from, to] => sandbox.rename(from, to),
            ["@link", path, target] => sandbox.link(path, target),
            ["@fixed", path] => drop(fixed.insert(path, saved(&body, forms[path]))),
            ["@contains", path] => drop(contains.insert(path, body)),
            _ => {
                let form = override_form
                    .filter(|_| name.ends_with(".md"))
                    .unwrap_or(form);
                forms.insert(name, form);
                sandbox.write(name, saved(&body, form));
            }
        }
    }

    let sorted = |lines: Vec<String>| {
        lines
            .iter()
            .map(|line| line.trim_end_matches('/').to_owned())
            .collect::<std::collections::BinaryHeap<_>>()
            .into_sorted_vec()
    };
    let stated = |verb: &str| {
        sorted(
            head.lines()
                .filter_map(|line| line.strip_prefix(verb))
                .map(str::to_owned)
                .collect(),
        )
    };
    let (before, firm, hints) = (
        sandbox.contents(),
        sorted(sandbox.findings(".")),
        stated("hint "),
    );
    assert_eq!(firm, stated("expect "));
    let same_rule = |found: &String| {
        hints
            .iter()
            .any(|hint| hint.split(' ').next() == found.split(' ').next())
    };
    assert_eq!(
        sorted(
            sandbox
                .findings(". --hints")
                .into_iter()
                .filter(
                    |found| same_rule(found) && !firm.contains(&found.trim_end_matches('/').into())
                )
                .collect()
        ),
        hints
    );
    assert_eq!(sandbox.contents(), before, "check wrote to the tree");

    sandbox.ctx("fix .").ok();
    let after = sandbox.contents();
    assert!(after.keys().eq(before.keys()));
    for (path, content) in &after {
        let has = |line: &str| {
            content
                .windows(saved(line, forms[&**path]).len() - saved("", forms[&**path]).len())
                .any(|part| saved(line, forms[&**path]).ends_with(part))
        };
        match (
            contains.get(&**path),
            fixed.get(&**path).unwrap_or(&before[path]),
        ) {
            (Some(lines), _) => {
                assert!(
                    lines.lines().all(has),
                    "{path} is {}",
                    String::from_utf8_lossy(content)
                )
            }
            (None, expected) => {
                assert!(
                    content == expected,
                    "{path} is {}",
                    String::from_utf8_lossy(content)
                )
            }
        }
    }
    sandbox.ctx("fix .").ok();
    assert_eq!(sandbox.contents(), after, "a second fix changed the tree");
    assert_eq!(
        sandbox.ctx("undo").code,
        if after == before { 2 } else { 0 }
    );
    assert_eq!(sandbox.contents(), before, "undo did not restore the tree");
}

fn run_all(override_form: Option<&str>) {
    let cases: Vec<_> = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .read_dir()
        .unwrap()
        .flatten()
        .collect();
    let fails = |case: &&std::fs::DirEntry| {
        std::panic::catch_unwind(|| {
            run_case(
                &std::fs::read_to_string(case.path()).unwrap(),
                override_form,
            )
        })
        .is_err()
    };
    let failed: Vec<_> = cases
        .iter()
        .filter(fails)
        .map(|case| case.file_name())
        .collect();
    assert!(!cases.is_empty() && failed.is_empty(), "{failed:?}");
}

#[test]
fn every_case_gives_its_findings_and_its_fixes() {
    run_all(None);
}

#[test]
fn every_case_holds_for_files_saved_on_windows() {
    run_all(Some("bom crlf"));
}
