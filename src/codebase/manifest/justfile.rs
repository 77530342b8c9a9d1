//! The recipes of a justfile, and of the files that it imports.

use super::call::{Call, Options};
use super::files::Files;
use super::format::{Format, Runner, ScriptFormat};
use super::scripts::{ANY, Scripts};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::pattern;

pub static FORMAT: Format = Format {
    file_names: &["justfile", ".justfile"],
    package: None,
    scripts: Some(ScriptFormat {
        noun: "recipe",
        program: |_| "just".to_owned(),
        read,
        hooks: &[],
        is_unlisted: is_private,
        runner: Runner {
            programs: &["just"],
            calls,
            ..Runner::DEFAULT
        },
    }),
};

const OPTIONS: Options = Options {
    folder: &[],
    file: &["-f", "--justfile"],
    harmless: &[
        "-q",
        "--quiet",
        "-v",
        "--verbose",
        "-n",
        "--dry-run",
        "--yes",
    ],
    takes_one_name: true,
};

/// With more plain words than this, "just" probably starts a sentence.
const MAX_PLAIN_WORDS: usize = 2;

fn calls<'a>(program: &'a str, arguments: &[&'a str]) -> Vec<Call<'a>> {
    let is_plain = |word: &&&str| word.chars().all(char::is_alphabetic);
    let mut calls = OPTIONS.calls(program, arguments);
    // `just web/build` runs a recipe of another folder's justfile.
    calls.retain(|call| !call.name.contains('/'));
    for call in &mut calls {
        call.is_ambiguous = arguments.iter().filter(is_plain).count() > MAX_PLAIN_WORDS;
    }
    calls
}

fn read(files: &Files, path: &str) -> Result<Scripts> {
    let mut scripts = Scripts::default();
    read_file(files, path, &mut scripts)?;
    Ok(scripts)
}

fn read_file(files: &Files, path: &str, scripts: &mut Scripts) -> Result<()> {
    let Some(text) = scripts.open(files, path)? else {
        return Ok(());
    };
    let is_manifest = scripts.is_manifest(path);
    let text = pattern!(r"\\\r?\n").replace_all(&text, " ");
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        if let Some(import) = pattern!(r#"^import\??\s+\w?['"]([^'"]+)"#).captures(line) {
            read_file(
                files,
                &paths::join(paths::parent(path), &import[1]),
                scripts,
            )?;
        } else if let Some(module) = pattern!(r"^mod\??\s+([\w-]+)[^:]*$").captures(line) {
            scripts.add(&module[1], "", false);
            scripts.add(&format!("{}::{ANY}", &module[1]), "", false);
        } else if pattern!(r"^set\s+fallback\s*(:=\s*true\s*)?(#|$)").is_match(line) {
            scripts.falls_back = true;
        } else if let Some(alias) = pattern!(r"^alias\s+([\w-]+)\s*:=").captures(line) {
            scripts.add(&alias[1], "", is_manifest);
        } else if let Some(name) = recipe_name(line) {
            let mut body = String::new();
            while let Some(step) = lines.next_if(|next| next.starts_with([' ', '\t'])) {
                body.push_str(step);
            }
            scripts.add(name, &body, is_manifest);
        }
    }
    Ok(())
}

/// The recipe that a line starts, after any attributes on the same line.
fn recipe_name(line: &str) -> Option<&str> {
    let header =
        pattern!(r#"^(?:\[[^\]]*\]\s*)*@?([\w-]+)(?:\s(?:"[^"]*"|'[^']*'|[^:#])*)?:(?:[^=]|$)"#);
    let is_assignment = pattern!(r"^(\w+\s+)?[\w-]+\s*:=").is_match(line);
    if is_assignment {
        return None;
    }
    Some(header.captures(line)?.get(1)?.as_str())
}

/// `just --list` leaves such a recipe out.
fn is_private(name: &str, text: &str) -> bool {
    let with_attributes = pattern!(r"(?m)^((?:\[[^\]\n]*\]\s*)+)@?([\w-]+)");
    with_attributes
        .captures_iter(text)
        .any(|found| found[2] == *name && pattern!(r"[\[, ]private[\], ]").is_match(&found[1]))
}
