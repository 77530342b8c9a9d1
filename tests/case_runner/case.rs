//! A case: a small tree, with the findings and the fixes that it must give.
//!
//! Its head has `#` comments, and says what `check` finds:
//!
//! ```text
//! expect RULE PATH TARGET    an error or a warning; there must be no others
//! hint RULE PATH TARGET      a hint; the rule must give no others
//! no-hint [RULE [PATH]]      no hint at all, none of this rule, or none of it in this file
//! ```
//!
//! The tree follows, as `tests/it/support/tree.rs` describes it, with two more kinds of section:
//!
//! ```text
//! -- @fixed PATH --       the file's exact content after `fix`, saved as the file was
//! -- @contains PATH --    text that it must contain after `fix`, a piece to a line
//! ```
//!
//! `check` must write nothing. `fix` must change only the files named so, a second `fix` must change nothing, and
//! `undo` must bring every byte back.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::tree::{Encoding, Form, Section, Tree, entries, require_path};
use crate::support::{Contents, Sandbox, json_lines};

/// An error is a sentence for whoever wrote the case.
type Result<T = ()> = std::result::Result<T, String>;

#[derive(Clone, Copy, PartialEq)]
pub enum Saving {
    AsWritten,
    /// With a byte-order mark and CRLF, which must change nothing but the bytes.
    MarkdownAsOnWindows,
}

struct Finding {
    rule: String,
    /// `PATH TARGET`. Either may hold spaces, so they stay together.
    place: String,
}

/// Hints that must not be given. `None` is any.
struct NoHint {
    rule: Option<String>,
    path: Option<String>,
}

enum AfterFix {
    Exactly(Vec<u8>),
    Contains { pieces: String, form: Form },
}

#[derive(Default)]
struct Case {
    errors_and_warnings: Vec<Finding>,
    hints: Vec<Finding>,
    no_hints: Vec<NoHint>,
    /// How each file of the tree is saved.
    forms: BTreeMap<String, Form>,
    after_fix: BTreeMap<String, AfterFix>,
}

pub fn run(text: &str, saving: Saving) -> Result {
    let tree = Tree::parse(text)?;
    let sandbox = Sandbox::new();
    let mut case = Case::default();
    for line in entries(&tree.head) {
        case.read_head_line(line)?;
    }
    for mut section in tree.sections {
        if saving == Saving::MarkdownAsOnWindows && is_markdown(&section) {
            section.form.encoding = Encoding::Utf8WithBom;
            section.form.crlf = true;
        }
        case.read_section(&sandbox, &section)?;
    }
    case.verify_names(&sandbox)?;

    let before = sandbox.contents();
    case.verify_errors_and_warnings(&sandbox)?;
    case.verify_hints(&sandbox)?;
    require_contents(&sandbox, &before, "check")?;

    sandbox.ctx("fix .").ok();
    let after = sandbox.contents();
    case.verify_fix(&before, &after)?;
    sandbox.ctx("fix .").ok();
    require_contents(&sandbox, &after, "a second fix")?;

    if after == before {
        sandbox.ctx("undo").fails(2, "nothing to undo");
    } else {
        sandbox.ctx("undo").ok();
    }
    require_contents(&sandbox, &before, "undo")
}

fn is_markdown(section: &Section) -> bool {
    !section.is_directive() && section.name.ends_with(".md")
}

impl Case {
    fn read_head_line(&mut self, line: &str) -> Result {
        let words: Vec<&str> = line.splitn(3, ' ').collect();
        match words[..] {
            ["expect", rule, place] => self.errors_and_warnings.push(Finding::new(rule, place)),
            ["hint", rule, place] => self.hints.push(Finding::new(rule, place)),
            ["no-hint", ..] => self.no_hints.push(NoHint {
                rule: words.get(1).map(ToString::to_string),
                path: words.get(2).map(ToString::to_string),
            }),
            _ => return Err(format!("unknown directive: {line}")),
        }
        Ok(())
    }

    fn read_section(&mut self, sandbox: &Sandbox, section: &Section) -> Result {
        if let Some(path) = section.name.strip_prefix("@fixed ") {
            let content = self.form_of(path)?.save(&section.body);
            return self.expect_after_fix(path, AfterFix::Exactly(content));
        }
        if let Some(path) = section.name.strip_prefix("@contains ") {
            if section.body.trim().is_empty() {
                return Err(format!("@contains {path} names no text"));
            }
            let pieces = section.body.clone();
            let form = self.form_of(path)?;
            return self.expect_after_fix(path, AfterFix::Contains { pieces, form });
        }
        section.apply(sandbox)?;
        if !section.is_directive() {
            self.forms.insert(section.name.clone(), section.form);
        } else if let ["@mv", from, to] = section.words()[..] {
            self.move_forms(from, to);
        }
        Ok(())
    }

    fn form_of(&self, path: &str) -> Result<Form> {
        match self.forms.get(path) {
            Some(form) => Ok(*form),
            None => Err(format!("the tree has no {path}")),
        }
    }

    /// `from` is a file or a folder.
    fn move_forms(&mut self, from: &str, to: &str) {
        for (path, form) in self.forms.clone() {
            if path == from || path.starts_with(&format!("{from}/")) {
                self.forms.insert(path.replacen(from, to, 1), form);
            }
        }
    }

    fn expect_after_fix(&mut self, path: &str, expected: AfterFix) -> Result {
        if self.after_fix.contains_key(path) {
            return Err(format!("{path} has two sections on what fix makes of it"));
        }
        self.after_fix.insert(path.to_owned(), expected);
        Ok(())
    }

    /// Catches the mistyped names that would otherwise make a check pass by matching nothing.
    fn verify_names(&self, sandbox: &Sandbox) -> Result {
        for path in self.after_fix.keys() {
            require_path(sandbox, path)?;
        }
        for no_hint in &self.no_hints {
            if let Some(rule) = &no_hint.rule {
                require_rule(sandbox, rule)?;
            }
            if let Some(path) = &no_hint.path {
                require_file(sandbox, path)?;
            }
        }
        Ok(())
    }

    fn verify_errors_and_warnings(&self, sandbox: &Sandbox) -> Result {
        let found: Vec<Finding> = check(sandbox, "").iter().map(Finding::of).collect();
        require_same("expect", &self.errors_and_warnings, &found)
    }

    fn verify_hints(&self, sandbox: &Sandbox) -> Result {
        let mut of_named_rules = vec![];
        for reported in check(sandbox, "--hints") {
            if reported["severity"] != "hint" {
                continue;
            }
            let hint = Finding::of(&reported);
            if self.no_hints.iter().any(|line| line.forbids(&reported)) {
                return Err(format!("against no-hint: {} {}", hint.rule, hint.place));
            }
            if self.hints.iter().any(|stated| stated.rule == hint.rule) {
                of_named_rules.push(hint);
            }
        }
        require_same("hint", &self.hints, &of_named_rules)
    }

    fn verify_fix(&self, before: &Contents, after: &Contents) -> Result {
        if !after.keys().eq(before.keys()) {
            return Err(format!("fix added or removed a file: {:#?}", after.keys()));
        }
        for (path, content) in after {
            let is_as_expected = match self.after_fix.get(path) {
                None => *content == before[path],
                Some(AfterFix::Exactly(expected)) => content == expected,
                Some(AfterFix::Contains { pieces, form }) => {
                    pieces.lines().all(|piece| contains(content, piece, *form))
                }
            };
            if !is_as_expected {
                let text = String::from_utf8_lossy(content);
                return Err(format!("after fix, {path} is:\n{text}"));
            }
        }
        Ok(())
    }
}

impl Finding {
    /// A folder may be named with or without its slash.
    fn new(rule: &str, place: &str) -> Self {
        Self {
            rule: rule.to_owned(),
            place: place.trim_end_matches('/').to_owned(),
        }
    }

    fn of(reported: &Value) -> Self {
        let path = reported["path"].as_str().unwrap();
        let target = reported["target"].as_str().unwrap();
        let rule = reported["rule"].as_str().unwrap();
        Self::new(rule, &format!("{path} {target}"))
    }
}

impl NoHint {
    fn forbids(&self, hint: &Value) -> bool {
        self.rule.as_ref().is_none_or(|rule| hint["rule"] == **rule)
            && self.path.as_ref().is_none_or(|path| hint["path"] == **path)
    }
}

fn check(sandbox: &Sandbox, flags: &str) -> Vec<Value> {
    let report = sandbox.ctx(&format!("check . --json {flags}")).json();
    report["findings"].as_array().unwrap().clone()
}

fn contains(content: &[u8], piece: &str, form: Form) -> bool {
    let byte_order_mark = form.save("");
    let wanted = &form.save(piece)[byte_order_mark.len()..];
    wanted.is_empty() || content.windows(wanted.len()).any(|part| part == wanted)
}

fn require_rule(sandbox: &Sandbox, rule: &str) -> Result {
    let report = sandbox.ctx("rules --json").json();
    let ids = json_lines(&report["rules"], &["id"]);
    if !ids.contains(&rule.to_owned()) {
        return Err(format!("there is no rule {rule}"));
    }
    Ok(())
}

/// The path must be spelled as a finding would spell it, so neither `./a.md` nor a folder will do.
fn require_file(sandbox: &Sandbox, path: &str) -> Result {
    if !sandbox.contents().contains_key(path) || sandbox.path(path).is_dir() {
        return Err(format!("the tree has no file {path}"));
    }
    Ok(())
}

fn require_same(directive: &str, stated: &[Finding], found: &[Finding]) -> Result {
    let stated = as_lines(directive, stated);
    let found = as_lines(directive, found);
    if stated != found {
        return Err(format!("the case says:\n{stated}but check finds:\n{found}"));
    }
    Ok(())
}

/// Sorted, and as a case would state them.
fn as_lines(directive: &str, findings: &[Finding]) -> String {
    let mut lines: Vec<String> = findings
        .iter()
        .map(|finding| format!("{directive} {} {}\n", finding.rule, finding.place))
        .collect();
    lines.sort();
    lines.concat()
}

fn require_contents(sandbox: &Sandbox, expected: &Contents, step: &str) -> Result {
    let found = sandbox.contents();
    for path in expected.keys().chain(found.keys()) {
        if expected.get(path) != found.get(path) {
            return Err(format!("after {step}, {path} is not as it was"));
        }
    }
    Ok(())
}
