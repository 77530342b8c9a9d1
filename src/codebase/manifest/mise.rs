//! The tasks of mise: those in its configuration, and the files in its task folders.

use serde_json::Value;

use super::call::{Call, Options, Otherwise};
use super::files::Files;
use super::format::{Format, Runner, ScriptFormat};
use super::scripts::{ANY, Scripts};
use super::values::{parse_toml, strings};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::pattern;

pub static FORMAT: Format = Format {
    file_names: &["mise.toml", ".mise.toml"],
    package: None,
    scripts: Some(ScriptFormat {
        noun: "task",
        program: |_| "mise run".to_owned(),
        read,
        hooks: &[],
        is_unlisted: |_, _| false,
        runner: Runner {
            programs: &["mise"],
            calls,
            otherwise,
            ..Runner::DEFAULT
        },
    }),
};

const TASK_FOLDERS: [&str; 5] = [
    "mise-tasks",
    ".mise-tasks",
    "mise/tasks",
    ".mise/tasks",
    ".config/mise/tasks",
];

const OPTIONS: Options = Options {
    folder: &["-C", "--cd"],
    file: &[],
    harmless: &["-f", "--force", "-q", "--quiet", "-j", "--jobs"],
    takes_one_name: true,
};

fn calls<'a>(program: &'a str, arguments: &[&'a str]) -> Vec<Call<'a>> {
    let ["run" | "r", tasks @ ..] = arguments else {
        return vec![];
    };
    let each = tasks.split(|word| *word == ":::");
    each.flat_map(|task| OPTIONS.calls(program, task)).collect()
}

fn read(files: &Files, path: &str) -> Result<Scripts> {
    let folder = paths::parent(path);
    let mut scripts = Scripts {
        falls_back: true,
        ..Scripts::default()
    };
    read_config(files, path, &mut scripts)?;
    for name in files.names(folder)? {
        if pattern!(r"^\.?mise\.(.+\.)?toml$").is_match(&name) {
            read_config(files, &paths::join(folder, &name), &mut scripts)?;
        }
    }
    for tasks in TASK_FOLDERS {
        read_folder(files, &paths::join(folder, tasks), "", &mut scripts)?;
    }
    Ok(scripts)
}

fn read_config(files: &Files, path: &str, scripts: &mut Scripts) -> Result<()> {
    let Some(text) = scripts.open(files, path)? else {
        return Ok(());
    };
    let data = parse(path, &text, scripts);
    add_tasks(&data["tasks"], scripts.is_manifest(path), scripts);
    if data["task_config"].get("includes").is_some() {
        scripts.allow_any_name();
    }
    Ok(())
}

/// A malformed file may define any task.
fn parse(path: &str, text: &str, scripts: &mut Scripts) -> Value {
    parse_toml(text).unwrap_or_else(|why| {
        log::info!("{path} may define any task: {why}");
        scripts.allow_any_name();
        Value::Null
    })
}

fn add_tasks(tasks: &Value, is_manifest: bool, scripts: &mut Scripts) {
    for (name, task) in tasks.as_object().into_iter().flatten() {
        scripts.add(
            name,
            &task.get("run").unwrap_or(task).to_string(),
            is_manifest,
        );
        let mut aliases = strings(&task["alias"]);
        aliases.extend(task["alias"].as_str().map(str::to_owned));
        for alias in aliases {
            scripts.add(&alias, "", false);
        }
    }
}

/// A file's task is named by its path, with colons for slashes.
fn read_folder(files: &Files, folder: &str, prefix: &str, scripts: &mut Scripts) -> Result<()> {
    for name in files.names(folder)? {
        let path = paths::join(folder, &name);
        if !files.names(&path)?.is_empty() {
            read_folder(files, &path, &format!("{prefix}{name}:"), scripts)?;
            continue;
        }
        let Some(text) = scripts.open(files, &path)? else {
            continue;
        };
        if paths::has_extension(&name, &["toml"]) {
            add_tasks(&parse(&path, &text, scripts), false, scripts);
            continue;
        }
        let task = format!("{prefix}{}", paths::stem(&name));
        scripts.add(task.trim_end_matches(":_default"), &text, false);
        scripts.add(&format!("{task}.{ANY}"), "", false);
        for header in pattern!(r"(?i-u)mise\]? +alias(?:es)? *=((?u:.)*)").captures_iter(&text) {
            for alias in header[1].split(['"', '\'']).skip(1).step_by(2) {
                scripts.add(alias, "", false);
            }
        }
    }
    Ok(())
}

/// mise also reads configuration from a few folders, in which we read only the task files.
fn otherwise(files: &Files, folder: &str, _: &Scripts, _: &Call) -> Result<Otherwise> {
    for config_folder in [".config", ".config/mise", ".mise", "mise"] {
        let others = ["mise.toml", "config.toml", "conf.d"];
        if files
            .first_of(&paths::join(folder, config_folder), &others)?
            .is_some()
        {
            return Ok(Otherwise::Runs);
        }
    }
    Ok(Otherwise::Fails)
}
