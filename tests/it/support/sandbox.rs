//! The scratch HOME, and its files.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use indoc::indoc;
use walkdir::WalkDir;

use super::{assert_contains, run};

const GIT_CONFIG: &str = indoc! {r#"
    [user]
    name = Test
    email = test@example.invalid
    [init]
    defaultBranch = main
    [protocol "file"]
    allow = always
    [gc]
    auto = 0
    [maintenance]
    auto = false
"#};

/// By path: a file's bytes, a link's target, and nothing for a folder.
pub type Contents = BTreeMap<String, Vec<u8>>;

/// Paths given to its methods start at the project, or with `~/` at HOME, or with `@` at the store's domains.
pub struct Sandbox {
    _folder: tempfile::TempDir,
    pub home: PathBuf,
    /// The whole environment of every program that it runs.
    pub env: BTreeMap<String, String>,
}

impl Sandbox {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let home = dunce::canonicalize(folder.path()).unwrap();
        let mut sandbox = Self {
            _folder: folder,
            home: home.clone(),
            env: BTreeMap::new(),
        };
        sandbox.set_env("HOME", home.to_str().unwrap());
        sandbox.set_env("TMPDIR", home.to_str().unwrap());
        sandbox.set_env("PATH", &std::env::var("PATH").unwrap());
        sandbox.set_env("LANG", "C.UTF-8");
        sandbox.set_env("TERM", "xterm-256color");
        sandbox.set_env("GIT_CONFIG_NOSYSTEM", "1");
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox.write("~/.gitconfig", GIT_CONFIG);
        sandbox
    }

    /// With the task `work/tides` active.
    pub fn with_task() -> Self {
        let sandbox = Self::new();
        sandbox.ctx("new tides --domain work --create-domain").ok();
        sandbox
    }

    pub fn set_env(&mut self, name: &str, value: &str) {
        self.env.insert(name.to_owned(), value.to_owned());
    }

    pub fn path(&self, path: &str) -> PathBuf {
        if let Some(rest) = path.strip_prefix("~/") {
            return self.home.join(rest);
        }
        if let Some(rest) = path.strip_prefix('@') {
            return self.home.join(".agents/ctxlayer/domains").join(rest);
        }
        self.home.join("project").join(path)
    }

    /// The same as text, for a command line or an expected message.
    pub fn absolute(&self, path: &str) -> String {
        self.path(path).display().to_string()
    }

    /// The name of the project's folder in the journal.
    pub fn project_key(&self) -> String {
        let hash = xxhash_rust::xxh3::xxh3_64(self.absolute("~/project").as_bytes());
        format!("{hash:016x}")
    }

    fn create_parent(&self, path: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        self.create_parent(path);
        fs::write(self.path(path), content).unwrap();
    }

    /// Replaces words that the file must have.
    #[track_caller]
    pub fn replace(&self, path: &str, old: &str, new: &str) {
        let text = self.read(path);
        assert_contains(&text, old);
        self.write(path, text.replace(old, new));
    }

    /// Writes a shell script, and gives its absolute path.
    pub fn script(&self, path: &str, body: &str) -> String {
        self.create_parent(path);
        // A child writes it: while this process has a file open for writing, no other thread's child can run it.
        let mut writer = Command::new("sh");
        writer.args(["-c", "cat > \"$0\""]).arg(self.path(path));
        run(&mut writer, format!("#!/bin/sh\n{body}\n").as_bytes()).ok();
        self.chmod(path, 0o755);
        self.absolute(path)
    }

    pub fn chmod(&self, path: &str, mode: u32) {
        fs::set_permissions(self.path(path), fs::Permissions::from_mode(mode)).unwrap();
    }

    pub fn mode(&self, path: &str) -> u32 {
        let metadata = self.path(path).metadata().unwrap();
        metadata.permissions().mode() & 0o777
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    #[track_caller]
    pub fn read_bytes(&self, path: &str) -> Vec<u8> {
        fs::read(self.path(path)).unwrap()
    }

    /// A dangling link exists too.
    pub fn exists(&self, path: &str) -> bool {
        self.path(path).symlink_metadata().is_ok()
    }

    #[track_caller]
    pub fn remove(&self, path: &str) {
        let path = self.path(path);
        if path.symlink_metadata().unwrap().is_dir() {
            fs::remove_dir_all(path).unwrap();
        } else {
            fs::remove_file(path).unwrap();
        }
    }

    pub fn rename(&self, from: &str, to: &str) {
        self.create_parent(to);
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    pub fn link(&self, path: &str, target: impl AsRef<Path>) {
        self.create_parent(path);
        std::os::unix::fs::symlink(target, self.path(path)).unwrap();
    }

    /// Every file, link and folder of the project and the store, outside git's own folders.
    /// The project's are named from the project, and the store's from HOME.
    pub fn contents(&self) -> Contents {
        let project = self.path("");
        let mut contents = contents_below(&project, &project);
        contents.extend(contents_below(&self.path("@"), &self.home));
        contents
    }
}

fn contents_below(folder: &Path, named_from: &Path) -> Contents {
    let mut contents = Contents::new();
    if !folder.exists() {
        return contents;
    }
    let walk = WalkDir::new(folder).min_depth(1).into_iter();
    for entry in walk.filter_entry(|entry| entry.file_name() != ".git") {
        let path = entry.unwrap().into_path();
        let name = path.strip_prefix(named_from).unwrap();
        contents.insert(name.display().to_string(), content_of(&path));
    }
    contents
}

fn content_of(path: &Path) -> Vec<u8> {
    if let Ok(target) = fs::read_link(path) {
        return target.into_os_string().into_encoded_bytes();
    }
    if path.is_dir() {
        return vec![];
    }
    fs::read(path).unwrap()
}
