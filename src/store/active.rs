//! `.ctxlayer/config.yaml`, read and written line by line.
//!
//! The original `ctx` takes a value to the end of its line, so `fix: login #12` is a task's name. A
//! YAML library would reject or shorten it, and would write quotes that the original keeps.

use std::path::{Path, PathBuf};

use super::{TaskId, Workspace, check_name};
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::Text;
use crate::change::Plan;
use crate::config::plain_key;

const DOMAIN_KEY: &str = "active-domain";
const TASK_KEY: &str = "active-task";

#[derive(Clone, Debug, PartialEq)]
pub struct Active {
    pub domain: String,
    pub task: Option<String>,
}

impl Active {
    pub fn task_id(&self) -> Option<TaskId> {
        self.task
            .as_ref()
            .map(|task| TaskId::new(&self.domain, task))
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

    /// `None` when the config is absent or empty.
    pub fn active(&self) -> Result<Option<Active>> {
        let path = self.config_path();
        let Some(text) = Text::read_optional(&path)? else {
            return Ok(None);
        };
        let indent = indent(&text.content);
        let setting = |key: &str| {
            text.content
                .lines()
                .find_map(|line| value_of(line, key, indent))
                .filter(|value| !value.is_empty())
        };
        let Some(domain) = setting(DOMAIN_KEY) else {
            let is_blank = |line: &str| {
                line.trim().is_empty()
                    || line.trim_start().starts_with('#')
                    || line.trim_end() == "---"
                    || line.trim_end().ends_with(':')
            };
            if text.content.lines().all(is_blank) {
                return Ok(None);
            }
            refuse!(
                "{} has no \"{DOMAIN_KEY}:\" line; choose a task with `ctx set` to repair it",
                path.display()
            );
        };
        let domain = meant(domain, |name| self.store.root.join(name).is_dir());
        let domain = &as_stored(domain, &self.store.root);
        let folder = self.store.root.join(domain);
        let task = setting(TASK_KEY).map(|task| meant(task, |name| folder.join(name).is_dir()));
        let task = task
            .filter(|task| !task.is_empty())
            .map(|task| as_stored(task, &folder));
        check_name("domain", domain)
            .and(
                task.as_ref()
                    .map_or(Ok(()), |task| check_name("task", task)),
            )
            .map_err(|error| refusal!("{}: {error}", path.display()))?;
        Ok(Some(Active {
            domain: domain.to_owned(),
            task,
        }))
    }

    /// `None` too when the config cannot be read.
    pub fn active_task(&self) -> Option<TaskId> {
        self.active().ok()??.task_id()
    }

    /// Like [`Workspace::active`], for a command that cannot do without it.
    pub fn require_active(&self) -> Result<Active> {
        let (active, path) = (self.active()?, self.config_path());
        active.ok_or_else(|| match path.exists() {
            true => refusal!(
                "{} names no active domain; run `ctx set` or `ctx new`",
                path.display()
            ),
            false => refusal!(
                "no config found at {}; run `ctx new` or `ctx set` first",
                path.display()
            ),
        })
    }

    /// Plans the config for `active`, keeping every other line.
    pub(super) fn write_active(&self, plan: &mut Plan, active: Option<&Active>) -> Result<()> {
        let path = self.config_path();
        let values = [
            (DOMAIN_KEY, active.map(|active| &active.domain)),
            (TASK_KEY, active.and_then(|active| active.task.as_ref())),
        ];
        let mut new_lines =
            values.map(|(key, value)| (key, value.map(|value| format!("{key}: {value}\n"))));
        let old = Text::read(&path)
            .ok()
            .filter(|old| old.check_lossless(&path).is_ok());
        let (mut content, indent) = (
            String::new(),
            old.as_ref().map_or("", |old| indent(&old.content)),
        );
        for line in old.iter().flat_map(|old| old.content.lines()) {
            match new_lines
                .iter_mut()
                .find(|(key, _)| value_of(line, key, indent).is_some())
            {
                Some((_, new)) => content.extend(new.take().map(|new| format!("{indent}{new}"))),
                None => content.extend([line, "\n"]),
            }
        }
        content.extend(
            new_lines
                .into_iter()
                .filter_map(|(_, line)| Some(format!("{indent}{}", line?))),
        );
        match old {
            Some(old) => plan.rewrite(path, &old, content)?,
            // What is not text cannot be kept line by line; undo brings it back.
            None => plan.write(path.clone(), std::fs::read(path).ok(), content.into()),
        }
        Ok(())
    }
}

/// What stands before the outermost keys. A key that is further in belongs to something else.
fn indent(config: &str) -> &str {
    let keys = config
        .lines()
        .filter(|line| line.contains(':') && !line.trim_start().starts_with('#'));
    keys.map(|line| &line[..line.len() - line.trim_start().len()])
        .min_by_key(|indent| indent.len())
        .unwrap_or("")
}

fn value_of<'a>(line: &'a str, key: &str, indent: &str) -> Option<&'a str> {
    let (name, value) = line.strip_prefix(indent)?.split_once(':')?;
    (!name.starts_with(char::is_whitespace) && plain_key(name) == key).then(|| value.trim())
}

/// The reading of a value that names an existing folder: as it stands, or less a comment and quotes.
fn meant(value: &str, exists: impl Fn(&str) -> bool) -> &str {
    let quoted = ['"', '\'']
        .into_iter()
        .find_map(|quote| Some(value.strip_prefix(quote)?.split_once(quote)?.0));
    let uncommented = value
        .rmatch_indices(" #")
        .map(|(at, _)| value[..at].trim_end());
    let found = [value]
        .into_iter()
        .chain(quoted)
        .chain(uncommented)
        .find(|name| !name.is_empty() && exists(name));
    found
        .or(quoted)
        .unwrap_or(if value.starts_with('#') || matches!(value, "null" | "~") {
            ""
        } else {
            value
        })
}

/// A name that is no folder, in the letter case of the one folder that it could be.
fn as_stored(name: &str, parent: &Path) -> String {
    if parent.join(name).is_dir() {
        return name.to_owned();
    }
    let entries = parent.read_dir().into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let mut alike = names.filter(|other| other.to_lowercase() == name.to_lowercase());
    alike
        .next()
        .filter(|_| alike.next().is_none())
        .unwrap_or(name.to_owned())
}
