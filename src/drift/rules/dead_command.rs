//! A package script, make target or just recipe that the project does not define.

use std::sync::Arc;

use crate::base::paths;
use crate::base::text::{Edit, Span, closest_match, span_in};
use crate::classify::code::is_shell_language;
use crate::classify::placeholders;
use crate::classify::wording::excuse_at;
use crate::codebase::{Manifest, Runner};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};

pub static RULE: Rule = Rule {
    id: "dead-command",
    severity: Severity::Warning,
    summary: "A package script, make target or just recipe is not defined",
    explanation: "An agent that is told to run it gets an error, and then guesses. Code spans and shell blocks of indexes, \
        instruction files and READMEs are read, and `cd` is followed. A package manager's own commands are fine, as is \
        anything run through a manifest that includes others. A command that only a manifest further down \
        has is a hint.\n\n\
        There is no automatic fix. The nearest defined name is offered.",
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// A quick filter: a script that contains none of these words is not parsed.
const CALL_WORDS: [&str; 5] = ["run ", "make ", "just ", "pnpm ", "yarn "];

/// With more words than this after the name, "make" or "just" probably starts a sentence.
const MAX_MAKE_ARGUMENTS: usize = 1;
const MAX_JUST_ARGUMENTS: usize = 2;

/// A command that runs a script, target or recipe by its name.
struct Call<'a> {
    runner: Runner,
    name: &'a str,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !checked.genre.is_current() {
        return vec![];
    }
    let mut findings = vec![];
    for code in &checked.doc.code_spans {
        findings.extend(check_script(checked, &code.inner));
    }
    for block in &checked.doc.code_blocks {
        if is_shell_language(&block.language) {
            findings.extend(check_script(checked, &block.range));
        }
    }
    findings
}

fn check_script(checked: &CheckedFile, span: &Span) -> Vec<Finding> {
    let script = checked.doc.slice(span);
    if !CALL_WORDS.iter().any(|word| script.contains(word)) {
        return vec![];
    }

    let mut findings = vec![];
    // The script's working folder. It is `None` after a `cd` to an unknown folder.
    let mut folder = Some(checked.folder().to_owned());
    for command in script.lines().flat_map(commands_in_line) {
        let words = words_of(command);
        if let ["cd" | "(cd", path, ..] = words[..] {
            folder = folder_after_cd(checked, folder.as_deref(), path);
        } else if let Some(folder) = &folder
            && let Some(call) = Call::read(&words)
            && let Some(finding) = check_call(checked, &call, folder)
        {
            findings.push(finding);
        }
    }
    findings
}

fn commands_in_line(line: &str) -> impl Iterator<Item = &str> {
    let before_comment = line.split('#').next().unwrap_or_default();
    before_comment.split(['&', ';', '|'])
}

/// A command's words, without a prompt or the variables that are set before it.
fn words_of(command: &str) -> Vec<&str> {
    command
        .split_whitespace()
        .skip_while(|word| *word == "$" || word.contains('='))
        .collect()
}

/// The path may start at the script's current folder, at the document's, or at any above that.
fn folder_after_cd(checked: &CheckedFile, current: Option<&str>, path: &str) -> Option<String> {
    if path.starts_with('/') {
        return None;
    }
    let enter = |base: &str| {
        let folder = paths::join(base, path);
        if checked.snapshot.tree.was_entered(&folder) {
            Some(folder)
        } else {
            None
        }
    };
    current
        .and_then(enter)
        .or_else(|| paths::ancestors(checked.folder()).find_map(enter))
}

impl<'a> Call<'a> {
    /// Parses a call such as `npm run build`. A call with an option is skipped, since the option
    /// may select another folder.
    fn read(words: &[&'a str]) -> Option<Self> {
        let (runner, name, arguments) = match words {
            ["npm" | "pnpm" | "yarn" | "bun", "run", name, rest @ ..] => {
                (Runner::Package, *name, rest)
            }
            // `yarn test:unit` must be a script: built-ins and installed programs have no colon.
            ["pnpm" | "yarn", name, rest @ ..] if name.contains(':') => {
                (Runner::Package, *name, rest)
            }
            ["make", name, rest @ ..]
                if rest.len() <= MAX_MAKE_ARGUMENTS || are_variables(rest) =>
            {
                (Runner::Make, *name, rest)
            }
            ["just", name, rest @ ..] if rest.len() <= MAX_JUST_ARGUMENTS => {
                (Runner::Just, *name, rest)
            }
            _ => return None,
        };
        if !is_command_name(name) || has_option(arguments) {
            return None;
        }
        Some(Self { runner, name })
    }
}

fn are_variables(arguments: &[&str]) -> bool {
    arguments.iter().all(|word| word.contains('='))
}

fn is_command_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || ":-_".contains(c))
        && !word.ends_with([':', '-'])
        && !placeholders::is_placeholder(word)
}

/// Whether the runner is given an option. Arguments after `--` go to the script instead.
fn has_option(arguments: &[&str]) -> bool {
    arguments
        .iter()
        .take_while(|word| **word != "--")
        .any(|word| word.starts_with('-'))
}

fn check_call(checked: &CheckedFile, call: &Call, folder: &str) -> Option<Finding> {
    let Call { runner, name } = *call;
    let codebase = checked.codebase;
    let manifests: Vec<Arc<Manifest>> = paths::ancestors(folder)
        .filter_map(|above| codebase.manifest(above, runner))
        .collect();
    let manifest = &manifests.first()?.path;
    if manifests.iter().any(|manifest| manifest.may_run(name)) {
        return None;
    }

    let span = span_in(checked.doc.source(), name);
    let is_unsure = codebase.may_define_below(paths::parent(manifest), runner, name)
        || excuse_at(checked.doc, span.start).is_some();
    let message = format!("{manifest} has no {} {name}", runner.noun());
    let mut finding = checked.finding(&RULE, span.clone(), name, message);
    let defined = manifests
        .iter()
        .flat_map(|manifest| manifest.commands.iter().flatten());
    if let Some(closest) = closest_match(name, defined.map(String::as_str)) {
        let edit = Edit::replace(span, closest);
        finding = finding.offer(format!("Write {closest}"), Some(vec![edit]));
    }
    Some(finding.hint_if(is_unsure))
}
