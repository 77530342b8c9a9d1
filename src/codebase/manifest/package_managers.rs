//! Which script a command of npm, pnpm, Yarn or Bun runs, and what it does when there is none.

use super::call::{Call, Otherwise, Place, split_option};
use super::files::Files;
use super::format::Runner;
use super::package_json::FILE_NAME;
use super::scripts::Scripts;
use crate::base::error::Result;
use crate::base::paths;
use crate::classify::commands::{is_built_in, is_usual_script};

pub const RUNNER: Runner = Runner {
    programs: &["npm", "pnpm", "yarn", "bun"],
    calls: |program, arguments| call(program, arguments).into_iter().collect(),
    other_file_names: &["package.json5", "package.yaml"],
    otherwise,
    ..Runner::DEFAULT
};

/// The scripts that npm and pnpm have a command of the same name for.
const SHORTCUTS: [&str; 3] = ["test", "start", "stop"];

const HARMLESS_OPTIONS: [&str; 9] = [
    "-s",
    "--silent",
    "-q",
    "--quiet",
    "--bun",
    "--watch",
    "--hot",
    "--stream",
    "--loglevel",
];

fn call<'a>(program: &'a str, arguments: &[&'a str]) -> Option<Call<'a>> {
    if arguments.contains(&"--if-present") {
        return None;
    }
    let mut words = arguments.iter().copied().take_while(|word| *word != "--");
    let mut place = Place::Here;
    let mut has_run = false;
    let name = loop {
        match words.next()? {
            "run" | "run-script" if !has_run => has_run = true,
            "workspace" if program == "yarn" && !has_run => place = Place::Member(words.next()?),
            option if HARMLESS_OPTIONS.contains(&option) => {}
            option if option.starts_with('-') => {
                place = narrowed(place, place_of(program, option, &mut words)?);
            }
            name => break name,
        }
    };
    while let Some(word) = words.next() {
        // Only npm is sure to take a later option for itself.
        match place_of(program, word, &mut words) {
            Some(named) if program == "npm" => place = narrowed(place, named),
            Some(_) => place = Place::AnyMember,
            None => {}
        }
    }

    let is_shortcut = SHORTCUTS.contains(&name) && program != "bun";
    if !has_run && !is_shortcut && (program == "npm" || is_built_in(program, name)) {
        return None;
    }
    // Yarn finds a script with a colon in whichever workspace has it.
    if program == "yarn" && name.contains(':') && place == Place::Here {
        place = Place::AnyMember;
    }
    let only_runs_scripts = program == "npm" || (program == "pnpm" && has_run);
    Some(Call {
        may_be_program: !only_runs_scripts && !is_shortcut && !name.contains(':'),
        is_ambiguous: !has_run
            && !is_shortcut
            && !name.contains(':')
            && !matches!(place, Place::Member(_)),
        takes_any_name: has_run || program != "npm",
        ..Call::new(program, name, place)
    })
}

/// The place that an option selects. Its value is taken from `words`.
fn place_of<'a>(
    program: &str,
    word: &'a str,
    words: &mut impl Iterator<Item = &'a str>,
) -> Option<Place<'a>> {
    if matches!(word, "-ws" | "--ws" | "--workspaces") {
        return Some(Place::AnyMember);
    }
    let (option, attached) = split_option(word);
    let mut value = || attached.or_else(|| words.next());
    match (program, option) {
        ("npm", "-w" | "--workspace") | ("pnpm" | "bun", "-F" | "--filter") => {
            let selector = value()?;
            let is_one = !selector.contains(['*', '!', '{', '[', '^']) && !selector.contains("...");
            Some(if is_one {
                Place::Member(selector)
            } else {
                Place::AnyMember
            })
        }
        (_, "--prefix" | "-C" | "--dir" | "--cwd") => Some(Place::Folder(value()?)),
        ("pnpm", "-r" | "--recursive" | "--parallel" | "-w" | "--workspace-root")
        | ("yarn", "-T" | "--top-level") => Some(Place::AnyMember),
        _ => None,
    }
}

/// Of several places, one with the script is enough.
fn narrowed<'a>(so_far: Place<'a>, named: Place<'a>) -> Place<'a> {
    match so_far {
        Place::Here => named,
        _ => Place::AnyMember,
    }
}

fn otherwise(files: &Files, folder: &str, scripts: &Scripts, call: &Call) -> Result<Otherwise> {
    let names = files.names(folder)?;
    let has_default = match (call.program, call.name) {
        ("npm" | "yarn", "env") | ("npm" | "pnpm", "restart") => true,
        ("npm" | "pnpm" | "yarn", "start") => names.iter().any(|name| name == "server.js"),
        ("bun", wanted) => names.iter().any(|name| is_module_for(name, wanted)),
        _ => false,
    };
    if has_default || (call.may_be_program && scripts.mentions(call.name)) {
        return Ok(Otherwise::Runs);
    }
    if !call.may_be_program || is_usual_script(call.name) {
        return Ok(Otherwise::Fails);
    }
    // Without `run` it may be a command of a newer version, and lock files are too long to read in vain.
    if call.is_ambiguous || !files.is_on_disk() || may_be_installed(files, folder, call.name)? {
        return Ok(Otherwise::Unclear);
    }
    Ok(Otherwise::Fails)
}

/// A dependency's program may have any name. Only some lock files list them.
fn may_be_installed(files: &Files, folder: &str, name: &str) -> Result<bool> {
    for above in paths::ancestors(folder) {
        let Some(path) = files.first_of(above, &["bun.lock", "package-lock.json", "yarn.lock"])?
        else {
            continue;
        };
        if let Some(lock) = files.text(&path)?
            && (lock.contains("\"bin\":") || lock.contains("\n  bin:"))
        {
            return Ok(
                lock.contains(&format!("\"{name}\":")) || lock.contains(&format!(" {name}: "))
            );
        }
    }
    has_dependencies(files, folder)
}

/// A member of a workspace can also run the programs of the packages above it.
fn has_dependencies(files: &Files, folder: &str) -> Result<bool> {
    for above in paths::ancestors(folder) {
        let Some(manifest) =
            files.first_of(above, &[FILE_NAME, "package.json5", "package.yaml"])?
        else {
            continue;
        };
        if files
            .text(&manifest)?
            .is_none_or(|text| text.to_lowercase().contains("dependencies"))
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether Bun runs this file when it is asked for `wanted`.
fn is_module_for(file: &str, wanted: &str) -> bool {
    (file == wanted || paths::stem(file) == wanted)
        && paths::has_extension(file, &["ts", "tsx", "js", "jsx", "mjs", "cjs", "mts", "sh"])
}
