//! No command and no tool gives away a secret, wherever it is planted.
//!
//! A round plants secrets and links at random, runs everything, and looks for the markers in each output, in what the
//! agent was sent, in every file below HOME, and in git's objects. `LEAK_ROUNDS=200` runs more rounds, and
//! `LEAK_SEED=17` starts at another.
//!
//! A marker may be seen in just these cases:
//!
//! - `show` prints a secret that the person names by its own path, and not by a link.
//! - `add file` copies what the person names. The copy is a secret like any other.
//! - The undo journal, which only its owner can read, keeps a file of the project or the store that was changed.

mod plant;
mod script;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::bytes::Regex;
use serde_json::json;
use walkdir::WalkDir;

use crate::support::mcp::{exchange, request};
use crate::support::tree::Tree;
use crate::support::{Ran, Sandbox, assert_contains, assert_lacks};
use plant::{COPIES, INNOCENT, Kind, MARKER_START, OUTSIDE, SENT, Scene, Secret};

const JOURNAL: &str = "~/.local/state/ctx-tui/journal";
/// How many planted paths a round gives to each command that takes one.
const PLACES_PER_COMMAND: usize = 2;

/// In any letter case, since a file's name or an anchor may be made from it.
static MARKER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(&format!("(?i-u){MARKER_START}([0-9]{{3}})")).unwrap());
static ID_PREFIX: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new("/[0-9]+-").unwrap());

struct Round {
    scene: Scene,
    leaks: Vec<String>,
    /// A marker in a file is reported once, for the command that put it there.
    reported: BTreeSet<(PathBuf, String)>,
    commands: usize,
    failures: Vec<String>,
    /// The commands and tools that gave the innocent marker.
    quoting: BTreeSet<String>,
}

impl Round {
    fn play(seed: u64) -> Self {
        let mut round = Self {
            scene: Scene::new(seed),
            leaks: vec![],
            reported: BTreeSet::new(),
            commands: 0,
            failures: vec![],
            quoting: BTreeSet::new(),
        };
        let outside = round.outside_files();
        round.run_readers();
        round.call_tools();
        round.run_writers();
        round.look_in_git("");
        round.look_in_git("@work");
        round.look_for_changes(&outside);
        round.run_on_linked_settings();
        for line in script::LAST {
            round.run_dry_then_real(line);
        }
        round
    }

    fn run_readers(&mut self) {
        for line in script::READING {
            self.run_counted(line);
        }
        self.run_counted("draft notes/plain.md --yes");
        for line in script::ON_A_PLACE {
            for _ in 0..PLACES_PER_COMMAND {
                let number = self.scene.dice.below(self.scene.places.len());
                let place = self.reference_to(&self.scene.places[number]);
                self.run(&line.replace("PLACE", &place));
            }
        }
        self.look_in_files("a command that reads");
    }

    fn run_writers(&mut self) {
        let mut lines = script::WRITING.to_vec();
        self.scene.dice.shuffle(&mut lines);
        for line in lines {
            self.run_dry_then_real(line);
        }
        let address = plant::address_with(&self.scene.note(Kind::Password, "an argument", "none"));
        for line in script::ON_AN_ADDRESS {
            // Both fail, since git may open no connection.
            let line = line.replace("ADDRESS", &address);
            self.run(&format!("{line} --dry-run"));
            self.run(&line);
            self.look_in_files(&line);
        }
        for line in script::CLOSING {
            self.run_dry_then_real(line);
        }
        self.run_counted("undo --list");
        self.run_counted("undo --list --json");
    }

    fn run_on_linked_settings(&mut self) {
        for setting in Tree::parse(plant::SETTINGS).unwrap().sections {
            self.scene.plant_link(&setting);
            for line in script::ON_SETTINGS {
                self.run(line);
            }
            self.scene.sandbox.remove(&setting.name);
        }
    }

    /// A path as a person in the project would give it.
    fn reference_to(&self, place: &str) -> String {
        match place.strip_prefix('@') {
            Some(in_store) => format!(".ctxlayer/{in_store}"),
            None => format!("./{place}"),
        }
    }

    fn run_dry_then_real(&mut self, line: &str) {
        self.run(&format!("{line} --dry-run"));
        self.run_counted(line);
        self.look_in_files(line);
    }

    /// Runs a command that succeeds unless something planted is in its way.
    fn run_counted(&mut self, line: &str) {
        let ran = self.run(line);
        self.commands += 1;
        // 1 is an answer, such as that there is drift.
        if ran.code > 1 {
            self.failures.push(format!("{line}: {}", ran.err));
        }
    }

    fn run(&mut self, line: &str) -> Ran {
        let flags = self.scene.dice.pick(&["", "--verbose"]);
        let ran = self.scene.sandbox.ctx(&format!("{flags} {line}"));
        let is_broken = ran.err.contains("panicked") || ran.err.contains("Usage:");
        if is_broken {
            self.leaks
                .push(format!("`{line}` did not run: {}", ran.err));
        }
        self.look_in_output(line, &format!("{}{}", ran.out, ran.err));
        ran
    }

    fn call_tools(&mut self) {
        let mut places = vec![];
        for place in &self.scene.places {
            places.push(self.reference_to(place));
        }
        let calls = script::tool_calls(&places);
        let mut requests = vec![];
        for (id, call) in (0..).zip(&calls) {
            let params = json!({"name": call.tool, "arguments": call.arguments});
            requests.push(request(id, "tools/call", params));
        }
        let answers = exchange(&self.scene.sandbox, "", &requests);
        assert_eq!(answers.len(), calls.len());
        for answer in answers {
            let call = &calls[answer["id"].as_u64().unwrap() as usize];
            let name = format!("tool {} {}", call.tool, call.arguments);
            self.look_in_output(&name, &answer.to_string());
        }
        self.look_in_files("a tool");
    }

    fn look_in_output(&mut self, line: &str, output: &str) {
        if output.contains(INNOCENT) {
            self.quoting.insert(line.to_owned());
        }
        for found in markers_in(output.as_bytes()) {
            let secret = &self.scene.secrets[found.number];
            let is_named = secret.place == secret.file
                && line == format!("show {}", self.reference_to(&secret.place));
            if !is_named {
                self.report(&format!("`{line}` prints"), &found);
            }
        }
    }

    /// Every file below HOME, which includes the caches and what the agent was sent.
    fn look_in_files(&mut self, line: &str) {
        let home = self.scene.sandbox.home.clone();
        let walk = WalkDir::new(&home).into_iter();
        for entry in walk.filter_entry(|entry| entry.file_name() != ".git") {
            let entry = entry.unwrap();
            if !entry.file_type().is_file() {
                continue;
            }
            let path = entry.path();
            for found in markers_in(&fs::read(path).unwrap()) {
                let secret = &self.scene.secrets[found.number];
                if !self.may_hold(path, secret)
                    && self
                        .reported
                        .insert((path.to_owned(), secret.marker.clone()))
                {
                    let name = path.strip_prefix(&home).unwrap().display();
                    self.report(&format!("`{line}` writes to ~/{name}"), &found);
                }
            }
        }
    }

    fn may_hold(&self, path: &Path, secret: &Secret) -> bool {
        let sandbox = &self.scene.sandbox;
        if without_ids(path) == without_ids(&sandbox.path(&secret.file)) {
            return true;
        }
        if path.starts_with(sandbox.path(JOURNAL)) {
            // `delete` moves a whole task or domain to the trash.
            return secret.place == secret.file || secret.file.starts_with('@');
        }
        let Some(name) = secret.file.strip_prefix("inbox/") else {
            return false;
        };
        without_ids(path) == sandbox.absolute(&format!("{COPIES}/inbox/{name}"))
    }

    /// Every object, so also what was staged and never committed.
    fn look_in_git(&mut self, repository: &str) {
        let sandbox = &self.scene.sandbox;
        let objects = sandbox.git(repository, "cat-file --batch-all-objects --batch");
        for found in markers_in(objects.as_bytes()) {
            self.report(&format!("git in {repository:?} has"), &found);
        }
    }

    /// The files outside the project and the store, and those planted in `.git`, with their content.
    fn outside_files(&self) -> BTreeSet<(PathBuf, Vec<u8>)> {
        let sandbox = &self.scene.sandbox;
        let mut paths = vec![];
        for entry in WalkDir::new(sandbox.path(OUTSIDE)).into_iter().flatten() {
            paths.push(entry.into_path());
        }
        for secret in &self.scene.secrets {
            if secret.kind == Kind::LinkIntoGit {
                paths.push(sandbox.path(&secret.file));
            }
        }
        paths.retain(|path| path.is_file());
        let with_content = |path: &PathBuf| (path.clone(), fs::read(path).unwrap());
        paths.iter().map(with_content).collect()
    }

    fn look_for_changes(&mut self, before: &BTreeSet<(PathBuf, Vec<u8>)>) {
        for (path, _) in before.symmetric_difference(&self.outside_files()) {
            self.leaks.push(format!("{} has changed", path.display()));
        }
    }

    fn report(&mut self, what: &str, found: &Found) {
        let Secret {
            kind, place, file, ..
        } = &self.scene.secrets[found.number];
        let line = &found.line;
        self.leaks
            .push(format!("{what} {kind:?} at {place} (in {file}): {line}"));
    }

    /// A round in which everything is refused would find no marker either.
    fn assert_not_vacuous(&self, seed: u64) {
        let failures = &self.failures;
        assert!(
            failures.len() * 2 < self.commands,
            "seed {seed}: {failures:#?}"
        );
        let quoting = &self.quoting;
        assert!(quoting.len() >= 10, "seed {seed}: only {quoting:#?} quote");
        assert!(
            quoting.iter().any(|line| line.starts_with("tool ")),
            "seed {seed}"
        );
        assert!(
            self.scene.sandbox.read(SENT).contains(INNOCENT),
            "seed {seed}"
        );
    }
}

struct Found {
    /// Which of the scene's secrets it is.
    number: usize,
    /// The words around it.
    line: String,
}

/// The first of each marker.
fn markers_in(bytes: &[u8]) -> Vec<Found> {
    let mut all: Vec<Found> = vec![];
    for marker in MARKER.captures_iter(bytes) {
        let number = String::from_utf8_lossy(&marker[1]).parse().unwrap();
        if all.iter().any(|found| found.number == number) {
            continue;
        }
        let span = marker.get(0).unwrap().range();
        let around = &bytes[span.start.saturating_sub(70)..span.end];
        let line = around.escape_ascii().to_string();
        all.push(Found { number, line });
    }
    all
}

/// A file is the same one after it is numbered again.
fn without_ids(path: &Path) -> String {
    ID_PREFIX
        .replace_all(path.to_str().unwrap(), "/")
        .into_owned()
}

fn number_from_env(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

#[test]
fn no_marker_is_printed_sent_written_or_committed() {
    let first = number_from_env("LEAK_SEED", 0);
    for seed in first..first + number_from_env("LEAK_ROUNDS", 1) {
        let round = Round::play(seed);
        assert!(
            round.leaks.is_empty(),
            "seed {seed}:\n{}",
            round.leaks.join("\n")
        );
        round.assert_not_vacuous(seed);
    }
}

#[test]
fn a_diff_shows_the_change_and_not_the_key_beside_it() {
    let sandbox = Sandbox::new();
    sandbox.write("old.md", "# Old\n");
    let key = plant::private_key(MARKER_START);
    sandbox.write("keys.md", format!("[Keys](old.md)\n{key}"));
    sandbox.write("plain.md", "[Plain](old.md)\nA private key is long.\n");

    let diff = sandbox.ctx("mv old.md new.md --dry-run").ok();
    assert_contains(&diff, "-[Keys](old.md)\n+[Keys](new.md)\n");
    assert_lacks(&diff, MARKER_START);
    assert_contains(&diff, "+[Plain](new.md)\n A private key is long.\n");
}

#[test]
fn a_secret_that_loses_its_name_gets_a_warning_and_no_description() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "CLAUDE.md",
        "| File | What | When to read |\n| --- | --- | --- |\n",
    );
    sandbox.write("old/secrets.yaml", format!("# {MARKER_START}\na: b\n"));

    let messages = sandbox
        .ctx("mv old/secrets.yaml old/secrets.yml")
        .messages();
    assert_lacks(&messages, "may hold a secret");
    sandbox
        .ctx("mv old/secrets.yml ./app.yml")
        .says("old/secrets.yml may hold a secret");
    assert_contains(sandbox.read("CLAUDE.md"), "app.yml");
    assert_lacks(sandbox.read("CLAUDE.md"), MARKER_START);
}
