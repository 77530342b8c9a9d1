//! A package script, make target or just recipe that the project does not define.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::{Edit, Span, nearest, span_in};
use crate::classify;
use crate::classify::wording::speaks_of_another_time;
use crate::codebase::Runner;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};

pub static RULE: Rule = Rule::new(
    "dead-command",
    Severity::Warning,
    Check::Document(check),
    "A package script, make target or just recipe is not defined",
    "An agent that is told to run it gets an error, and then guesses. Code spans and shell blocks of indexes, \
     instruction files and READMEs are read, and `cd` is followed. A package manager's own commands are fine, as is \
     anything run through a manifest that includes others. A command that only a manifest further down \
     has is a hint.\n\n\
     There is no automatic fix. The nearest defined name is offered.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let doc = checked.doc;
    let shell_blocks = doc.code_blocks.iter().filter(|block| {
        ["", "sh", "bash", "shell", "zsh", "console"].contains(&block.language.as_str())
    });
    let scripts = doc
        .code_spans
        .iter()
        .map(|code| &code.inner)
        .chain(shell_blocks.map(|block| &block.range));
    let runs_something = |script: &&Span| {
        ["run ", "make ", "just ", "pnpm ", "yarn "]
            .iter()
            .any(|word| doc.slice(script).contains(word))
    };
    scripts
        .filter(|_| checked.genre.is_current())
        .filter(runs_something)
        .flat_map(|script| in_script(checked, script))
        .collect()
}

fn in_script(checked: &CheckedFile, script: &Span) -> Vec<Finding> {
    let (source, tree) = (checked.doc.slice(script), &checked.snapshot.tree);
    // `None` once the script has gone somewhere that we cannot follow.
    let (mut folder, mut findings) = (Some(checked.folder().to_owned()), vec![]);
    for command in source.lines().flat_map(|line| {
        line.split('#')
            .next()
            .unwrap_or_default()
            .split(['&', ';', '|'])
    }) {
        let words: Vec<&str> = command
            .split_whitespace()
            .skip_while(|word| *word == "$" || word.contains('='))
            .collect();
        match words[..] {
            ["cd" | "(cd", path, ..] => {
                let current = folder.take();
                let starts = current
                    .iter()
                    .map(String::as_str)
                    .chain(paths::ancestors(checked.folder()));
                folder = starts
                    .map(|base| paths::join(base, path))
                    .find(|found| tree.was_entered(found) && !path.starts_with('/'));
            }
            _ => findings.extend(invocation(&words).zip(folder.as_ref()).and_then(
                |((runner, name), folder)| {
                    finding(checked, runner, span_in(checked.doc.source(), name), folder)
                },
            )),
        }
    }
    findings
}

/// The runner and the name of a plain call. With an option it may run somewhere else.
fn invocation<'a>(words: &[&'a str]) -> Option<(Runner, &'a str)> {
    let (runner, name, rest) = match words {
        ["npm" | "pnpm" | "yarn" | "bun", "run", name, rest @ ..] => (Runner::Package, *name, rest),
        // Without `run` a name may be a built-in or an installed program, but neither has a colon.
        ["pnpm" | "yarn", name, rest @ ..] if name.contains(':') => (Runner::Package, *name, rest),
        ["make", name, rest @ ..]
            if rest.iter().all(|word| word.contains('=')) || rest.len() < 2 =>
        {
            (Runner::Make, *name, rest)
        }
        ["just", name, rest @ ..] if rest.len() < 3 => (Runner::Just, *name, rest),
        _ => return None,
    };
    let is_name = name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || ":-_".contains(c))
        && !name.ends_with([':', '-']);
    let has_option = rest
        .iter()
        .take_while(|word| **word != "--")
        .any(|word| word.starts_with('-'));
    (is_name && !has_option && !classify::is_placeholder(name)).then_some((runner, name))
}

fn finding(checked: &CheckedFile, runner: Runner, span: Span, folder: &str) -> Option<Finding> {
    let codebase = checked.codebase;
    let (snapshot, name) = (checked.snapshot, checked.doc.slice(&span));
    let manifests: Vec<String> = paths::ancestors(folder)
        .filter_map(|above| codebase.manifest(above, runner))
        .collect();
    let defined: Vec<String> = manifests
        .iter()
        .map(|manifest| codebase.commands_in(manifest, runner))
        .collect::<Option<Vec<_>>>()?
        .concat();
    let nearest_manifest = manifests
        .first()
        .filter(|_| !defined.iter().any(|command| command == name))?;
    // `bun run` and `yarn run` also run an installed program.
    if runner == Runner::Package
        && snapshot
            .text(nearest_manifest)
            .ok()?
            .content
            .contains(&format!("\"{name}\""))
    {
        return None;
    }
    let has_it = |manifest: &String| {
        codebase
            .commands_in(manifest, runner)
            .is_none_or(|commands| commands.iter().any(|command| command == name))
    };
    let elsewhere = snapshot
        .tree
        .files(|file| runner.reads(file))
        .iter()
        .filter(|manifest| paths::within(manifest, paths::parent(nearest_manifest)).is_some())
        .any(has_it);
    let finding = checked.finding(
        &RULE,
        span.clone(),
        name,
        format!("{nearest_manifest} has no {} {name}", runner.noun()),
    );
    let meant = nearest(name, defined.iter().map(String::as_str));
    let finding = meant.into_iter().fold(finding, |finding, meant| {
        finding.offer(
            format!("Write {meant}"),
            Some(vec![Edit::replace(span.clone(), meant)]),
        )
    });
    Some(finding.hint_if(elsewhere || speaks_of_another_time(checked.doc, span.start)))
}
