//! Runs each file of `tests/cases/` as a test of its own. `case.rs` describes the format.
#![cfg(test)]

mod case;
mod mistakes;
#[path = "../it/support/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the cases need only a part of it")]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use case::Saving;

fn main() -> ExitCode {
    let mut trials = vec![];
    for path in case_files() {
        let name = path.file_stem().unwrap().display().to_string();
        let on_windows = format!("{name}::saved_on_windows");
        trials.push(trial(name, path.clone(), Saving::AsWritten));
        trials.push(trial(on_windows, path, Saving::MarkdownAsOnWindows));
    }
    trials.extend(mistakes::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn case_files() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!paths.is_empty(), "there are no cases");
    paths.sort();
    paths
}

fn trial(name: String, path: PathBuf, saving: Saving) -> Trial {
    Trial::test(name, move || {
        let text = fs::read_to_string(path)?;
        case::run(&text, saving)?;
        Ok(())
    })
}
