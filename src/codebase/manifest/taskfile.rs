//! The tasks of a Taskfile, and of the Taskfiles that it includes.

use serde_json::Value;

use super::call::{Call, Options};
use super::files::Files;
use super::format::{Format, Runner, ScriptFormat};
use super::scripts::{ANY, Scripts};
use super::values::strings;
use crate::base::error::Result;
use crate::base::{paths, yaml};

pub static FORMAT: Format = Format {
    file_names: FILE_NAMES,
    package: None,
    scripts: Some(ScriptFormat {
        noun: "task",
        program: |_| "task".to_owned(),
        read,
        hooks: &[],
        is_unlisted: |_, _| false,
        runner: Runner {
            programs: &["task"],
            calls,
            ..Runner::DEFAULT
        },
    }),
};

const FILE_NAMES: &[&str] = &[
    "Taskfile.yml",
    "Taskfile.yaml",
    "Taskfile.dist.yml",
    "Taskfile.dist.yaml",
];

const OPTIONS: Options = Options {
    folder: &["-d", "--dir"],
    file: &["-t", "--taskfile"],
    harmless: &[
        "-f",
        "--force",
        "-p",
        "--parallel",
        "-s",
        "--silent",
        "-v",
        "-w",
        "--watch",
    ],
    takes_one_name: false,
};

fn calls<'a>(program: &'a str, arguments: &[&'a str]) -> Vec<Call<'a>> {
    let mut calls = OPTIONS.calls(program, arguments);
    // Many other programs and phrases start with "task", but their next word has no colon.
    for call in &mut calls {
        call.is_ambiguous = !call.name.contains(':');
    }
    calls
}

fn read(files: &Files, path: &str) -> Result<Scripts> {
    let mut scripts = Scripts::default();
    read_file(files, path, "", &mut scripts)?;
    Ok(scripts)
}

/// `prefix` is the namespace with its colon.
fn read_file(files: &Files, path: &str, prefix: &str, scripts: &mut Scripts) -> Result<()> {
    let text = scripts.open(files, path)?;
    let data = text.map(|text| yaml::read::<Value>(&text));
    let Some(Ok(data)) = data else {
        log::info!("{path} is malformed or included twice, and may define any task");
        scripts.add(&format!("{prefix}{ANY}"), "", false);
        return Ok(());
    };

    let is_manifest = scripts.is_manifest(path);
    for (name, task) in data["tasks"].as_object().into_iter().flatten() {
        let body = task.get("cmds").unwrap_or(task).to_string();
        let is_listed = is_manifest && task["internal"] != true;
        let name = name.replace('*', ANY).replace("<<", ANY);
        scripts.add(&format!("{prefix}{name}"), &body, is_listed);
        for alias in strings(&task["aliases"]) {
            scripts.add(&format!("{prefix}{alias}"), "", false);
        }
        if name == "default" && !prefix.is_empty() {
            scripts.add(prefix.trim_end_matches(':'), "", false);
        }
    }

    for (namespace, include) in data["includes"].as_object().into_iter().flatten() {
        for alias in strings(&include["aliases"]) {
            scripts.add(&format!("{prefix}{alias}"), "", false);
            scripts.add(&format!("{prefix}{alias}:{ANY}"), "", false);
        }
        let inner = if include["flatten"] == true {
            prefix.to_owned()
        } else {
            format!("{prefix}{namespace}:")
        };
        match included_file(files, paths::parent(path), include)? {
            Some(included) => read_file(files, &included, &inner, scripts)?,
            None => scripts.add(&format!("{}{ANY}", inner.trim_end_matches(':')), "", false),
        }
    }
    Ok(())
}

/// An include names a file or a folder. `None` if it is remote, computed or absent.
fn included_file(files: &Files, folder: &str, include: &Value) -> Result<Option<String>> {
    let Some(written) = include.as_str().or(include["taskfile"].as_str()) else {
        return Ok(None);
    };
    let path = paths::join(folder, written);
    if paths::has_extension(&path, &["yml", "yaml"]) {
        return files.first_of(paths::parent(&path), &[paths::name(&path)]);
    }
    files.first_of(&path, FILE_NAMES)
}
