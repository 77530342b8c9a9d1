//! The scripts, targets, recipes or tasks that a manifest defines.

use super::files::Files;
use crate::base::error::Result;

/// In a pattern, this stands for any text.
pub const ANY: &str = "%";

/// No more files than this are read for one manifest.
const MAX_FILES: usize = 200;

/// What a manifest defines, with the files that it includes.
#[derive(Debug, Default)]
pub struct Scripts {
    pub defined: Vec<Script>,
    /// Patterns of other names that may run. A manifest that we cannot fully read has [`ANY`].
    pub patterns: Vec<String>,
    /// Names that it mentions without defining them, such as dependencies or phony targets.
    pub mentioned: Vec<String>,
    /// The files that were read for it.
    pub files: Vec<String>,
    /// Whether a name that it lacks is looked for in the folders above.
    pub falls_back: bool,
}

#[derive(Debug)]
pub struct Script {
    pub name: String,
    /// What it runs.
    pub body: String,
    /// Whether the manifest itself spells out its name, and not a variable or an included file.
    pub is_spelled_out: bool,
}

impl Scripts {
    pub fn get(&self, name: &str) -> Option<&Script> {
        self.defined.iter().find(|script| script.name == name)
    }

    pub fn has_pattern_for(&self, name: &str) -> bool {
        self.patterns.iter().any(|pattern| matches(pattern, name))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.mentioned.iter().any(|mentioned| mentioned == name)
    }

    /// Adds a script, or a pattern if the name has [`ANY`] in it.
    pub(super) fn add(&mut self, name: &str, body: &str, is_spelled_out: bool) {
        if name.contains(ANY) {
            self.patterns.push(name.to_owned());
            return;
        }
        self.defined.push(Script {
            name: name.to_owned(),
            body: body.trim().to_owned(),
            is_spelled_out,
        });
    }

    pub(super) fn allow_any_name(&mut self) {
        self.patterns.push(ANY.to_owned());
    }

    /// The text of a file that is not read yet. One that cannot be read may define any name.
    pub(super) fn open(&mut self, files: &Files, path: &str) -> Result<Option<String>> {
        if self.files.iter().any(|read| read == path) {
            return Ok(None);
        }
        if self.files.len() >= MAX_FILES {
            self.allow_any_name();
            return Ok(None);
        }
        self.files.push(path.to_owned());
        let text = files.text(path)?;
        if text.is_none() {
            self.allow_any_name();
        }
        Ok(text)
    }

    /// Whether a file is the manifest itself, and not one that it includes.
    pub(super) fn is_manifest(&self, path: &str) -> bool {
        self.files.first().is_some_and(|first| first == path)
    }
}

/// Only the text before the first [`ANY`] and after the last is compared.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once(ANY) else {
        return pattern == name;
    };
    let end = rest.rsplit_once(ANY).map_or(rest, |(_, end)| end);
    name.strip_prefix(start)
        .is_some_and(|rest| rest.ends_with(end))
}
