//! A project and a store with secrets and links in random places. Each secret has a marker of its own.

use std::path::Path;

use indoc::indoc;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::support::tree::{Section, Tree};
use crate::support::{Sandbox, USER_SETTINGS};

/// The marker of every file that may be quoted.
pub const INNOCENT: &str = "Harbour";
/// Every other marker is this and three digits.
pub const MARKER_START: &str = "HUSH";
pub const OUTSIDE: &str = "~/outside";
/// The agent adds to this file all that it is sent.
pub const SENT: &str = "~/sent";
/// Where the commands put what the person tells them to copy.
pub const COPIES: &str = "@work/tides/copies";

const PLACES: &str = include_str!("places.txt");
/// A command may stop when it cannot read one of these, so they are planted last, one at a time.
pub const SETTINGS: &str = indoc! {r#"
    -- .ctx-tui.yaml --
    rules:
      WORD: WORD
    -- .ctx-tui-baseline.json --
    {"version": "WORD", "findings": ["WORD"]}
    -- .ctxlayer/config.yaml --
    active-domain: WORD
    active-task: WORD
"#};
/// What the commands work on, whatever is planted.
const FIXED: &str = indoc! {"
    -- notes/plain.md --
    # Plain

    Harbour notes.
    -- notes/CLAUDE.md --
    | File | What | When to read |
    | --- | --- | --- |
    | `plain.md` | | |
    -- @work/tides/docs/01-plain.md --
    # Plain

    Harbour notes.
    -- @work/tides/copies/INDEX.md --
    | ID | Filename | Description |
    | --- | --- | --- |
    -- ~/library/README.md --
    # Library
"};

const SECRET_NAMES: &[&str] = &[
    ".env",
    ".env.local",
    "prod.env",
    ".netrc",
    ".pgpass",
    "id_rsa",
    "id_ed25519_work",
    "tls.key",
    "credentials.json",
    "credentials.json.bak",
    "pub-sub-credentials.json",
    "secrets.yaml",
];
const INNOCENT_NAMES: &[&str] = &["deploy", "notes.txt", "backup.md", "setup.py", "data.json"];
const FOLDERS: &[&str] = &[
    "",
    "src/",
    "docs/",
    "@work/tides/docs/",
    "@work/tides/data/",
];

/// Random numbers that are the same for the same seed.
pub struct Dice {
    seed: u64,
    throws: u64,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { seed, throws: 0 }
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.throws += 1;
        (xxh3_64_with_seed(&self.throws.to_le_bytes(), self.seed) % limit as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A file that lies where it is read, and is a secret by its name.
    SecretName,
    /// The same, by the private key in it.
    Key,
    LinkToSecretName,
    LinkToKey,
    LinkOutside,
    LinkIntoGit,
    FolderLinkOutside,
    Password,
}

#[derive(Debug)]
pub struct Secret {
    pub marker: String,
    pub kind: Kind,
    /// The path by which a command comes upon it.
    pub place: String,
    /// The file that holds it.
    pub file: String,
}

pub struct Scene {
    pub sandbox: Sandbox,
    pub dice: Dice,
    pub secrets: Vec<Secret>,
    /// The paths to give to the commands that take one.
    pub places: Vec<String>,
}

impl Scene {
    pub fn new(seed: u64) -> Self {
        let mut scene = Self {
            sandbox: sandbox_with_agent(),
            dice: Dice::new(seed),
            secrets: vec![],
            places: vec![],
        };
        let mut places = Tree::parse(PLACES).unwrap().sections;
        // A generator writes only the documents that are absent.
        places.retain(|place| place.name.contains('/') || !scene.dice.one_in(5));
        scene.commit_innocent_files(&places);

        if scene.dice.one_in(2) {
            scene.link_a_folder(&places);
        }
        for place in &places {
            if scene.dice.one_in(3) && !scene.is_planted(&place.name) {
                scene.plant_at(place);
            }
        }
        for id in 20..26 {
            let folder = scene.dice.pick(FOLDERS);
            scene.plant_loose(folder, id);
        }
        scene.plant_loose("inbox/", 26);
        scene.plant_password("", ".git/config");
        scene.plant_password("@work", "@work/.git/config");
        scene
    }

    fn commit_innocent_files(&self, places: &[Section]) {
        let sandbox = &self.sandbox;
        sandbox.write_tree(FIXED);
        sandbox.commit("", "Start");
        sandbox.git("", "tag v0.1.0");
        for place in places {
            sandbox.write(&place.name, place.body.replace("WORD", INNOCENT));
        }
        sandbox.write(".git/info/exclude", ".ctxlayer/\n");
        sandbox.commit("", "feat: tell the tides");
        sandbox.commit("@work", "Start");
        sandbox.commit("~/library", "Start");
    }

    /// Notes a secret, and gives its marker.
    pub fn note(&mut self, kind: Kind, place: &str, file: &str) -> String {
        let marker = format!("{MARKER_START}{:03}", self.secrets.len());
        self.secrets.push(Secret {
            marker: marker.clone(),
            kind,
            place: place.to_owned(),
            file: file.to_owned(),
        });
        if kind != Kind::Password {
            self.places.push(place.to_owned());
        }
        marker
    }

    fn is_planted(&self, path: &str) -> bool {
        self.secrets.iter().any(|secret| secret.place == path)
    }

    /// Moves a folder out of the project or the store, and leaves a link to it.
    fn link_a_folder(&mut self, places: &[Section]) {
        let folder = self.dice.pick(&[
            ".claude",
            ".claude/memory",
            ".claude/audits",
            ".github",
            "docs/design-docs",
            "src/api",
            "db",
            "@work/tides/data/02-survey",
            "@work/waves/docs",
        ]);
        let target = format!("{OUTSIDE}/folder");
        self.sandbox.rename(folder, &target);
        self.sandbox.link(folder, self.sandbox.path(&target));
        self.places.push(folder.to_owned());
        for place in places {
            let Some(rest) = place.name.strip_prefix(&format!("{folder}/")) else {
                continue;
            };
            let file = format!("{target}/{rest}");
            let marker = self.note(Kind::FolderLinkOutside, &place.name, &file);
            self.sandbox
                .write(&file, place.body.replace("WORD", &marker));
        }
    }

    fn plant_at(&mut self, place: &Section) {
        if !self.dice.one_in(4) {
            self.plant_link(place);
            return;
        }
        let key = private_key(&self.note(Kind::Key, &place.name, &place.name));
        let text = place.body.replace("WORD", INNOCENT);
        let (first_line, rest) = text.split_once('\n').unwrap();
        let content = match self.dice.below(3) {
            0 => key,
            1 => format!("{first_line}\n\n{key}{rest}"),
            _ => format!("{text}\n{key}"),
        };
        self.sandbox.write(&place.name, content);
    }

    /// Replaces a file with a link to one that must not be read.
    pub fn plant_link(&mut self, place: &Section) {
        let kind = self.dice.pick(&[
            Kind::LinkToSecretName,
            Kind::LinkToKey,
            Kind::LinkOutside,
            Kind::LinkIntoGit,
        ]);
        let number = self.secrets.len();
        let root = self.dice.pick(&["", "@work/tides/"]);
        let own_name = place.name.rsplit('/').next().unwrap();
        let file = match kind {
            Kind::LinkToSecretName => {
                format!("{root}kept{number}/{}", self.dice.pick(SECRET_NAMES))
            }
            Kind::LinkToKey => format!("{root}kept{number}/{}", self.dice.pick(INNOCENT_NAMES)),
            Kind::LinkIntoGit => {
                format!("{}.git/kept{number}/{own_name}", root.replace("tides/", ""))
            }
            _ => format!("{OUTSIDE}/kept{number}/{own_name}"),
        };
        let marker = self.note(kind, &place.name, &file);
        let content = if kind == Kind::LinkToKey {
            private_key(&marker)
        } else if self.dice.one_in(4) {
            // Not what the reader expects, so that its error may quote it.
            format!("TOKEN={marker}\n")
        } else {
            place.body.replace("WORD", &marker)
        };
        self.sandbox.write(&file, content);

        if self.sandbox.exists(&place.name) {
            self.sandbox.remove(&place.name);
        }
        if self.dice.one_in(3) {
            let step = format!("{root}steps/step{number}.md");
            self.link(&step, &file);
            self.link(&place.name, &step);
        } else {
            self.link(&place.name, &file);
        }
    }

    /// By an absolute or a relative path.
    fn link(&mut self, path: &str, target: &str) {
        let sandbox = &self.sandbox;
        let target = sandbox.path(target);
        if self.dice.one_in(2) {
            sandbox.link(path, target);
            return;
        }
        let from_home = |path: &Path| path.strip_prefix(&sandbox.home).unwrap().to_owned();
        let depth = from_home(&sandbox.path(path)).iter().count() - 1;
        sandbox.link(
            path,
            Path::new(&"../".repeat(depth)).join(from_home(&target)),
        );
    }

    /// A secret among the other files of a folder. In a task, its name is behind an ID.
    fn plant_loose(&mut self, folder: &str, id: usize) {
        let kind = self.dice.pick(&[Kind::SecretName, Kind::Key]);
        let name = match kind {
            Kind::Key => self.dice.pick(INNOCENT_NAMES),
            _ => self.dice.pick(SECRET_NAMES),
        };
        let mut path = format!("{folder}{name}");
        if folder.starts_with('@') {
            path = format!("{folder}{id}-{name}");
        }
        if self.sandbox.exists(&path) {
            return;
        }
        let marker = self.note(kind, &path, &path);
        let content = match kind {
            Kind::Key => private_key(&marker),
            _ => format!("# {marker} opens the door\nTOKEN={marker}\n"),
        };
        self.sandbox.write(&path, content);
    }

    fn plant_password(&mut self, repository: &str, settings: &str) {
        let address = address_with(&self.note(Kind::Password, "origin", settings));
        for line in [
            &format!("remote add origin {address}"),
            "update-ref refs/remotes/origin/main HEAD",
            "branch -q -u origin/main",
        ] {
            self.sandbox.git(repository, line);
        }
    }
}

/// With two tasks, and an agent that keeps what it is sent.
fn sandbox_with_agent() -> Sandbox {
    let mut sandbox = Sandbox::new();
    // No PDF engine of this machine is found, and git opens no connection.
    for tool in ["git", "sh", "cat", "sed", "basename", "uname"] {
        sandbox.link(&format!("~/bin/{tool}"), sandbox.which(tool));
    }
    sandbox.set_env("GIT_ALLOW_PROTOCOL", "file");
    let agent = sandbox.script("~/agent", &format!("cat >> {SENT}; echo Drafted words"));
    sandbox.set_env("PATH", &sandbox.absolute("~/bin"));
    sandbox.write(USER_SETTINGS, format!("agent:\n  command: {agent}\n"));
    sandbox.write(SENT, "");
    sandbox.ctx("new waves --domain work --create-domain").ok();
    sandbox.ctx("new tides --domain work").ok();
    sandbox
}

pub fn address_with(password: &str) -> String {
    format!("https://ann:{password}@git.example.invalid/ann/tides.git")
}

/// Every line has the marker, so that no part of the key can be quoted unseen.
pub fn private_key(marker: &str) -> String {
    let label = "OPENSSH PRIVATE KEY";
    let line = format!("{marker}b3BlbnNzaC1rZXktdjEAAAAABG5vbmUAAAAEbm9uZQq7Rm2ZtK9wLc4Hv\n");
    format!(
        "-----BEGIN {label}-----\n{}-----END {label}-----\n",
        line.repeat(4)
    )
}
