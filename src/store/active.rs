//! `.ctxlayer/config.yaml`, read and written line by line.
//!
//! The original `ctx` takes a value to the end of its line, so `fix: login #12` is a task's name. A
//! YAML library would reject or shorten it, and would write quotes that the original keeps.

use std::path::{Path, PathBuf};

use super::names::names_in;
use super::{LOCAL_DIR, TaskId, Workspace, check_name};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::change::Plan;
use crate::config::plain_key;
use crate::git::Repo;
use crate::guard::Guard;

const DOMAIN_KEY: &str = "active-domain";
const TASK_KEY: &str = "active-task";

/// The domain, and perhaps the task, that a project is working on.
#[derive(Clone, Debug, PartialEq)]
pub struct Active {
    pub domain: String,
    pub task: Option<String>,
}

impl Active {
    pub fn task_id(&self) -> Option<TaskId> {
        let task = self.task.as_ref()?;
        Some(TaskId::new(&self.domain, task))
    }

    fn check_names(&self) -> Result<()> {
        check_name("domain", &self.domain)?;
        if let Some(task) = &self.task {
            check_name("task", task)?;
        }
        Ok(())
    }
}

impl From<&TaskId> for Active {
    fn from(id: &TaskId) -> Self {
        Self {
            domain: id.domain.clone(),
            task: Some(id.task.clone()),
        }
    }
}

impl Workspace {
    pub fn config_path(&self) -> PathBuf {
        self.local_dir().join("config.yaml")
    }

    /// Two checkouts may share one `.ctxlayer` through a link.
    fn config_guard(&self) -> Guard {
        match self.local_dir().canonical() {
            Ok(real) if real.ends_with(LOCAL_DIR) => self.guard().including(&real),
            _ => self.guard(),
        }
    }

    /// The main checkout, if this is a linked work tree that has chosen no task of its own.
    pub fn inherits_from(&self) -> Option<PathBuf> {
        if self.config_path().exists() {
            return None;
        }
        Repo::at(&self.root)?.main_checkout()
    }

    /// `None` when the config is absent or empty.
    pub fn active(&self) -> Result<Option<Active>> {
        match self.inherits_from() {
            Some(root) => Self {
                root,
                ..self.clone()
            }
            .own_active(),
            None => self.own_active(),
        }
    }

    fn own_active(&self) -> Result<Option<Active>> {
        let path = self.config_path();
        let Some(text) = self.config_guard().optional_text(&path)? else {
            return Ok(None);
        };
        let config = &text.content;
        let Some(domain) = setting(config, DOMAIN_KEY) else {
            if config.lines().all(sets_nothing) {
                return Ok(None);
            }
            refuse!(
                "{} has no \"{DOMAIN_KEY}:\" line; choose a task with `ctx set` to repair it",
                path.display()
            );
        };

        let domain = folder_named(domain, &self.store.root).unwrap_or_default();
        let domain_dir = self.store.domain_dir(&domain);
        let task = setting(config, TASK_KEY).and_then(|task| folder_named(task, &domain_dir));
        let active = Active { domain, task };
        if let Err(error) = active.check_names() {
            refuse!("{}: {error}", path.display());
        }
        Ok(Some(active))
    }

    /// The active task. `None` if there is none, or if the config cannot be read.
    pub fn active_task(&self) -> Option<TaskId> {
        match self.active() {
            Ok(Some(active)) => active.task_id(),
            Ok(None) => None,
            Err(error) => {
                log::warn!("no task is taken to be active: {error}");
                None
            }
        }
    }

    /// Like [`Workspace::active`], for a command that cannot do without it.
    pub fn require_active(&self) -> Result<Active> {
        if let Some(active) = self.active()? {
            return Ok(active);
        }
        let path = self.config_path();
        if path.exists() {
            refuse!(
                "{} names no active domain; run `ctx set` or `ctx new`",
                path.display()
            );
        }
        refuse!(
            "no config found at {}; run `ctx new` or `ctx set` first",
            path.display()
        )
    }

    /// Plans the config for `active`, keeping every other line.
    pub(super) fn write_active(&self, plan: &mut Plan, active: Option<&Active>) -> Result<()> {
        let path = self.config_path();
        let guard = self.config_guard();
        if let Ok(old) = guard.text(&path)
            && old.check_lossless(&path).is_ok()
        {
            plan.rewrite(path, &old, with_active(&old.content, active))?;
            return Ok(());
        }

        // The file is missing or is not valid text, so it is replaced whole. Undo restores it.
        let old_bytes = guard.optional_bytes(&path)?;
        plan.write(path, old_bytes, with_active("", active).into());
        Ok(())
    }
}

/// A new value for `active-domain` or `active-task`.
struct NewSetting<'a> {
    key: &'static str,
    /// `None` if the key is being removed, or has already been written.
    value: Option<&'a str>,
}

impl NewSetting<'_> {
    fn write_once(&mut self, config: &mut String, indent: &str) {
        if let Some(value) = self.value.take() {
            config.push_str(&format!("{indent}{}: {value}\n", self.key));
        }
    }
}

/// Sets the active domain and task in a config. Each key replaces its first old line, or is appended.
fn with_active(old: &str, active: Option<&Active>) -> String {
    let mut settings = [
        NewSetting {
            key: DOMAIN_KEY,
            value: active.map(|active| active.domain.as_str()),
        },
        NewSetting {
            key: TASK_KEY,
            value: active.and_then(|active| active.task.as_deref()),
        },
    ];
    let indent = outermost_indent(old);

    let mut config = String::new();
    for line in old.lines() {
        let replacement = settings
            .iter_mut()
            .find(|setting| value_of(line, setting.key, indent).is_some());
        if let Some(setting) = replacement {
            setting.write_once(&mut config, indent);
        } else {
            config.push_str(line);
            config.push('\n');
        }
    }
    for setting in &mut settings {
        setting.write_once(&mut config, indent);
    }
    config
}

/// The value on a key's first line, unless it is empty.
fn setting<'a>(config: &'a str, key: &str) -> Option<&'a str> {
    let indent = outermost_indent(config);
    config
        .lines()
        .find_map(|line| value_of(line, key, indent))
        .filter(|value| !value.is_empty())
}

fn sets_nothing(line: &str) -> bool {
    line.trim().is_empty()
        || is_comment(line)
        || line.trim_end() == "---"
        || line.trim_end().ends_with(':')
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// The indentation of the top-level keys. Keys indented further belong to other settings.
fn outermost_indent(config: &str) -> &str {
    config
        .lines()
        .filter(|line| line.contains(':') && !is_comment(line))
        .map(|line| &line[..line.len() - line.trim_start().len()])
        .min_by_key(|indent| indent.len())
        .unwrap_or("")
}

/// What a line sets `key` to, if it has that key at exactly this indent.
fn value_of<'a>(line: &'a str, key: &str, indent: &str) -> Option<&'a str> {
    let (name, value) = line.strip_prefix(indent)?.split_once(':')?;
    if name.starts_with(char::is_whitespace) || plain_key(name) != key {
        return None;
    }
    Some(value.trim())
}

/// The folder name that a config value refers to, even if `parent` has no such folder. `None` for a YAML null.
fn folder_named(value: &str, parent: &Path) -> Option<String> {
    let name = name_in_value(value, parent);
    if name.is_empty() {
        return None;
    }
    Some(in_stored_case(name, parent))
}

/// Tries the value as it is, then without its quotes, then without a trailing comment.
/// The first that names a folder in `parent` wins. Returns an empty string for a YAML null.
fn name_in_value<'a>(value: &'a str, parent: &Path) -> &'a str {
    let is_folder = |name: &str| !name.is_empty() && parent.join(name).is_dir();
    if is_folder(value) {
        return value;
    }
    let unquoted = between_quotes(value);
    if let Some(name) = unquoted
        && is_folder(name)
    {
        return name;
    }
    for (comment_start, _) in value.rmatch_indices(" #") {
        let name = value[..comment_start].trim_end();
        if is_folder(name) {
            return name;
        }
    }

    let is_null = value.starts_with('#') || matches!(value, "null" | "~");
    if is_null {
        ""
    } else {
        unquoted.unwrap_or(value)
    }
}

/// The text inside the quotes that a value starts with.
fn between_quotes(value: &str) -> Option<&str> {
    let quote = value
        .chars()
        .next()
        .filter(|first| matches!(first, '"' | '\''))?;
    let (inside, _) = value[1..].split_once(quote)?;
    Some(inside)
}

/// Corrects the letter case of a name, if exactly one entry in `parent` matches it when case is ignored.
fn in_stored_case(name: &str, parent: &Path) -> String {
    if parent.join(name).is_dir() {
        return name.to_owned();
    }
    let lower = name.to_lowercase();
    let matching: Vec<String> = names_in(parent)
        .into_iter()
        .filter_map(|other| other.into_string().ok())
        .filter(|other| other.to_lowercase() == lower)
        .collect();
    match matching.as_slice() {
        [only] => only.clone(),
        _ => name.to_owned(),
    }
}
